/* The interpreter's side of the runtime: its own memory, and reports.  */

#ifndef MEMCHECK_VM_HOST_H
#define MEMCHECK_VM_HOST_H

#include "machine.h"
#include "report/report.h"

/* Make the runtime take stacks, traces and roots from the interpreter.  */
void vm_host_start (void);

/* False in the threads that libraries start for themselves.  */
extern __thread bool vm_is_host_thread;

/* Zeroed memory that lasts, and that scans do not read.  Never fails.  Small
   requests are within an mc_relative's reach of sites, and large ones start on
   a page and cost only the pages that are used.  */
void *vm_allocate (size_t count, size_t size);

/* Zeroed memory to free.  Never fails.  */
void *vm_scratch (size_t count, size_t size);

/* The place of the op that the current thread is running.  It has no flags,
   and its size is 0.  */
const struct mc_site *vm_site (void);

/* Report there.  Returns if the options say to go on.  */
void vm_report (enum mc_kind kind, const char *format, ...)
    __attribute__ ((format (printf, 2, 3)));

/* Say what cannot be run and where, and end with status 69.  */
_Noreturn void vm_unsupported (const char *format, ...)
    __attribute__ ((format (printf, 1, 2)));

/* The command line or an input is wrong: say so, and end with status 1.  */
_Noreturn void vm_fail (const char *format, ...)
    __attribute__ ((format (printf, 1, 2)));

#endif
