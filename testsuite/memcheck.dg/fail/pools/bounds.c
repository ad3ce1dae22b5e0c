/* Chunks have bounds, in every kind of memory.  */
/* { dg-memcheck-options "halt=0" } */

#include <sys/mman.h>

#include "support/arena.h"

static char global[64];

static char *
between_neighbours (void *memory)
{
  struct arena arena = open_arena (memory);
  char *chunk = take (&arena, 5);
  take (&arena, 7);
  return chunk;
}

int
main (void)
{
  char local[64], *heap = malloc (64);
  char *mapping = mmap (NULL, 4096, PROT_READ | PROT_WRITE,
                        MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  char *p = between_neighbours (heap);
  p[4 + BAD] = 1;         /* { dg-report "out-of-bounds" "block of 5 bytes.*take" } */
  memset (p, 0, 5 + BAD); /* { dg-report "out-of-bounds" "memset" } */
  p = between_neighbours (local);
  p[4 + BAD] = 1; /* { dg-report "out-of-bounds" } */
  p = between_neighbours (global);
  p[4 + 30 * BAD] = 1; /* { dg-report "out-of-bounds" } */
  p = between_neighbours (mapping);
  p[4 + BAD] = 1; /* { dg-report "out-of-bounds" } */
  free (heap);
}
