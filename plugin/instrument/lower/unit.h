/* The struct mc_unit of this object file, and the constructor and destructor
   that hand it to the runtime.

   It is written as assembly when all else is out, so that it lists just the
   variables and functions that the optimizer has kept.  */

#ifndef MEMCHECK_UNIT_H
#define MEMCHECK_UNIT_H

#include "gcc-compat.h"

namespace memcheck
{

void register_unit_table (const char *plugin_name);

/* FNDECL is about to be written out, with checks.  */
void add_checked_function (tree fndecl);

}

#endif
