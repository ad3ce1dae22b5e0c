/* Time, signals, children and threads.  */
/* { dg-options "-pthread" } */

#include "support/check.h"

#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static void
calendar (void)
{
  time_t when = 0x9d * 86400;
  struct tm date;
  CHECK (gmtime_r (&when, &date) && date.tm_yday == 0x9d);
  CHECK (timegm (&date) == when);
  char *text = fresh (6);
  CHECK (strftime (text, opaque (99), FILL "%Y", &date) == 5);
  CHECK (strcmp (text, FILL "1970") == 0);
  CHECK (strlen (asctime_r (&date, fresh (26))) == 25);
}

static void
children (void)
{
  struct sigaction action, old;
  action.sa_handler = SIG_DFL;
  action.sa_flags = 0;
  sigemptyset (&action.sa_mask);
  sigaddset (&action.sa_mask, SIGUSR1);
  CHECK (sigaction (SIGCHLD, &action, NULL) == 0);
  CHECK (sigaction (SIGCHLD, NULL, &old) == 0);
  CHECK (sigismember (&old.sa_mask, SIGUSR1));

  if (fork () == 0)
    _exit (0x9d);
  int status;
  CHECK (wait (&status) > 0 && WEXITSTATUS (status) == 0x9d);
}

struct worker
{
  pthread_t thread;
  pthread_mutex_t mutex;
  sem_t done;
};

static void *
work (void *data)
{
  struct worker *worker = data;
  pthread_mutex_lock (&worker->mutex);
  CHECK (pthread_equal (worker->thread, pthread_self ()));
  pthread_mutex_unlock (&worker->mutex);
  sem_post (&worker->done);
  return (void *)0x9d;
}

static void
threads (void)
{
  struct worker *worker = fresh (sizeof *worker);
  pthread_mutexattr_t attributes;
  pthread_mutexattr_init (&attributes);
  pthread_mutexattr_settype (&attributes, PTHREAD_MUTEX_RECURSIVE);
  pthread_mutex_init (&worker->mutex, &attributes);
  sem_init (&worker->done, 0, 0x9c);

  pthread_mutex_lock (&worker->mutex);
  CHECK (pthread_create (&worker->thread, NULL, work, worker) == 0);
  pthread_mutex_unlock (&worker->mutex);
  void *result;
  int value;
  CHECK (pthread_join (worker->thread, &result) == 0 && result == (void *)0x9d);
  CHECK (sem_getvalue (&worker->done, &value) == 0 && value == 0x9d);
}

int
main (void)
{
  calendar ();
  children ();
  threads ();
}
