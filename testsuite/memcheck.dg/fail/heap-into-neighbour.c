/* An index so far out that it lands inside another live block.  */
/* { dg-like-unchecked } */

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

int
main (void)
{
  char *a = calloc (64, 1), *b = calloc (64, 1);
  volatile long index = BAD ? (long)((uintptr_t)b - (uintptr_t)a) + 8 : 8;
  a[index] = 1; /* { dg-report "out-of-bounds" } */
  printf ("%d\n", a[8] + b[8]);
  free (a), free (b);
}
