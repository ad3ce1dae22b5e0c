/* ACSL annotations, checked at run time.

   An annotation reaches the C parser as a pragma (source.h), is parsed and
   typed (scope.h, acsl/), and becomes ordinary GENERIC in its function
   (body.h), which is then compiled or interpreted like the rest.  A contract
   waits for the declaration that follows it:

       //@ requires n > 0;
       int mean (const int *a, int n);

   Its checks go into the function's body, or into a wrapper if the unit has
   none (wrappers.h).  */

#ifndef MEMCHECK_CONTRACTS_H
#define MEMCHECK_CONTRACTS_H

#include "gcc-compat.h"

namespace memcheck
{

/* Call this last, so that the other callbacks see the finished function.  */
void register_contracts (const char *plugin_name);

}

#endif
