/* Moving markers out of loops.

   A marker whose operands do not change in a loop, and that the first round is
   sure to reach, decides the same in front of it.  That needs a loop in which
   no block's life can end.  */

#ifndef MEMCHECK_HOIST_H
#define MEMCHECK_HOIST_H

#include "gcc-compat.h"

namespace memcheck
{

/* The loops of FUN must have preheaders and recorded exits.  */
void hoist_markers (function *fun);

/* Whether VALUE can be used before the loop WITHIN.  */
bool invariant_in_p (tree value, const class loop *within);

}

#endif
