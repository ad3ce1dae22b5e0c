/* The variables that nested functions share are checked too.  */
/* { dg-memcheck-options "halt=0" } */
/* { dg-options "-Wl,-z,execstack" } */

#include "../../../pass/libc/support/check.h"

static volatile long sink;

static __attribute__ ((noinline)) int
apply (int (*function) (size_t), size_t argument)
{
  return function (argument);
}

int
main (void)
{
  __label__ out;
  int shared[3] = { 0 }, more[3] = { 0 };
  int *volatile kept;
  int at (size_t i)
  {
    return shared[i] + more[0]; /* { dg-report "out-of-bounds" } */
  }
  int other_at (size_t i)
  {
    return more[i] + shared[0]; /* { dg-report "out-of-bounds" } */
  }
  void leave (void)
  {
    int own = 1;
    kept = BAD ? &own : shared;
    goto out;
  }
  sink = apply (at, 2 + BAD);
  sink = other_at (opaque (2 + BAD));
  leave ();
out:
  sink = *kept; /* { dg-report "use-after-scope" } */
}
