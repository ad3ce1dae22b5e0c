/* Functions that are left unchecked: those with the attribute no_memcheck, and
   those that the file of -fplugin-arg-memcheck-ignore names.

       # A scanner that reads whole words.
       function:scan_*
       file:third-party/lexer.c

   Such a function is as a library built without the plugin.  */

#ifndef MEMCHECK_IGNORE_H
#define MEMCHECK_IGNORE_H

#include "gcc-compat.h"

namespace memcheck
{

/* Reads the file, if there is one.  False after an error has been given.  */
bool register_ignored_functions (const char *plugin_name);

bool ignored_function_p (tree fndecl);

}

#endif
