/* Calls to libraries and back, through libffi.  */

#ifndef MEMCHECK_VM_FOREIGN_H
#define MEMCHECK_VM_FOREIGN_H

#include "machine.h"

/* The address of NAME in the C library or a library on the command line, or
   null.  */
void *vm_find_native (const char *name);

/* The intrinsic of that name, or null.  */
vm_intrinsic *vm_find_intrinsic (const char *name);

/* An address by which the program and libraries can both call FUNCTION.  */
void *vm_function_address (struct vm_function *function);

/* What is called at ADDRESS, or null if that is no code.  For a trampoline,
   sets *CHAIN, which is otherwise left alone.  Quick.  */
struct vm_function *vm_function_at (uintptr_t address, struct vm_value *chain);

/* The same, for vm_enter_simply, which passes no chain.  A trampoline gives a
   function with no body, so that the call goes through it.  */
struct vm_function *vm_routine_at (uintptr_t address);

/* CALL->function has native code.  */
enum vm_outcome vm_call_native (struct vm_call *call);

/* If not null, hears before an op first calls FUNCTION by that.  */
extern void (*vm_native_observer) (const struct vm_function *function);

/* Variadic arguments.  The first lays out those of CALL from FIRST on in a new
   area.  The others are the instructions.  */
struct mc_chunk *vm_pack_arguments (const struct vm_call *call,
                                    unsigned first);
void vm_va_start (struct vm_value list, const struct vm_frame *frame);
struct vm_value vm_va_arg (struct vm_value list, const struct ir_type *type,
                           size_t size);

/* For IR_FORWARDS: append the variadic arguments of the current frame to CALL,
   which is otherwise complete.  They last until the next use of this.  */
void vm_forward_arguments (struct vm_call *call);

/* Run the constructors, main and the exit handlers, and end the process.  */
_Noreturn void vm_run_program (int argc, char **argv);

#endif
