/* The program's signal handlers.

   The host's handler only records the signal and zeroes vm_fuel.  The
   program's runs at the next poll, or when the library call that the signal
   interrupted is over:

       raise (SIGUSR1);      the handler has run before the next statement

   It runs at once only where no poll would come: for a fault, for abort, and
   in a system call that is about to be restarted.  */

#ifndef MEMCHECK_VM_SIGNALS_H
#define MEMCHECK_VM_SIGNALS_H

#include <signal.h>
#include <stdint.h>

/* Nonzero if a handler is waiting to run.  */
extern volatile sig_atomic_t vm_signals_waiting;

/* Run the handlers that are waiting, on the current thread, in a nested
   vm_run.  Does not return if one jumps out.  */
void vm_signals_deliver (void);

/* The blocked signals, with signal N at bit N - 1.  */
uint64_t vm_signal_mask (void);
void vm_set_signal_mask (uint64_t mask);

#endif
