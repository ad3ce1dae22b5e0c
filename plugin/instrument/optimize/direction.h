/* Which pointers are known not to lie below their origin.  A chunk starts at
   or below each pointer that finds it, so these are tested at one end only.

       p_1 = PHI <origin, p_2>       not below
       p_2 = p_1 + 4;                not below
       q_3 = p_1 + (size_t) byte;    not below
       r_4 = p_1 + n;                unknown: N may be negative  */

#ifndef MEMCHECK_DIRECTION_H
#define MEMCHECK_DIRECTION_H

#include "gcc-compat.h"

namespace memcheck
{

/* Whether POINTER is ORIGIN plus a distance that is too small to wrap.  */
bool not_below_p (tree pointer, tree origin);

}

#endif
