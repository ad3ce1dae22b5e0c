/* A timed wait can end at any time, however distant its deadline.  */
/* { dg-modes interpret } */
/* { dg-options "--Iexplore" } */
/* { dg-stderr "search is complete|--Ireplay" } */

#include "support/together.h"

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static bool is_ready;

static void *
announce (void *index)
{
  pthread_mutex_lock (&lock);
  is_ready = true;
  pthread_cond_signal (&changed);
  pthread_mutex_unlock (&lock);
  return index;
}

static void *
await (void *index)
{
  const struct timespec deadline = { .tv_sec = UINT32_MAX };
  pthread_mutex_lock (&lock);
  while (!is_ready)
    if (pthread_cond_timedwait (&changed, &lock, &deadline) && BAD)
      break;
  assert (is_ready); /* { dg-report "assertion" } */
  pthread_mutex_unlock (&lock);
  return index;
}

int
main (void)
{
  TOGETHER (announce, await);
}
