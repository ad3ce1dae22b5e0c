/* An unsigned index that a loop multiplies wraps to before the block.  */

#include <stdlib.h>

static __attribute__ ((noinline)) char
rightmost (const char *heap, int depth)
{
  size_t index = 0;
  while (depth--)
    index = (index + 1) * 2;
  return heap[index]; /* { dg-report "out-of-bounds" "before the start" } */
}

int
main (void)
{
  volatile int depth = BAD ? 63 : 2;
  char *heap = calloc (7, 1);
  char value = rightmost (heap, depth);
  free (heap);
  return value;
}
