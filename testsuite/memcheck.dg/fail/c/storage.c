/* Each kind of storage has its bounds, by name and through a pointer.  */
/* { dg-memcheck-options "halt=0" } */

#include "../../pass/libc/support/check.h"

#include <alloca.h>

/* A new value each time: a check that repeats a failed one may be dropped.  */
#define LAST ((long)opaque (2 + BAD))

static volatile long sink;
int exported[3];
static int zeroed[3];
static short filled[3] = { 1, 2, 3 };
static const char constant[3] = { 1, 2, 3 };
static _Thread_local int per_thread[3];
_Thread_local int per_thread_filled[3] = { 1 };
static int *file_literal = (int[]){ 1, 2, 3 };
static const char *const names[] = { "ab", "cd" };
static struct
{
  int count;
  int items[];
} flexible = { 2, { 1, 2 } };

static __attribute__ ((noinline)) int
at (const int *p, long i)
{
  return p[i]; /* { dg-report "out-of-bounds" } */
}

static __attribute__ ((noinline)) int
thread_at (const int *p, long i)
{
  return p[i]; /* { dg-report "out-of-bounds" "per_thread" } */
}

static int
parameter_at (int value, long i)
{
  return (&value)[i]; /* { dg-report "out-of-bounds" "value" } */
}

int
main (void)
{
  static int inner[3];
  int direct[3] = { 0 };
  _Alignas(256) char aligned[3] = { 0 };
  int grid[3][3] = { 0 };
  CHECK ((size_t)aligned % 256 == 0);

  sink = exported[LAST];    /* { dg-report "out-of-bounds" "exported" } */
  sink = zeroed[LAST];      /* { dg-report "out-of-bounds" "zeroed" } */
  sink = filled[2 - LAST];  /* { dg-report "out-of-bounds" "filled" } */
  sink = constant[LAST];    /* { dg-report "out-of-bounds" "constant" } */
  sink = constant[2 + BAD]; /* { dg-report "out-of-bounds" } */
  sink = inner[LAST];       /* { dg-report "out-of-bounds" "inner" } */
  sink = direct[LAST];      /* { dg-report "out-of-bounds" "direct" } */
  sink = direct[2 + BAD];   /* { dg-report "out-of-bounds" } */
  sink = aligned[LAST];     /* { dg-report "out-of-bounds" "aligned" } */
  sink = grid[LAST][0];     /* { dg-report "out-of-bounds" "grid" } */
  sink = per_thread[LAST];  /* { dg-report "out-of-bounds" "per_thread" } */
  sink = thread_at (per_thread_filled, LAST);
  sink = file_literal[LAST];         /* { dg-report "out-of-bounds" } */
  sink = ((int[]){ 1, 2, 3 })[LAST]; /* { dg-report "out-of-bounds" } */
  sink = at ((int[]){ 1, 2, 3 }, LAST);
  sink = "ab"[LAST];               /* { dg-report "out-of-bounds" } */
  sink = L"ab"[LAST];              /* { dg-report "out-of-bounds" } */
  sink = names[0][LAST];           /* { dg-report "out-of-bounds" } */
  sink = __func__[LAST + 2];       /* { dg-report "out-of-bounds" } */
  sink = flexible.items[LAST - 1]; /* { dg-report "out-of-bounds" } */
  sink = parameter_at (1, BAD);

  char *block = memset (alloca (3), 0, 3);
  sink = block[LAST]; /* { dg-report "out-of-bounds" } */
  for (size_t n = 1; n < 40; n++)
    {
      char row[n], rows[n][n];
      memset (row, 0, n);
      memset (rows, 0, n * n);
      sink = row[n - 1 + BAD];         /* { dg-report "out-of-bounds" "row" } */
      sink = rows[n - 1][n - 1 + BAD]; /* { dg-report "out-of-bounds" "rows" } */
    }
  /* Nothing needs this value.  */
  int unused = direct[LAST]; /* { dg-report "out-of-bounds" } */
  (void)unused;
}
