/* Calls and asm statements that touch memory out of the checks' sight.  */

#ifndef MEMCHECK_KNOWN_CALLS_H
#define MEMCHECK_KNOWN_CALLS_H

#include "origins.h"

namespace memcheck
{

/* What an atomic built-in function does through its first POINTERS arguments.
   There are none for any other CALL, which may be null.  */
struct atomic_access
{
  explicit atomic_access (const gcall *call);

  unsigned pointers = 0;
  unsigned size = 0;
  bool is_write = false;
};

/* Send a call to the C library to its wrapper, and check a call to a built-in
   function.  Other calls wait until inlining is over: see foreign.h.  */
void instrument_call (gcall *call, origin_table &origins);

/* Give up on the initialization of what an asm may write.  */
void instrument_asm (gasm *stmt);

}

#endif
