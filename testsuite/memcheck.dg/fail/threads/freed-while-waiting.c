/* { dg-modes interpret } */

#include <pthread.h>
#include <sched.h>
#include <stdlib.h>

static void *
waiter (void *mutex)
{
  pthread_mutex_lock (mutex); /* { dg-report "use-after-free" "#0 waiter.*freed here.*in thread 2 'waiter'" } */
  pthread_mutex_unlock (mutex);
  return NULL;
}

int
main (void)
{
  pthread_t thread;
  pthread_mutex_t *mutex = malloc (sizeof *mutex);
  pthread_mutex_init (mutex, NULL);
  pthread_mutex_lock (mutex);
  pthread_create (&thread, NULL, waiter, mutex);
  sched_yield ();
  pthread_mutex_unlock (mutex);
  if (BAD)
    free (mutex);
  pthread_join (thread, NULL);
  free (mutex);
}
