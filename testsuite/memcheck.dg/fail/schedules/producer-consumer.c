/* Another consumer can take the item before a woken one has the mutex.  */
/* { dg-modes interpret } */
/* { dg-options "--Iexplore" } */
/* { dg-stderr "search is complete|--Ireplay" } */

#include "support/together.h"

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t filled = PTHREAD_COND_INITIALIZER;
static int *items[2], count;

static void *
produce (void *index)
{
  for (int i = 0; i < 2; i++)
    {
      int *item = calloc (1, sizeof *item);
      pthread_mutex_lock (&lock);
      items[count++] = item;
      pthread_cond_signal (&filled);
      pthread_mutex_unlock (&lock);
    }
  return index;
}

static void *
consume (void *index)
{
  pthread_mutex_lock (&lock);
  while (!count)
    {
      pthread_cond_wait (&filled, &lock);
      if (BAD)
        break;
    }
  assert (count > 0); /* { dg-report "assertion" } */
  int *item = items[--count];
  pthread_mutex_unlock (&lock);
  ++*item;
  free (item);
  return index;
}

int
main (void)
{
  TOGETHER (produce, consume, consume);
}
