/* Calls that may reach unchecked code.

   Such code writes memory without keeping the bitmap, so the blocks that it
   is given are exposed: they count as set from then on.  Whether a function of
   another unit is checked shows only at run time, in the chunk map.  This is
   done after inlining, which removes most calls and makes others direct.  */

#ifndef MEMCHECK_FOREIGN_H
#define MEMCHECK_FOREIGN_H

#include "instrument/builder.h"

namespace memcheck
{

void guard_foreign_calls (function *fun);

/* Expose what WORD may point to, unconditionally.  */
void expose (builder &b, tree word);

/* Whether VALUE is a pointer, or an integer that could be one.  */
bool may_hold_address_p (tree value);

/* Whether a call to the built-in FNDECL can become a call to a library.  */
bool has_library_function_p (tree fndecl);

}

#endif
