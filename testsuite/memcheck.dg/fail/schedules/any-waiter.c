/* A signal need not wake the thread that has waited longest.  */
/* { dg-modes interpret } */
/* { dg-options "--Iexplore" } */
/* { dg-stderr "search is complete|--Ireplay" } */

#include "support/together.h"

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t called = PTHREAD_COND_INITIALIZER;
static atomic_int arrived;

static void *
queue_up (void *index)
{
  while (arrived != (intptr_t)index)
    continue;
  pthread_mutex_lock (&lock);
  arrived++;
  pthread_cond_wait (&called, &lock); /* { dg-report "deadlock" } */
  if (!index)
    pthread_cond_signal (&called);
  pthread_mutex_unlock (&lock);
  return index;
}

static void *
call (void *index)
{
  while (arrived != 2)
    continue;
  pthread_mutex_lock (&lock);
  (BAD ? pthread_cond_signal : pthread_cond_broadcast) (&called);
  pthread_mutex_unlock (&lock);
  return index;
}

int
main (void)
{
  TOGETHER (queue_up, queue_up, call);
}
