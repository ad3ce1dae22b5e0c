/* A thread that loops for ever on its own starves no other.  */
/* { dg-modes interpret } */
/* { dg-options "--Iexplore" } */
/* { dg-stderr "search is complete|--Ireplay" } */

#include <memcheck.h>

#include "support/together.h"

static atomic_int started;

static void *
idle (void *index)
{
  started++;
  for (;;)
    if (index)
      memcheck_choose (2);
}

static void *
watch (void *index)
{
  assert (started < 3 - BAD); /* { dg-report "assertion" } */
  return index;
}

int
main (void)
{
  TOGETHER (idle, idle, watch);
}
