/* { dg-modes interpret } */

#include <pthread.h>
#include <sched.h>

static pthread_mutex_t locks[2]
    = { PTHREAD_MUTEX_INITIALIZER, PTHREAD_MUTEX_INITIALIZER };

static void *
take_both (void *data)
{
  long first = BAD ? (long)data : 0;
  pthread_mutex_lock (&locks[first]);
  sched_yield ();
  pthread_mutex_lock (&locks[!first]); /* { dg-report "deadlock" "thread 2 waits for a mutex that thread 3 holds.*thread 1 waits to join thread 2.*thread 3 waits for a mutex that thread 2 holds" } */
  pthread_mutex_unlock (&locks[0]);
  pthread_mutex_unlock (&locks[1]);
  return NULL;
}

int
main (void)
{
  pthread_t threads[2];
  for (long i = 0; i < 2; i++)
    pthread_create (&threads[i], NULL, take_both, (void *)i);
  for (int i = 0; i < 2; i++)
    pthread_join (threads[i], NULL);
}
