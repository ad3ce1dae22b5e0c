/* Two locks order nothing, and a library's accesses count too.  */
/* { dg-modes interpret } */
/* { dg-options "--Iexplore" } */
/* { dg-stderr "search is complete|--Ireplay" } */

#include <string.h>

#include "support/together.h"

static pthread_rwlock_t locks[2]
    = { PTHREAD_RWLOCK_INITIALIZER, PTHREAD_RWLOCK_INITIALIZER };
static char text[100];

static void *
fill (void *index)
{
  pthread_rwlock_t *lock = &locks[BAD && index];
  pthread_rwlock_wrlock (lock);
  memset (text, 'a', index ? 1 : 99); /* { dg-report "data-race" "'text'" } */
  pthread_rwlock_unlock (lock);
  errno = 0;
  return index;
}

int
main (void)
{
  TOGETHER (fill, fill);
}
