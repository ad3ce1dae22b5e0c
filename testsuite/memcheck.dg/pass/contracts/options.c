/* Annotations go with debug information for macros, and with hints to loops.  */
/* { dg-options "-g3 -Werror" } */
/* { dg-modes "native" } */

int
main (void)
{
  int sum = 0;
  /*@ loop invariant sum == i; */
#pragma GCC unroll 2
  for (int i = 0; i < 4; i++)
    sum++;
  return sum - 4;
}
