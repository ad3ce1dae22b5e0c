/* Macros often take a local's address only to follow it at once:

       p = &x;  p->tag = 1;      =>      x.tag = 1;

   Rewritten so, the access needs no check, and X may not need a chunk.  */

#ifndef MEMCHECK_FORWARDING_H
#define MEMCHECK_FORWARDING_H

#include "gcc-compat.h"

namespace memcheck
{

void forward_addresses_of_locals (function *fun);

}

#endif
