/* Each thread has its own old values, on every schedule.  */
/* { dg-modes interpret } */
/* { dg-options "--Iexplore" } */
/* { dg-stderr "search is complete|--Ireplay" } */

#include "support/together.h"

static atomic_int turns;
static int totals[2];

/*@ assigns totals[index], turns;
    ensures totals[index] == \old (totals[index]) + 1;  */
static void
count (int index) /* { dg-report "contract" "" .-2 } */
{
  int turn = turns++;
  totals[index]++;
  if (turns != turn + 1 && BAD)
    totals[index]++;
}

static void *
work (void *index)
{
  count ((intptr_t)index);
  count ((intptr_t)index);
  return index;
}

int
main (void)
{
  TOGETHER (work, work);
}
