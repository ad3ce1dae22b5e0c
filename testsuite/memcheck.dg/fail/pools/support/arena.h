/* An arena whose chunks are adjacent and unaligned.  */

#include <memcheck.h>
#include <stdlib.h>
#include <string.h>

struct arena
{
  char *base;
  size_t used;
};

static inline char *
take (struct arena *arena, size_t size)
{
  char *chunk = arena->base + arena->used;
  arena->used += size;
  return memcheck_add_chunk (chunk, size);
}

/* Its first chunk is taken: a pointer to that could be the base.  */
static inline struct arena
open_arena (void *memory)
{
  struct arena arena = { memory, 0 };
  take (&arena, 3);
  return arena;
}
