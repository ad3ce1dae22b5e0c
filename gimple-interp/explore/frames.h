/* A thread's frames, as images of their live registers.

   Taking an image marks its frame, and a new frame has no mark.  The frames
   below the highest marked one have not run since, and cost nothing:

       main*  parse*  term*  factor  next          * is marked
                      `-- imaged, or put back --'  */

#ifndef MEMCHECK_EXPLORE_FRAMES_H
#define MEMCHECK_EXPLORE_FRAMES_H

#include "images.h"
#include "vm/machine.h"

/* The rank of a thread's first frame.  The others follow.  */
#define EXPLORE_FIRST_FRAME 2

/* Zero but for OWNER at the start.  */
struct explore_stack
{
  uint32_t owner;
  /* The rank of the lowest image that may differ from its frame.  */
  uint32_t lowest_stale;
  /* Those from COUNT on are empty, or null.  */
  MC_ARRAY (struct explore_image *) images;
};

/* THREAD may be null.  */
void explore_stack_save (struct explore_stack *stack,
                         const struct vm_thread *thread);

/* Around the undoing of a delta.  THREAD is the one that STACK stands for at
   that time, or null.  */
void explore_stack_leave (struct explore_stack *stack,
                          const struct vm_thread *thread);
void explore_stack_restore (struct explore_stack *stack,
                            struct vm_thread *thread, size_t depth);

#endif
