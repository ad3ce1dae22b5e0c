/* The executable and its libraries, and the sources they were made from:

       struct mc_module module;
       if (mc_module_find (&module, pc))
         ... pc is at offset pc - module.base of module.path ...  */

#ifndef MEMCHECK_MODULE_H
#define MEMCHECK_MODULE_H

#include <stdbool.h>
#include <stdint.h>

struct mc_module
{
  const char *path;
  uintptr_t base;
  /* The segment that holds the address.  */
  uintptr_t start;
  uintptr_t end;
  bool is_code;
  bool is_executable;
  /* Changes whenever a library is opened or closed.  */
  unsigned long long generation;
};

/* False if ADDRESS is in no module.  Not for several threads at once.  */
bool mc_module_find (struct mc_module *module, uintptr_t address);

/* Put in PATH, of PATH_MAX bytes, a name by which to open FILE, a source of
   the module at MODULE_PATH.  False if it is missing or newer than that.  */
bool mc_module_find_source (char *path, const char *file,
                            const char *module_path);

#endif
