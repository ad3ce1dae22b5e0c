/* The lock, the stack and the signal mask of a report.  */

#include "exclusive.h"

#include <errno.h>
#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <stdint.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

enum
{
  STACK_SIZE = 1 << 20,
  GUARD_SIZE = 1 << 16
};

/* The process in the high half and the thread in the low, or 0.  A lock that
   another process took, before a fork or after a vfork, counts as free.  */
static uint64_t holder;

static sigjmp_buf *volatile attempt;

static uint64_t
this_thread (void)
{
  return (uint64_t)getpid () << 32 | (uint32_t)gettid ();
}

static bool
lock (void)
{
  uint64_t self = this_thread ();
  for (;;)
    {
      uint64_t seen = __atomic_load_n (&holder, __ATOMIC_RELAXED);
      if (seen == self)
        return false;
      if (seen >> 32 == self >> 32)
        nanosleep (&(struct timespec){ .tv_nsec = 200000 }, NULL);
      else if (__sync_bool_compare_and_swap (&holder, seen, self))
        return true;
    }
}

static void
unlock (void)
{
  __atomic_store_n (&holder, 0, __ATOMIC_RELEASE);
}

/* A child must not inherit half of libbacktrace's tables, or the dynamic
   linker's lock.  */
static void
before_fork (void)
{
  int cancellation;
  pthread_setcancelstate (PTHREAD_CANCEL_DISABLE, &cancellation);
  lock ();
  pthread_setcancelstate (cancellation, NULL);
}

__attribute__ ((constructor)) static void
watch_forks (void)
{
  pthread_atfork (before_fork, unlock, unlock);
}

/* Call ACTION with the stack pointer at TOP.  The unwinder finds its way back
   through %rbp.  */
void mc_call_on_stack (void *data, void (*action) (void *data), char *top);
__asm__(".pushsection .text\n"
        ".globl mc_call_on_stack\n"
        ".hidden mc_call_on_stack\n"
        ".type mc_call_on_stack, @function\n"
        "mc_call_on_stack:\n"
        "  .cfi_startproc\n"
        "  push %rbp\n"
        "  .cfi_def_cfa_offset 16\n"
        "  .cfi_offset %rbp, -16\n"
        "  mov %rsp, %rbp\n"
        "  .cfi_def_cfa_register %rbp\n"
        "  mov %rdx, %rsp\n"
        "  call *%rsi\n"
        "  leave\n"
        "  .cfi_def_cfa %rsp, 8\n"
        "  ret\n"
        "  .cfi_endproc\n"
        ".size mc_call_on_stack, . - mc_call_on_stack\n"
        ".popsection");

struct call
{
  void (*action) (void *data);
  void *data;
};

static void
call_without_signal_stack (void *data)
{
  /* The caller may be on the signal stack, which the kernel would now take to
     be free.  */
  const struct call *call = data;
  stack_t saved;
  bool is_off
      = sigaltstack (&(stack_t){ .ss_flags = SS_DISABLE }, &saved) == 0;
  call->action (call->data);
  if (is_off)
    sigaltstack (&saved, NULL);
}

static void
call_on_new_stack (struct call *call)
{
  char *stack = mmap (NULL, STACK_SIZE, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (stack == MAP_FAILED)
    {
      call->action (call->data);
      return;
    }
  mprotect (stack, GUARD_SIZE, PROT_NONE);
  mc_call_on_stack (call, call_without_signal_stack, stack + STACK_SIZE);
  munmap (stack, STACK_SIZE);
}

static bool
is_pending (int number)
{
  sigset_t pending;
  return sigpending (&pending) == 0 && sigismember (&pending, number);
}

static void
discard_signal (int number)
{
  sigset_t set;
  sigemptyset (&set);
  sigaddset (&set, number);
  sigtimedwait (&set, NULL, &(struct timespec){ 0 });
}

bool
mc_exclusively (void (*action) (void *data), void *data)
{
  int saved_errno = errno;
  int cancellation;
  pthread_setcancelstate (PTHREAD_CANCEL_DISABLE, &cancellation);
  sigset_t blocked;
  sigset_t saved_mask;
  sigfillset (&blocked);
  sigdelset (&blocked, SIGSEGV);
  sigdelset (&blocked, SIGBUS);
  pthread_sigmask (SIG_SETMASK, &blocked, &saved_mask);

  bool is_locked = lock ();
  if (is_locked)
    {
      /* Neither a reader that has gone nor a limit on the size of files must
         kill the program.  */
      bool had_broken_pipe = is_pending (SIGPIPE);
      bool had_large_file = is_pending (SIGXFSZ);
      attempt = NULL;
      call_on_new_stack (&(struct call){ action, data });
      if (!had_broken_pipe)
        discard_signal (SIGPIPE);
      if (!had_large_file)
        discard_signal (SIGXFSZ);
      unlock ();
    }

  pthread_sigmask (SIG_SETMASK, &saved_mask, NULL);
  pthread_setcancelstate (cancellation, NULL);
  errno = saved_errno;
  return is_locked;
}

void
mc_attempt (void (*action) (void *data), void *data)
{
  sigjmp_buf *outer = attempt;
  sigjmp_buf here;
  if (sigsetjmp (here, true) == 0)
    {
      attempt = &here;
      action (data);
    }
  attempt = outer;
}

void
mc_abandon_attempt (void)
{
  if (__atomic_load_n (&holder, __ATOMIC_RELAXED) == this_thread () && attempt)
    siglongjmp (*attempt, 1);
}
