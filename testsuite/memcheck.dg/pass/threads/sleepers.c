/* Sleepers wake in order, however close their times, and while others spin. */
/* { dg-modes interpret } */
/* { dg-output "^1 2 3 4 $" } */

#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <unistd.h>

static atomic_int awake;

static void *
nap (void *length)
{
  usleep (20 * (long)length);
  printf ("%ld ", (long)length);
  awake++;
  return NULL;
}

int
main (void)
{
  static const long lengths[] = { 3, 1, 4, 2 };
  pthread_t thread;
  for (int i = 0; i < 4; i++)
    pthread_create (&thread, NULL, nap, (void *)lengths[i]);
  while (awake < 4)
    continue;
}
