/* Variadic arguments.  A va_list is the machine's own, so that a library can
   read it.  One that the interpreter starts says that the registers are used
   up, and its overflow area is the frame's ARGUMENTS:

       f (1, 2.0L)      [ 1 . . . ][ . . . . ][ 2.0L            ]
                        0          8          16                32  */

#ifndef MEMCHECK_VM_VARIADIC_H
#define MEMCHECK_VM_VARIADIC_H

#include "machine.h"

/* The first lays out the arguments of CALL from FIRST on in a new area.
   The others are the instructions.  */
struct mc_chunk *vm_pack_arguments (const struct vm_call *call,
                                    unsigned first);
void vm_va_start (struct vm_value list, const struct vm_frame *frame);
struct vm_value vm_va_arg (struct vm_value list, const struct ir_type *type,
                           size_t size);

/* For IR_FORWARDS: append the variadic arguments of the current frame to CALL,
   which is otherwise complete.  They last until the next use of this.  */
void vm_forward_arguments (struct vm_call *call);

#endif
