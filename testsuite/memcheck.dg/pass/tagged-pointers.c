/* Pointers carry a tag in their low bits, and pass through integers and
   XOR.  */
/* { dg-like-unchecked } */

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

int
main (void)
{
  long *a = calloc (1, sizeof *a), *b = calloc (1, sizeof *b);
  volatile uintptr_t tagged = (uintptr_t)a | 3,
                     both = (uintptr_t)a ^ (uintptr_t)b;
  *(long *)(tagged & ~(uintptr_t)7) = 4;
  *(long *)(both ^ (uintptr_t)a) = 5;
  printf ("%ld %ld\n", *a, *b);
  free (a), free (b);
}
