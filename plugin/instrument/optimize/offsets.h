/* Pointers as a base and a constant offset.  */

#ifndef MEMCHECK_OFFSETS_H
#define MEMCHECK_OFFSETS_H

#include "gcc-compat.h"

namespace memcheck
{

/* Move the constant part of the pointer BASE into OFFSET, going back no
   further than STOP, which may be null.  OFFSET stays small enough for an
   instruction.  */
void strip_offset (tree &base, int64_t &offset, tree stop);

}

#endif
