/* Trees that the plugin keeps from one pass to the next.  GCC's collector
   runs between passes, and cannot see the plugin's own tables.  */

#ifndef MEMCHECK_ROOTS_H
#define MEMCHECK_ROOTS_H

#include "gcc-compat.h"

namespace memcheck
{

void register_roots (const char *plugin_name);

/* Keep T until the compiler ends, and give it back.  */
tree keep (tree t);

}

#endif
