/* Compiling for the interpreter: -fplugin-arg-memcheck-interpret.

   The pass `interpret' takes each function where the native checks would be
   placed.  Once it has had them all, the unit's IR goes in a section of the
   object file, and nothing else does: GCC is left no code to generate.  */

#ifndef MEMCHECK_EXPORT_H
#define MEMCHECK_EXPORT_H

#include "gcc-compat.h"

namespace memcheck
{

void register_export (const char *plugin_name);

}

#endif
