/* The accesses that count, and the report of a race.  */

#include "races.h"

#include <errno.h>

#include "diagnose.h"
#include "footprints.h"
#include "heap.h"
#include "operations.h"
#include "vm/builtins/builtins.h"
#include "vm/exit.h"
#include "vm/memory.h"
#include "vm/places.h"
#include "vm/schedule.h"
#include "areas.h"

/* The search's own.  */
static void (*next_observer) (struct mc_chunk *area, uintptr_t address,
                              size_t size, bool is_write);
static const struct mc_life_observer *next_life_observer;
static void (*next_exit_observer) (void);

/* The running call has made its release, and only tidies its object.  */
static bool has_released;

static const char *
name_of (unsigned flags)
{
  static const char *const names[] = {
    [0] = "read",
    [EXPLORE_WRITES] = "write",
    [EXPLORE_ATOMIC] = "atomic read",
    [EXPLORE_ATOMIC | EXPLORE_WRITES] = "synchronizing access",
  };
  return names[flags];
}

static __attribute__ ((cold)) void
report_race (const struct explore_access *access,
             struct explore_conflict other)
{
  struct mc_report report = { .kind = MC_DATA_RACE, .site = vm_site () };
  mc_report_say (&report, "%s of ", name_of (access->flags));
  mc_say_bytes (&report, access->size);
  mc_report_say (&report, " in ");
  mc_say_block (&report, access->area);
  mc_report_say (&report, " by thread %u races with thread %u", access->thread,
                 other.thread);
  mc_report_note (&report, NULL, other.trace,
                  "nothing orders it with this %s by thread %u",
                  name_of (other.flags), other.thread);
  mc_report_explain_chunk (&report, access->area);
  mc_report (&report);
}

/* With the two the other way round, the access itself would be at fault.  The
   kind and the place do not depend on which order the search meets first.  */
static __attribute__ ((cold)) void
report_end (const struct mc_chunk *area, struct explore_conflict other)
{
  bool is_heap = area->kind == MC_CHUNK_HEAP;
  struct mc_report report
      = { .kind = mc_dangling_kind (area), .trace = other.trace };
  mc_report_say (&report, "%s by thread %u races with the end of ",
                 name_of (other.flags), other.thread);
  if (is_heap)
    mc_report_say (&report, "its block, which thread %u frees",
                   vm_self ()->id);
  else
    {
      mc_say_block (&report, area);
      mc_report_note (&report, NULL, vm_trace (vm_current, NULL),
                      "thread %u leaves its scope here", vm_self ()->id);
    }
  mc_report_explain_chunk (&report, area);

  /* A report names the current thread, unless that is the main one.  */
  struct vm_thread *current = vm_current;
  vm_current = vm_schedules[other.thread - 1].thread ?: vm_schedules->thread;
  mc_report (&report);
  vm_current = current;
}

static void
check_access (struct explore_access *access)
{
  enum explore_operation operation = explore_running_operation ();
  bool is_atomic = vm_access_is_atomic || explore_synchronizes (operation);
  access->flags |= is_atomic ? EXPLORE_ATOMIC : 0;
  struct explore_conflict other = explore_footprints_check (access);
  if (other.thread)
    report_race (access, other);

  /* A visible operation is also tried after each access that it races with,
     and a thread that is yet to be created comes after everything.  */
  if (!vm_is_alone ()
      && (!is_atomic || (operation == EXPLORE_UNLOCK && !has_released)))
    explore_footprint_add (access);
}

static void
observe (struct mc_chunk *area, uintptr_t address, size_t size, bool is_write)
{
  next_observer (area, address, size, is_write);
  vm_unobserved.size = 0;
  /* Libraries have locks for their own memory, and constants cannot race.  */
  if (vm_schedule_count == 1 || !size || !explore_is_in_state (area))
    return;
  int saved_errno = errno;
  check_access (&(struct explore_access){
      vm_self ()->id, is_write ? EXPLORE_WRITES : 0, area, address, size });
  errno = saved_errno;
}

static bool
end_area (struct mc_chunk *area)
{
  struct explore_conflict other = explore_footprints_check (
      &(struct explore_access){ vm_self ()->id, EXPLORE_WRITES, area,
                                area->start, mc_chunk_size (area) });
  if (other.thread)
    report_end (area, other);
  explore_footprints_forget (area);
  return next_life_observer->has_ended (area);
}

static void
order (uintptr_t object, bool is_release)
{
  const struct vm_schedule *self = vm_self ();
  if (is_release)
    {
      explore_footprint_release (self->id, object);
      has_released = true;
    }
  /* A thread is being created.  It acquires at its first turn, so that what
     its creator did before can still race with a third.  */
  else if (object == (uintptr_t)self)
    explore_footprint_clear (self->id);
  else
    explore_footprints_acquire (object);
}

/* A footprint keeps its blocks in the heap graph, and would hide their loss.
 */
static void
end_program (void)
{
  VM_FOR_EACH_SCHEDULE (schedule)
    explore_footprint_clear (schedule->id);
  next_exit_observer ();
}

void
explore_races_begin_call (void)
{
  has_released = false;
}

void
explore_races_begin_turn (const struct vm_schedule *schedule, bool is_first)
{
  explore_footprint_clear (schedule->id);
  if (is_first)
    explore_footprints_acquire ((uintptr_t)schedule);
}

void
explore_races_start (void)
{
  static struct mc_life_observer lives;
  lives = (struct mc_life_observer){ mc_life_observer->has_begun, end_area };
  next_observer = vm_observer;
  next_life_observer = mc_life_observer;
  next_exit_observer = vm_exit_observer;
  vm_exit_observer = end_program;
  vm_observer = observe;
  mc_life_observer = &lives;
  vm_order_observer = order;
  vm_unobserved.size = 0;
  vm_settings.observes_all = true;
}
