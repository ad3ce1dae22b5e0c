/* Variables with static or thread storage.  */

#ifndef MEMCHECK_GLOBALS_H
#define MEMCHECK_GLOBALS_H

#include "builder.h"

namespace memcheck
{

/* Whether this unit decides the size of DECL, and what lies next to it.  Not
   so for a definition that the linker may replace or merge, or one in a
   section of the program's, whose entries may be walked as an array.  */
bool owned_global_p (tree decl);

variable_info describe_global (tree decl);

/* Give each thread-local whose address STMT takes a chunk in this thread.  */
void register_thread_locals (gimple *stmt);

}

#endif
