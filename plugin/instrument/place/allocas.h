/* VLAs and alloca blocks move to slots of the runtime, like other locals
   whose address is taken.  The frames that longjmp abandons end too.  */

#ifndef MEMCHECK_ALLOCAS_H
#define MEMCHECK_ALLOCAS_H

#include "instrument/marker.h"

namespace memcheck
{

void move_allocas (function *fun);

/* What CALL, to alloca or its kin, allocates.  */
variable_info describe_alloca (gcall *call);

}

#endif
