/* Keeping the initialization bitmap right: stores, aggregate copies, and
   aggregates that are passed or returned by value.  Loads are in shadows.h. */

#ifndef MEMCHECK_MEMORY_STATE_H
#define MEMCHECK_MEMORY_STATE_H

#include "shadows.h"

namespace memcheck
{

void track_memory_state (function *fun, const std::vector<gimple *> &stmts,
                         shadow_table &shadows, const local_table &locals);

/* Whether a byte of the constant VALUE may equal the fill.  */
bool may_hold_fill_p (tree value);

}

#endif
