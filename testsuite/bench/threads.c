/* usage: threads THREADS ROUNDS

   Each thread replaces small blocks of its own.  Threads that do not contend
   take as long together as one alone, and never sleep.  */

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

enum
{
  MAX_THREADS = 64,
  BLOCKS = 1000,
  MAX_SIZE = 200
};

static long rounds;

static void *
churn (void *unused)
{
  char *volatile blocks[BLOCKS] = { 0 };
  for (long round = 0; round < rounds; round++)
    for (int i = 0; i < BLOCKS; i++)
      {
        free (blocks[i]);
        blocks[i] = malloc (1 + (round + 7L * i) % MAX_SIZE);
        blocks[i][0] = 1;
      }
  for (int i = 0; i < BLOCKS; i++)
    free (blocks[i]);
  return unused;
}

int
main (int argc, char **argv)
{
  long count = argc == 3 ? strtol (argv[1], NULL, 10) : 0;
  if (count < 1 || count > MAX_THREADS)
    {
      fprintf (stderr, "usage: threads 1-%d ROUNDS\n", MAX_THREADS);
      return 2;
    }
  rounds = strtol (argv[2], NULL, 10);
  pthread_t threads[MAX_THREADS];
  for (long i = 0; i < count; i++)
    if (pthread_create (&threads[i], NULL, churn, NULL) != 0)
      return 1;
  for (long i = 0; i < count; i++)
    pthread_join (threads[i], NULL);
  return 0;
}
