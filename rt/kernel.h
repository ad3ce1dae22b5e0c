/* System calls and a lock for code that traps and signal handlers reach.
   They call no C library function, and leave errno alone.

       uint64_t signals = mc_signal_lock (&lock);
       ...
       mc_signal_unlock (&lock, signals);

   No handler runs while a thread holds such a lock, so none can wait for its
   own thread, or jump away and leave the lock held.  */

#ifndef MEMCHECK_KERNEL_H
#define MEMCHECK_KERNEL_H

#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/syscall.h>

#define MC_PAGE ((uintptr_t)4096)

/* ALIGNMENT is a power of two.  */
#define MC_ALIGN_DOWN(value, alignment) ((value) & -(uintptr_t)(alignment))
#define MC_ALIGN_UP(value, alignment) \
  (-MC_ALIGN_DOWN (-(uintptr_t)(value), alignment))

/* Gives the negated error number on failure.  */
static inline long
mc_syscall (long number, uintptr_t first, uintptr_t second, uintptr_t third,
            uintptr_t fourth)
{
  register uintptr_t r10 __asm__("r10") = fourth;
  __asm__ volatile("syscall"
                   : "+a"(number)
                   : "D"(first), "S"(second), "d"(third), "r"(r10)
                   : "rcx", "r11", "memory");
  return number;
}

/* VERSION is odd while the lock is held.  So readers can do without the lock,
   if they bear seeing a change half made, and then try again.  */
struct mc_signal_lock
{
  uint64_t version;
};

static inline uint64_t
mc_signal_lock_wait (const struct mc_signal_lock *lock)
{
  for (unsigned tries = 0;; tries++)
    {
      uint64_t version = __atomic_load_n (&lock->version, __ATOMIC_ACQUIRE);
      if (version % 2 == 0)
        return version;
      if (tries < 100)
        __asm__ volatile("pause");
      else
        mc_syscall (SYS_sched_yield, 0, 0, 0, 0);
    }
}

/* Whether LOCK was taken since mc_signal_lock_wait gave VERSION.  */
static inline bool
mc_signal_lock_changed (const struct mc_signal_lock *lock, uint64_t version)
{
  __atomic_thread_fence (__ATOMIC_ACQUIRE);
  return __atomic_load_n (&lock->version, __ATOMIC_RELAXED) != version;
}

/* Gives the signal mask to restore.  */
static inline uint64_t
mc_signal_lock (struct mc_signal_lock *lock)
{
  uint64_t all = UINT64_MAX, signals = 0, version;
  mc_syscall (SYS_rt_sigprocmask, SIG_SETMASK, (uintptr_t)&all,
              (uintptr_t)&signals, sizeof all);
  do
    version = mc_signal_lock_wait (lock);
  while (!__atomic_compare_exchange_n (&lock->version, &version, version + 1,
                                       false, __ATOMIC_SEQ_CST,
                                       __ATOMIC_RELAXED));
  return signals;
}

static inline void
mc_signal_unlock (struct mc_signal_lock *lock, uint64_t signals)
{
  __atomic_store_n (&lock->version, lock->version + 1, __ATOMIC_RELEASE);
  mc_syscall (SYS_rt_sigprocmask, SIG_SETMASK, (uintptr_t)&signals, 0,
              sizeof signals);
}

#endif
