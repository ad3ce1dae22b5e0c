/* A function whose body sees the contract is checked once, and has one address
   in both units.  */
/* { dg-additional-sources "support/library.c" } */
/* { dg-memcheck-options "halt=0" } */
/* { dg-report "contract" "result = 13" library.h:10 } */

#include <stdlib.h>

#include "support/library.h"

int
main (void)
{
  if (library_next_address () != library_next)
    abort ();
  library_next (12 + BAD);
}
