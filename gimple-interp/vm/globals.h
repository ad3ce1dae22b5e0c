/* The areas of globals, and their first contents.

   The globals of one of the program's own sections share an area, since a
   program may walk them as an array from __start_NAME to __stop_NAME.  */

#ifndef MEMCHECK_VM_GLOBALS_H
#define MEMCHECK_VM_GLOBALS_H

#include "machine.h"

/* These are called in this order.  */

void vm_lay_out_sections (const struct ir_unit *const *units, size_t count);

/* Whether NAME is the start or the end of such a section.  */
bool vm_section_limit (const char *name, struct vm_value *address);

void vm_define_global (struct vm_symbol *symbol, const struct vm_unit *unit,
                       const struct ir_global *global, bool is_thread_local);

void vm_initialize_global (const struct vm_symbol *symbol,
                           const struct vm_unit *unit,
                           const struct ir_global *global);

/* The address of THREAD's instance of SYMBOL.  */
struct vm_value vm_thread_local (struct vm_thread *thread,
                                 const struct vm_symbol *symbol);

/* A zeroed global, which reports call NAME.  */
struct vm_value vm_new_global (const char *name, size_t size);

#endif
