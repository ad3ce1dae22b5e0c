/* A failure that the program tests for must be handled cleanly.  */

#include "support/any.h"

#include <string.h>

int
main (void)
{
  char *a = malloc (8);
  if (!a)
    return 1;
  memcpy (a, "text", 5);
  char *b = realloc (a, 16);
  if (!b)
    {
      if (!BAD)
        free (a);
      return 1; /* { dg-shape leak } */
    }
  size_t length = strlen (b);
  free (b);
  return length != 4;
}
