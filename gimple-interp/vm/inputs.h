/* From the command line's inputs to units and open libraries.  With

       main.o libtree.a -lm

   the units are that of main.o, and those of the members of libtree.a that
   define what the program lacks, wherever the archive is named.  libm.so is a
   linker script, which names the library to open.  */

#ifndef MEMCHECK_VM_INPUTS_H
#define MEMCHECK_VM_INPUTS_H

#include "ir/ir.h"

/* Load the inputs of vm_options, or end the process with an error.  Gives the
 *COUNT units, of which there is at least one.  */
const struct ir_unit *const *vm_load_inputs (size_t *count);

#endif
