/* Checks cross files, with and without link-time optimization.  */
/* { dg-memcheck-options "halt=0" } */
/* { dg-additional-sources "support/other-file.c" } */
/* { dg-levels {-O0 -O2 "-O2 -flto"} } */

#include "../../pass/libc/support/check.h"

extern int table[];
int element (const int *array, size_t index);
void set_first (int *array);

static volatile long sink;

int
main (void)
{
  int local[2];
  set_first (local);
  if (local[BAD]) /* { dg-report "uninitialized" } */
    opaque (0);
  sink = table[opaque (2 + BAD)]; /* { dg-report "out-of-bounds" "table" } */
  /* { dg-report "out-of-bounds" "local" other-file.c:10 } */
  sink = element (local, opaque (BAD * 2));
}
