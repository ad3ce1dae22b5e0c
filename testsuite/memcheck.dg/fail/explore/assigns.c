/* An open `assigns' clause holds on each path through its function.  */
/* { dg-modes interpret } */
/* { dg-options "--Iexplore" } */

#include <memcheck.h>

static int allowed[2], other;

/*@ assigns allowed[0 .. 1];
    ensures allowed[0] == \old (allowed[0]); */
static void /* { dg-report "contract" "other" .-2 } */
update (void)
{
  other++;
  allowed[1] = memcheck_choose (3);
  if (memcheck_choose (2) == 0 || allowed[1] != 2 || !BAD)
    other--;
}

int
main (void)
{
  for (;;)
    update ();
}
