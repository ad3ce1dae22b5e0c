/* A local's address outlives its function.  */
/* { dg-like-unchecked } */

#include <stdio.h>

static int *kept, fallback;

__attribute__ ((noipa)) static void
remember (int *p)
{
  kept = p;
}

__attribute__ ((noipa)) static void
setup (void)
{
  int local = 1;
  remember (BAD ? &local : &fallback);
}

int
main (void)
{
  setup ();
  *kept = 5; /* { dg-report "use-after-scope" } */
  printf ("%d\n", fallback);
}
