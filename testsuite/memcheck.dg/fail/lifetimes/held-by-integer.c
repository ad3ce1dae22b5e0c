/* An integer variable holds its block until its function returns, even if it
   is never read.  What a frame leaves behind holds nothing for the next.  */
/* { dg-modes interpret } */

#include <stdint.h>
#include <stdlib.h>

static void
leave (int allocates)
{
  __attribute__ ((unused)) uintptr_t handle;
  if (!allocates)
    exit (0);
  handle = (uintptr_t)malloc (2); /* { dg-report "leak" "2 bytes" } */
  if (!BAD)
    exit (0);
}

int
main (void)
{
  __attribute__ ((unused)) uintptr_t tagged = (uintptr_t)malloc (8) | 1;
  leave (1);
  leave (0);
}
