/* Calls, and locals whose address is taken: count the ways to place queens. */

#include "../workload.h"

enum
{
  SIDE = 9
};

struct queen
{
  int column;
  const struct queen *above;
};

static int
is_safe (const struct queen *queen)
{
  int distance = 1;
  for (const struct queen *other = queen->above; other;
       other = other->above, distance++)
    if (other->column == queen->column
        || abs (other->column - queen->column) == distance)
      return 0;
  return 1;
}

static unsigned
place (const struct queen *above, int rows)
{
  if (rows == 0)
    return 1;
  unsigned ways = 0;
  for (int column = 0; column < SIDE; column++)
    {
      struct queen queen = { column, above };
      if (is_safe (&queen))
        ways += place (&queen, rows - 1);
    }
  return ways;
}

static unsigned
one_round (void)
{
  struct queen first = { (int)(next_random () % SIDE), NULL };
  return place (&first, SIDE - 1);
}

int
main (int argc, char **argv)
{
  return run_rounds (argc, argv, one_round);
}
