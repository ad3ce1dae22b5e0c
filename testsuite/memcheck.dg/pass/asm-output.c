/* What inline assembly writes is set, even if it looks like the fill.  */
/* { dg-modes "native" } */

#include "libc/support/check.h"

int
main (void)
{
  int written;
  __asm__("movl %1, %0"
          : "=m"(written)
          : "r"(FILL_INT));
  CHECK (written == FILL_INT);
}
