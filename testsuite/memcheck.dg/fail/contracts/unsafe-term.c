/* An annotation that would itself read out of bounds fails instead of reading.  */

#include <stdlib.h>

int
main (void)
{
  int *a = calloc (4, sizeof *a), n = 4 + BAD;
  /* { dg-report "contract" "cannot be evaluated" .+1 } */
  //@ assert \forall integer i; 0 <= i < n ==> a[i] == 0;
  free (a);
}
