/* sprintf writes more than its buffer holds.  */
/* { dg-like-unchecked } */

#include <stdio.h>
#include <stdlib.h>

int
main (int argc, char **argv)
{
  char *volatile text = malloc (6);
  sprintf (text, "n=%d", argc * (BAD ? 1000 : 100)); /* { dg-report "out-of-bounds" } */
  puts (text);
  free (text);
}
