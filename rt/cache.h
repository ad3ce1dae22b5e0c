/* What each thread keeps of the heap: slots that it hands out with no lock,
   and the place of its stack, for scans by other threads.

       struct mc_slots *slots = &mc_cache->slots[size_class];
       if (!slots->bits) ... mc_cache_attach, and take more ...

   When a thread ends, its slots become available and its cache goes to the
   next thread that starts.  */

#ifndef MEMCHECK_CACHE_H
#define MEMCHECK_CACHE_H

#include "slab.h"
#include "stack.h"

struct mc_cache
{
  struct mc_slots slots[MC_SMALL_CLASSES];
  /* The thread pointer of the owner, or 0 while there is none.  */
  uintptr_t thread;
  struct mc_stack_bounds stack;
} __attribute__ ((aligned (64)));

/* Never null.  A thread without a cache sees one that is always empty.  */
extern MC_THREAD_LOCAL struct mc_cache *mc_cache;

void mc_caches_start (void);

/* Give the calling thread a cache if it has none.  Fails if it is ending.  */
bool mc_cache_attach (void);

/* All caches, with and without an owner.  Needs no lock.  */
const struct mc_cache *mc_caches (size_t *count);

#endif
