/* Threads fill neighbouring bytes of one block, with thread-locals, a signal
   handler and a fork.  */
/* { dg-like-unchecked } */
/* { dg-modes "native" } */

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <signal.h>
#include <sys/wait.h>

enum
{
  SIZE = 1 << 20
};

static unsigned char *bytes;
static __thread int scratch[4];

static void
on_signal (int number, siginfo_t *info, void *context)
{
  scratch[info->si_signo == number]++;
}

static void *
work (void *lane)
{
  for (long i = (long)lane; i < SIZE; i += 4)
    bytes[i] = i / 4;
  for (int i = 0; i < 20000; i++)
    free (memset (malloc (i % 200 + 1), 0, 1));
  raise (SIGUSR1);
  return (void *)(long)scratch[1];
}

int
main (void)
{
  sigaction (
      SIGUSR1,
      &(struct sigaction){ .sa_sigaction = on_signal, .sa_flags = SA_SIGINFO },
      NULL);
  bytes = malloc (SIZE);
  pthread_t threads[4];
  for (long i = 0; i < 4; i++)
    pthread_create (&threads[i], NULL, work, (void *)i);
  int status, large = 0;
  if (fork () == 0)
    free (strdup ("child")), _exit (5);
  wait (&status);
  for (int i = 0; i < 4; i++)
    {
      void *handled;
      pthread_join (threads[i], &handled);
      large += handled != NULL;
    }
  for (int i = 0; i < SIZE; i++)
    if (bytes[i] > 100)
      large++;
  printf ("%d %d\n", large, WEXITSTATUS (status));
  free (bytes);
}
