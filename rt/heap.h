/* The heap.  A block lies at the start of a slot that is at least a byte
   longer, and all that is known of it lies outside, in its chunk:

       p = mc_heap_allocate (24, 16, MC_CONTENTS_UNSET, trace);
       mc_heap_find (p)->read_end == p + 24

   slab.h has the slots, cache.h each thread's share of them, and quarantine.h
   the rule for their reuse.  */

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

/* The chunk of the live block that starts at BLOCK, or null.  */
struct mc_chunk *mc_heap_find (const void *block);

/* These report a double or invalid free, at TRACE.  The second always moves
   the block, so that stale pointers are found.  */
void mc_heap_free (void *block, mc_trace_id trace);
void *mc_heap_reallocate (void *block, size_t size, enum mc_contents contents,
                          mc_trace_id trace);

/* The C library allocated BLOCK on the program's behalf, as getline does.
   Make it the program's, allocated at TRACE.  */
void mc_heap_adopt (void *block, mc_trace_id trace);

/* For an interpreter that saves states.  It hears of the program's blocks, and
   not of foreign ones.  */
struct mc_life_observer
{
  void (*has_begun) (struct mc_chunk *chunk);
  /* If this gives true, the slot is left as it is until mc_heap_release, and
     the block can be brought back.  */
  bool (*has_ended) (struct mc_chunk *chunk);
};
extern MC_HIDDEN const struct mc_life_observer *mc_life_observer;

void mc_heap_release (struct mc_chunk *chunk);

/* End the block of CHUNK, to which nothing points, and free its slot at once.
   The observer does not hear of this.  */
void mc_heap_unmake (struct mc_chunk *chunk);

/* Memory for SIZE bytes of slots outside the heap proper, aligned to a page
   and never given back, or null.  Scans do not take it as a root.
   Async-signal-safe.  */
void *mc_heap_slot_memory (size_t size);

/* Report the blocks that nothing can reach, and give their number.  */
size_t mc_check_leaks (void);

/* Call VISIT for each of them instead.  It must not use the heap.  */
void mc_visit_leaks (void (*visit) (const struct mc_chunk *chunk));

/* mc_check_leaks from an exit handler.  The frames below the caller of exit
   are no roots.  */
size_t mc_check_leaks_at_exit (void);

#endif
