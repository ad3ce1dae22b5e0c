/* A detached thread reads a local after it has said that it is done.  */
/* { dg-modes interpret } */
/* { dg-options "--Iexplore" } */
/* { dg-stderr "search is complete|--Ireplay" } */

#include <semaphore.h>

#include "support/together.h"

static sem_t done;
static int seen;

static void *
look (void *number)
{
  if (BAD)
    sem_post (&done);
  seen = *(int *)number; /* { dg-report "use-after-scope" "'number'" } */
  if (!BAD)
    sem_post (&done);
  return NULL;
}

static void
show (void)
{
  int number = 7;
  pthread_t thread;
  pthread_create (&thread, NULL, look, &number);
  pthread_detach (thread);
  sem_wait (&done);
}

int
main (void)
{
  sem_init (&done, 0, 0);
  show ();
}
