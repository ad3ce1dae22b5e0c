/* Slabs and arrays.  */

#include "pool.h"

#define FIRST_SLAB ((size_t)8 << 10)
#define LARGEST_SLAB ((size_t)1 << 20)
#define FIRST_CAPACITY 16

struct mc_pool_slab
{
  struct mc_pool_slab *previous;
  size_t size;
};

static bool
add_slab (struct mc_pool *pool, size_t needed)
{
  size_t size = pool->slabs ? pool->slabs->size : FIRST_SLAB / 2;
  if (size < LARGEST_SLAB)
    size *= 2;
  while (size < needed + sizeof (struct mc_pool_slab))
    size *= 2;
  struct mc_pool_slab *slab = pool->resize (pool->data, NULL, 0, size);
  if (!slab)
    return false;
  *slab = (struct mc_pool_slab){ pool->slabs, size };
  pool->slabs = slab;
  pool->rest = (char *)(slab + 1);
  pool->rest_size = size - sizeof *slab;
  return true;
}

void *
mc_pool_cut (struct mc_pool *pool, size_t size)
{
  if (size > MC_POOL_LARGEST)
    return pool->resize (pool->data, NULL, 0, size);
  size = size <= MC_POOL_LINEAR
             ? (size + MC_POOL_STEP - 1) & -MC_POOL_STEP
             : (size_t)2 << (63 - __builtin_clzl (size - 1));
  if (size > pool->rest_size && !add_slab (pool, size))
    return NULL;
  pool->rest += size;
  pool->rest_size -= size;
  return pool->rest - size;
}

void
mc_pool_finish (struct mc_pool *pool)
{
  while (pool->slabs)
    {
      struct mc_pool_slab *slab = pool->slabs;
      pool->slabs = slab->previous;
      pool->resize (pool->data, slab, slab->size, 0);
    }
}

bool
mc_pool_grow (struct mc_pool *pool, void *items, size_t *capacity,
              size_t item_size, size_t total)
{
  size_t wanted = *capacity ? *capacity : FIRST_CAPACITY;
  while (wanted < total)
    wanted *= 2;
  void *block;
  memcpy (&block, items, sizeof block);
  block = pool->resize (pool->data, block, *capacity * item_size,
                        wanted * item_size);
  if (!block)
    return false;
  memcpy (items, &block, sizeof block);
  *capacity = wanted;
  return true;
}
