/* One path overflows the stack.  */
/* { dg-modes interpret } */
/* { dg-options "--Iexplore" } */

#include <memcheck.h>

static int
descend (int depth)
{
  if (depth == 0)
    return 0;
  return descend (depth - !BAD) + 1; /* { dg-report "stack-overflow" "" * } */
}

int
main (void)
{
  return descend (memcheck_choose (3));
}
