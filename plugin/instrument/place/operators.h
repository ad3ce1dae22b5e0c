/* C++'s new and delete.  rt/cxx.h has the scheme.  */

#ifndef MEMCHECK_OPERATORS_H
#define MEMCHECK_OPERATORS_H

#include "gcc-compat.h"

namespace memcheck
{

void instrument_operators (function *fun, const std::vector<gimple *> &stmts);

}

#endif
