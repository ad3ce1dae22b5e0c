/* { dg-modes interpret } */

#include <pthread.h>

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static int is_done;

static void *
finish (void *unused)
{
  pthread_mutex_lock (&mutex);
  is_done = 1;
  pthread_cond_signal (&changed);
  pthread_mutex_unlock (&mutex);
  return unused;
}

int
main (void)
{
  pthread_t thread;
  pthread_create (&thread, NULL, finish, NULL);
  pthread_join (thread, NULL);
  pthread_mutex_lock (&mutex);
  if (BAD || !is_done)
    pthread_cond_wait (&changed, &mutex); /* { dg-report "deadlock" "waits on a condition variable" } */
}
