/* The heap: slabs of equal slots for small blocks, and a mapping for each
   large one.  */

#ifndef MEMCHECK_HEAP_H
#define MEMCHECK_HEAP_H

#include "chunk.h"
#include "trace.h"

enum mc_contents
{
  MC_CONTENTS_UNSET,
  MC_CONTENTS_ZERO,
  /* For checked code built with no-uninit.  */
  MC_CONTENTS_UNTRACKED,
  /* For unchecked code: MC_CHUNK_FOREIGN, and counts as set.  */
  MC_CONTENTS_FOREIGN
};

/* Null, with errno set, if the request cannot be met.  ALIGNMENT is a power
   of two.  */
void *mc_heap_allocate (size_t size, size_t alignment,
                        enum mc_contents contents, mc_trace_id trace);

/* These report a double or invalid free, at TRACE.  The second always moves
   the block, so that stale pointers are found.  */
void mc_heap_free (void *block, mc_trace_id trace);
void *mc_heap_reallocate (void *block, size_t size, enum mc_contents contents,
                          mc_trace_id trace);

/* The C library allocated BLOCK on the program's behalf, as getline does.
   Make it the program's, allocated at TRACE.  */
void mc_heap_adopt (void *block, mc_trace_id trace);

/* Memory for SIZE bytes of slots outside the heap proper, aligned to a page
   and never given back, or null.  Scans do not take it as a root.
   Async-signal-safe.  */
void *mc_heap_slot_memory (size_t size);

/* Report the blocks that nothing can reach, and give their number.  */
size_t mc_check_leaks (void);

#endif
