/* The part that realloc added is read.  */
/* { dg-like-unchecked } */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int
main (void)
{
  int *a = calloc (4, sizeof *a);
  a = realloc (a, 8 * sizeof *a);
  if (!BAD)
    memset (a + 4, 0, 4 * sizeof *a);
  if (a[3] == 0)
    puts ("kept");
  if (a[6] == 0) /* { dg-report "uninitialized" } */
    puts ("added");
  free (a);
}
