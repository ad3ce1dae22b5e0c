/* A pointer is biased out of its block, stored, and used only in range.
   Undefined in ISO C, common in numeric code.  */
/* { dg-like-unchecked } */
/* { dg-options "-Wno-free-nonheap-object" } */
/* { dg-modes "native" } */

#include <stdio.h>
#include <stdlib.h>

__attribute__ ((noipa)) static double *
new_vector (int low, int high)
{
  return (double *)calloc (high - low + 1, sizeof (double)) - low;
}

int
main (void)
{
  static double *volatile vectors[8];
  for (int v = 0; v < 8; v++)
    vectors[v] = new_vector (1 + 3 * v, 4 + 3 * v);
  for (int v = 0; v < 8; v++)
    for (int i = 1 + 3 * v; i <= 4 + 3 * v; i++)
      vectors[v][i] += i;
  printf ("%g\n", vectors[7][25]);
  for (int v = 0; v < 8; v++)
    free (vectors[v] + 1 + 3 * v);
}
