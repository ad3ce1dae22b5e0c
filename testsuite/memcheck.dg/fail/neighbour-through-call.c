/* A pointer leaves its block, is passed on, and is used inside another live
   block.  */
/* { dg-like-unchecked } */

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

__attribute__ ((noipa)) static void
mark (char *cell)
{
  *cell = 1; /* { dg-report "out-of-bounds" } */
}

int
main (void)
{
  char *a = calloc (64, 1), *b = calloc (64, 1);
  volatile long index = BAD ? (long)((uintptr_t)b - (uintptr_t)a) + 8 : 8;
  mark (a + index);
  printf ("%d\n", a[8] + b[8]);
  free (a), free (b);
}
