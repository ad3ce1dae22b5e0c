/* Locals whose address is taken.  abi.h has the entry points.  */

#ifndef MEMCHECK_STACK_H
#define MEMCHECK_STACK_H

#include "chunk.h"

/* The machine's stack of the calling thread is [LOW, HIGH).  Both are 0 if it
   cannot be found.  Cheap after a thread's first call, which does not use the
   checked heap in a way that can recurse.  */
struct mc_stack_bounds
{
  uintptr_t low;
  uintptr_t high;
};
struct mc_stack_bounds mc_stack_bounds (void);

/* Call VISIT for each live local of every thread: the roots that the
   machine's stacks lack.  */
void mc_stack_visit (void (*visit) (const struct mc_chunk *chunk, void *data),
                     void *data);

#endif
