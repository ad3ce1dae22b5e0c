/* Two owners free one block.  */
/* { dg-like-unchecked } */

#include <stdlib.h>

int
main (void)
{
  char *volatile mine = malloc (8), *volatile yours = BAD ? mine : malloc (8);
  free (mine);
  free (yours); /* { dg-report "double-free" } */
}
