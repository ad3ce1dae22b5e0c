/* strlen on a block that holds no terminator.  */
/* { dg-like-unchecked } */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int
main (void)
{
  char *volatile s = malloc (5);
  memcpy (s, BAD ? "abcde" : "abcd", 5);
  printf ("%zu\n", strlen (s)); /* { dg-report "out-of-bounds" } */
  free (s);
}
