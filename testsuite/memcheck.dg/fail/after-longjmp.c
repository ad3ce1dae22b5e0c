/* A local's address outlives a frame that longjmp left.  */
/* { dg-like-unchecked } */

#include <setjmp.h>
#include <stdio.h>

static jmp_buf escape;
static int *volatile kept, fallback;

__attribute__ ((noipa)) static void
fail (void)
{
  int local = 1;
  kept = BAD ? &local : &fallback;
  longjmp (escape, 1);
}

int
main (void)
{
  if (!setjmp (escape))
    fail ();
  printf ("%d\n", *kept); /* { dg-report "use-after-scope" } */
}
