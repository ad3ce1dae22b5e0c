/* { dg-modes "interpret" } */
/* { dg-memcheck-options "halt=0" } */

#include <stdarg.h>

struct pair
{
  int set, unset;
};

static int
take (int count, ...)
{
  va_list list;
  va_start (list, count);
  struct pair pair = va_arg (list, struct pair);
  if ((BAD ? pair.unset : pair.set) == 1) /* { dg-report "uninitialized" } */
    pair.set = 0;
  for (int i = 0; i < count; i++)
    va_arg (list, int); /* { dg-report "out-of-bounds" "last argument" } */
  va_end (list);
  return 0;
}

int
main (void)
{
  struct pair pair;
  pair.set = 1;
  return take (2 + BAD, pair, 1, 2);
}
