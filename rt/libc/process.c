/* Processes, their environment, and signals.  */

#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/utsname.h>
#include <sys/wait.h>
#include <termios.h>

#include "libc/answer.h"
#include "libc/wrapper.h"
#include "pools/pools.h"

/* The environment.  */

#define ON_STRING(type, name) \
  MC_WRAP (type, name, (const char *string), (string), \
           mc_uses_optional_string (call, string))

ON_STRING (char *, getenv)
ON_STRING (char *, secure_getenv)
ON_STRING (int, putenv)
ON_STRING (int, unsetenv)
ON_STRING (int, system)
MC_WRAP (int, setenv, (const char *name, const char *value, int replace),
         (name, value, replace), mc_uses_optional_string (call, name),
         mc_uses_string (call, value))

MC_WRAP_IF (result == 0, int, uname, (struct utsname * names), (names),
            MC_FILLS (names))
MC_WRAP_IF (result == 0, int, tcgetattr, (int fd, struct termios *settings),
            (fd, settings), MC_FILLS (settings))
MC_WRAP (int, tcsetattr, (int fd, int when, const struct termios *settings),
         (fd, when, settings), MC_READS (settings))

/* The answer is a string, unless it was cut short.  */
static void
has_answered_string (const struct mc_libc_call *call,
                     const struct mc_answer *answer)
{
  mc_has_answered_with (call, answer, answer->start);
}

MC_WRAP_ANSWER (has_answered_string (call, &answer), int, gethostname,
                (char *buffer, size_t size), size,
                (answer.start, answer.size), )
MC_WRAP_ANSWER (has_answered_string (call, &answer), int, __xpg_strerror_r,
                (int error, char *buffer, size_t size), size,
                (error, answer.start, answer.size), )
MC_WRAP_STRING_ANSWER (strerror_r, (int error, char *buffer, size_t size),
                       size, (error, answer.start, answer.size), )

/* Limits.  */

#define LIMITS(get, set, type) \
  MC_WRAP_IF (result == 0, int, get, (int resource, type *limit), \
              (resource, limit), MC_FILLS (limit)) \
  MC_WRAP (int, set, (int resource, const type *limit), (resource, limit), \
           MC_USES (limit))

LIMITS (getrlimit, setrlimit, struct rlimit)
LIMITS (getrlimit64, setrlimit64, struct rlimit64)
MC_WRAP_IF (result == 0, int, getrusage, (int who, struct rusage *usage),
            (who, usage), MC_FILLS (usage))

/* Children.  */

/* WORDS is null, or ends with a null pointer.  */
static void
uses_words (const struct mc_libc_call *call, char *const *words)
{
  if (!words)
    return;
  size_t room = mc_readable (call, words, MC_NO_LIMIT) / sizeof *words;
  size_t count = 0;
  while (count < room && words[count])
    count++;
  mc_uses (call, words, (count + 1) * sizeof *words);
  for (size_t i = 0; i < count; i++)
    mc_uses_string (call, words[i]);
}

#define EXECUTE(name) \
  MC_WRAP (int, name, (const char *path, char *const *words), (path, words), \
           mc_uses_string (call, path), uses_words (call, words))

EXECUTE (execv)
EXECUTE (execvp)
MC_WRAP (int, execve,
         (const char *path, char *const *words, char *const *environment),
         (path, words, environment), mc_uses_string (call, path),
         uses_words (call, words), uses_words (call, environment))

MC_WRAP_IF (result > 0, pid_t, wait, (int *status), (status),
            MC_FILLS (status))
MC_WRAP_IF (result > 0, pid_t, waitpid,
            (pid_t child, int *status, int options), (child, status, options),
            MC_FILLS (status))
MC_WRAP_IF (result > 0, pid_t, wait4,
            (pid_t child, int *status, int options, struct rusage *usage),
            (child, status, options, usage), MC_FILLS (status),
            MC_FILLS (usage))
MC_WRAP_IF (result == 0, int, waitid,
            (idtype_t type, id_t id, siginfo_t *info, int options),
            (type, id, info, options), MC_FILLS (info))

/* Signals.  */

/* The library looks only at the word that holds the kernel's signals.  */
static void
uses_set (const struct mc_libc_call *call, const sigset_t *set)
{
  MC_READS (set);
  mc_uses (call, set, set ? (NSIG - 1) / 8 : 0);
}

#define MAKE_SET(name) \
  MC_WRAP (int, name, (sigset_t * set), (set), MC_FILLS (set))
#define CHANGE_SET(name) \
  MC_WRAP (int, name, (sigset_t * set, int number), (set, number), \
           uses_set (call, set), MC_FILLS (set))
#define MASK(name) \
  MC_WRAP_IF (result == 0, int, name, \
              (int how, const sigset_t *set, sigset_t *old), (how, set, old), \
              uses_set (call, set), MC_FILLS (old))

MAKE_SET (sigemptyset)
MAKE_SET (sigfillset)
MAKE_SET (sigpending)
CHANGE_SET (sigaddset)
CHANGE_SET (sigdelset)
MASK (sigprocmask)
MASK (pthread_sigmask)
MC_WRAP (int, sigismember, (const sigset_t *set, int number), (set, number),
         uses_set (call, set))
MC_WRAP (int, sigsuspend, (const sigset_t *set), (set), uses_set (call, set))
MC_WRAP_IF (result == 0, int, sigwait, (const sigset_t *set, int *number),
            (set, number), uses_set (call, set), MC_FILLS (number))
MC_WRAP_IF (result > 0, int, sigtimedwait,
            (const sigset_t *set, siginfo_t *info,
             const struct timespec *timeout),
            (set, info, timeout), uses_set (call, set), MC_FILLS (info),
            MC_USES (timeout))

static void
uses_action (const struct mc_libc_call *call, const struct sigaction *action)
{
  if (!action)
    return;
  MC_READS (action);
  MC_USES (&action->sa_handler);
  MC_USES (&action->sa_flags);
  uses_set (call, &action->sa_mask);
}

MC_WRAP_IF (result == 0, int, sigaction,
            (int number, const struct sigaction *action,
             struct sigaction *old),
            (number, action, old), uses_action (call, action), MC_FILLS (old))

/* A later mapping must not inherit the chunks of a pool.  */
MC_WRAPPER (int, munmap, (void *start, size_t size))
{
  int result = MC_REAL (munmap) (start, size);
  if (result == 0)
    mc_pools_forget ((uintptr_t)start, size);
  return result;
}
