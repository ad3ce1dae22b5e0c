/* What a caller has checked holds only until something may free it.  */

#include <stdlib.h>

static __attribute__ ((noinline)) int
count_down (int *cell, int depth)
{
  int value = *cell; /* { dg-report "use-after-free" } */
  if (depth == 0)
    return value;
  if (depth == BAD)
    free (cell);
  return value + count_down (cell, depth - 1);
}

int
main (void)
{
  int *cell = malloc (sizeof *cell);
  *cell = 0;
  int sum = count_down (cell, 3);
  free (cell);
  return sum;
}
