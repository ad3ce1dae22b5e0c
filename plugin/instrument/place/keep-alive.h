/* In `p = malloc (8); fail ();' the block is not lost if `fail' exits, since
   P is still in scope.  The optimizer drops P all the same.  So a variable
   that gets its value from a call keeps a copy in the frame, for the leak
   check to find at every -O level.  */

#ifndef MEMCHECK_KEEP_ALIVE_H
#define MEMCHECK_KEEP_ALIVE_H

#include "gcc-compat.h"

namespace memcheck
{

void keep_pointers_alive (function *fun, const std::vector<gimple *> &stmts);

/* Whether STMT is a call within which leaks may be looked for.  */
bool may_exit_p (const gimple *stmt);

}

#endif
