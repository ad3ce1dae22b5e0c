/* A callee writes past its caller's array.  */
/* { dg-like-unchecked } */

#include <stdio.h>

__attribute__ ((noipa)) static void
fill (int *a, int n)
{
  for (int i = 0; i < n; i++)
    a[i] = i; /* { dg-report "out-of-bounds" } */
}

int
main (void)
{
  int a[6];
  fill (a, 6 + BAD);
  printf ("%d\n", a[5]);
}
