/* Each rule of strict, on each kind of storage.  */
/* { dg-memcheck-options "halt=0" } */
/* { dg-options "-fplugin-arg-memcheck-strict" } */

#include "../../pass/libc/support/check.h"

static volatile long sink;
static int *volatile kept;
static int global[4], other[4];

int
main (void)
{
  int local[4], *heap = fresh (16), row[opaque (4)];
  size_t end = opaque (4 + BAD);
  kept = local + end;             /* { dg-report "pointer-arithmetic" } */
  kept = &local[end];             /* { dg-report "pointer-arithmetic" } */
  kept = &local[4 + BAD];         /* { dg-report "pointer-arithmetic" } */
  kept = global + 4 + BAD;        /* { dg-report "pointer-arithmetic" } */
  kept = row + end;               /* { dg-report "pointer-arithmetic" } */
  kept = heap - BAD;              /* { dg-report "pointer-arithmetic" } */
  int *beyond = global + 4 + BAD; /* { dg-report "pointer-arithmetic" } */
  (void)beyond;
  for (int *p = heap + 3; p > heap; p -= 1 + BAD) /* { dg-report "pointer-arithmetic" } */
    kept = NULL;
  sink = (BAD ? local : heap) < heap + 1; /* { dg-report "pointer-mismatch" } */
  sink = (BAD ? other : global) - global; /* { dg-report "pointer-mismatch" } */
  sink = local == heap;
  int *freed = malloc (4);
  if (BAD)
    free (freed);
  sink = freed == heap; /* { dg-report "use-after-free" "dangling" } */
  if (!BAD)
    free (freed);
}
