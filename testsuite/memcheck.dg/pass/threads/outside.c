/* A thread that waits for a pipe, a signal or a child holds up no other, and
   is in no deadlock.  */
/* { dg-options "-pthread" } */

#include <assert.h>
#include <poll.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/select.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

enum
{
  SIZE = 1 << 18
};

static int there[2], back[2];
static char bytes[SIZE];
static sem_t rung;

static void *
answer (void *unused)
{
  char piece[1000];
  for (long total = 0; total < SIZE;)
    total += read (there[0], piece, sizeof piece);
  for (int i = 0; i < 3; i++)
    {
      assert (read (there[0], piece, 1) == 1);
      usleep (1000);
      assert (write (back[1], "yes\n", 4) == 4);
    }
  return unused;
}

static void
test_pipes (void)
{
  pthread_t thread;
  char line[8];
  assert (pipe (there) == 0 && pipe (back) == 0);
  pthread_create (&thread, NULL, answer, NULL);
  assert (write (there[1], bytes, SIZE) == SIZE);

  struct pollfd file = { back[0], POLLIN, 0 };
  assert (poll (&file, 1, 2) == 0);
  while (poll (&(struct pollfd){ there[0], POLLIN, 0 }, 1, 0))
    usleep (100);
  assert (write (there[1], "?", 1) == 1 && poll (&file, 1, -1) == 1);
  assert (read (back[0], line, 4) == 4);

  fd_set set;
  FD_ZERO (&set);
  FD_SET (back[0], &set);
  assert (write (there[1], "?", 1) == 1);
  assert (select (back[0] + 1, &set, NULL, NULL, NULL) == 1);
  assert (read (back[0], line, 4) == 4);

  FILE *stream = fdopen (back[0], "r");
  assert (write (there[1], "?", 1) == 1);
  assert (fgets (line, sizeof line, stream) && !strcmp (line, "yes\n"));
  fclose (stream);
  pthread_join (thread, NULL);
}

static void
ring (int number)
{
  (void)number;
  sem_post (&rung);
}

static void *
await_child (void *semaphore)
{
  assert (sem_wait (semaphore) == 0);
  return NULL;
}

int
main (void)
{
  test_pipes ();

  sem_init (&rung, 0, 0);
  signal (SIGALRM, ring);
  setitimer (ITIMER_REAL, &(struct itimerval){ .it_value.tv_usec = 5000 },
             NULL);
  while (sem_wait (&rung) != 0)
    continue;

  pthread_t thread;
  sem_t *shared = mmap (NULL, sizeof *shared, PROT_READ | PROT_WRITE,
                        MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  sem_init (shared, 1, 0);
  pthread_create (&thread, NULL, await_child, shared);
  if (fork () == 0)
    {
      usleep (5000);
      _exit (sem_post (shared));
    }
  int status;
  assert (wait (&status) > 0 && status == 0);
  pthread_join (thread, NULL);
}
