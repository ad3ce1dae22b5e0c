/* Taking and ending the slot of a small local, without a call.

   The optimizer sees calls of __memcheck_enter and __memcheck_leave, and so
   knows that a slot is fresh memory.  They become instructions at the end.  */

#ifndef MEMCHECK_SLOTS_H
#define MEMCHECK_SLOTS_H

#include "instrument/builder.h"

namespace memcheck
{

/* The marker that describes the local of STMT, if that calls __memcheck_enter
   and the optimizer has kept the two together.  Otherwise null.  */
gasm *entered_variable (const gimple *stmt);

/* Runs before the markers of FUN are emitted.  */
void expand_slot_calls (function *fun);

}

#endif
