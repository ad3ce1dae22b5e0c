/* Peterson's lock, taken for ever.  The order of its two stores matters.  */
/* { dg-modes interpret } */
/* { dg-options "--Iexplore" } */
/* { dg-stderr "search is complete|--Ireplay" } */

#include "support/together.h"

static atomic_bool wants[2];
static atomic_int victim, inside;

static void *
contend (void *index)
{
  int self = (intptr_t)index;
  for (;;)
    {
      if (BAD)
        victim = self;
      wants[self] = true;
      if (!BAD)
        victim = self;
      while (wants[!self] && victim == self)
        continue;
      assert (++inside == 1); /* { dg-report "assertion" } */
      inside--;
      wants[self] = false;
    }
}

int
main (void)
{
  TOGETHER (contend, contend);
}
