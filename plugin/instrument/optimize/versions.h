/* A second copy of a small loop, for when its checks can be made in advance.

       if (n is set, and a[0] to a[n - 1] fit a's chunk)
         for (i = 0; i < n; i++) sum += a[i];       no test of a or n
       else
         for (i = 0; i < n; i++) sum += a[i];       every check

   Nothing is reported in advance: a loop that leaves early may never touch
   what does not fit, and the checked copy finds the exact access that does. */

#ifndef MEMCHECK_VERSIONS_H
#define MEMCHECK_VERSIONS_H

#include "gcc-compat.h"

namespace memcheck
{

/* Runs among GCC's loop passes, before the vectorizer.  Gives TODO_* flags. */
unsigned version_loops (function *fun);

}

#endif
