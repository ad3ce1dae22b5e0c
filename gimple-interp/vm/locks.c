/* Mutexes, condition variables, spin locks and read-write locks.  Each keeps
   its state in the members that the C library's initializers set.  */

#include <errno.h>
#include <pthread.h>

#include "waits.h"

/* Last, since it makes `thread_local' a keyword.  */
#include <threads.h>

#define MEMBER(type, object, member) \
  vm_offset (object, offsetof (type, __data.member))
#define MUTEX(object, member) MEMBER (pthread_mutex_t, object, member)

#define TYPE_MASK 3
#define DESTROYED UINT32_MAX

/* In the first word of a read-write lock, beside the number of readers.  */
#define WRITER ((uint32_t)1 << 31)

/* Mutexes.  */

static int
make_mutex (struct vm_value mutex, int type)
{
  vm_write (mutex, NULL, sizeof (pthread_mutex_t));
  vm_put (MUTEX (mutex, __kind), (uint32_t)type);
  return 0;
}

static int
init_mutex (struct vm_value mutex, struct vm_value attributes)
{
  int type = PTHREAD_MUTEX_DEFAULT, sharing, robustness;
  if (attributes.bits)
    {
      pthread_mutexattr_t given = { .__align = (int)vm_get (attributes) };
      pthread_mutexattr_gettype (&given, &type);
      pthread_mutexattr_getpshared (&given, &sharing);
      pthread_mutexattr_getrobust (&given, &robustness);
      vm_refuse_sharing (mutex, sharing);
      if (robustness == PTHREAD_MUTEX_ROBUST)
        vm_unsupported ("the interpreter has no robust mutexes");
    }
  return make_mutex (mutex, type);
}

/* Negative if MUTEX cannot be used.  */
static int
type_of (struct vm_value mutex)
{
  if (!vm_check (mutex, sizeof (pthread_mutex_t), true))
    return -1;
  uint32_t kind = vm_get (MUTEX (mutex, __kind));
  return kind == DESTROYED ? -1 : (int)(kind & TYPE_MASK);
}

static bool
is_own (struct vm_value mutex)
{
  return vm_get (MUTEX (mutex, __owner)) == vm_self ()->id;
}

static int
destroy_mutex (struct vm_value mutex)
{
  if (type_of (mutex) < 0)
    return EINVAL;
  if (vm_get (mutex))
    return EBUSY;
  vm_put (MUTEX (mutex, __kind), DESTROYED);
  return 0;
}

static int
lock_mutex (struct vm_value mutex, struct vm_patience patience)
{
  int type = type_of (mutex);
  if (type < 0)
    return EINVAL;
  struct vm_value count = MUTEX (mutex, __count);
  if (!vm_get (mutex))
    {
      if (vm_owes_turn (mutex))
        return vm_yield ();
      vm_put (mutex, 1);
      vm_put (count, 1);
      vm_put (MUTEX (mutex, __owner), vm_self ()->id);
      vm_acquire (mutex.bits);
      return 0;
    }
  if (type == PTHREAD_MUTEX_RECURSIVE && is_own (mutex))
    {
      vm_put (count, vm_get (count) + 1);
      return 0;
    }
  if (type == PTHREAD_MUTEX_ERRORCHECK && is_own (mutex) && patience.waits)
    return EDEADLK;
  return vm_give_up (patience)
             ?: vm_wait_for_word (VM_WAIT_MUTEX, mutex, UINT32_MAX);
}

static int
unlock_mutex (struct vm_value mutex)
{
  int type = type_of (mutex);
  if (type < 0)
    return EINVAL;
  if ((type == PTHREAD_MUTEX_RECURSIVE || type == PTHREAD_MUTEX_ERRORCHECK)
      && !is_own (mutex))
    return EPERM;
  struct vm_value count = MUTEX (mutex, __count);
  uint32_t depth = vm_get (count);
  vm_put (count, depth ? depth - 1 : 0);
  if (depth > 1)
    return 0;
  vm_release (mutex.bits);
  vm_put (MUTEX (mutex, __owner), 0);
  vm_put (mutex, 0);
  return 0;
}

/* Condition variables.  The first word holds the clock, and the waiters are
   known by their waits.  One that is woken never touches the variable again,
   so it can be destroyed at once.  */

static int
init_condition (struct vm_value condition, struct vm_value attributes)
{
  clockid_t clock = CLOCK_REALTIME;
  if (attributes.bits)
    {
      int sharing;
      pthread_condattr_t given = { .__align = (int)vm_get (attributes) };
      pthread_condattr_getclock (&given, &clock);
      pthread_condattr_getpshared (&given, &sharing);
      vm_refuse_sharing (condition, sharing);
    }
  vm_write (condition, NULL, sizeof (pthread_cond_t));
  vm_put (condition, (uint32_t)clock);
  return 0;
}

/* Negative if CONDITION cannot be used.  */
static clockid_t
clock_of (struct vm_value condition)
{
  return vm_check (condition, sizeof (pthread_cond_t), true)
             ? (clockid_t)vm_get (condition)
             : -1;
}

static bool
awaits (const struct vm_schedule *schedule, struct vm_value condition)
{
  return vm_is_alive (schedule) && schedule->wait.kind == VM_WAIT_CONDITION
         && schedule->wait.object.bits == condition.bits
         && !schedule->wait.is_woken;
}

static void
wake_any (struct vm_value condition)
{
  uint64_t waiters[vm_schedule_count];
  uint32_t count = 0;
  VM_FOR_EACH_SCHEDULE (other)
    if (awaits (other, condition))
      waiters[count++] = other->id;
  if (!count)
    return;
  uint32_t id
      = count > 1 ? vm_scheduler->choose_waiter (waiters, count) : *waiters;
  vm_schedules[id - 1].wait.is_woken = true;
}

static int
notify (struct vm_value condition, bool wakes_all)
{
  if (clock_of (condition) < 0)
    return EINVAL;
  if (vm_scheduler && !wakes_all)
    {
      wake_any (condition);
      return 0;
    }
  struct vm_wait *first = NULL;
  VM_FOR_EACH_SCHEDULE (other)
    if (awaits (other, condition))
      {
        other->wait.is_woken = wakes_all;
        if (!first || other->wait.rank < first->rank)
          first = &other->wait;
      }
  if (first)
    first->is_woken = true;
  return 0;
}

static int
begin_wait (struct vm_value condition, struct vm_value mutex,
            struct vm_patience patience, bool has_own_clock)
{
  struct vm_wait *wait = &vm_self ()->wait;
  clockid_t clock = clock_of (condition);
  if (has_own_clock)
    patience.clock = clock;
  int error = clock < 0 ? EINVAL : vm_give_up (patience);
  if (error == EINVAL || (error = unlock_mutex (mutex)))
    return error;
  /* The others get the mutex even if the deadline has passed.  */
  if (patience.has_deadline)
    vm_set_timeout (0);
  VM_FOR_EACH_SCHEDULE (other)
    if (!vm_scheduler && awaits (other, condition)
        && other->wait.rank >= wait->rank)
      wait->rank = other->wait.rank + 1;
  return vm_wait_for (VM_WAIT_CONDITION, condition);
}

/* While the mutex is taken again, PROGRESS holds the result.  */
static int
await (struct vm_value condition, struct vm_value mutex,
       struct vm_patience patience, bool has_own_clock)
{
  struct vm_wait *wait = &vm_self ()->wait;
  if (wait->kind == VM_WAIT_NONE)
    return begin_wait (condition, mutex, patience, has_own_clock);
  if (wait->kind == VM_WAIT_CONDITION)
    {
      if (!wait->is_woken && !vm_has_expired ())
        return VM_WAITS;
      *wait = (struct vm_wait){ .kind = VM_WAIT_TURN,
                                .progress = wait->is_woken ? 0 : ETIMEDOUT };
    }
  return lock_mutex (mutex, VM_FOREVER) ?: (int)wait->progress;
}

/* Spin locks.  */

static int
lock_spin (struct vm_value lock, struct vm_patience patience)
{
  if (!vm_check (lock, sizeof (pthread_spinlock_t), true))
    return EINVAL;
  if (vm_get (lock))
    return vm_give_up (patience)
               ?: vm_wait_for_word (VM_WAIT_SPIN_LOCK, lock, UINT32_MAX);
  if (vm_owes_turn (lock))
    return vm_yield ();
  vm_put (lock, 1);
  vm_acquire (lock.bits);
  return 0;
}

static int
unlock_spin (struct vm_value lock)
{
  vm_release (lock.bits);
  vm_put (lock, 0);
  return 0;
}

static int
init_spin (struct vm_value lock, int sharing)
{
  vm_refuse_sharing (lock, sharing);
  vm_put (lock, 0);
  return 0;
}

/* Read-write locks.  Readers go first, as they do by default.  They release
   the address of the writer's id, which only writers acquire.  */

static int
init_rwlock (struct vm_value lock, struct vm_value attributes)
{
  int sharing;
  if (attributes.bits
      && vm_check (attributes, sizeof (pthread_rwlockattr_t), false)
      && pthread_rwlockattr_getpshared ((const void *)attributes.bits,
                                        &sharing)
             == 0)
    vm_refuse_sharing (lock, sharing);
  vm_write (lock, NULL, sizeof (pthread_rwlock_t));
  return 0;
}

static int
lock_rwlock (struct vm_value lock, bool writes, struct vm_patience patience)
{
  if (!vm_check (lock, sizeof (pthread_rwlock_t), true))
    return EINVAL;
  struct vm_value writer = MEMBER (pthread_rwlock_t, lock, __cur_writer);
  uint32_t state = vm_get (lock), obstacles = writes ? UINT32_MAX : WRITER;
  if (state & WRITER && patience.waits && vm_get (writer) == vm_self ()->id)
    return EDEADLK;
  if (state & obstacles)
    return vm_give_up (patience)
               ?: vm_wait_for_word (VM_WAIT_RWLOCK, lock, obstacles);
  if (vm_owes_turn (lock))
    return vm_yield ();
  vm_put (lock, writes ? WRITER : state + 1);
  vm_acquire (lock.bits);
  if (writes)
    {
      vm_put (writer, vm_self ()->id);
      vm_acquire (writer.bits);
    }
  return 0;
}

static int
unlock_rwlock (struct vm_value lock)
{
  if (!vm_check (lock, sizeof (pthread_rwlock_t), true))
    return EINVAL;
  struct vm_value writer = MEMBER (pthread_rwlock_t, lock, __cur_writer);
  uint32_t state = vm_get (lock);
  if (!state)
    return EPERM;
  vm_release (state & WRITER ? lock.bits : writer.bits);
  vm_put (writer, 0);
  vm_put (lock, state & WRITER ? 0 : state - 1);
  return 0;
}

VM_DEFINE (pthread_mutex_init, vm_answer, init_mutex (VM_ARG (0), VM_ARG (1)))
VM_DEFINE (mtx_init, vm_answer_iso,
           make_mutex (VM_ARG (0), (VM_ARG (1).bits & mtx_recursive)
                                       ? PTHREAD_MUTEX_RECURSIVE
                                       : PTHREAD_MUTEX_NORMAL))
VM_DEFINE (pthread_mutex_destroy, vm_answer, destroy_mutex (VM_ARG (0)))
VM_DEFINE (pthread_mutex_lock, vm_answer, lock_mutex (VM_ARG (0), VM_FOREVER))
VM_DEFINE (mtx_lock, vm_answer_iso, lock_mutex (VM_ARG (0), VM_FOREVER))
VM_DEFINE (pthread_mutex_trylock, vm_answer,
           lock_mutex (VM_ARG (0), VM_NOT_AT_ALL))
VM_DEFINE (mtx_trylock, vm_answer_iso, lock_mutex (VM_ARG (0), VM_NOT_AT_ALL))
VM_DEFINE (pthread_mutex_timedlock, vm_answer,
           lock_mutex (VM_ARG (0), VM_UNTIL (1)))
VM_DEFINE (mtx_timedlock, vm_answer_iso, lock_mutex (VM_ARG (0), VM_UNTIL (1)))
VM_DEFINE (pthread_mutex_clocklock, vm_answer,
           lock_mutex (VM_ARG (0), VM_UNTIL_BY (1, 2)))
VM_DEFINE (pthread_mutex_unlock, vm_answer, unlock_mutex (VM_ARG (0)))
VM_DEFINE (mtx_unlock, vm_answer_iso, unlock_mutex (VM_ARG (0)))

VM_DEFINE (pthread_cond_init, vm_answer,
           init_condition (VM_ARG (0), VM_ARG (1)))
VM_DEFINE (cnd_init, vm_answer_iso,
           init_condition (VM_ARG (0), vm_integer (0)))
VM_DEFINE (pthread_cond_destroy, vm_answer,
           clock_of (VM_ARG (0)) < 0 ? EINVAL : 0)
VM_DEFINE (pthread_cond_signal, vm_answer, notify (VM_ARG (0), false))
VM_DEFINE (cnd_signal, vm_answer_iso, notify (VM_ARG (0), false))
VM_DEFINE (pthread_cond_broadcast, vm_answer, notify (VM_ARG (0), true))
VM_DEFINE (cnd_broadcast, vm_answer_iso, notify (VM_ARG (0), true))
VM_DEFINE (pthread_cond_wait, vm_answer,
           await (VM_ARG (0), VM_ARG (1), VM_FOREVER, false))
VM_DEFINE (cnd_wait, vm_answer_iso,
           await (VM_ARG (0), VM_ARG (1), VM_FOREVER, false))
VM_DEFINE (pthread_cond_timedwait, vm_answer,
           await (VM_ARG (0), VM_ARG (1), VM_UNTIL (2), true))
VM_DEFINE (cnd_timedwait, vm_answer_iso,
           await (VM_ARG (0), VM_ARG (1), VM_UNTIL (2), true))
VM_DEFINE (pthread_cond_clockwait, vm_answer,
           await (VM_ARG (0), VM_ARG (1), VM_UNTIL_BY (2, 3), false))

VM_DEFINE (pthread_spin_init, vm_answer,
           init_spin (VM_ARG (0), (int)VM_ARG (1).bits))
VM_DEFINE (pthread_spin_destroy, vm_answer,
           vm_check (VM_ARG (0), sizeof (pthread_spinlock_t), true) ? 0
                                                                    : EINVAL)
VM_DEFINE (pthread_spin_lock, vm_answer, lock_spin (VM_ARG (0), VM_FOREVER))
VM_DEFINE (pthread_spin_trylock, vm_answer,
           lock_spin (VM_ARG (0), VM_NOT_AT_ALL))
VM_DEFINE (pthread_spin_unlock, vm_answer, unlock_spin (VM_ARG (0)))

VM_DEFINE (pthread_rwlock_init, vm_answer,
           init_rwlock (VM_ARG (0), VM_ARG (1)))
VM_DEFINE (pthread_rwlock_destroy, vm_answer,
           vm_check (VM_ARG (0), sizeof (pthread_rwlock_t), true) ? 0 : EINVAL)
VM_DEFINE (pthread_rwlock_unlock, vm_answer, unlock_rwlock (VM_ARG (0)))

/* F (NAME, WRITES, PATIENCE) for each way to take a read-write lock.  */
#define RWLOCKS(F, side, writes) \
  F (pthread_rwlock_##side, writes, VM_FOREVER) \
  F (pthread_rwlock_try##side, writes, VM_NOT_AT_ALL) \
  F (pthread_rwlock_timed##side, writes, VM_UNTIL (1)) \
  F (pthread_rwlock_clock##side, writes, VM_UNTIL_BY (1, 2))
#define DEFINE_RWLOCK(name, writes, patience) \
  VM_DEFINE (name, vm_answer, lock_rwlock (VM_ARG (0), writes, patience))
#define LIST_RWLOCK(name, writes, patience) VM_ENTRY (name),

RWLOCKS (DEFINE_RWLOCK, rdlock, false)
RWLOCKS (DEFINE_RWLOCK, wrlock, true)

const struct vm_intrinsic_entry vm_lock_intrinsics[]
    = { VM_ENTRY (pthread_mutex_init),
        VM_ENTRY (mtx_init),
        VM_ENTRY (pthread_mutex_destroy),
        { "mtx_destroy", do_pthread_mutex_destroy },
        VM_ENTRY (pthread_mutex_lock),
        VM_ENTRY (mtx_lock),
        VM_ENTRY (pthread_mutex_trylock),
        VM_ENTRY (mtx_trylock),
        VM_ENTRY (pthread_mutex_timedlock),
        VM_ENTRY (mtx_timedlock),
        VM_ENTRY (pthread_mutex_clocklock),
        VM_ENTRY (pthread_mutex_unlock),
        VM_ENTRY (mtx_unlock),
        VM_ENTRY (pthread_cond_init),
        VM_ENTRY (cnd_init),
        VM_ENTRY (pthread_cond_destroy),
        { "cnd_destroy", do_pthread_cond_destroy },
        VM_ENTRY (pthread_cond_signal),
        VM_ENTRY (cnd_signal),
        VM_ENTRY (pthread_cond_broadcast),
        VM_ENTRY (cnd_broadcast),
        VM_ENTRY (pthread_cond_wait),
        VM_ENTRY (cnd_wait),
        VM_ENTRY (pthread_cond_timedwait),
        VM_ENTRY (cnd_timedwait),
        VM_ENTRY (pthread_cond_clockwait),
        VM_ENTRY (pthread_spin_init),
        VM_ENTRY (pthread_spin_destroy),
        VM_ENTRY (pthread_spin_lock),
        VM_ENTRY (pthread_spin_trylock),
        VM_ENTRY (pthread_spin_unlock),
        VM_ENTRY (pthread_rwlock_init),
        VM_ENTRY (pthread_rwlock_destroy),
        VM_ENTRY (pthread_rwlock_unlock),
        /* clang-format off */
  RWLOCKS (LIST_RWLOCK, rdlock, false)
  RWLOCKS (LIST_RWLOCK, wrlock, true)
        /* clang-format on */
        { NULL, NULL } };
