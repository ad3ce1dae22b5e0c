/* Arenas.  */

#include "arena.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define BLOCK_SIZE 16384

struct acsl_block
{
  struct acsl_block *previous;
  size_t size;
  _Alignas(max_align_t) char bytes[];
};

void *
acsl_allocated (void *pointer)
{
  if (!pointer)
    {
      fputs ("memcheck: out of memory for annotations\n", stderr);
      exit (EXIT_FAILURE);
    }
  return pointer;
}

void *
acsl_allocate (struct acsl_arena *arena, size_t size)
{
  size = (size + _Alignof(max_align_t) - 1) & -_Alignof(max_align_t);
  if (!arena->block || arena->block->size - arena->used < size)
    {
      size_t room = size > BLOCK_SIZE ? size : BLOCK_SIZE;
      struct acsl_block *block
          = acsl_allocated (malloc (sizeof *block + room));
      block->previous = arena->block;
      block->size = room;
      *arena = (struct acsl_arena){ block, 0 };
    }
  void *result = arena->block->bytes + arena->used;
  arena->used += size;
  return memset (result, 0, size);
}

char *
acsl_copy_text (struct acsl_arena *arena, const char *text, size_t length)
{
  return memcpy (acsl_allocate (arena, length + 1), text, length);
}

void
acsl_release (struct acsl_arena *arena, struct acsl_arena mark)
{
  while (arena->block != mark.block)
    {
      struct acsl_block *block = arena->block;
      arena->block = block->previous;
      free (block);
    }
  arena->used = mark.used;
}
