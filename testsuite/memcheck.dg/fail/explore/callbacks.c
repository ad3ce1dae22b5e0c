/* Choices in a constructor, a callback and an exit handler.  */
/* { dg-modes interpret } */
/* { dg-options "--Iexplore" } */

#include <assert.h>
#include <err.h>
#include <memcheck.h>
#include <stdlib.h>

static int code;

static __attribute__ ((constructor)) void
begin (void)
{
  code = memcheck_choose (2);
}

static int
compare (const void *left, const void *right)
{
  code = 2 * code + memcheck_choose (2);
  return *(const int *)left - *(const int *)right;
}

static void
end (void)
{
  code = 2 * code + memcheck_choose (2);
  assert (code != 15 || !BAD); /* { dg-report "assertion" } */
}

int
main (void)
{
  int pair[] = { 2, 1 };
  qsort (pair, 2, sizeof *pair, compare);
  if (memcheck_choose (2) == 0)
    errx (1, "the library exits");
  code = 2 * code + 1;
  atexit (end);
}
