/* Calls from the host into the program.  Each nests a vm_run:

       host      vm_run ... qsort ... vm_run
       program   main                 compare

   A longjmp from `compare' to `main' drops frames of both, and the outer
   vm_run starts afresh.  */

#ifndef MEMCHECK_VM_NEST_H
#define MEMCHECK_VM_NEST_H

#include "machine.h"

/* vm_run, for a thread that has a frame and a fresh machine stack.  */
void vm_nest_outermost (void);

/* Make CALL, whose function has a body, on the current thread, and wait for
   it.  CALL->result has VM_RESULT_SLOTS slots.  */
void vm_nest (const struct vm_call *call, struct vm_value chain);

/* The same for any function of COUNT pointers or integers.  */
struct vm_value vm_nest_simply (struct vm_function *function,
                                const struct vm_value *arguments,
                                unsigned count);

/* Call main, and then vm_exit.  The nest lasts until the process ends, so that
   a saved state within main can be restored after main has returned.  */
_Noreturn void vm_nest_main (const struct vm_value *arguments, unsigned count);

/* Make the current thread go on at OP of FRAME, which is one of its own.  If
   VALUE is not null, OP is a call, and gives it.  Does not return if the host
   has frames to drop.  */
enum vm_outcome vm_jump (struct vm_frame *frame, const struct vm_op *op,
                         const struct vm_value *value);

/* 0 for the outermost of a thread other than the main one, and for null.  No
   other number comes twice.  */
uint64_t vm_nest_id (const struct vm_nest *nest);

/* NEST or the one around it that has ID, or null.  */
struct vm_nest *vm_nest_find (struct vm_nest *nest, uint64_t id);

/* Drop the host's frames within NEST, and go on with the current thread.  */
_Noreturn void vm_nest_restart (struct vm_nest *nest);

#endif
