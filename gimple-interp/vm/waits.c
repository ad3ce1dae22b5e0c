/* What the intrinsics that wait have in common.  */

#include "waits.h"

#include <errno.h>
#include <pthread.h>
#include <threads.h>

#include "foreign.h"

/* Later times are taken as this, so that sums of them cannot overflow.  */
#define MAX_SECONDS (INT64_MAX / 2 / VM_SECOND)

/* A timeout that comes from reading the clock is rounded up to this, so that
   it is the same in each run.  */
#define RESOLUTION (VM_SECOND / 1000)

/* A call takes about as long as this many jumps.  */
#define CALL_FUEL 10

void (*vm_order_observer) (uintptr_t object, bool is_release);

void
vm_acquire (uintptr_t object)
{
  if (vm_order_observer)
    vm_order_observer (object, false);
}

void
vm_release (uintptr_t object)
{
  if (vm_order_observer)
    vm_order_observer (object, true);
}

void
vm_acquire_for (const struct vm_schedule *schedule, uintptr_t object)
{
  struct vm_thread *current = vm_current;
  vm_current = schedule->thread;
  vm_acquire (object);
  vm_current = current;
}

bool
vm_may_be_shared (struct vm_value object)
{
  return mc_chunk_find (object.bits)->kind == MC_CHUNK_UNKNOWN;
}

void
vm_refuse_sharing (struct vm_value object, int sharing)
{
  if (sharing == PTHREAD_PROCESS_SHARED && vm_may_be_shared (object))
    vm_unsupported ("only semaphores can be shared between processes");
}

struct vm_function *
vm_routine (struct vm_value pointer)
{
  struct vm_function *function = vm_routine_at (pointer.bits);
  if (!function && pointer.bits)
    vm_report (MC_WILD_POINTER, "call of the address %#zx, which is not code",
               (size_t)pointer.bits);
  else if (!function)
    vm_report (MC_NULL_DEREFERENCE, "call through a null pointer");
  return function;
}

int
vm_wait_for (enum vm_wait_kind kind, struct vm_value object)
{
  vm_self ()->wait.kind = kind;
  vm_self ()->wait.object = object;
  return VM_WAITS;
}

int
vm_wait_for_word (enum vm_wait_kind kind, struct vm_value word, uint32_t mask)
{
  vm_self ()->wait.mask = mask;
  return vm_wait_for (kind, word);
}

int
vm_yield (void)
{
  return vm_wait_for (VM_WAIT_TURN, vm_integer (0));
}

/* Otherwise a loop whose every time slice ends with the lock held would starve
   its waiters for good.  */
bool
vm_owes_turn (struct vm_value word)
{
  if (vm_scheduler || vm_is_alone () || vm_self ()->wait.kind != VM_WAIT_NONE)
    return false;
  VM_FOR_EACH_SCHEDULE (other)
    if (other->wait.kind >= VM_WAIT_SEMAPHORE
        && other->wait.object.bits == word.bits && vm_can_run (other))
      return true;
  return false;
}

int64_t
vm_load_time (struct vm_value time)
{
  int64_t seconds = (int64_t)vm_load_word (time, sizeof (time_t));
  uint64_t rest = vm_load_word (
      vm_offset (time, offsetof (struct timespec, tv_nsec)), sizeof (long));
  if (rest >= VM_SECOND)
    return -1;
  if (seconds < 0)
    return 0;
  return (seconds < MAX_SECONDS ? seconds : MAX_SECONDS) * VM_SECOND
         + (int64_t)rest;
}

int
vm_give_up (struct vm_patience patience)
{
  if (!patience.has_deadline)
    return patience.waits ? 0 : EBUSY;
  if (vm_self ()->wait.deadline)
    return vm_has_expired () ? ETIMEDOUT : 0;
  int64_t deadline = vm_load_time (patience.deadline);
  clockid_t clock = patience.clock;
  if (deadline < 0 || (clock != CLOCK_REALTIME && clock != CLOCK_MONOTONIC))
    return EINVAL;
  int64_t left = deadline - vm_clock (clock);
  if (left <= 0 || vm_scheduler)
    return ETIMEDOUT;
  vm_set_timeout ((left + RESOLUTION - 1) / RESOLUTION * RESOLUTION);
  return 0;
}

enum vm_outcome
vm_answer (struct vm_call *call, int result)
{
  if (result == VM_WAITS)
    return VM_BLOCKED;
  vm_self ()->wait = (struct vm_wait){ 0 };
  vm_fuel -= CALL_FUEL;
  call->result[0] = vm_integer ((uint64_t)result);
  return VM_DONE;
}

enum vm_outcome
vm_answer_errno (struct vm_call *call, int error)
{
  if (!error || error == VM_WAITS)
    return vm_answer (call, error);
  errno = error;
  return vm_answer (call, -1);
}

enum vm_outcome
vm_answer_iso (struct vm_call *call, int error)
{
  return vm_answer (call, error == VM_WAITS    ? VM_WAITS
                          : error == 0         ? thrd_success
                          : error == EBUSY     ? thrd_busy
                          : error == ETIMEDOUT ? thrd_timedout
                                               : thrd_error);
}
