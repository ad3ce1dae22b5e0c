/* `assigns' clauses.  While one is open, a store that it does not allow has
   the bytes that it is about to replace logged.  At the return, those must be
   as they were.  Under `assigns total':

       total += 2;               allowed, and not logged
       depth++;  depth--;        logged, and the same at the return
       *malloc (1) = 0;          its block is younger than the clause
       calls++;                  logged, and reported

   Clauses nest, and each judges the stores of all that its function calls, in
   the same thread.  */

#ifndef MEMCHECK_CONTRACTS_ASSIGNS_H
#define MEMCHECK_CONTRACTS_ASSIGNS_H

#include "contracts/activation.h"

/* Close the clauses that ACTIVATION has left open.  */
void mc_assigns_abandon (struct mc_contract_thread *thread,
                         struct mc_activation *activation);

#endif
