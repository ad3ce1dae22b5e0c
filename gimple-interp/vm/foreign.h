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

#endif
