/* The only pointer to a block is overwritten.  */
/* { dg-like-unchecked } */

#include <stdlib.h>

static char *volatile name;

int
main (void)
{
  name = malloc (24); /* { dg-report "leak" } */
  if (!BAD)
    free (name);
  name = malloc (32);
  free (name);
}
