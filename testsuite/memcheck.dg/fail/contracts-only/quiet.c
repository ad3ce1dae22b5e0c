/* Faults that no annotation is about are not reported.
   { dg-options "-fplugin-arg-memcheck-contracts-only" }
   { dg-modes native } */

#include <stdlib.h>
#include <string.h>

static int calls;
static volatile int sink;

//@ assigns \nothing;
static void /* { dg-report "contract" "'calls'" .-1 } */
count (void)
{
  calls += BAD;
}

int
main (void)
{
  char *volatile lost = malloc (4), *volatile freed = malloc (4);
  lost[4] = 0;
  if (lost[0])
    sink = 1;
  memset (lost, 0, 5);
  lost = NULL;
  free (freed);
  sink = freed[0];
  count ();
}
