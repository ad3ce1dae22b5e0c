/* Locals whose address is taken.  abi.h has the entry points.

   Such a local lives in a slot of ring.h, which outlasts its frame:

       int *f (void) { int n = 1; return &n; }
       *f ();                  the chunk of N is dead: use-after-scope  */

#ifndef MEMCHECK_STACK_H
#define MEMCHECK_STACK_H

#include "chunk.h"

/* What an unlimited stack is taken to hold.  */
#define MC_MAX_STACK ((size_t)64 << 30)

/* The machine's stack of the calling thread is [LOW, HIGH).  Both are 0 if it
   cannot be found.  Cheap after a thread's first call.  Async-signal-safe, and
   uses no heap.  */
struct mc_stack_bounds
{
  uintptr_t low;
  uintptr_t high;
};
struct mc_stack_bounds mc_stack_bounds (void);

/* What the live locals of a stack of SIZE bytes may take in all.  */
size_t mc_stack_locals_limit (size_t size);

/* Report that SIZE bytes for VARIABLE do not fit beside the USED ones.  As
   with the machine's stack, the run cannot go on.  */
_Noreturn void mc_stack_overflow (const struct mc_variable *variable,
                                  size_t size, size_t used);

/* Call VISIT for each live local of every thread: the roots that the
   machine's stacks lack.  */
void mc_stack_visit (void (*visit) (const struct mc_chunk *chunk, void *data),
                     void *data);

#endif
