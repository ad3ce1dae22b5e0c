/* Stores that an `assigns' clause does not mind.
   { dg-like-unchecked } */

#include <alloca.h>
#include <pthread.h>
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int depth, total;
static char neighbours[2];
static jmp_buf escape;

//@ assigns *p;
static void
set (int *p, int value)
{
  *p = value;
}

//@ assigns \nothing;
static int
use_own_memory (int n)
{
  int local, array[n], *block = alloca (sizeof *block);
  char text[16];
  set (&local, 1);
  set (&n, 2);
  set (array, 3);
  set (block, 4);
  snprintf (text, sizeof text, "%d", n);
  return local + array[0] + *block + text[0];
}

//@ assigns \nothing;
static char *
make (void)
{
  depth++;
  char *text = strdup ("old");
  text = realloc (text, 100);
  strcpy (text, "new");
  depth--;
  return text;
}

//@ assigns a[0 .. n - 1];
static void
fill (int *a, int n)
{
  if (n == 0)
    return;
  a[0] = n;
  fill (a + 1, n - 1);
}

//@ assigns \nothing;
static void
jump (void)
{
  longjmp (escape, 1);
}

//@ assigns total, escape[0];
static void
survive_jump (void)
{
  if (!setjmp (escape))
    jump ();
  total++;
}

//@ assigns *(char *)byte;
static void *
count (void *byte)
{
  for (int i = 0; i < 100000; i++)
    *(volatile char *)byte += 3;
  return NULL;
}

int
main (void)
{
  static int numbers[5000];
  char *text = make ();
  fill (numbers, 5000);
  survive_jump ();
  pthread_t thread;
  pthread_create (&thread, NULL, count, &neighbours[0]);
  count (&neighbours[1]);
  pthread_join (thread, NULL);
  printf ("%d %s %d %d\n", use_own_memory (1), text, numbers[9], total);
  free (text);
}
