/* The life of a thread's cache.  */

#include "cache.h"

#include <pthread.h>

#define MAX_THREADS ((size_t)1 << 22)

static struct mc_cache no_cache;
MC_THREAD_LOCAL struct mc_cache *mc_cache = &no_cache;
/* The C library still allocates and frees after the destructors of keys.  */
static MC_THREAD_LOCAL bool has_ended;

static struct mc_region caches;
static pthread_key_t key;
static bool has_key;

static void
detach (void *data)
{
  struct mc_cache *cache = data;
  mc_cache = &no_cache;
  has_ended = true;
  for (unsigned i = 0; i < MC_SMALL_CLASSES; i++)
    {
      mc_slab_give (cache->slots[i]);
      cache->slots[i].bits = 0;
    }
  cache->stack = (struct mc_stack_bounds){ 0 };
  __atomic_store_n (&cache->thread, 0, __ATOMIC_RELEASE);
}

void
mc_caches_start (void)
{
  mc_region_reserve (&caches, MAX_THREADS * sizeof (struct mc_cache),
                     "the caches of threads");
  has_key = pthread_key_create (&key, detach) == 0;
}

const struct mc_cache *
mc_caches (size_t *count)
{
  *count = __atomic_load_n (&caches.used, __ATOMIC_RELAXED)
           / sizeof (struct mc_cache);
  return (const struct mc_cache *)caches.base;
}

static struct mc_cache *
claim (void)
{
  uintptr_t self = (uintptr_t)__builtin_thread_pointer ();
  struct mc_cache *all = (struct mc_cache *)caches.base;
  for (size_t i = 0, count;; i++)
    {
      mc_caches (&count);
      if (i == count
          && !mc_region_take (&caches, sizeof *all, _Alignof(struct mc_cache)))
        return NULL;
      /* A cache that names this thread was left by an earlier one at the same
         address, which began to allocate too late for its destructor.  */
      uintptr_t owner = __atomic_load_n (&all[i].thread, __ATOMIC_ACQUIRE);
      if ((owner == 0 || owner == self)
          && __atomic_compare_exchange_n (&all[i].thread, &owner, self, false,
                                          __ATOMIC_ACQUIRE, __ATOMIC_RELAXED))
        return &all[i];
    }
}

bool
mc_cache_attach (void)
{
  if (mc_cache != &no_cache)
    return true;
  struct mc_cache *cache = has_ended ? NULL : claim ();
  if (!cache)
    return false;
  /* First, since the calls below may allocate.  */
  mc_cache = cache;
  if (has_key)
    pthread_setspecific (key, cache);
  cache->stack = mc_stack_bounds ();
  return true;
}
