/* Where in a function its checks go.

   An annotation among statements leaves a marker there.  When the function is
   complete, the markers are filled in, and the body is wrapped:

       preconditions; values for \old;
       the body, in which `return x' is `result = x; goto exit';
       exit: `assigns' clauses; postconditions; return result;

   A loop's clauses are checked before each test of its condition, or for `do'
   before each run of its body.  */

#ifndef MEMCHECK_CONTRACTS_BODY_H
#define MEMCHECK_CONTRACTS_BODY_H

#include "scope.h"

namespace memcheck
{

struct contract
{
  part clauses;
  /* Those of the declaration that it precedes, which give the names.  */
  std::vector<tree> parameters;
  bool on_prototype;
};

/* A statement that stands for MARKED, in the function that is being read.  */
tree marker_for (const part &marked);

/* Give the diagnostics of CHECKED, whose function FNDECL has no body yet.  */
void diagnose_contract (tree fndecl, const contract &checked);

/* Add to FNDECL the checks of CONTRACTS, and those of its markers.  */
void add_checks (tree fndecl, const std::vector<contract> &contracts);

}

#endif
