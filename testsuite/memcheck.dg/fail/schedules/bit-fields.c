/* Adjacent bit-fields are one memory location, even in different bytes.  */
/* { dg-modes interpret } */
/* { dg-options "--Iexplore" } */
/* { dg-stderr "search is complete|--Ireplay" } */

#include "support/together.h"

static struct
{
  char before;
  unsigned low : 8;
#if !BAD
  unsigned : 0;
#endif
  unsigned high : 3;
  char after;
} flags;

/* { dg-report "data-race" "'flags'" * } */
static void *
set (void *index)
{
  if ((intptr_t)index == 0)
    flags.low = 1;
  else if ((intptr_t)index == 1)
    flags.high = 1;
  else
    flags.before = flags.after = 1;
  return index;
}

int
main (void)
{
  TOGETHER (set, set, set);
}
