/* What cannot be undone is not done.  */
/* { dg-modes interpret } */
/* { dg-options "--Iexplore" } */
/* { dg-stderr "a call to .fopen.* cannot undo" } */
/* { dg-status 69 } */

#include <memcheck.h>
#include <stdio.h>

int
main (void)
{
  if (memcheck_choose (2) && BAD)
    fclose (fopen ("log", "w"));
}
