/* What the kernel allows, for memory that no chunk describes:

       mc_is_mapped ((uintptr_t) "text", 5, false)    true
       mc_is_mapped ((uintptr_t) "text", 5, true)     false  */

#ifndef MEMCHECK_MAPPED_H
#define MEMCHECK_MAPPED_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Whether SIZE > 0 bytes can be read, or written.  Without /proc, any mapping
   counts.  Touches none of them, keeps errno, and is async-signal-safe.  */
bool mc_is_mapped (uintptr_t start, size_t size, bool is_write);

#endif
