/* Random pools, against a model that has an owner for each byte.  */

#define __MEMCHECK__ 1
#include <memcheck.h>

#include "heap.h"
#include "outcome.h"
#include "pools/pools.h"

enum
{
  SIZE = 200,
  ROUNDS = 400,
  STEPS = 300
};

struct model
{
  int start, end;
  bool is_known, is_live;
};

static struct model chunks[STEPS];

static bool
contains (const struct model *outer, const struct model *inner)
{
  return outer->start <= inner->start && inner->end <= outer->end;
}

/* Chunks nest, so the innermost is the smallest.  */
static struct model *
innermost (int offset, int count)
{
  struct model *best = NULL;
  for (struct model *chunk = chunks; chunk < chunks + count; chunk++)
    if (chunk->is_known && chunk->start <= offset && offset < chunk->end
        && (!best || contains (best, chunk)))
      best = chunk;
  return best;
}

static void
add (char *host, int count, unsigned *seed)
{
  int start = rand_r (seed) % (SIZE - 60);
  int size = 1 + rand_r (seed) % (rand_r (seed) % 4 ? 12 : 60);
  struct model *added = &chunks[count];
  *added = (struct model){ start, start + size, true, true };
  for (struct model *old = chunks; old < added; old++)
    if (old->start < added->end && added->start < old->end
        && (!old->is_live || !contains (old, added) || contains (added, old)))
      old->is_known = false;
  EXPECT (memcheck_adopt_chunk (host + start, size) == host + start);
}

static void
remove_some (char *host, int count, unsigned *seed)
{
  chunks[count].is_known = false;
  const struct model *removed = innermost (rand_r (seed) % SIZE, count);
  if (!removed || !removed->is_live
      || innermost (removed->start, count) != removed)
    return;
  for (struct model *chunk = chunks; chunk < chunks + count; chunk++)
    chunk->is_live &= !contains (removed, chunk);
  memcheck_remove_chunk (host + removed->start);
}

static void
compare (char *host, int offset, int count)
{
  const struct model *expected = innermost (offset, count);
  const struct mc_chunk *found = mc_pools_find ((uintptr_t)host + offset);
  EXPECT (!found == !expected);
  EXPECT (mc_chunk_find ((uintptr_t)host + offset)->start == (uintptr_t)host);
  EXPECT (memcheck_valid (host + offset, 1) || !expected->is_live);
  if (!expected)
    return;
  EXPECT (found->start == (uintptr_t)host + expected->start);
  EXPECT (mc_chunk_end (found) == (uintptr_t)host + expected->end);
  EXPECT (mc_chunk_is_live (found) == expected->is_live);
  if (offset > expected->start)
    {
      EXPECT (memcheck_valid (host + offset, 1) == expected->is_live);
      EXPECT (!memcheck_valid (host + offset, expected->end - offset + 1));
    }
}

int
main (void)
{
  unsigned seed = 1;
  for (int round = 0; round < ROUNDS; round++)
    {
      char *host = mc_heap_allocate (SIZE, MC_GRANULE, MC_CONTENTS_ZERO, 0);
      for (int step = 0; step < STEPS; step++)
        {
          (rand_r (&seed) % 4 ? add : remove_some) (host, step, &seed);
          compare (host, rand_r (&seed) % SIZE, step + 1);
        }
      mc_heap_free (host, 0);
      for (int offset = 0; offset < SIZE; offset++)
        EXPECT (!mc_pools_find ((uintptr_t)host + offset));
    }
}
