/* What correct programs do with pools.  */

#include <assert.h>
#include <sys/mman.h>

#include "../../fail/pools/support/arena.h"

#define APART static __attribute__ ((noinline))

static char *volatile stored;

APART void
fill_backwards (char *end, int count)
{
  while (count--)
    *--end = 1;
}

APART void
fill_from_one (int count)
{
  for (int i = 1; i <= count; i++)
    stored[i] = 1;
}

APART void
neighbours (char *memory)
{
  struct arena arena = open_arena (memory);
  char *a = take (&arena, 5), *b = take (&arena, 7), *c = take (&arena, 4);
  assert (memcheck_base_addr (b + 6) == b && memcheck_block_length (b) == 7);
  fill_backwards (a + 5, 5);
  stored = c - 1;
  fill_from_one (4);
  memcheck_remove_chunk (b);
  fill_backwards (a + 5, 5);

  char *empty = take (&arena, 0), *next = take (&arena, 2);
  memcheck_remove_chunk (empty);
  fill_backwards (next + 1, 1);

  stored = memory;
  memset (stored, 0, 64);
}

APART size_t
size_in_header (const size_t *chunk)
{
  return chunk[-1];
}

APART void
headers (size_t *memory)
{
  for (size_t *header = memory; header < memory + 6; header += 2)
    {
      *header = sizeof *header;
      assert (size_in_header (memcheck_add_chunk (header + 1, *header)));
    }
}

/* Chunks of other sizes come over old ones, which may or may not be gone.  */
APART void
resets (char *memory)
{
  for (size_t round = 0; round < 30000; round++)
    {
      struct arena arena = open_arena (memory);
      for (size_t size = 1 + round % 13; arena.used + size <= 64; size += 2)
        fill_backwards (take (&arena, size) + size, (int)size);
      if (round % 3 == 0)
        memcheck_remove_chunks (memory, 64);
    }
}

APART void
free_list (void **memory)
{
  memcheck_add_chunk (memory, 16);
  void **node = memcheck_add_chunk (memory + 2, 16);
  *node = memory;
  memcheck_remove_chunk (node);
  memcheck_unpoison (node, sizeof *node);
  assert (*node == memory);
  memset (memcheck_add_chunk (node, 16), 0, 16);
}

/* Later users of the memory know nothing of its chunks.  */
APART void
reuse (char *memory)
{
  stored = memory + 4;
  memset (stored, 0, 60);
  struct arena arena = open_arena (memory);
  memcheck_remove_chunk (take (&arena, 8));
}

APART void
reuse_local (void)
{
  char local[64];
  reuse (local);
}

int
main (void)
{
  void *blocks[] = { malloc (64), malloc (64), malloc (64), malloc (64) };
  neighbours (blocks[0]);
  headers (blocks[1]);
  resets (blocks[2]);
  free_list (blocks[3]);
  for (int i = 0; i < 4; i++)
    free (blocks[i]);

  for (int i = 0; i < 1000; i++)
    {
      char *block = malloc (4000);
      char *mapping = mmap (NULL, 4096, PROT_READ | PROT_WRITE,
                            MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
      reuse (block);
      reuse (mapping);
      reuse_local ();
      munmap (mapping, 4096);
      free (block);
    }
}
