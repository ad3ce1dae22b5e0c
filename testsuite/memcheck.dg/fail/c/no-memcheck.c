/* no_memcheck leaves one function unchecked, and what it writes counts as
   set.  */
/* { dg-modes "native" } */

#include <stdlib.h>

__attribute__ ((no_memcheck)) static int
peek (unsigned char *bytes, int index)
{
  bytes[0] = 0x9d;
  return bytes[index];
}

int
main (void)
{
  unsigned char *volatile bytes = malloc (3);
  volatile int seen = peek (bytes, 4);
  if (bytes[0] != 0x9d)
    abort ();
  seen = bytes[2 + BAD]; /* { dg-report "out-of-bounds" } */
  free (bytes);
  return seen * 0;
}
