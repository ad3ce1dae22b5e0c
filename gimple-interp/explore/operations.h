/* What a call means to other threads, by the name of its function.

       pthread_mutex_lock      EXPLORE_LOCK
       __atomic_load_4         EXPLORE_VISIBLE
       memcpy                  EXPLORE_PLAIN

   A function that the program defines is always plain.  */

#ifndef MEMCHECK_EXPLORE_OPERATIONS_H
#define MEMCHECK_EXPLORE_OPERATIONS_H

#include "vm/bytecode.h"

enum explore_operation
{
  EXPLORE_PLAIN,
  EXPLORE_CREATE,
  EXPLORE_THREAD_EXIT,
  /* It is atomic, yields, or can end the path.  */
  EXPLORE_VISIBLE,
  /* The first waits for a thread's end, and the others do not.  */
  EXPLORE_JOIN,
  EXPLORE_TRY_JOIN,
  EXPLORE_DETACH,
  /* All accesses of the rest are synchronization.  These three wait for a
     mutex, a spin lock or a semaphore and do nothing else.  */
  EXPLORE_LOCK,
  EXPLORE_SPIN,
  EXPLORE_TAKE,
  /* It can fail because a lock is held.  */
  EXPLORE_TRY_LOCK,
  EXPLORE_UNLOCK,
  EXPLORE_SYNCHRONIZE
};

static inline bool
explore_synchronizes (enum explore_operation operation)
{
  return operation >= EXPLORE_LOCK;
}

enum explore_operation explore_operation_named (const char *name);

/* Of the op CALL, which FRAME is about to run.  */
enum explore_operation explore_operation_at (const struct vm_frame *frame,
                                             const struct vm_op *call);

/* Of the current thread's op, which need not be a call.  */
enum explore_operation explore_running_operation (void);

#endif
