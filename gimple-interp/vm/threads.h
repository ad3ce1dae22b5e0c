/* The scheduler.  */

#ifndef MEMCHECK_VM_THREADS_H
#define MEMCHECK_VM_THREADS_H

#include "machine.h"

/* What comes after a PAUSE op.  */
enum vm_pause
{
  VM_PAUSE_ENTRY,
  /* One that may go to an intrinsic or a library.  Its CALL is the next op. */
  VM_PAUSE_CALL,
  VM_PAUSE_RETURN,
  /* A jump that may go back.  */
  VM_PAUSE_LOOP,
  /* Only with vm_pauses_at_accesses.  */
  VM_PAUSE_ACCESS
};

/* Takes the place of time slices and of time.  Sleeps then return at once, and
   a timed wait ends whenever its thread is run.  */
struct vm_scheduler
{
  /* The current thread is at a PAUSE op, and stays unless this moves it.  */
  void (*pause) (void);
  /* LAST has blocked or ended.  Gives the thread to run.  */
  struct vm_schedule *(*follow) (struct vm_schedule *last);
  /* Gives the id among WAITERS that a condition's signal wakes.  */
  uint32_t (*choose_waiter) (const uint64_t *waiters, uint32_t count);
};

/* Null, or set before anything is compiled.  */
extern const struct vm_scheduler *vm_scheduler;
extern bool vm_pauses_at_accesses;

/* Make the main thread, and make it current.  */
void vm_threads_start (void);

/* The fuel has run out.  Refills it, and may change vm_current.  */
void vm_poll (void);

/* If not null, that calls this after the refill.  */
extern void (*vm_poll_observer) (void);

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
