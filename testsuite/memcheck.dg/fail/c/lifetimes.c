/* Each kind of local ends with its scope, however that is left.  */
/* { dg-memcheck-options "halt=0" } */

#include "../../pass/libc/support/check.h"

#include <alloca.h>
#include <setjmp.h>

static volatile long sink;
static int lasting = 1;
static int *volatile kept;
static jmp_buf landing;

#define KEEP(address) (kept = (address), kept = BAD ? kept : &lasting)

static void
keep_parameter (int value)
{
  KEEP (&value);
}

static void
keep_alloca (void)
{
  KEEP (memset (alloca (8), 0, 8));
}

static void
keep_and_jump (void)
{
  int row[opaque (2)];
  row[0] = 1;
  KEEP (row);
  longjmp (landing, 1);
}

static void
look (int *value)
{
  sink = *value;
}

static void
with_setjmp (void)
{
  if (!setjmp (landing))
    keep_and_jump ();
  sink = *kept; /* { dg-report "use-after-scope" } */
  {
    int inner = 1;
    KEEP (&inner);
  }
  sink = *kept; /* { dg-report "use-after-scope" "inner" } */
}

static void
with_computed_goto (void)
{
  static void *const labels[] = { &&first, &&second };
  goto *labels[opaque (0)];
first:
  {
    int inner = 1;
    KEEP (&inner);
  }
  goto *labels[opaque (1)];
second:
  sink = *kept; /* { dg-report "use-after-scope" "inner" } */
}

int
main (void)
{
  keep_parameter (1);
  sink = *kept; /* { dg-report "use-after-scope" "value" } */
  keep_alloca ();
  sink = *kept; /* { dg-report "use-after-scope" } */
  {
    KEEP ((int[]){ 1 });
  }
  sink = *kept; /* { dg-report "use-after-scope" } */
  ({ int inner = 1; KEEP (&inner); });
  sink = *kept; /* { dg-report "use-after-scope" "inner" } */
  {
    __attribute__ ((cleanup (look))) int cleaned = 1;
    KEEP (&cleaned);
  }
  sink = *kept; /* { dg-report "use-after-scope" "cleaned" } */
  for (int i = 0; i < 2; i++)
    {
      int round = i;
      if (i)
        sink = *kept; /* { dg-report "use-after-scope" "round" } */
      KEEP (&round);
    }
  for (int i = 0; i < 2; i++)
    {
      int row[opaque (2)];
      row[0] = i;
      if (i)
        sink = *kept; /* { dg-report "use-after-scope" "row" } */
      KEEP (row);
    }
  switch (opaque (1))
    {
      int skipped;
    case 1:
      skipped = 1;
      KEEP (&skipped);
      break;
    }
  sink = *kept; /* { dg-report "use-after-scope" "skipped" } */
  {
    int left = 1;
    KEEP (&left);
    if (opaque (1))
      goto out;
    sink = left;
  }
out:
  sink = *kept; /* { dg-report "use-after-scope" "left" } */

  int *pointer = &lasting;
  {
    int near = 1;
    if (BAD)
      pointer = &near;
  }
  *pointer = 2; /* { dg-report "use-after-scope" "near" } */
  with_setjmp ();
  with_computed_goto ();
}
