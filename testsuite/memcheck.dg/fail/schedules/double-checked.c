/* Double-checked locking needs an atomic pointer.  */
/* { dg-modes interpret } */
/* { dg-options "--Iexplore" } */
/* { dg-stderr "search is complete|--Ireplay" } */

#include "support/together.h"

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
#if BAD
static int *instance;
#else
static int *_Atomic instance;
#endif

/* { dg-report "data-race" {'instance'.*nothing orders it with} * } */
static void *
use (void *index)
{
  if (!instance)
    {
      pthread_mutex_lock (&lock);
      if (!instance)
        {
          int *made = malloc (sizeof *made);
          *made = 7;
          instance = made;
        }
      pthread_mutex_unlock (&lock);
    }
  assert (*instance == 7);
  return index;
}

int
main (void)
{
  TOGETHER (use, use, use);
}
