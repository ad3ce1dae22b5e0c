/* Each way to store outside an `assigns' clause.
   { dg-memcheck-options "halt=0" } */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct pair
{
  int first, second;
};

static int calls, hits;
static _Thread_local int mine;

static void
count (void)
{
  calls += BAD;
}

//@ assigns \nothing;
static void /* { dg-report "contract" "byte 0 of 'calls'" .-1 } */
by_callee (void)
{
  count ();
}

//@ assigns p->first;
static void /* { dg-report "contract" "byte 4 of 'pair'" .-1 } */
by_copy (struct pair *p)
{
  *p = (struct pair){ 1, BAD };
}

//@ assigns text[0 .. 3];
static void /* { dg-report "contract" "byte 4 of a block" .-1 } */
by_memset (char *text)
{
  memset (text, 'a', 4 + BAD);
}

//@ assigns text[0 .. 3];
static void /* { dg-report "contract" "byte 4 of a block" .-1 } */
by_sprintf (char *text)
{
  sprintf (text, "%d", BAD ? 1000 : 100);
}

//@ assigns \nothing;
static void /* { dg-report "contract" "'hits'" .-1 } */
by_atomic (void)
{
  __atomic_fetch_add (&hits, BAD, __ATOMIC_RELAXED);
}

//@ assigns \nothing;
static void /* { dg-report "contract" "'mine'" .-1 } */
to_thread_local (void)
{
  mine = BAD;
}

//@ assigns a[0 .. n];
static void
inner (int *a, int n)
{
  a[n] = 1;
}

//@ assigns a[0 .. 1];
static void /* { dg-report "contract" "of 'outer'" .-1 } */
outer (int *a)
{
  inner (a, 1 + BAD);
}

int
main (void)
{
  struct pair pair = { 0, 0 };
  int numbers[3] = { 0 };
  char *text = calloc (8, 1);
  by_callee ();
  by_copy (&pair);
  by_memset (text);
  by_sprintf (text);
  by_atomic ();
  to_thread_local ();
  outer (numbers);
  free (text);
}
