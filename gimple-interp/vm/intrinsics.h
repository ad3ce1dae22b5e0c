/* Functions that the interpreter provides itself, by name.  Each file that has
   some exports an array that ends in a null name:

       const struct vm_intrinsic_entry vm_exit_intrinsics[]
           = { { "exit", do_exit }, { NULL, NULL } };

   vm_find_intrinsic searches them all.  A definition in the program hides an
   intrinsic, and an intrinsic hides a library's function.  */

#ifndef MEMCHECK_VM_INTRINSICS_H
#define MEMCHECK_VM_INTRINSICS_H

#include "machine.h"

struct vm_intrinsic_entry
{
  const char *name;
  vm_intrinsic *function;
};

extern const struct vm_intrinsic_entry vm_atomic_intrinsics[];
extern const struct vm_intrinsic_entry vm_blocking_intrinsics[];
extern const struct vm_intrinsic_entry vm_builtin_intrinsics[];
extern const struct vm_intrinsic_entry vm_exit_intrinsics[];
extern const struct vm_intrinsic_entry vm_jump_intrinsics[];
extern const struct vm_intrinsic_entry vm_lock_intrinsics[];
extern const struct vm_intrinsic_entry vm_semaphore_intrinsics[];
extern const struct vm_intrinsic_entry vm_signal_intrinsics[];
extern const struct vm_intrinsic_entry vm_thread_intrinsics[];
extern const struct vm_intrinsic_entry vm_trampoline_intrinsics[];
extern const struct vm_intrinsic_entry vm_variadic_intrinsics[];
extern const struct vm_intrinsic_entry vm_x86_intrinsics[];

/* Null, or more of them, which hide the others.  Set before linking.  */
extern const struct vm_intrinsic_entry *vm_extra_intrinsics;

/* What the program sees as __cpu_model and __cpu_features2.  */
extern const unsigned vm_cpu_model[4], vm_cpu_features2[4];

/* For a function with no effect, whose result is 0 if it has one.  */
static inline enum vm_outcome
vm_do_nothing (struct vm_call *call)
{
  (void)call;
  return VM_DONE;
}

/* For one that the interpreter lacks, and that no library can stand in for. */
enum vm_outcome vm_refuse (struct vm_call *call);

#endif
