/* Pool chunks: the parts of a block that the program's own allocator hands
   out.  They can be adjacent, unaligned and nested.

       host      |------------------------------------------|
       chunks      |--- a ---|--- b ---|   |------ c ------|
                                             |- d -|

   The host stays the owner of its bytes, so scans, the bitmap and `free' know
   nothing of pools.  But it is kept out of the map's entries, so the look-up
   of an origin there traps, and gives the innermost pool chunk that holds
   that very byte.  The start of a, or of d, could be its pool's base pointer,
   and gives the host, or c.

   A host may also have poisoned ranges.  Its own pointers then get a stand-in,
   whose accesses are judged by where they land.

   The first group of functions is safe for quick traps.  */

#ifndef MEMCHECK_POOLS_H
#define MEMCHECK_POOLS_H

#include "access.h"
#include "trace.h"

/* False until a block first becomes a host.  */
extern MC_HIDDEN bool mc_pools_exist;

struct mc_chunk *mc_pools_search (uintptr_t origin, struct mc_chunk *host);

/* The chunk for a pointer from ORIGIN, which lies in HOST.  */
static inline struct mc_chunk *
mc_pools_lookup (uintptr_t origin, struct mc_chunk *host)
{
  return MC_UNLIKELY (mc_pools_exist) ? mc_pools_search (origin, host) : host;
}

/* The same, but no access fits a pool chunk that this gives.  So the caller
   asks for a verdict, and learns the host, which has the state of the bytes.
 */
struct mc_chunk *mc_pools_stand_in (uintptr_t origin, struct mc_chunk *host);

/* In these, CHUNK is of kind MC_CHUNK_POOL.  */
struct mc_verdict mc_pools_verdict (struct mc_chunk *chunk,
                                    const struct mc_access *access);

/* VALUE, which came from CHUNK, leaves its function.  Gives the host.  */
struct mc_chunk *mc_pools_escape (struct mc_chunk *chunk, uintptr_t value);

/* The innermost pool chunk, live or removed, that holds ADDRESS, or null.  */
const struct mc_chunk *mc_pools_find (uintptr_t address);

/* Whether a pool chunk holds any of the SIZE > 0 bytes at START.  */
bool mc_pools_meet (uintptr_t start, size_t size);

static inline bool
mc_pools_can_host (const struct mc_chunk *chunk)
{
  return mc_chunk_is_block (chunk) || mc_id_of_chunk (chunk) == MC_UNKNOWN_ID;
}

/* Report ACCESS, for which a verdict has blamed CHUNK, if poison is the cause.
   Otherwise give false: CHUNK has the bounds and traces of a heap block.  */
bool mc_pools_report_poison (const struct mc_access *access,
                             const struct mc_chunk *chunk);

/* These do what their namesakes in <memcheck.h> do, and leave the bytes alone.
   Each range lies within HOST, which is a live block or unknown memory.  */
void mc_pools_add (struct mc_chunk *host, uintptr_t start, size_t size,
                   mc_trace_id trace);
void mc_pools_remove (uintptr_t start, mc_trace_id trace);
void mc_pools_remove_all (uintptr_t start, size_t size, mc_trace_id trace);
void mc_pools_forget (uintptr_t start, size_t size);
void mc_pools_poison (struct mc_chunk *host, uintptr_t start, size_t size,
                      mc_trace_id trace);
void mc_pools_unpoison (uintptr_t start, size_t size);

void mc_pools_drop_host (struct mc_chunk *block);

/* The life of BLOCK, which may be a host, is about to end.  */
static inline void
mc_pools_release (struct mc_chunk *block)
{
  if (MC_UNLIKELY (mc_pools_exist))
    mc_pools_drop_host (block);
}

#endif
