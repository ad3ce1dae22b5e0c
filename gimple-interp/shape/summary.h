/* Between blocks and summaries.

   At the head of a loop, the blocks that no variable points to are folded:

       list --> a --> b --> c --> d --> e --> null     with a cursor at d
       list --> a --> [ 1+ ] --> d --> [ 1+, then null ]

   Loading a pointer to a summary unfolds the block that it points to, in each
   way that the summary's grammar allows.  */

#ifndef MEMCHECK_SHAPE_SUMMARY_H
#define MEMCHECK_SHAPE_SUMMARY_H

#include "run.h"

/* The run's state must have no lost blocks.  It is left canonical.  */
void shape_fold (struct shape_run *run);

/* Decide on the block that POINTER, an edge to a summary, points to.  All the
   cells that had POINTER then point to that block.  */
void shape_unfold (struct shape_run *run, struct shape_value pointer);

#endif
