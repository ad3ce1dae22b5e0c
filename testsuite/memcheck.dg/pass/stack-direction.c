/* A callee's local lies below its caller's.  */
/* { dg-modes native } */

#include <stdint.h>

static __attribute__ ((noinline)) int
is_below (const int *low, const int *high)
{
  return (uintptr_t)low < (uintptr_t)high;
}

static __attribute__ ((noinline)) int
grows_down (const int *outer)
{
  int inner = 0;
  return is_below (&inner, outer);
}

int
main (void)
{
  int outer = 0;
  return !grows_down (&outer);
}
