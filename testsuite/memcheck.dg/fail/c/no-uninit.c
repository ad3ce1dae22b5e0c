/* no-uninit leaves out that check, and no other.  */
/* { dg-memcheck-options "halt=0" } */
/* { dg-modes "native" } */
/* { dg-options "-fplugin-arg-memcheck-no-uninit" } */

#include "../../pass/libc/support/check.h"

int
main (void)
{
  int local[2], *heap = fresh (8);
  if (local[opaque (0)] + heap[0] == 5)
    opaque (0);
  opaque (strnlen ((char *)heap, 8));
  local[1] = heap[1 + BAD]; /* { dg-report "out-of-bounds" } */
}
