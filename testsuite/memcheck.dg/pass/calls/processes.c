/* The ways in which a child can end.  */

#include <assert.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define IN_CHILD(start, work) \
  ({ \
    int status; \
    pid_t child = start (); \
    if (child == 0) \
      work; \
    assert (waitpid (child, &status, 0) == child); \
    WIFEXITED (status) ? WEXITSTATUS (status) : -WTERMSIG (status); \
  })

static void
leave_quickly (void)
{
  _Exit (5);
}
static void
leave_on_signal (int number)
{
  _exit (number);
}
static void
ignore (int number)
{
  (void)number;
}

int
main (void)
{
  setrlimit (RLIMIT_CORE, &(struct rlimit){ 0, 0 });
  assert (IN_CHILD (fork, exit (2)) == 2);
  assert (IN_CHILD (vfork, _exit (3)) == 3);
  assert (IN_CHILD (fork, (atexit (abort), _Exit (4))) == 4);
  assert (IN_CHILD (fork, (at_quick_exit (leave_quickly), quick_exit (0))) == 5);
  assert (IN_CHILD (fork, execlp ("sh", "sh", "-c", "exit 7", NULL)) == 7);
  assert (IN_CHILD (fork, (atexit (abort), exit (0))) == -SIGABRT);
  assert (IN_CHILD (fork, (signal (SIGABRT, ignore), abort ())) == -SIGABRT);
  assert (IN_CHILD (fork, (signal (SIGABRT, leave_on_signal), abort ())) == SIGABRT);
  assert (IN_CHILD (fork, (signal (SIGTERM, exit), raise (SIGTERM))) == SIGTERM);
  assert (IN_CHILD (fork, (close (2), __builtin_trap ())) == -SIGILL);
  assert (WEXITSTATUS (system ("exit 8")) == 8);
}
