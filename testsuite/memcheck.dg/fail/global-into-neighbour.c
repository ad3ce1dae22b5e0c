/* An index into one global table lands inside another.  */
/* { dg-like-unchecked } */

#include <stdint.h>
#include <stdio.h>

int first[16] = { 1 }, second[16] = { 2 };

int
main (void)
{
  volatile long index
      = BAD ? (long)((uintptr_t)second - (uintptr_t)first) / 4 + 3 : 3;
  printf ("%d\n", first[index]); /* { dg-report "out-of-bounds" } */
}
