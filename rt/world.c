/* Threads are stopped with the signal that the C library keeps for changing
   user ids.  Programs cannot block it, debuggers pass it on in silence, and
   the library's own handler ignores one that comes late.  */

#include "world.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/futex.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <ucontext.h>
#include <unistd.h>

#define STOP_SIGNAL 33
#define MAX_THREADS ((size_t)1 << 22)

/* The wait for threads ends after this many naps in which none stopped.  */
#define NAP_NANOSECONDS 200000
#define MAX_NAPS 8000

/* A sleeper may hold a lock that the rest of exit needs.  */
#define EXIT_SLEEP_SECONDS 2

/* Where the kernel tells the size of the saved vector registers.  */
#define XSTATE_INFO_OFFSET 464

struct kernel_action
{
  void (*handler) (int, siginfo_t *, void *);
  unsigned long flags;
  void (*restorer) (void);
  uint64_t mask;
};

static struct mc_world_thread *threads;
static size_t thread_count;
static struct kernel_action library_action;
static bool has_handler;

/* Odd while the world is stopped.  A signal carries the round that it is for,
   and the index of its thread.  */
static uint32_t round_number;
static bool is_last_round;

void
mc_world_start (void)
{
  threads = mc_space_reserve (MAX_THREADS * sizeof *threads,
                              "the list of threads");
}

static struct mc_range
saved_registers (const ucontext_t *context)
{
  const char *vectors = (const char *)context->uc_mcontext.fpregs;
  struct mc_range range
      = { (uintptr_t)&context->uc_mcontext, (uintptr_t)&context->uc_sigmask };
  if (vectors)
    {
      const struct _fpx_sw_bytes *info
          = (const void *)(vectors + XSTATE_INFO_OFFSET);
      range.end = (uintptr_t)vectors
                  + (info->magic1 == FP_XSTATE_MAGIC1 ? info->xstate_size
                                                      : XSTATE_INFO_OFFSET);
    }
  return range;
}

static void
on_stop_signal (int number, siginfo_t *info, void *data)
{
  if (info->si_code != SI_QUEUE)
    {
      library_action.handler (number, info, data);
      return;
    }
  uintptr_t value = (uintptr_t)info->si_value.sival_ptr;
  uint32_t round = value >> 32, index = (uint32_t)value;
  if (round != __atomic_load_n (&round_number, __ATOMIC_ACQUIRE)
      || index >= MAX_THREADS)
    return;

  const ucontext_t *context = data;
  const greg_t *registers = context->uc_mcontext.gregs;
  struct mc_world_thread *thread = &threads[index];
  thread->thread_pointer = (uintptr_t)__builtin_thread_pointer ();
  thread->stack_pointer = registers[REG_RSP] - MC_RED_ZONE;
  thread->registers = saved_registers (context);
  __atomic_store_n (&thread->is_stopped, true, __ATOMIC_RELEASE);
  while (__atomic_load_n (&round_number, __ATOMIC_ACQUIRE) == round)
    mc_syscall (SYS_futex, (uintptr_t)&round_number, FUTEX_WAIT_PRIVATE, round,
                0);

  /* A system call leaves its return address in %rcx.  */
  if (is_last_round && registers[REG_RAX] == -EINTR
      && registers[REG_RCX] == registers[REG_RIP])
    mc_syscall (SYS_nanosleep,
                (uintptr_t) & (struct timespec){ EXIT_SLEEP_SECONDS, 0 }, 0, 0,
                0);
}

/* The library's sigaction refuses this signal.  */
static bool
change_action (const struct kernel_action *action, struct kernel_action *old)
{
  return mc_syscall (SYS_rt_sigaction, STOP_SIGNAL, (uintptr_t)action,
                     (uintptr_t)old, sizeof action->mask)
         == 0;
}

/* Fails if the library has no handler, as it has started no thread.  */
static bool
install_handler (void)
{
  if (has_handler)
    return true;
  if (!change_action (NULL, &library_action)
      || !(library_action.flags & SA_SIGINFO))
    return false;
  struct kernel_action action = library_action;
  action.handler = on_stop_signal;
  action.mask = UINT64_MAX;
  return has_handler = change_action (&action, NULL);
}

/* The first thread stays listed after it has ended.  */
static bool
has_ended (pid_t id)
{
  char path[64], status[128];
  snprintf (path, sizeof path, "/proc/self/task/%d/stat", (int)id);
  int file = open (path, O_RDONLY | O_CLOEXEC);
  if (file < 0)
    return errno == ENOENT || errno == ESRCH;
  ssize_t size = read (file, status, sizeof status - 1);
  close (file);
  if (size <= 0)
    return true;
  status[size] = '\0';
  const char *name_end = strrchr (status, ')');
  return name_end && name_end[1] && (name_end[2] == 'Z' || name_end[2] == 'X');
}

/* Signal thread ID, unless that was done.  False if it is out of reach.  */
static bool
stop_thread (pid_t id)
{
  for (size_t i = 0; i < thread_count; i++)
    if (threads[i].id == id)
      return true;
  if (!install_handler ())
    return false;
  siginfo_t info = { .si_signo = STOP_SIGNAL, .si_code = SI_QUEUE };
  info.si_value.sival_ptr
      = (void *)((uintptr_t)round_number << 32 | thread_count);
  threads[thread_count++] = (struct mc_world_thread){ .id = id };
  long error = mc_syscall (SYS_rt_tgsigqueueinfo, getpid (), id, STOP_SIGNAL,
                           (uintptr_t)&info);
  return error == 0 || error == -ESRCH;
}

static bool
stop_listed_threads (void)
{
  int folder = open ("/proc/self/task", O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (folder < 0)
    return false;
  bool reached_all = true;
  _Alignas(struct dirent64) char entries[1024];
  for (ssize_t size;
       (size = getdents64 (folder, entries, sizeof entries)) > 0;)
    for (ssize_t at = 0; at < size;)
      {
        const struct dirent64 *entry = (const void *)&entries[at];
        pid_t id = atoi (entry->d_name);
        if (id > 0 && id != gettid ())
          reached_all &= stop_thread (id);
        at += entry->d_reclen;
      }
  close (folder);
  return reached_all;
}

static bool
wait_for_threads (size_t first)
{
  unsigned naps = 0;
  for (size_t i = first; i < thread_count;)
    if (__atomic_load_n (&threads[i].is_stopped, __ATOMIC_ACQUIRE)
        || has_ended (threads[i].id))
      {
        i++;
        naps = 0;
      }
    else if (naps++ == MAX_NAPS)
      return false;
    else
      nanosleep (&(struct timespec){ 0, NAP_NANOSECONDS }, NULL);
  return true;
}

void
mc_world_stop (struct mc_world *world)
{
  thread_count = 0;
  __atomic_add_fetch (&round_number, 1, __ATOMIC_RELEASE);
  /* Until they have stopped, threads can start others.  */
  size_t known;
  do
    {
      known = thread_count;
      world->is_complete = stop_listed_threads ();
      world->is_complete &= wait_for_threads (known);
    }
  while (world->is_complete && thread_count > known);
  world->threads = threads;
  world->count = thread_count;
}

void
mc_world_resume (bool is_exiting)
{
  is_last_round = is_exiting;
  __atomic_add_fetch (&round_number, 1, __ATOMIC_RELEASE);
  mc_syscall (SYS_futex, (uintptr_t)&round_number, FUTEX_WAKE_PRIVATE, INT_MAX,
              0);
  if (has_handler)
    has_handler = !change_action (&library_action, NULL);
}
