/* A value of each type can be unset, in a register and in memory.  */
/* { dg-memcheck-options "halt=0" } */

#include "../../pass/libc/support/check.h"

typedef int vector __attribute__ ((vector_size (16)));
struct __attribute__ ((packed)) bits
{
  unsigned a : 1, b : 9;
  signed c : 3;
  _Bool d : 1;
  unsigned long e : 60;
};

static volatile long sink;

#define TEST(condition) ((condition) ? sink = 1 : opaque (0))
#define SET(statement) \
  if (opaque (!BAD)) \
  statement
#define DECLARE(type, name) \
  type name, *name##s = fresh (sizeof name); \
  SET (name = *name##s = (type){ 1 })

int
main (void)
{
  DECLARE (_Bool, flag);
  TEST (flag);   /* { dg-report "uninitialized" } */
  TEST (*flags); /* { dg-report "uninitialized" } */
  DECLARE (float, real);
  TEST (real > 1);   /* { dg-report "uninitialized" } */
  TEST (*reals > 1); /* { dg-report "uninitialized" } */
  DECLARE (long double, extended);
  TEST (extended > 1);   /* { dg-report "uninitialized" } */
  TEST (*extendeds > 1); /* { dg-report "uninitialized" } */
  DECLARE (__int128, wide);
  TEST (wide > 1);   /* { dg-report "uninitialized" } */
  TEST (*wides > 1); /* { dg-report "uninitialized" } */
  DECLARE (__int128, cut);
  TEST ((int)cut);           /* { dg-report "uninitialized" } */
  TEST ((int)(*cuts >> 64)); /* { dg-report "uninitialized" } */
  DECLARE (_Complex double, point);
  TEST (__real__ point > 1);    /* { dg-report "uninitialized" } */
  TEST (__imag__ * points > 1); /* { dg-report "uninitialized" } */
  DECLARE (_Complex double, sum);
  TEST (sum + 1 == 2); /* { dg-report "uninitialized" } */
  TEST (*sums == 2);   /* { dg-report "uninitialized" } */
  DECLARE (_Complex long double, product);
  TEST (__imag__(product * product) > 1); /* { dg-report "uninitialized" } */
  TEST (*products != 0);                  /* { dg-report "uninitialized" } */
  DECLARE (vector, lane);
  TEST (lane[1]);     /* { dg-report "uninitialized" } */
  TEST ((*lanes)[2]); /* { dg-report "uninitialized" } */

  struct bits local, *heap = fresh (sizeof *heap);
  local.a = heap->a = 1;
  local.c = heap->c = -1;
  SET (local.b = heap->b = local.d = heap->d = local.e = heap->e = 1);
  TEST (local.a && local.c < 0 && heap->a && heap->c == -1);
  TEST (local.b);      /* { dg-report "uninitialized" } */
  TEST (heap->b == 3); /* { dg-report "uninitialized" } */
  TEST (local.d);      /* { dg-report "uninitialized" } */
  TEST (heap->e > 5);  /* { dg-report "uninitialized" } */

  union
  {
    char small;
    int large;
  } either;
  either.small = 1;
  SET (either.large = 1);
  TEST (either.small);
  TEST (either.large > 1000); /* { dg-report "uninitialized" } */
}
