/* setjmp, its kin, and nonlocal gotos.  The program's buffer holds all that a
   jump needs, so it can be copied like any other memory:

       [ frame | serial | allocas | op | has a mask | signal mask ]

   That of a nonlocal goto has the first two, and __builtin_setjmp's four.  */

#ifndef MEMCHECK_VM_JUMP_H
#define MEMCHECK_VM_JUMP_H

#include "machine.h"

/* Do as longjmp does, for an intrinsic to return.  */
enum vm_outcome vm_long_jump (struct vm_value buffer, int value);

#endif
