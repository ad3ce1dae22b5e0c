/* A global that has a chunk starts on a granule, and has a gap after it.

   The gap is added as the variable is written out.  Until then its size must
   stay that of its type, since GCC copies as much as a declaration says.  */

#ifndef MEMCHECK_PADDING_H
#define MEMCHECK_PADDING_H

#include "gcc-compat.h"

namespace memcheck
{

/* DECL has not been written out yet.  */
void pad_global (tree decl);

}

#endif
