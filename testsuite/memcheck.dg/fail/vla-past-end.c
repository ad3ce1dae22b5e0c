/* A variable-length array is indexed by its length.  */
/* { dg-like-unchecked } */

#include <stdio.h>
#include <string.h>

int
main (int argc, char **argv)
{
  int n = argc + 4;
  long a[n];
  memset (a, 0, sizeof a);
  printf ("%ld\n", a[n - 1 + BAD]); /* { dg-report "out-of-bounds" } */
}
