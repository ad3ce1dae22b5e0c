/* A flag that is only volatile orders nothing.  */
/* { dg-modes interpret } */
/* { dg-options "--Iexplore" } */
/* { dg-stderr "search is complete|--Ireplay" } */

#include "support/together.h"

#if BAD
static volatile bool is_ready;
#else
static atomic_bool is_ready;
#endif
static int message;

/* { dg-report "data-race" "'is_ready'" * } */
static void *
receive (void *index)
{
  while (!is_ready)
    continue;
  assert (message == 7);
  return index;
}

static void *
send (void *index)
{
  message = 7;
  is_ready = true;
  return index;
}

int
main (void)
{
  TOGETHER (receive, send);
}
