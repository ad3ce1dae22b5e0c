/* Which pointer parameters a function only borrows.

       static void next (int *at) { ++*at; }            borrows AT
       static void keep (int *at) { saved = at; }       captures it

   Once a call is over, nothing knows the value of a pointer that it borrowed.
   So the object could as well have been a copy.  */

#ifndef MEMCHECK_CAPTURES_H
#define MEMCHECK_CAPTURES_H

#include "instrument/builder.h"

namespace memcheck
{

/* Remember what FUN borrows.  GCC compiles callees first, where it can.  */
void summarize_captures (function *fun);

/* Whether CALL is known to borrow its argument at POSITION.  */
bool borrows_p (const gcall *call, unsigned position);

/* Whether POINTER stays in its function, and is the origin of nothing.  */
bool never_looked_up_p (tree pointer);

}

#endif
