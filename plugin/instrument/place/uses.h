/* The uses of a value that are errors if it is unset: a branch, an address,
   and a scalar argument or result.

   A use is traced back to the values that it cannot do without.  In
   `if (p->a + n > p->b)' those are the two loads, and if no call comes
   between, each load reports by itself and needs no shadow at all.  */

#ifndef MEMCHECK_USES_H
#define MEMCHECK_USES_H

#include "shadows.h"

namespace memcheck
{

void check_uses (shadow_table &shadows, const std::vector<gimple *> &stmts);

}

#endif
