/* One-past-the-end pointers are stored, passed and walked back, for neighbours
   of every kind.  */
/* { dg-like-unchecked } */

#include <stdio.h>
#include <stdlib.h>

int g1[4] = { 1, 2, 3, 4 }, g2[4] = { 5, 6, 7, 8 };

__attribute__ ((noipa)) static int
last (int **end)
{
  return (*end)[-1];
}

int
main (void)
{
  int s1[4] = { 9, 10, 11, 12 }, s2[4] = { 13, 14, 15, 16 },
      *h1 = calloc (4, 4), *h2 = calloc (4, 4);
  int *ends[] = { g1 + 4, g2 + 4, s1 + 4, s2 + 4, h1 + 4, h2 + 4 };
  for (int i = 0; i < 6; i++)
    printf ("%d\n", last (&ends[i]));
  free (ends[4] - 4), free (ends[5] - 4);
}
