/* What is known of pools, in tries whose spans count bytes.  After adding
   [0, 64) as C, and [16, 32) as D:

       chunks    [0, 15] C    [16, 31] D    [32, 63] C       D's outer is C

   mc_map_guard guards it all.  Links are ids, so a reader that races with a
   writer goes astray but does not fault.  */

#ifndef MEMCHECK_POOLS_TABLES_H
#define MEMCHECK_POOLS_TABLES_H

#include "map.h"
#include "pools/pools.h"
#include "trie.h"

#define MC_MAX_POOL_DEPTH 16

struct mc_pool_chunk
{
  /* Both are of kind MC_CHUNK_POOL, with their position as the size class.  */
  _Alignas(32) struct mc_chunk bounds;
  struct mc_chunk stand_in;
  mc_chunk_id host;
  /* 0 for none.  */
  mc_chunk_id outer;
  mc_chunk_id next_spare;
  /* It is in no span.  Code that still has its id is judged by the host.  */
  bool is_forgotten;
  /* Such code may mean an earlier chunk that had this id.  */
  bool is_recycled;
  /* A pointer from here has escaped, so any pointer may land here.  */
  bool has_strayed;
  /* Later chunks have greater ones.  */
  uint64_t serial;
};

struct mc_pool_tables
{
  /* The innermost chunk of each byte.  */
  struct mc_trie chunks;
  /* COUNT is the number of chunks of no size at that address.  */
  struct mc_trie empties;
  /* COUNT is the trace of the poisoning.  */
  struct mc_trie poison;
  /* Each block that is a host, with a forgotten chunk as its stand-in.  */
  struct mc_trie hosts;
  /* The stand-in for unknown memory, once some of that is poisoned.  */
  mc_chunk_id unknown_host;
};

extern MC_HIDDEN struct mc_pool_tables mc_pool_tables;

static inline struct mc_pool_chunk *
mc_pool_chunk_of_id (mc_chunk_id id)
{
  return id ? (struct mc_pool_chunk *)mc_chunk_of_id (id) : NULL;
}

static inline struct mc_pool_chunk *
mc_pool_chunk_at (uintptr_t address)
{
  const struct mc_span *span
      = mc_trie_within (&mc_pool_tables.chunks, address, address);
  return span ? mc_pool_chunk_of_id (span->id) : NULL;
}

static inline struct mc_pool_chunk *
mc_pool_chunk_outer (const struct mc_pool_chunk *chunk)
{
  return mc_pool_chunk_of_id (chunk->outer);
}

/* Run STATEMENT, which only reads the tables, until no writer came between. */
#define MC_READ_POOLS(statement) \
  for (uint64_t version = mc_signal_lock_wait (&mc_map_guard); \
       (statement), mc_signal_lock_changed (&mc_map_guard, version);) \
  version = mc_signal_lock_wait (&mc_map_guard)

#endif
