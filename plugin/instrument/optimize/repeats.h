/* Markers that cannot fire, or that ask what a dominating one has answered.

   The optimizer merges the loads of `s->n' in

       if (s->n > 0) use (s->n);

   but leaves the marker of each.  Both then name one value, and a value is as
   set the second time as it was the first.  ACCESS is left to merge.h.  */

#ifndef MEMCHECK_REPEATS_H
#define MEMCHECK_REPEATS_H

#include "gcc-compat.h"

namespace memcheck
{

/* Runs before the last round of GCC's redundancy elimination, which then sees
   the results, and again before lowering.  Gives TODO_* flags.  */
unsigned simplify_markers (function *fun);

}

#endif
