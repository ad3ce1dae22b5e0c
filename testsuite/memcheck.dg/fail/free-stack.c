/* A local array is freed.  */
/* { dg-like-unchecked } */

#include <stdlib.h>

int
main (void)
{
  char small[8], *volatile buffer = BAD ? small : malloc (8);
  free (buffer); /* { dg-report "invalid-free" } */
}
