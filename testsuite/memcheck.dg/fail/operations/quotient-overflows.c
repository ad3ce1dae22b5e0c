/* { dg-modes "interpret" } */

#include <limits.h>

int
main (void)
{
  volatile int a = INT_MIN + !BAD, b = -1;
  return a % b; /* { dg-report "arithmetic" "-2147483648 % -1" } */
}
