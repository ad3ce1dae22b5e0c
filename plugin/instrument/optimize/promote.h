/* Locals that need their slot no longer, since inlining has shown all that is
   done with their address.

       p = __memcheck_enter (n);        n = fill;  unset = ~0;
       if (small)                       if (small)
         *p = 1;                  =>      n = 1;  unset = 0;
       else                             else
         parse (p);                       q = enter (n);  parse (q);
                                          n = *q;  unset = LOAD <q, n>;
                                          leave (q);
       LOAD_USE <p, *p>                 LOAD_USE <held, unset, n>
       __memcheck_leave (p);

   GCC can then keep the value and its state in registers.  A call that borrows
   the local gets a copy in a slot, so the callee's checks are as before.  */

#ifndef MEMCHECK_PROMOTE_H
#define MEMCHECK_PROMOTE_H

#include "gcc-compat.h"

namespace memcheck
{

/* Runs before scalar replacement.  Gives TODO_* flags.  */
unsigned promote_locals (function *fun);

}

#endif
