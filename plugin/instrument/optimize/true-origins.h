/* What inlining shows of origins.  A parameter, a result or a loaded pointer
   can turn out to have been computed from another:

       q = p + n;                        q = p + n;
       ESCAPE <p, q>              =>
       ACCESS <q, q>                     ACCESS <p, q>

   The look-up of Q goes, and with it the need to record that Q may be stray.
 */

#ifndef MEMCHECK_TRUE_ORIGINS_H
#define MEMCHECK_TRUE_ORIGINS_H

#include "gcc-compat.h"

namespace memcheck
{

/* Give each marker of FUN its earliest origin, and MARK_FORWARD where that
   holds.  Needs dominators.  */
void settle_origins (function *fun);

}

#endif
