/* GCC's built-in functions, on values that it cannot fold.  */
/* { dg-options "-lm" } */
/* { dg-like-unchecked } */

#include <stdio.h>

#define SHOW(name, ...) \
  printf (#name " %.12Lg\n", (long double)__builtin_##name (__VA_ARGS__))
#define INTEGERS(name) SHOW (name, n), SHOW (name##l, n), SHOW (name##ll, n)
#define REALS(name, ...) \
  SHOW (name##f, __VA_ARGS__), SHOW (name, __VA_ARGS__), \
      SHOW (name##l, __VA_ARGS__)

static void
count_bits (long n)
{
  INTEGERS (clz), INTEGERS (ctz), INTEGERS (clrsb), INTEGERS (ffs);
  INTEGERS (parity), INTEGERS (popcount), SHOW (ffs, n - n);
  SHOW (bswap16, n), SHOW (bswap32, n), SHOW (bswap64, n), SHOW (bswap128, n);
  SHOW (abs, n), SHOW (labs, n), SHOW (expect, n, 0);
  SHOW (speculation_safe_value, n);
}

static void
use_real (double x)
{
  REALS (iceil, x), REALS (lceil, x), REALS (llceil, x), REALS (irint, x);
  REALS (ifloor, x), REALS (lfloor, x), REALS (llfloor, x), REALS (iround, x);
  REALS (powi, x, (int)x), REALS (sqrt, x * x), REALS (copysign, 2, x);
  REALS (cexpi, x), REALS (fabs, x), SHOW (fabsq, x), SHOW (copysignq, 3, x);
  SHOW (isinf_sign, 1 / x), SHOW (fpclassify, 1, 2, 3, 4, 5, x);
  printf ("%d %d %d %d\n", !__builtin_signbit ((float)x),
          !__builtin_signbit (x), !__builtin_signbit ((long double)x),
          !__builtin_signbit ((__float128)x));
}

int
main (void)
{
  static volatile long integers[] = { 1, -1, 0x50, -0x7654321000, 1 << 30 };
  static volatile double reals[] = { -0., 2.5, -3.5, 7.75 };
  for (int i = 0; i < 5; i++)
    count_bits (integers[i]);
  for (int i = 0; i < 4; i++)
    use_real (reals[i]);

  char bytes[4] = "abc";
  __builtin_prefetch (bytes + 4);
  __builtin___clear_cache (bytes, bytes + 4);
  __builtin_ia32_pause ();
  __builtin_cpu_init ();
  puts (__builtin_speculation_safe_value (&bytes[1]));
  return !__builtin_cpu_supports ("sse2");
}
