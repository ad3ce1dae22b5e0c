/* Whose turn it is, and what time.  */

#include "schedule.h"

#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <sys/resource.h>

#include "access.h"
#include "contexts.h"
#include "exit.h"
#include "host.h"
#include "signals.h"

#define QUANTUM 10000

/* In virtual nanoseconds.  */
#define FUEL_TIME 10
#define SWITCH_TIME 1000

/* A callback keeps its turn for so many quanta, since its library may not be
   ready for another thread.  After that it is taken to be spinning.  */
#define CALLBACK_QUANTA 1000

/* How often waits for the outside try again while nothing else runs.  */
#define NAP (VM_SECOND / 1000)

/* A thread that spins on slow calls spends little fuel.  Virtual time jumps to
   a deadline that real time has passed by this much.  */
#define MAX_LAG ((int64_t)10 * VM_SECOND)

#define MAX_MAIN_STACK ((size_t)1 << 30)

struct vm_schedule *vm_schedules;
uint32_t vm_schedule_count;

uint32_t vm_alive_count;
int64_t vm_now;

const struct vm_scheduler *vm_scheduler;
bool vm_pauses_at_accesses;

void (*vm_poll_observer) (void);

static unsigned extra_quanta;

bool
vm_is_alone (void)
{
  return vm_alive_count == 1;
}

struct vm_schedule *
vm_schedule_new (size_t stack_size)
{
  uint32_t index = 0;
  while (index < vm_schedule_count
         && vm_schedules[index].life != VM_LIFE_UNUSED)
    index++;
  if (index == VM_MAX_THREADS)
    return NULL;

  struct vm_schedule *schedule = &vm_schedules[index];
  struct vm_thread *thread = vm_thread_new (stack_size);
  *schedule = (struct vm_schedule){ .id = index + 1,
                                    .life = VM_LIFE_RUNNING,
                                    .thread = thread,
                                    .stack_size = stack_size,
                                    .values = schedule->values };
  thread->schedule = schedule;
  if (index == vm_schedule_count)
    vm_schedule_count++;
  vm_alive_count++;
  if (schedule->id != VM_MAIN_THREAD)
    vm_context_prepare (schedule->id);
  return schedule;
}

static void
lose_other_threads (void)
{
  VM_FOR_EACH_SCHEDULE (other)
    if (other->thread != vm_current && vm_is_alive (other))
      other->life = VM_LIFE_LOST;
  vm_alive_count = 1;
}

void
vm_threads_start (void)
{
  struct rlimit limit = { RLIM_INFINITY, RLIM_INFINITY };
  getrlimit (RLIMIT_STACK, &limit);
  vm_schedules = vm_allocate (VM_MAX_THREADS, sizeof *vm_schedules);
  vm_current
      = vm_schedule_new (limit.rlim_cur < MAX_MAIN_STACK ? limit.rlim_cur
                                                         : MAX_MAIN_STACK)
            ->thread;
  vm_fuel = QUANTUM;
  pthread_atfork (NULL, NULL, lose_other_threads);
}

void
vm_visit_threads (void (*visit) (struct vm_thread *thread, void *data),
                  void *data)
{
  VM_FOR_EACH_SCHEDULE (schedule)
    if (vm_is_alive (schedule) || schedule->life == VM_LIFE_LOST)
      visit (schedule->thread, data);
}

/* Time.  */

int64_t
vm_clock (clockid_t clock)
{
  struct timespec time = { 0 };
  clock_gettime (clock, &time);
  return time.tv_sec * VM_SECOND + time.tv_nsec;
}

static struct timespec
to_timespec (int64_t nanoseconds)
{
  return (struct timespec){ nanoseconds / VM_SECOND, nanoseconds % VM_SECOND };
}

void
vm_set_timeout (int64_t nanoseconds)
{
  struct vm_wait *wait = &vm_self ()->wait;
  if (vm_scheduler)
    wait->deadline = vm_now + 1;
  if (wait->deadline)
    return;
  wait->deadline = vm_now + nanoseconds + !(vm_now + nanoseconds);
  wait->real_deadline = vm_clock (CLOCK_MONOTONIC) + nanoseconds;
}

bool
vm_has_expired (void)
{
  const struct vm_wait *wait = &vm_self ()->wait;
  if (vm_scheduler)
    return wait->deadline;
  if (!wait->deadline || wait->deadline > vm_now)
    return false;
  /* The program can read the clock, and must not find that it woke early.  */
  struct timespec end = to_timespec (wait->real_deadline);
  while (clock_nanosleep (CLOCK_MONOTONIC, TIMER_ABSTIME, &end, NULL) == EINTR)
    continue;
  return true;
}

/* The wait whose deadline comes first, or null.  */
static const struct vm_wait *
first_timed_wait (void)
{
  const struct vm_wait *first = NULL;
  VM_FOR_EACH_SCHEDULE (schedule)
    if (vm_is_alive (schedule) && schedule->wait.deadline
        && (!first || schedule->wait.deadline < first->deadline))
      first = &schedule->wait;
  return first;
}

static void
spend_fuel (void)
{
  int32_t left = vm_fuel;
  if (!vm_scheduler)
    vm_now += (int64_t)(QUANTUM - (left > 0 ? left : 0)) * FUEL_TIME
              + SWITCH_TIME;
  vm_fuel = QUANTUM;
}

/* Turns.  */

/* A wait on a dead object is over, so that its retry reports that.  */
static bool
word_allows (const struct vm_wait *wait)
{
  const struct mc_chunk *area = wait->object.area;
  if (mc_chunk_is_block (area) && !mc_chunk_is_live (area))
    return true;
  uint32_t word = *(const uint32_t *)wait->object.bits;
  return wait->kind == VM_WAIT_SEMAPHORE ? word != 0 : !(word & wait->mask);
}

bool
vm_can_run (const struct vm_schedule *schedule)
{
  const struct vm_wait *wait = &schedule->wait;
  if (!vm_is_alive (schedule))
    return false;
  if (wait->deadline && vm_scheduler)
    return true;
  /* Sleepers wake in order.  */
  if (wait->deadline && wait->deadline <= vm_now
      && wait->deadline == first_timed_wait ()->deadline)
    return true;
  switch (wait->kind)
    {
    case VM_WAIT_NONE:
    case VM_WAIT_TURN:
      return true;
    case VM_WAIT_SLEEP:
      return false;
    case VM_WAIT_OUTSIDE:
      return wait->may_succeed;
    case VM_WAIT_JOIN:
      return !vm_is_alive (&vm_schedules[wait->object.bits - 1]);
    case VM_WAIT_CONDITION:
    case VM_WAIT_BARRIER:
      return wait->is_woken;
    default:
      return word_allows (wait);
    }
}

/* Let the waits for the outside try again, other than that of EXCEPT.  Gives
   whether there is one.  */
static bool
stir (const struct vm_schedule *except)
{
  bool is_found = false;
  VM_FOR_EACH_SCHEDULE (schedule)
    if (schedule != except && vm_is_alive (schedule)
        && schedule->wait.kind == VM_WAIT_OUTSIDE)
      is_found = schedule->wait.may_succeed = true;
  return is_found;
}

/* The first after LAST that can run, which may be LAST, or null.  */
static struct vm_schedule *
next_after (const struct vm_schedule *last)
{
  const struct vm_wait *timed = first_timed_wait ();
  if (timed && timed->deadline > vm_now
      && vm_clock (CLOCK_MONOTONIC) - timed->real_deadline > MAX_LAG)
    vm_now = timed->deadline;
  for (uint32_t i = 0; i < vm_schedule_count; i++)
    {
      struct vm_schedule *next
          = &vm_schedules[(last->id + i) % vm_schedule_count];
      if (vm_can_run (next))
        return next;
    }
  return NULL;
}

/* Whether a handler of the program's could post a semaphore that is awaited.
   The runtime has handlers of its own for faults.  */
static bool
awaits_signal (void)
{
  bool awaits_semaphore = false;
  VM_FOR_EACH_SCHEDULE (schedule)
    awaits_semaphore
        |= vm_is_alive (schedule) && schedule->wait.kind == VM_WAIT_SEMAPHORE;
  for (int number = 1; awaits_semaphore && number < NSIG; number++)
    {
      struct sigaction action;
      if (number != SIGSEGV && number != SIGBUS && number != SIGFPE
          && number != SIGILL && sigaction (number, NULL, &action) == 0
          && action.sa_handler != SIG_DFL && action.sa_handler != SIG_IGN)
        return true;
    }
  return false;
}

/* The wait at a barrier cannot be set aside for a handler.  */
static bool
takes_signals (const struct vm_schedule *schedule)
{
  return vm_is_alive (schedule) && schedule->wait.kind != VM_WAIT_BARRIER;
}

/* For a signal that came while no thread ran: the first of those that block
   the fewest, or null.  */
static struct vm_schedule *
signals_taker (void)
{
  struct vm_schedule *taker = NULL;
  int fewest = NSIG;
  VM_FOR_EACH_SCHEDULE (schedule)
    if (takes_signals (schedule))
      {
        sigset_t mask;
        vm_context_mask (schedule->id, &mask);
        int count = 0;
        for (int number = 1; number < NSIG; number++)
          count += sigismember (&mask, number) > 0;
        if (count < fewest)
          {
            taker = schedule;
            fewest = count;
          }
      }
  return taker;
}

/* Sleep for at most NANOSECONDS, open to each signal that some thread is.  */
static void
doze (int64_t nanoseconds)
{
  sigset_t blocked, own;
  sigfillset (&blocked);
  VM_FOR_EACH_SCHEDULE (schedule)
    if (takes_signals (schedule))
      {
        vm_context_mask (schedule->id, &own);
        sigandset (&blocked, &blocked, &own);
      }
  struct timespec time = to_timespec (nanoseconds);
  ppoll (NULL, 0, &time, &blocked);
}

/* No thread can run.  Let time pass, if that can help.  */
static void
idle (void)
{
  const struct vm_wait *timed = first_timed_wait ();
  bool awaits_outside = stir (NULL);
  if (!timed && !awaits_outside && !awaits_signal ())
    vm_report_deadlock ();

  int64_t start = vm_clock (CLOCK_MONOTONIC);
  int64_t length = awaits_outside ? NAP : VM_SECOND;
  if (timed && timed->real_deadline - start < length)
    length = timed->real_deadline - start;
  if (length > 0)
    doze (length);
  if (!timed)
    return;
  int64_t end = vm_clock (CLOCK_MONOTONIC);
  vm_now
      = end >= timed->real_deadline || end - start > timed->deadline - vm_now
            ? timed->deadline
            : vm_now + (end - start);
}

/* The handlers may wait themselves, or jump out.  A wake-up of a condition
   could be missed meanwhile, so that wait ends.  */
static void
deliver_signals (void)
{
  if (!vm_signals_waiting || !takes_signals (vm_self ()))
    return;
  struct vm_wait wait = vm_self ()->wait;
  vm_self ()->wait = (struct vm_wait){ 0 };
  vm_signals_deliver ();
  wait.is_interrupted = wait.kind != VM_WAIT_NONE;
  wait.is_woken = wait.kind == VM_WAIT_CONDITION;
  vm_self ()->wait = wait;
}

static struct vm_schedule *
choose_after (const struct vm_schedule *last)
{
  for (;; idle ())
    {
      struct vm_schedule *next = next_after (last);
      if (!next && vm_signals_waiting)
        next = signals_taker ();
      if (next)
        return next;
    }
}

static void
resume (const struct vm_schedule *next)
{
  vm_current = next->thread;
  vm_context_resume (next->id);
  errno = vm_self ()->saved_errno;
}

void
vm_give_turn (struct vm_schedule *next)
{
  vm_self ()->saved_errno = errno;
  resume (next);
}

/* Returns on the turn of LAST, which is giving it up.  */
static void
pass_turn (struct vm_schedule *last)
{
  last->saved_errno = errno;
  extra_quanta = 0;
  resume (vm_scheduler ? vm_scheduler->follow (last) : choose_after (last));
}

bool
vm_is_in_callback (const struct vm_thread *thread)
{
  for (const struct vm_frame *frame = thread->frame; frame && frame->caller;
       frame = frame->caller)
    if (frame->on_return == VM_RETURN_TO_HOST)
      return true;
  return false;
}

void
vm_poll (void)
{
  spend_fuel ();
  if (vm_poll_observer)
    vm_poll_observer ();
  deliver_signals ();
  if (vm_is_alone () || vm_scheduler
      || ((vm_self ()->streams_locked || vm_is_in_callback (vm_current))
          && ++extra_quanta < CALLBACK_QUANTA))
    return;
  stir (NULL);
  pass_turn (vm_self ());
}

void
vm_block (void)
{
  struct vm_schedule *self = vm_self ();
  /* A retry that fails has changed nothing for the others.  */
  bool is_futile
      = self->wait.kind == VM_WAIT_OUTSIDE && self->wait.may_succeed;
  self->wait.may_succeed = false;
  if (!is_futile)
    stir (self);
  spend_fuel ();
  pass_turn (self);
  deliver_signals ();
}

void
vm_schedule_end (void)
{
  struct vm_schedule *self = vm_self ();
  if (vm_is_alone ())
    {
      /* The exit handlers come after the end of every thread.  */
      VM_FOR_EACH_SCHEDULE (other)
        vm_acquire ((uintptr_t)other);
      vm_exit (0);
    }
  vm_release ((uintptr_t)self);
  vm_alive_count--;
  /* As in a native run, the main thread's id and thread-locals stay.  */
  bool is_main = self->id == VM_MAIN_THREAD;
  self->life = self->is_detached && !is_main ? VM_LIFE_UNUSED : VM_LIFE_ENDED;
  if (!is_main)
    {
      vm_thread_delete (self->thread);
      vm_current = self->thread = NULL;
    }
  stir (NULL);
  spend_fuel ();
  pass_turn (self);
}
