/* Blocks that unchecked code has reached without getting them as arguments.

       static void *allocate (void *state, size_t n) { return malloc (n); }
       library_set_allocator (allocate);

   The library writes to what `allocate' gives it, and the walk of expose.h
   never sees that block.  So before unset bytes are believed, their block is
   examined here, and exposed if it was reached.  Each function takes a chunk
   of any kind, or null.  */

#ifndef MEMCHECK_REACH_H
#define MEMCHECK_REACH_H

#include "expose.h"

#define MC_REACH_TRACES 8192

/* Traces that are known not to come from a hook.  Direct-mapped.  */
extern MC_HIDDEN uint32_t mc_reach_plain_traces[MC_REACH_TRACES];

static inline uint32_t *
mc_reach_slot (uint32_t trace)
{
  return &mc_reach_plain_traces[(trace * 0x9e3779b1u >> 16) % MC_REACH_TRACES];
}

/* True if mc_reach_by_hook has nothing to find.  For quick traps.  */
static inline bool
mc_reach_is_not_by_hook (const struct mc_chunk *chunk)
{
  return !mc_expose_has_run || !chunk || chunk->kind != MC_CHUNK_HEAP
         || *mc_reach_slot (chunk->trace) == chunk->trace;
}

bool mc_reach_examine_trace (struct mc_chunk *chunk);

/* Whether CHUNK was allocated in a callback, straight from unchecked code.
   Cheap enough to ask before unset bytes spread from it.  */
static inline bool
mc_reach_by_hook (struct mc_chunk *chunk)
{
  return !mc_reach_is_not_by_hook (chunk) && mc_reach_examine_trace (chunk);
}

/* The same, or whether unchecked code holds a pointer to CHUNK, or uses it as
   a stack.  Slow: for the moment before a report.  */
bool mc_reach_by_any_way (struct mc_chunk *chunk);

#endif
