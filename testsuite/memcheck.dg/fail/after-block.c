/* A local's address outlives its block.  */
/* { dg-like-unchecked } */

#include <stdio.h>

int
main (void)
{
  int outer = 1, *volatile p = &outer;
  {
    int inner = 2;
    if (BAD)
      p = &inner;
  }
  printf ("%d\n", *p); /* { dg-report "use-after-scope" } */
}
