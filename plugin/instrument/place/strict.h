/* ISO C's rules for pointers that are computed and never followed.  */

#ifndef MEMCHECK_STRICT_H
#define MEMCHECK_STRICT_H

#include "origins.h"

namespace memcheck
{

void check_pointer_rules (gimple *stmt, origin_table &origins);

/* In `p[i]', the access has the better report.  */
bool only_followed_p (tree pointer);

}

#endif
