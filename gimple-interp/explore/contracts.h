/* Contracts in a search.  While a function with \old, \at or `assigns' runs,
   the runtime keeps things for it that no saved state has.  So then

       a point saves nothing: a new worker follows the path to it again
       the hash has the states that those things were taken from  */

#ifndef MEMCHECK_EXPLORE_CONTRACTS_H
#define MEMCHECK_EXPLORE_CONTRACTS_H

#include "state/hash.h"
#include "vm/program.h"

/* FUNCTION has no body.  */
void explore_contracts_adapt (struct vm_function *function);

/* Whether nothing is kept.  The second makes it so, before a restore.  */
bool explore_contracts_are_clear (void);
void explore_contracts_clear (void);

/* Of all that is kept, or 0.  */
mc_hash explore_contracts_hash (void);

#endif
