/* A loop runs one element past a heap array.  */
/* { dg-like-unchecked } */

#include <stdio.h>
#include <stdlib.h>

int
main (int argc, char **argv)
{
  int n = 9 + argc, *a = malloc (n * sizeof *a);
  for (int i = 0; i < n + BAD; i++)
    a[i] = i; /* { dg-report "out-of-bounds" } */
  printf ("%d\n", a[n - 1]);
  free (a);
}
