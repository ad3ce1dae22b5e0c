/* A four-byte read that starts inside a block and ends outside it.  */
/* { dg-like-unchecked } */

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

typedef uint32_t __attribute__ ((aligned (1), may_alias)) loose32;

int
main (int argc, char **argv)
{
  char *packet = calloc (8, 1);
  printf ("%u\n", *(loose32 *)(packet + 3 + argc + 2 * BAD)); /* { dg-report "out-of-bounds" } */
  free (packet);
}
