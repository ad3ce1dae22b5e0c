/* A pointer that has moved is freed.  */
/* { dg-like-unchecked } */

#include <stdlib.h>
#include <string.h>

int
main (void)
{
  char *volatile s = strdup (BAD ? " x" : "x");
  while (*s == ' ')
    s++;
  free (s); /* { dg-report "invalid-free" } */
}
