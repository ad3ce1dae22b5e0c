/* Elsewhere, abort is an error.  */
/* { dg-modes interpret } */
/* { dg-options "--Iexplore" } */

#include <memcheck.h>
#include <stdlib.h>

int
main (void)
{
  int way = memcheck_choose (4);
  memcheck_assume (way != 1);
  if (way == 1 + BAD)
    abort (); /* { dg-report "assertion" "abort" } */
  return way;
}
