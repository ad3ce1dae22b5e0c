/* A pointer into a block is kept across a realloc.  */
/* { dg-like-unchecked } */

#include <stdio.h>
#include <stdlib.h>

int
main (void)
{
  int *a = calloc (4, sizeof *a), *volatile second = a + 1;
  a = realloc (a, 4000 * sizeof *a);
  if (!BAD)
    second = a + 1;
  *second = 5; /* { dg-report "use-after-free" } */
  printf ("%d\n", a[1]);
  free (a);
}
