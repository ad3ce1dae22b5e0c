/* Where turns end, and who can have the next.  */

#include "schedules.h"

#include <pthread.h>

#include "access.h"
#include "operations.h"
#include "races.h"
#include "search.h"
#include "state.h"
#include "vm/host.h"

/* The length of a turn is its number of loops and calls.  Fuel will not do:
   what an op costs depends on whether it has run before, on any path.  */
#define MAX_TURN_LENGTH (1 << 20)

/* At each power of two from the first on, a turn is watched for so long.  */
#define FIRST_WATCH (1 << 10)
#define WATCH_LENGTH 32

static bool shows_unlocks, shows_ends, shows_all;

/* Neither is saved: each restored state is at a point, which sets both.  */
static uint32_t turn_length;
static bool is_between_turns;

/* The alternatives of the point at hand.  */
static uint64_t *ids;

static bool
is_call_visible (enum explore_operation operation)
{
  switch (operation)
    {
    case EXPLORE_PLAIN:
    case EXPLORE_CREATE:
      return false;
    case EXPLORE_THREAD_EXIT:
      return shows_ends;
    case EXPLORE_UNLOCK:
      return shows_unlocks;
    default:
      return true;
    }
}

/* A turn that may never end must be cut.  Cutting one that only computes would
   multiply the states for nothing.  */
static bool
seems_endless (void)
{
  static mc_hash watched;
  if (turn_length == MAX_TURN_LENGTH)
    return true;
  if (++turn_length < FIRST_WATCH || vm_is_alone ())
    return false;
  uint32_t since = turn_length - (1U << (31 - __builtin_clz (turn_length)));
  if (!since)
    watched = explore_hash ();
  return since && since <= WATCH_LENGTH && explore_hash () == watched;
}

/* Whether the turn of THREAD, which has come to a PAUSE op, ends there.  */
static bool
ends_turn (const struct vm_thread *thread)
{
  const struct vm_frame *frame = thread->frame;
  enum vm_pause pause = thread->next->k;
  if (pause == VM_PAUSE_ENTRY)
    return false;
  if (pause == VM_PAUSE_CALL
      && is_call_visible (explore_operation_at (frame, thread->next + 1)))
    return true;
  /* The host goes on to exit, or the thread to its end.  */
  if (pause == VM_PAUSE_RETURN && !frame->caller
      && (shows_ends || frame->on_return == VM_RETURN_TO_HOST))
    return true;
  /* No state can be restored within a callback that has returned.  */
  return (shows_all || (pause != VM_PAUSE_RETURN && seems_endless ()))
         && !vm_is_in_callback (thread);
}

/* Whether OBJECT is a lock of SIZE bytes that is plainly free or held.  */
static bool
is_lock (struct vm_value object, size_t size)
{
  return mc_access_fits (object.area, object.bits, size, true)
         && *(const uint32_t *)object.bits <= 1;
}

/* The wait that OPERATION would begin if OBJECT were not available.  None if
   the call may fail instead.  */
static enum vm_wait_kind
wait_kind (enum explore_operation operation, struct vm_value object)
{
  uint32_t self = vm_self ()->id;
  const pthread_mutex_t *mutex = (const pthread_mutex_t *)object.bits;
  switch (operation)
    {
    case EXPLORE_LOCK:
      return is_lock (object, sizeof *mutex)
                     && (uint32_t)mutex->__data.__owner != self
                 ? VM_WAIT_MUTEX
                 : VM_WAIT_NONE;
    case EXPLORE_SPIN:
      return is_lock (object, sizeof (pthread_spinlock_t)) ? VM_WAIT_SPIN_LOCK
                                                           : VM_WAIT_NONE;
    case EXPLORE_TAKE:
      return mc_chunk_is_block (object.area)
                     && mc_access_fits (object.area, object.bits,
                                        sizeof (uint32_t), true)
                 ? VM_WAIT_SEMAPHORE
                 : VM_WAIT_NONE;
    default:
      return object.bits - 1 < vm_schedule_count && object.bits != self
                     && !vm_schedules[object.bits - 1].is_detached
                 ? VM_WAIT_JOIN
                 : VM_WAIT_NONE;
    }
}

/* Let a thread that is about to wait do so now.  It then takes no turn just to
   find that it is blocked.  */
static void
anticipate_wait (const struct vm_thread *thread)
{
  const struct vm_op *call = thread->next + 1;
  if (thread->next->k != VM_PAUSE_CALL)
    return;
  enum explore_operation operation
      = explore_operation_at (thread->frame, call);
  bool is_join = operation == EXPLORE_JOIN;
  if ((!is_join && (operation < EXPLORE_LOCK || operation > EXPLORE_TAKE))
      || !call->site->argument_count)
    return;
  struct vm_value object = *vm_at (thread->frame, call->site->arguments[0]);
  if (is_join)
    object.area = &vm_no_area;
  enum vm_wait_kind kind
      = object.unset ? VM_WAIT_NONE : wait_kind (operation, object);
  if (kind != VM_WAIT_NONE)
    thread->schedule->wait = (struct vm_wait){ .kind = kind,
                                               .mask = UINT32_MAX,
                                               .object = object };
}

static struct vm_schedule *
choose_thread (void)
{
  uint32_t count = 0;
  VM_FOR_EACH_SCHEDULE (schedule)
    if (vm_can_run (schedule))
      {
        /* No wait can be for a stream's lock, so its holder keeps the turn. */
        if (schedule->streams_locked)
          count = 0;
        ids[count++] = schedule->id;
        if (schedule->streams_locked)
          break;
      }
  if (!count)
    vm_report_deadlock ();
  return &vm_schedules[explore_branch (&(struct explore_point){
                           MC_STEP_THREAD, count, ids, 0 })
                       - 1];
}

static void
begin_turn (struct vm_schedule *schedule)
{
  struct vm_thread *thread = schedule->thread;
  explore_races_begin_turn (schedule, thread->next->k == VM_PAUSE_ENTRY);
  turn_length = 0;
  is_between_turns = false;
  thread->next++;
}

static void
pause_thread (void)
{
  struct vm_thread *thread = vm_current;
  explore_races_begin_call ();
  if (!is_between_turns && !explore_is_resuming ())
    {
      if (!ends_turn (thread))
        {
          thread->next++;
          return;
        }
      if (vm_is_alone ())
        return begin_turn (vm_self ());
      anticipate_wait (thread);
    }
  is_between_turns = false;
  struct vm_schedule *next = choose_thread ();
  begin_turn (next);
  vm_give_turn (next);
}

/* A point needs an op to come back to, so any thread's PAUSE op is run.  */
static struct vm_schedule *
follow (struct vm_schedule *last)
{
  is_between_turns = true;
  if (!vm_is_alive (last))
    {
      struct vm_schedule *other = vm_schedules;
      while (!vm_is_alive (other))
        other++;
      return other;
    }
  if (last->wait.kind == VM_WAIT_OUTSIDE)
    vm_unsupported ("exploring a thread that waits for the outside world");
  last->thread->next--;
  return last;
}

static uint32_t
choose_waiter (const uint64_t *waiters, uint32_t count)
{
  return explore_branch (
      &(struct explore_point){ MC_STEP_WAKE, count, waiters, 0 });
}

void
explore_schedules_hurry (void)
{
  turn_length = MAX_TURN_LENGTH;
}

/* A bit for each enum explore_operation that UNIT names.  */
static unsigned
operations_in (const struct ir_unit *unit)
{
  unsigned operations = 0;
  for (ir_index i = 0; i < unit->symbols.count; i++)
    if (unit->symbols.items[i].definition == IR_NONE)
      operations |= 1U << explore_operation_named (
                        unit->strings.items[unit->symbols.items[i].name]);
  return operations;
}

void
explore_schedules_start (const struct ir_unit *const *units, size_t count,
                         bool reduces)
{
  static const struct vm_scheduler scheduler
      = { pause_thread, follow, choose_waiter };
  unsigned operations = 0;
  for (size_t i = 0; i < count; i++)
    operations |= operations_in (units[i]);
  if (!(operations & 1U << EXPLORE_CREATE))
    return;

  /* A call that fails for want of an unlock or an end does not commute with
     it.  The end of a detached thread frees its id, and its footprint.  */
  shows_all = vm_pauses_at_accesses = !reduces;
  shows_unlocks = shows_all || operations & 1U << EXPLORE_TRY_LOCK;
  shows_ends = shows_all
               || operations & (1U << EXPLORE_TRY_JOIN | 1U << EXPLORE_DETACH);
  ids = vm_allocate (VM_MAX_THREADS, sizeof *ids);
  vm_scheduler = &scheduler;
  explore_races_start ();
}
