/* Comparing and merging canonical states.

   Two states have the same outline if they differ only in their integers and
   in the rules of their summaries.  Their join has that outline too:

       n = 1, list --> [ 1+ that own nothing ]
       n = 2, list --> [ 1+ that own a block ]
       n > 0, list --> [ 1+ that own nothing or a block ]  */

#ifndef MEMCHECK_SHAPE_JOIN_H
#define MEMCHECK_SHAPE_JOIN_H

#include "run.h"

/* Of the outline, and of the constants too if IS_EXACT.  */
uint64_t shape_hash (const struct shape_state *state, bool is_exact);

/* Whether they have the same outline, or if IS_EXACT, the same meaning.  */
bool shape_match (const struct shape_state *a, const struct shape_state *b,
                  bool is_exact);

/* Widen OLD to cover NEW, which has its outline.  False if it did already. */
bool shape_join (struct shape_run *run, struct shape_state *old,
                 const struct shape_state *new);

#endif
