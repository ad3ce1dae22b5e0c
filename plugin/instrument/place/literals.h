/* String literals become variables, so that each can have a chunk.  */

#ifndef MEMCHECK_LITERALS_H
#define MEMCHECK_LITERALS_H

#include "gcc-compat.h"

namespace memcheck
{

void replace_literals (function *fun);
void replace_literals_in_initializers ();

/* Whether DECL is the variable of a literal.  */
bool literal_p (tree decl);

}

#endif
