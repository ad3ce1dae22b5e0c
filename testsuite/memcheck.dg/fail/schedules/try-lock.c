/* The path on which a try-lock fails loses a block.  */
/* { dg-modes interpret } */
/* { dg-options "--Iexplore" } */
/* { dg-stderr "search is complete|--Ireplay" } */

#include "support/together.h"

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static int *last;

static void *
offer (void *index)
{
  int *item = malloc (sizeof *item); /* { dg-report "leak" } */
  if (pthread_mutex_trylock (&lock) == 0)
    {
      free (last);
      last = item;
      pthread_mutex_unlock (&lock);
    }
  else if (!BAD)
    free (item);
  return index;
}

int
main (void)
{
  TOGETHER (offer, offer);
}
