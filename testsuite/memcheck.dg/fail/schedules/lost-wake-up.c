/* Without the mutex, a signal can fall between the test and the wait.  */
/* { dg-modes interpret } */
/* { dg-options "--Iexplore" } */
/* { dg-stderr "search is complete|--Ireplay" } */

#include "support/together.h"

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static atomic_bool is_ready;

static void *
announce (void *index)
{
  if (!BAD)
    pthread_mutex_lock (&lock);
  is_ready = true;
  pthread_cond_signal (&changed);
  if (!BAD)
    pthread_mutex_unlock (&lock);
  return index;
}

static void *
await (void *index)
{
  pthread_mutex_lock (&lock);
  while (!is_ready)
    pthread_cond_wait (&changed, &lock); /* { dg-report "deadlock" } */
  pthread_mutex_unlock (&lock);
  return index;
}

int
main (void)
{
  TOGETHER (announce, await);
}
