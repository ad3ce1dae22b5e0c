/* A signal stack for each thread, on which to report that its own stack is
   exhausted.  New threads do not inherit one, so their creation is
   interposed.  */

#include "signals.h"

#include <dlfcn.h>
#include <errno.h>
#include <linux/futex.h>
#include <pthread.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <threads.h>
#include <time.h>
#include <unistd.h>

#include "cache.h"
#include "report.h"

enum
{
  /* Ample, since the program's handlers with SA_ONSTACK come to use it.  */
  STACK_SIZE = 1 << 18,
  GUARD_SIZE = 1 << 12
};

static pthread_key_t stack_key;
static bool has_stack_key;

static void
remove_stack (void *stack)
{
  stack_t current;
  if (sigaltstack (NULL, &current) == 0
      && (current.ss_sp != stack
          || sigaltstack (&(stack_t){ .ss_flags = SS_DISABLE }, NULL) == 0))
    munmap (stack, STACK_SIZE);
}

static void
create_stack_key (void)
{
  has_stack_key = pthread_key_create (&stack_key, remove_stack) == 0;
}

void
mc_signals_add_stack (void)
{
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once (&once, create_stack_key);
  stack_t current;
  if (!has_stack_key || sigaltstack (NULL, &current) != 0
      || !(current.ss_flags & SS_DISABLE))
    return;

  void *stack = mmap (NULL, STACK_SIZE, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (stack == MAP_FAILED)
    return;
  mprotect (stack, GUARD_SIZE, PROT_NONE);
  if (sigaltstack (&(stack_t){ .ss_sp = stack, .ss_size = STACK_SIZE }, NULL)
          != 0
      || pthread_setspecific (stack_key, stack) != 0)
    remove_stack (stack);
}

typedef int create_function (pthread_t *thread,
                             const pthread_attr_t *attributes,
                             void *(*routine) (void *), void *argument);

/* Only the static C library has this name.  A weak reference does not draw
   it from the archive, but one to timer_create, which uses it, does.  */
extern create_function __pthread_create __attribute__ ((weak));
static __typeof__ (timer_create) *const draw_from_archive
    __attribute__ ((used))
    = timer_create;

static create_function *
find_create (void)
{
  static create_function *_Atomic next;
  if (!next)
    next = __pthread_create
               ? __pthread_create
               : (create_function *)dlsym (RTLD_NEXT, "pthread_create");
  if (!next)
    mc_fatal ("cannot find the C library's pthread_create");
  return next;
}

/* One of the two routines is null.  This lies on the creator's stack until
   the new thread has copied it to its own, so that a scan for leaks finds
   ARGUMENT at all times.  */
struct launch
{
  void *(*routine) (void *);
  thrd_start_t iso_routine;
  void *argument;
  _Atomic int is_taken;
};

/* The prefix keeps it out of stacks where there is no debug information.  */
static void *
mc_run_thread (void *data)
{
  struct launch *launch = data;
  void *(*routine) (void *) = launch->routine;
  thrd_start_t iso_routine = launch->iso_routine;
  void *volatile argument = launch->argument;
  launch->is_taken = true;
  syscall (SYS_futex, &launch->is_taken, FUTEX_WAKE_PRIVATE, 1);

  /* Scans must see this stack even if the thread never allocates.  */
  mc_cache_attach ();
  mc_signals_add_stack ();
  errno = 0;
  void *result = routine ? routine (argument)
                         : (void *)(intptr_t)iso_routine (argument);
  argument = NULL;
  return result;
}

static int
launch_thread (pthread_t *thread, const pthread_attr_t *attributes,
               struct launch *launch)
{
  int saved_errno = errno;
  int error = find_create () (thread, attributes, mc_run_thread, launch);
  while (!error && !launch->is_taken)
    syscall (SYS_futex, &launch->is_taken, FUTEX_WAIT_PRIVATE, false, NULL);
  errno = saved_errno;
  return error;
}

__attribute__ ((visibility ("default"))) int
pthread_create (pthread_t *thread, const pthread_attr_t *attributes,
                void *(*routine) (void *), void *argument)
{
  return launch_thread (
      thread, attributes,
      &(struct launch){ .routine = routine, .argument = argument });
}

/* Weak, since programs that predate <threads.h> bring their own.  */
__attribute__ ((visibility ("default"), weak)) int
thrd_create (thrd_t *thread, thrd_start_t routine, void *argument)
{
  int error = launch_thread (
      thread, NULL,
      &(struct launch){ .iso_routine = routine, .argument = argument });
  if (error)
    return error == ENOMEM ? thrd_nomem : thrd_error;
  return thrd_success;
}
