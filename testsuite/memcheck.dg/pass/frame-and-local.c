/* A program that measures its stack by a frame's address and a local's.  */
/* { dg-modes "native" } */

#include <assert.h>

__attribute__ ((noinline)) static void
inner (const char *outer_frame)
{
  char marker = 0;
  const char *volatile here = &marker;
  assert (here < outer_frame && outer_frame - here < 4096);
}

int
main (void)
{
  inner (__builtin_frame_address (0));
  return 0;
}
