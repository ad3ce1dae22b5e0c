/* Inner pointers are moved to a new block by adding the distance between the
   blocks.  Undefined in ISO C, found in many interpreters.  */
/* { dg-output "^x" } */
/* { dg-modes "native" } */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int
main (void)
{
  char *old = calloc (16, 1), *volatile cursor = old + 5,
       *volatile fresh = malloc (4096);
  memcpy (fresh, old, 16);
  cursor += fresh - old;
  free (old);
  *cursor = 'x';
  printf ("%c\n", fresh[5]);
  free (fresh);
}
