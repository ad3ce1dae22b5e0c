/* The start and the end of the program.  After `return 3' in main, as after
   `exit (3)', come the functions given to atexit, then the destructors, and
   then the host's exit, which flushes streams and checks for leaks.  */

#ifndef MEMCHECK_VM_EXIT_H
#define MEMCHECK_VM_EXIT_H

#include "value.h"

/* Run the constructors, main and the exit handlers, and end the process.  */
_Noreturn void vm_run_program (int argc, char **argv);

/* Do as `exit' does, on the current thread, which need have no frame.  */
_Noreturn void vm_exit (int status);

/* If not null, vm_exit calls this before the host's exit.  */
extern void (*vm_exit_observer) (void);

/* For saved states: give PUT the words that tell what is still to run at exit,
   and later take those COUNT words back.  */
void vm_exit_save (void (*put) (void *data, uint64_t word), void *data);
void vm_exit_restore (uint64_t (*take) (void *data), void *data, size_t count);

#endif
