/* dlopen, for GMP.  A static link warns of each object that calls it, and
   build systems take that for a failure.  So this is a member of the archive
   by itself, which the plugin asks for only in units that have such integers.
 */

#include <dlfcn.h>

#include "contracts/gmp-library.h"

void *
__memcheck_load_library (const char *file)
{
  return dlopen (file, RTLD_NOW | RTLD_LOCAL);
}
