/* The scheduler.  */

#ifndef MEMCHECK_VM_THREADS_H
#define MEMCHECK_VM_THREADS_H

#include "machine.h"

/* Make the main thread, and make it current.  */
void vm_threads_start (void);

/* The fuel has run out.  Refills it, and may change vm_current.  */
void vm_poll (void);

/* An intrinsic gave VM_BLOCKED.  Makes a thread that can run current, or
   reports a deadlock.  */
void vm_block (void);

/* The current thread has no frame left, since its first one has returned or it
   was unwound.  Gives it another, or makes another thread current.  */
void vm_thread_finished (void);

/* Call VISIT for each thread that has not ended.  */
void vm_visit_threads (void (*visit) (struct vm_thread *thread, void *data),
                       void *data);

#endif
