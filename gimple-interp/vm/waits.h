/* How an intrinsic that may wait is written.

   An operation gives its function's result, or else says what it waits for and
   gives VM_WAITS.  It is called again when that holds, with its wait still in
   place, so it can tell a retry from a first call:

       if (vm_get (lock))
         return vm_wait_for_word (VM_WAIT_SPIN_LOCK, lock, UINT32_MAX);
       vm_put (lock, 1);
       vm_acquire (lock.bits);
       return 0;  */

#ifndef MEMCHECK_VM_WAITS_H
#define MEMCHECK_VM_WAITS_H

#include <limits.h>

#include "host.h"
#include "intrinsics.h"
#include "memory.h"
#include "schedule.h"

#define VM_WAITS INT_MIN

int vm_wait_for (enum vm_wait_kind kind, struct vm_value object);
int vm_wait_for_word (enum vm_wait_kind kind, struct vm_value word,
                      uint32_t mask);
int vm_yield (void);

/* Whether the current thread, which could take the lock or semaphore at WORD,
   should first yield to one that has been waiting for it.  */
bool vm_owes_turn (struct vm_value word);

/* How long a call may wait.  DEADLINE points to a struct timespec.  */
struct vm_patience
{
  bool waits;
  bool has_deadline;
  clockid_t clock;
  struct vm_value deadline;
};

/* The numbers are those of arguments of `call'.  */
#define VM_ARG(i) vm_argument (call, i)
#define VM_NOT_AT_ALL ((struct vm_patience){ .waits = false })
#define VM_FOREVER ((struct vm_patience){ .waits = true })
#define VM_UNTIL(time) \
  ((struct vm_patience){ true, true, CLOCK_REALTIME, VM_ARG (time) })
#define VM_UNTIL_BY(clock, time) \
  ((struct vm_patience){ true, true, (clockid_t)VM_ARG (clock).bits, \
                         VM_ARG (time) })

/* The error of a call that cannot succeed now, or 0 if it is to wait.  */
int vm_give_up (struct vm_patience patience);

/* In nanoseconds.  Negative if the struct timespec at TIME is invalid.  */
int64_t vm_load_time (struct vm_value time);

/* The words of objects.  */

static inline uint32_t
vm_get (struct vm_value word)
{
  return (uint32_t)vm_load_word (word, sizeof (uint32_t));
}

static inline void
vm_put (struct vm_value word, uint32_t value)
{
  vm_store_word (word, sizeof value, value);
}

/* Whether OBJECT lies in a mapping, where other processes may see it.  */
bool vm_may_be_shared (struct vm_value object);

/* End the run if it does, and SHARING is PTHREAD_PROCESS_SHARED.  */
void vm_refuse_sharing (struct vm_value object, int sharing);

/* The function at POINTER, or null after a report.  */
struct vm_function *vm_routine (struct vm_value pointer);

/* Finish CALL with RESULT, or with an error number that goes to errno, or that
   becomes a result of <threads.h>.  Each also takes VM_WAITS.  */
enum vm_outcome vm_answer (struct vm_call *call, int result);
enum vm_outcome vm_answer_errno (struct vm_call *call, int error);
enum vm_outcome vm_answer_iso (struct vm_call *call, int error);

/* Define the intrinsic do_NAME.  EXPRESSION can use `call'.  */
#define VM_DEFINE(name, answer, expression) \
  static enum vm_outcome do_##name (struct vm_call *call) \
  { \
    return answer (call, expression); \
  }

/* clang-format off */
#define VM_ENTRY(name) { #name, do_##name }
/* clang-format on */

#endif
