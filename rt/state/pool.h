/* The memory module's own memory.  Small blocks are cut from slabs and go to a
   free list by size, so a search in its steady state never asks for more:

       struct mc_edge *edge = mc_pool_take (pool, sizeof *edge);
       mc_pool_give (pool, edge, sizeof *edge);  */

#ifndef MEMCHECK_STATE_POOL_H
#define MEMCHECK_STATE_POOL_H

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#include "compiler.h"

/* Classes step by MC_POOL_STEP up to MC_POOL_LINEAR, and then double.  */
#define MC_POOL_STEP 16
#define MC_POOL_LINEAR 256
#define MC_POOL_DOUBLINGS 8
#define MC_POOL_LARGEST (MC_POOL_LINEAR << MC_POOL_DOUBLINGS)
#define MC_POOL_CLASSES (MC_POOL_LINEAR / MC_POOL_STEP + MC_POOL_DOUBLINGS)

/* Zero but for its first two members at the start.  */
struct mc_pool
{
  /* As in memcheck_state_options.  */
  void *(*resize) (void *data, void *block, size_t old_size, size_t new_size);
  void *data;
  void *free[MC_POOL_CLASSES];
  /* The newest slab, and what is left of it.  */
  struct mc_pool_slab *slabs;
  char *rest;
  size_t rest_size;
};

static inline unsigned
mc_pool_class (size_t size)
{
  if (size <= MC_POOL_LINEAR)
    return (size - 1) / MC_POOL_STEP;
  return MC_POOL_LINEAR / MC_POOL_STEP + 63
         - __builtin_clzl ((size - 1) / MC_POOL_LINEAR);
}

void *mc_pool_cut (struct mc_pool *pool, size_t size);

/* SIZE > 0 zeroed bytes, aligned to 16, or null.  */
static inline void *
mc_pool_take (struct mc_pool *pool, size_t size)
{
  void **block
      = size <= MC_POOL_LARGEST ? pool->free[mc_pool_class (size)] : NULL;
  if (MC_UNLIKELY (!block))
    return mc_pool_cut (pool, size);
  pool->free[mc_pool_class (size)] = *block;
  /* Hiding the size gets a call, where GCC would use a slow `rep stos'.  */
  __asm__("" : "+r"(size));
  return memset (block, 0, size);
}

static inline void
mc_pool_give (struct mc_pool *pool, void *block, size_t size)
{
  if (size > MC_POOL_LARGEST)
    pool->resize (pool->data, block, size, 0);
  else
    {
      *(void **)block = pool->free[mc_pool_class (size)];
      pool->free[mc_pool_class (size)] = block;
    }
}

/* Free the slabs.  Large blocks and arrays must have been given back.  */
void mc_pool_finish (struct mc_pool *pool);

/* An array that grows.  Zero at the start.  */
#define MC_ARRAY(type) \
  struct \
  { \
    type *items; \
    size_t count; \
    size_t capacity; \
  }

/* Make room for TOTAL items.  False if memory is short.  */
#define MC_ARRAY_RESERVE(pool, array, total) \
  (MC_LIKELY ((total) <= (array).capacity) \
   || mc_pool_grow (pool, &(array).items, &(array).capacity, \
                    sizeof *(array).items, total))

#define MC_ARRAY_FINISH(pool, array) \
  ((array).items \
       ? (void)(pool)->resize ((pool)->data, (array).items, \
                               (array).capacity * sizeof *(array).items, 0) \
       : (void)0)

/* ITEMS points to the pointer.  */
bool mc_pool_grow (struct mc_pool *pool, void *items, size_t *capacity,
                   size_t item_size, size_t total);

#endif
