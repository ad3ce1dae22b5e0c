/* A header's contracts hold although the bodies were built without them.  */
/* { dg-unchecked-sources "support/library.c" } */
/* { dg-memcheck-options "halt=0" } */
/* { dg-report "contract" "precondition 'room'" library.h:5 } */
/* { dg-report "contract" "cannot be evaluated" library.h:6 } */
/* { dg-report "contract" "number = 100" library.h:9 } */
/* { dg-report "contract" "result = 13" library.h:10 } */
/* { dg-report "contract" "count = 0" library.h:13 } */

#include "support/library.h"

static int (*const next) (int) = library_next;

int
main (void)
{
  char bytes[8];
  library_fill (bytes, 8 + BAD, 1);
  next (99 + BAD);
  library_next (12 + BAD);
  return library_first (1 - BAD, 0);
}
