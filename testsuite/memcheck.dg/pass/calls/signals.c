/* Handlers run when they should, with the right mask, and can jump out.  */

#include <assert.h>
#include <errno.h>
#include <setjmp.h>
#include <signal.h>
#include <stddef.h>
#include <sys/mman.h>
#include <sys/time.h>
#include <unistd.h>

static volatile sig_atomic_t count, sum;
static sigjmp_buf out;
static int ends[2];
static char *page;

static int
is_blocked (int number)
{
  sigset_t set;
  sigprocmask (SIG_BLOCK, NULL, &set);
  return sigismember (&set, number);
}

static void
note (int number)
{
  count += is_blocked (number);
}
static void
jump (int number)
{
  siglongjmp (out, number);
}
static void
feed (int number)
{
  count = number == SIGALRM && write (ends[1], "x", 1) == 1;
}
static void
unprotect (int number)
{
  count = number;
  mprotect (page, 1, PROT_READ);
}

static void
add_digit (int number, siginfo_t *info, void *context)
{
  assert (info->si_signo == number && context && is_blocked (number));
  sum = 10 * sum + info->si_value.sival_int;
}

static void
alarm_soon (void)
{
  setitimer (ITIMER_REAL, &(struct itimerval){ .it_value.tv_usec = 2000 }, NULL);
}

static void
sent (void)
{
  assert (signal (SIGUSR1, note) == SIG_DFL && signal (SIGUSR1, note) == note);
  assert (signal (SIGKILL, note) == SIG_ERR && errno == EINVAL);
  raise (SIGUSR1);
  kill (getpid (), SIGUSR1);
  assert (count == 2 && !is_blocked (SIGUSR1));

  struct sigaction action = { .sa_handler = note, .sa_flags = SA_RESETHAND };
  sigaction (SIGUSR2, &action, NULL);
  raise (SIGUSR2);
  sigaction (SIGUSR2, NULL, &action);
  assert (count == 3 && action.sa_handler == SIG_DFL);
}

static void
queued (void)
{
  sigset_t set;
  struct sigaction action = { .sa_sigaction = add_digit, .sa_flags = SA_SIGINFO };
  sigaction (SIGRTMIN, &action, NULL);
  sigemptyset (&set);
  sigaddset (&set, SIGRTMIN);
  sigprocmask (SIG_BLOCK, &set, NULL);
  for (int i = 1; i <= 3; i++)
    sigqueue (getpid (), SIGRTMIN, (union sigval){ .sival_int = i });
  assert (sum == 0);
  sigprocmask (SIG_UNBLOCK, &set, NULL);
  assert (sum == 123);
}

static void
timed (void)
{
  char byte;
  assert (pipe (ends) == 0);
  signal (SIGALRM, feed);
  count = 0;
  alarm_soon ();
  while (!count)
    ;
  assert (read (ends[0], &byte, 1) == 1);
  /* This read is restarted, and only the handler can end it.  */
  alarm_soon ();
  assert (read (ends[0], &byte, 1) == 1);

  signal (SIGALRM, jump);
  for (volatile int way = 0; way < 2; way++)
    if (!sigsetjmp (out, 1))
      for (alarm_soon ();;)
        assert (way == 0 || read (ends[0], &byte, 1) < 0);
  assert (!is_blocked (SIGALRM));
}

static void
faulting (void)
{
  page = mmap (NULL, 1, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  signal (SIGSEGV, unprotect);
  assert (*(volatile char *)page == 0 && count == SIGSEGV);
}

int
main (void)
{
  sent ();
  queued ();
  timed ();
  faulting ();
}
