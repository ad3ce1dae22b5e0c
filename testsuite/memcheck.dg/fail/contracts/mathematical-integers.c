/* Terms do not overflow, so a wrapped result is caught.  */

#include <stdio.h>

/* { dg-report "contract" "postcondition of 'middle'" .+2 } */
/*@ requires low <= high;
  @ ensures \result == (low + high) / 2;
  @*/
unsigned long
middle (unsigned long low, unsigned long high)
{
  return BAD ? (low + high) / 2 : low + (high - low) / 2;
}

int
main (void)
{
  unsigned long top = -1;
  //@ assert top * top * top > top * top;
  printf ("%lu\n", middle (top - 9, top - 1));
}
