/* GCC takes the death of its linker by a signal for a bug of its own.  So the
   program runs in a child, whose end the first process reports as a shell
   would: after `abort ()', it prints "Aborted" and exits with 134.  */

#ifndef MEMCHECK_VM_SUPERVISOR_H
#define MEMCHECK_VM_SUPERVISOR_H

/* Plus a signal's number, the status after that signal.  */
#define VM_SIGNAL_STATUS 128

/* Returns in the child alone.  */
void vm_supervise (void);

#endif
