/* A static function keeps its check unless every caller has made it.  */

#include <stddef.h>
#include <stdlib.h>

struct pair
{
  int first, second;
};

static __attribute__ ((noinline)) int
second (const struct pair *pair)
{
  return pair->second; /* { dg-report "out-of-bounds" } */
}

static __attribute__ ((noinline)) int
relay (const struct pair *pair)
{
  return second (pair);
}

int
main (void)
{
  struct pair *whole = calloc (1, sizeof *whole);
  struct pair *half = calloc (1, sizeof *half - BAD * sizeof (int));
  int sum = whole->second;
  sum += relay (whole);
  sum += half->first;
  sum += relay (half);
  free (whole);
  free (half);
  return sum;
}
