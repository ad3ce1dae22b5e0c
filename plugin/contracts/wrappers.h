/* Contracts of functions whose bodies are in other units.

   Calls of such a function, and its address, go to a wrapper that has the
   checks.  The wrapper's symbol is weak, and names the function and the
   contracts:

       fill.contract.5f3a09c1

   A unit that has the body and the same contracts defines this symbol as an
   alias of the function.  So no clause is checked twice, and the function has
   one address in all the units that see its contracts.  */

#ifndef MEMCHECK_CONTRACTS_WRAPPERS_H
#define MEMCHECK_CONTRACTS_WRAPPERS_H

#include "body.h"

namespace memcheck
{

struct specified_function
{
  tree decl;
  std::vector<contract> contracts;
  bool has_body;
};

/* By the DECL_UID of their first declarations, for a stable order.  */
using specified_functions = std::map<unsigned, specified_function>;

/* Call this when the whole unit has been parsed.  */
void add_wrappers (const specified_functions &functions);

}

#endif
