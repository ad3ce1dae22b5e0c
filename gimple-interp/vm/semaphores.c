/* Semaphores, barriers and calls that are made once.  */

#include <errno.h>
#include <pthread.h>
#include <semaphore.h>

#include "waits.h"

/* The word of a pthread_once_t.  While its function runs, it also says which
   thread called it, and within how many other such functions.  */
#define ONCE_RUNNING 1
#define ONCE_DONE 2
#define ONCE_THREAD_SHIFT 2
#define ONCE_DEPTH_SHIFT 16

/* Semaphores.  The first word is the value, as it is for the C library.  One
   in a mapping may be shared with other processes, so the library works it. */

static sem_t *
shared (struct vm_value semaphore)
{
  return vm_may_be_shared (semaphore) ? (sem_t *)semaphore.bits : NULL;
}

static bool
is_usable (struct vm_value semaphore)
{
  return vm_check (semaphore, sizeof (sem_t), true);
}

static int
init_semaphore (struct vm_value semaphore, int sharing, uint32_t value)
{
  if (value > SEM_VALUE_MAX || !is_usable (semaphore))
    return EINVAL;
  if (shared (semaphore))
    return sem_init (shared (semaphore), sharing, value) ? errno : 0;
  vm_write (semaphore, NULL, sizeof (sem_t));
  vm_put (semaphore, value);
  return 0;
}

static int
post (struct vm_value semaphore)
{
  if (!is_usable (semaphore))
    return EINVAL;
  vm_release (semaphore.bits);
  if (shared (semaphore))
    return sem_post (shared (semaphore)) ? errno : 0;
  uint32_t value = vm_get (semaphore);
  if (value >= SEM_VALUE_MAX)
    return EOVERFLOW;
  vm_put (semaphore, value + 1);
  return 0;
}

static bool
try_to_take (struct vm_value semaphore)
{
  uint32_t value = vm_get (semaphore);
  if (!value)
    return false;
  if (shared (semaphore))
    return sem_trywait (shared (semaphore)) == 0;
  vm_put (semaphore, value - 1);
  return true;
}

static int
take (struct vm_value semaphore, struct vm_patience patience)
{
  if (!is_usable (semaphore))
    return EINVAL;
  if (vm_owes_turn (semaphore))
    return vm_yield ();
  if (try_to_take (semaphore))
    {
      vm_acquire (semaphore.bits);
      return 0;
    }
  if (!patience.waits)
    return EAGAIN;
  /* A wait with a deadline is never restarted after a handler.  */
  if (patience.has_deadline && vm_self ()->wait.is_interrupted)
    return EINTR;
  return vm_give_up (patience)
             ?: vm_wait_for (shared (semaphore) ? VM_WAIT_OUTSIDE
                                                : VM_WAIT_SEMAPHORE,
                             semaphore);
}

static int
get_value (struct vm_value semaphore, struct vm_value result)
{
  if (!is_usable (semaphore))
    return EINVAL;
  vm_put (result, vm_get (semaphore));
  return 0;
}

/* Barriers.  The words are the number of threads that it takes, and of those
   that have come.  The last one orders all, and lets them go.  */

static int
init_barrier (struct vm_value barrier, struct vm_value attributes,
              uint32_t count)
{
  if (!count)
    return EINVAL;
  if (attributes.bits)
    {
      int sharing;
      pthread_barrierattr_t given = { .__align = (int)vm_get (attributes) };
      pthread_barrierattr_getpshared (&given, &sharing);
      vm_refuse_sharing (barrier, sharing);
    }
  vm_write (barrier, NULL, sizeof (pthread_barrier_t));
  vm_put (barrier, count);
  return 0;
}

static int
meet (struct vm_value barrier)
{
  const struct vm_wait *wait = &vm_self ()->wait;
  if (wait->kind == VM_WAIT_BARRIER)
    return wait->is_woken ? 0 : VM_WAITS;
  if (!vm_check (barrier, sizeof (pthread_barrier_t), true))
    return EINVAL;

  struct vm_value arrivals = vm_offset (barrier, sizeof (uint32_t));
  uint32_t count = vm_get (arrivals) + 1;
  bool is_last = count >= vm_get (barrier);
  vm_put (arrivals, is_last ? 0 : count);
  vm_release (barrier.bits);
  if (!is_last)
    return vm_wait_for (VM_WAIT_BARRIER, barrier);

  vm_acquire (barrier.bits);
  VM_FOR_EACH_SCHEDULE (other)
    if (vm_is_alive (other) && other->wait.kind == VM_WAIT_BARRIER
        && other->wait.object.bits == barrier.bits && !other->wait.is_woken)
      {
        other->wait.is_woken = true;
        vm_acquire_for (other, barrier.bits);
      }
  return PTHREAD_BARRIER_SERIAL_THREAD;
}

/* Tells the retry after the function from a call that it makes itself.  */
static uint32_t
running_mark (void)
{
  uint32_t depth = 0;
  for (const struct vm_frame *frame = vm_current->frame; frame;
       frame = frame->caller)
    depth += frame->on_return == VM_RETURN_AND_RETRY;
  return depth << ONCE_DEPTH_SHIFT | vm_self ()->id << ONCE_THREAD_SHIFT
         | ONCE_RUNNING;
}

static enum vm_outcome
do_pthread_once (struct vm_call *call)
{
  struct vm_value once = VM_ARG (0);
  if (!vm_check (once, sizeof (pthread_once_t), true))
    return vm_answer (call, EINVAL);
  uint32_t state = vm_get (once);
  if (state & ONCE_RUNNING)
    {
      if (state != running_mark ())
        return vm_answer (call,
                          vm_wait_for_word (VM_WAIT_ONCE, once, ONCE_RUNNING));
      vm_release (once.bits);
      vm_put (once, ONCE_DONE);
    }
  else if (state & ONCE_DONE)
    vm_acquire (once.bits);
  else
    {
      struct vm_function *routine = vm_routine (VM_ARG (1));
      if (!routine)
        return vm_answer (call, EINVAL);
      vm_self ()->wait = (struct vm_wait){ 0 };
      vm_put (once, running_mark ());
      vm_enter_simply (vm_current, routine, NULL, 0, VM_RETURN_AND_RETRY);
      return VM_MOVED;
    }
  return vm_answer (call, 0);
}

VM_DEFINE (sem_init, vm_answer_errno,
           init_semaphore (VM_ARG (0), (int)VM_ARG (1).bits,
                           (uint32_t)VM_ARG (2).bits))
VM_DEFINE (sem_destroy, vm_answer_errno, is_usable (VM_ARG (0)) ? 0 : EINVAL)
VM_DEFINE (sem_post, vm_answer_errno, post (VM_ARG (0)))
VM_DEFINE (sem_wait, vm_answer_errno, take (VM_ARG (0), VM_FOREVER))
VM_DEFINE (sem_trywait, vm_answer_errno, take (VM_ARG (0), VM_NOT_AT_ALL))
VM_DEFINE (sem_timedwait, vm_answer_errno, take (VM_ARG (0), VM_UNTIL (1)))
VM_DEFINE (sem_clockwait, vm_answer_errno,
           take (VM_ARG (0), VM_UNTIL_BY (1, 2)))
VM_DEFINE (sem_getvalue, vm_answer_errno, get_value (VM_ARG (0), VM_ARG (1)))
VM_DEFINE (pthread_barrier_init, vm_answer,
           init_barrier (VM_ARG (0), VM_ARG (1), (uint32_t)VM_ARG (2).bits))
VM_DEFINE (pthread_barrier_destroy, vm_answer,
           vm_check (VM_ARG (0), sizeof (pthread_barrier_t), true) ? 0
                                                                   : EINVAL)
VM_DEFINE (pthread_barrier_wait, vm_answer, meet (VM_ARG (0)))

const struct vm_intrinsic_entry vm_semaphore_intrinsics[]
    = { VM_ENTRY (sem_init),
        VM_ENTRY (sem_destroy),
        VM_ENTRY (sem_post),
        VM_ENTRY (sem_wait),
        VM_ENTRY (sem_trywait),
        VM_ENTRY (sem_timedwait),
        VM_ENTRY (sem_clockwait),
        VM_ENTRY (sem_getvalue),
        VM_ENTRY (pthread_barrier_init),
        VM_ENTRY (pthread_barrier_destroy),
        VM_ENTRY (pthread_barrier_wait),
        VM_ENTRY (pthread_once),
        { "call_once", do_pthread_once },
        { NULL, NULL } };
