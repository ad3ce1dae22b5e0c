/* The end of the program.  After `return 3' in main, as after `exit (3)', come
   the functions given to atexit, then the destructors, and then the host's
   exit, which flushes streams and checks for leaks.  */

#ifndef MEMCHECK_VM_EXIT_H
#define MEMCHECK_VM_EXIT_H

/* Do as `exit' does, on the current thread, which need have no frame.  */
_Noreturn void vm_exit (int status);

#endif
