/* Block length, offset, validity and freeability of heap, stack, global and literal blocks.  */

#include <stdlib.h>

#define COUNT 5
long table[COUNT];
int
main (void)
{
  int local[3] = { 0 }, *heap = malloc (COUNT * sizeof *heap), *end = heap + COUNT;
  const char *literal = "abc";
  //@ assert \block_length(heap) == COUNT * sizeof(int) && \offset(end) == \block_length(heap);
  //@ assert \valid(&local[2]) && !\valid(&local[3]) && !\valid(end) && \valid(&table[0 .. COUNT - 1]);
  //@ assert \valid_read(literal + 3) && !\valid(literal) && \separated(heap + (0 .. 1), heap + 2, &local[0]);
  //@ assert \freeable(heap) && !\freeable(heap + 1) && !\freeable(&local[0]);
  if (BAD)
    free (heap);
  /* { dg-report "contract" "assertion failed" .+1 } */
  //@ assert \valid(heap);
  if (!BAD)
    free (heap);
}
