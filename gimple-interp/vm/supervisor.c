/* The process that waits for the program.  */

#include "supervisor.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "host.h"

static _Noreturn void
pass_on (int status)
{
  if (WIFEXITED (status))
    _exit (WEXITSTATUS (status));
  int number = WTERMSIG (status);
  if (number != SIGINT && number != SIGPIPE)
    dprintf (STDERR_FILENO, "%s\n", strsignal (number));
  _exit (VM_SIGNAL_STATUS + number);
}

/* The program must not outlive GCC, whose end arrives here as SIGTERM.  But
   Ctrl-C ends GCC at once, and a program that handles it may finish.  */
static _Noreturn void
wait_for (pid_t child, const sigset_t *signals)
{
  pid_t parent = getppid ();
  bool is_interrupted = false;
  prctl (PR_SET_PDEATHSIG, SIGTERM);
  for (;;)
    {
      int status, number = sigwaitinfo (signals, NULL);
      if (waitpid (child, &status, WNOHANG) == child)
        pass_on (status);
      if (number == SIGINT || number == SIGQUIT)
        is_interrupted = true;
      else if ((number == SIGTERM || number == SIGHUP)
               && !(is_interrupted && getppid () != parent))
        kill (child, number);
    }
}

void
vm_supervise (void)
{
  static const int numbers[] = { SIGCHLD, SIGHUP, SIGINT, SIGQUIT, SIGTERM };
  sigset_t signals, before;
  sigemptyset (&signals);
  for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++)
    sigaddset (&signals, numbers[i]);
  signal (SIGCHLD, SIG_DFL);
  sigprocmask (SIG_BLOCK, &signals, &before);

  pid_t child = fork ();
  if (child < 0)
    vm_fail ("cannot start the program: %s", strerror (errno));
  if (child > 0)
    wait_for (child, &signals);
  prctl (PR_SET_PDEATHSIG, SIGKILL);
  sigprocmask (SIG_SETMASK, &before, NULL);
}
