/* A read just before a heap block.  */
/* { dg-like-unchecked } */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int
main (int argc, char **argv)
{
  char *s = strdup ("text");
  printf ("%d\n", s[argc - 1 - BAD]); /* { dg-report "out-of-bounds" } */
  free (s);
}
