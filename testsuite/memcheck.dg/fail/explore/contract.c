/* At the choice, two paths differ only in what \old has kept.  */
/* { dg-modes interpret } */
/* { dg-options "--Iexplore" } */

#include <memcheck.h>

static int level;

//@ ensures level >= \old (level);
static void /* { dg-report "contract" "" .-1 } */
reset (void)
{
  level = 0;
  level = 3 - BAD - memcheck_choose (2);
}

int
main (void)
{
  for (;;)
    {
      level = memcheck_choose (3);
      reset ();
    }
}
