/* The report that no thread can run.  */

#include <pthread.h>
#include <stdio.h>

#include "places.h"
#include "schedule.h"

/* The thread that holds the lock which WAIT is for, or 0.  */
static uint32_t
holder_of (const struct vm_wait *wait)
{
  const void *lock = (const void *)wait->object.bits;
  if (wait->kind == VM_WAIT_MUTEX)
    return ((const pthread_mutex_t *)lock)->__data.__owner;
  if (wait->kind == VM_WAIT_RWLOCK)
    return ((const pthread_rwlock_t *)lock)->__data.__cur_writer;
  return 0;
}

/* TEXT has MC_MAX_TEXT bytes.  */
static void
describe (char *text, const struct vm_schedule *schedule)
{
  static const char *const goals[] = {
    [VM_WAIT_CONDITION] = "on a condition variable",
    [VM_WAIT_BARRIER] = "at a barrier",
    [VM_WAIT_SEMAPHORE] = "for a semaphore",
    [VM_WAIT_MUTEX] = "for a mutex",
    [VM_WAIT_SPIN_LOCK] = "for a spin lock",
    [VM_WAIT_RWLOCK] = "for a read-write lock",
    [VM_WAIT_ONCE] = "for a function that is called once",
  };
  const struct vm_wait *wait = &schedule->wait;
  int length = sprintf (text, "thread %u waits ", schedule->id);
  if (wait->kind == VM_WAIT_JOIN)
    sprintf (text + length, "to join thread %u", (unsigned)wait->object.bits);
  else
    length += sprintf (text + length, "%s", goals[wait->kind]);

  uint32_t holder = holder_of (wait);
  if (holder == schedule->id)
    sprintf (text + length, " that it holds itself");
  else if (holder && holder <= vm_schedule_count)
    sprintf (text + length, " that thread %u %s", holder,
             vm_is_alive (&vm_schedules[holder - 1]) ? "holds"
                                                     : "held when it ended");
}

/* A lock is nearer to the cause than a wait is, and a wait than a join.  */
static int
interest (const struct vm_schedule *schedule)
{
  if (!vm_is_alive (schedule))
    return 0;
  if (schedule->wait.kind == VM_WAIT_JOIN)
    return 1;
  return schedule->wait.kind < VM_WAIT_MUTEX ? 2 : 3;
}

void
vm_report_deadlock (void)
{
  const struct vm_schedule *blamed = vm_schedules;
  unsigned others = 0;
  VM_FOR_EACH_SCHEDULE (schedule)
    {
      if (interest (schedule) > interest (blamed))
        blamed = schedule;
      others += vm_is_alive (schedule);
    }
  others--;

  char text[MC_MAX_TEXT];
  vm_current = blamed->thread;
  struct mc_report report = { .kind = MC_DEADLOCK, .site = vm_site () };
  describe (text, blamed);
  mc_report_say (&report, "%s%s", text,
                 others ? ", and no other thread can run"
                        : ", and there is no other thread");
  VM_FOR_EACH_SCHEDULE (schedule)
    {
      if (schedule == blamed || !vm_is_alive (schedule))
        continue;
      if (report.note_count == MC_MAX_NOTES - 1 && others > 1)
        {
          mc_report_note (&report, NULL, 0, "%u more threads wait", others);
          break;
        }
      describe (text, schedule);
      mc_report_note (&report, NULL, vm_trace (schedule->thread, NULL), "%s",
                      text);
      others--;
    }
  mc_report (&report);
  mc_report_finish ();
  mc_fatal ("the program is in a deadlock");
}
