/* The inside of the scheduler.  threads.h has its interface.

   Threads take turns in the order of their ids.  A blocked one has a wait,
   from which vm_can_run tells whether its call is worth making again:

       kind = VM_WAIT_MUTEX    object = &lock    mask = all bits

   Time is virtual: it goes by the fuel that is spent, and jumps when all
   threads wait.  So a run takes the same schedule on any machine, unless it
   keeps a sleeper waiting for many real seconds too long.  */

#ifndef MEMCHECK_VM_SCHEDULE_H
#define MEMCHECK_VM_SCHEDULE_H

#include <time.h>

#include "threads.h"

#define VM_MAIN_THREAD 1
#define VM_MAX_THREADS 12000
#define VM_SECOND 1000000000

enum vm_wait_kind
{
  VM_WAIT_NONE,
  /* For the others to have had a turn.  */
  VM_WAIT_TURN,
  VM_WAIT_SLEEP,
  /* For something that only trying can tell, such as input.  */
  VM_WAIT_OUTSIDE,
  /* For the end of the thread whose id is OBJECT.  */
  VM_WAIT_JOIN,
  /* For another thread to set IS_WOKEN.  */
  VM_WAIT_CONDITION,
  VM_WAIT_BARRIER,
  /* For the 32-bit word at OBJECT to be other than 0.  */
  VM_WAIT_SEMAPHORE,
  /* For that word to have no bit of MASK.  */
  VM_WAIT_MUTEX,
  VM_WAIT_SPIN_LOCK,
  VM_WAIT_RWLOCK,
  VM_WAIT_ONCE
};

struct vm_wait
{
  enum vm_wait_kind kind;
  uint32_t mask;
  struct vm_value object;
  /* In nanoseconds of virtual time and of CLOCK_MONOTONIC, or 0 for none.  */
  int64_t deadline;
  int64_t real_deadline;
  /* The lowest among a condition's waiters has waited longest.  */
  uint32_t rank;
  bool is_woken;
  /* A signal's handler has run meanwhile.  */
  bool is_interrupted;
  /* Something may have changed since VM_WAIT_OUTSIDE began.  */
  bool may_succeed;
  /* The intrinsic's own.  */
  uint64_t progress;
};

enum vm_life
{
  VM_LIFE_UNUSED,
  VM_LIFE_RUNNING,
  /* It has its result, and runs its cleanups and its keys' destructors.  */
  VM_LIFE_EXITING,
  /* It has yet to be joined.  */
  VM_LIFE_ENDED,
  /* A fork left it behind.  It never runs, but still owns its blocks.  */
  VM_LIFE_LOST
};

struct vm_schedule
{
  /* Its pthread_t, and 1 more than its index.  */
  uint32_t id;
  enum vm_life life;
  /* Null once it is deleted.  */
  struct vm_thread *thread;
  size_t stack_size;
  struct vm_wait wait;
  bool is_detached;
  int saved_errno;
  /* While it holds a stream's lock, its time slice goes on.  */
  uint32_t streams_locked;
  struct vm_value result;
  /* The buffer of the innermost pthread_cleanup_push, or null.  */
  struct vm_value cleanup;
  /* The values of keys, or null, and the next one to destroy.  */
  struct vm_value *values;
  uint32_t destroyed;
  char name[16];
};

/* The first VM_SCHEDULE_COUNT have been used.  */
extern struct vm_schedule *vm_schedules;
extern uint32_t vm_schedule_count;
extern uint32_t vm_alive_count;

/* By id.  Null for a thread that has met no contract.  */
extern struct mc_contract_thread *vm_contract_threads[VM_MAX_THREADS + 1];

/* Virtual time, in nanoseconds.  */
extern int64_t vm_now;

struct vm_key
{
  bool is_used;
  struct vm_function *destructor;
};

/* No key from VM_KEY_COUNT on was ever used.  */
extern struct vm_key vm_keys[];
extern uint32_t vm_key_count;

#define VM_FOR_EACH_SCHEDULE(schedule) \
  for (struct vm_schedule *schedule = vm_schedules; \
       schedule < vm_schedules + vm_schedule_count; schedule++)

static inline struct vm_schedule *
vm_self (void)
{
  return vm_current->schedule;
}

static inline bool
vm_is_alive (const struct vm_schedule *schedule)
{
  return schedule->life == VM_LIFE_RUNNING
         || schedule->life == VM_LIFE_EXITING;
}

/* Whether no other thread is alive.  */
bool vm_is_alone (void);

/* Changes nothing.  */
bool vm_can_run (const struct vm_schedule *schedule);

/* A running thread with no frame yet, or null if there are too many.  */
struct vm_schedule *vm_schedule_new (size_t stack_size);

/* End the current thread, which has no frame, and run another.  */
void vm_schedule_end (void);

/* Make NEXT current.  Returns on the turn of the thread that was.  */
void vm_give_turn (struct vm_schedule *next);

/* Whether a library has called THREAD's code, and waits for it.  */
bool vm_is_in_callback (const struct vm_thread *thread);

/* No thread can run.  */
_Noreturn void vm_report_deadlock (void);

/* Call VISIT for each pointer that the scheduler keeps for the program.  */
void vm_visit_thread_values (void (*visit) (const struct vm_value *pointer,
                                            void *data),
                             void *data);

/* What happened before a release of OBJECT happens before what follows a later
   acquire of it.  A thread's object is its schedule.  */
void vm_acquire (uintptr_t object);
void vm_release (uintptr_t object);
extern void (*vm_order_observer) (uintptr_t object, bool is_release);

/* As vm_acquire, for a thread that is not the current one.  */
void vm_acquire_for (const struct vm_schedule *schedule, uintptr_t object);

int64_t vm_clock (clockid_t clock);

/* Unless the current wait has a deadline, put it this far ahead.  */
void vm_set_timeout (int64_t nanoseconds);

/* Whether the current wait's deadline has come, in real time too.  */
bool vm_has_expired (void);

#endif
