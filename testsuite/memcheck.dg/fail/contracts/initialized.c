/* Initialization is known byte by byte, and survives realloc.  */

#include <stdlib.h>

int
main (void)
{
  int scalar;
  char *bytes = malloc (8);
  //@ assert !\initialized(&scalar) && !\initialized(bytes);
  scalar = 1, bytes[0] = 'a', bytes[2] = 'c';
  if (!BAD)
    bytes[1] = 'b';
  bytes = realloc (bytes, 500);
  //@ assert \initialized(&scalar) && \initialized(bytes + 2) && !\initialized(bytes + 3);
  /* { dg-report "contract" "assertion failed" .+1 } */
  //@ assert \initialized(bytes + (0 .. 2));
  free (bytes);
}
