/* A machine stack and a signal mask for each of the program's threads.

   A thread that blocks in a library's callback has that library's frames on
   the machine's stack, and they must outlast whatever the others do:

       thread 1    vm_run  qsort  vm_run  vm_block
       thread 2    vm_run  vm_poll

   Outside callbacks a context holds nothing of its thread's state, since the
   dispatch loop reads that anew after each call of the scheduler.  */

#ifndef MEMCHECK_VM_CONTEXTS_H
#define MEMCHECK_VM_CONTEXTS_H

#include <signal.h>
#include <stdbool.h>
#include <stdint.h>

/* Make the context of thread ID start at vm_run, with the current mask.  */
void vm_context_prepare (uint32_t id);

/* Returns when the calling context is resumed in turn.  */
void vm_context_resume (uint32_t id);

/* The signals that thread ID blocks.  */
void vm_context_mask (uint32_t id, sigset_t *mask);

#endif
