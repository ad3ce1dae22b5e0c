/* VLAs and alloca blocks move to slots of the runtime, like other locals
   whose address is taken.  The frames that longjmp abandons end too.  */

#ifndef MEMCHECK_ALLOCAS_H
#define MEMCHECK_ALLOCAS_H

#include "gcc-compat.h"

namespace memcheck
{

void move_allocas (function *fun);

}

#endif
