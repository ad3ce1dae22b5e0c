/* A pointer keeps its block when it leaves it, wherever it then goes.  */
/* { dg-memcheck-options "halt=0" } */

#include "../../pass/libc/support/check.h"

static volatile long sink;
static char *volatile stored;
static char *first, *second;
static long distance;
struct holder
{
  char *pointer;
};

static __attribute__ ((noinline)) char
read_at (const char *p)
{
  return *p; /* { dg-report "out-of-bounds" } */
}

static __attribute__ ((noinline)) char *
advance (char *p)
{
  return p + distance;
}

int
main (void)
{
  first = exact ("0123456", 8);
  second = exact ("0123456", 8);
  distance = BAD ? second - first + 1 : 1;

  stored = first + distance;
  sink = *stored; /* { dg-report "out-of-bounds" } */
  sink = read_at (first + distance + 1);
  sink = *advance (first + 2); /* { dg-report "out-of-bounds" } */
  struct holder *holder = fresh (sizeof *holder);
  holder->pointer = first + distance + 3;
  sink = *holder->pointer; /* { dg-report "out-of-bounds" } */
  char *either = opaque (1) ? first : second;
  sink = either[distance];          /* { dg-report "out-of-bounds" } */
  sink = strlen (first + distance); /* { dg-report "out-of-bounds" } */
  sink = second[0] + second[1] + second[2] + second[3];

  /* It may come back.  */
  stored = first - 100000;
  sink = stored[100007 + BAD];                  /* { dg-report "out-of-bounds" } */
  sink = first[(long)BAD << 40 >> opaque (30)]; /* { dg-report "out-of-bounds" } */

  void *(*volatile fill) (void *, int, size_t) = memset;
  fill (first, 0, 8 + BAD); /* { dg-report "out-of-bounds" } */
  static const struct
  {
    size_t (*length) (const char *);
  } table = { strlen };
  sink = table.length (exact ("abc", 4 - BAD)); /* { dg-report "out-of-bounds" } */
  void (*release) (void *) = free;
  char *freed = calloc (1, 1);
  release (BAD ? freed : NULL);
  sink = *freed;   /* { dg-report "use-after-free" "freed" } */
  release (freed); /* { dg-report "double-free" "freed" } */
}
