/* One type for each way in which the ABI passes a value.  F (NAME, TYPE,
   VALUE, TEST): TEST holds if `v' is VALUE.  */

#include <stdarg.h>

struct mixed
{
  int i;
  double d;
};
struct reversed
{
  double d;
  long i;
};
struct floats
{
  float f[3];
};
struct bytes
{
  char c[3];
};
struct words
{
  long a, b;
};
struct large
{
  long a[9];
};
struct extended
{
  long double x;
};
struct __attribute__ ((packed)) packed
{
  char c;
  int i;
};
struct __attribute__ ((aligned (16))) aligned
{
  long a;
};
union either
{
  float f;
  int i;
};

#define FOR_EACH_TYPE(F) \
  F (long, long, -5, v == -5) \
  F (double, double, 1.5, v == 1.5) \
  F (long_double, long double, 0.1L, v == 0.1L) \
  F (int128, __int128, (__int128)3 << 70, v >> 70 == 3) \
  F (complex_float, _Complex float, 1 + 2i, v == 1 + 2i) \
  F (complex_double, _Complex double, 3 + 4i, v == 3 + 4i) \
  F (complex_long, _Complex long double, 5 + 6i, v == 5 + 6i) \
  F (mixed, struct mixed, ((struct mixed){ 1, 2 }), v.i == 1 && v.d == 2) \
  F (reversed, struct reversed, ((struct reversed){ 1, 2 }), v.d == 1 && v.i == 2) \
  F (floats, struct floats, ((struct floats){ { 1, 2, 3 } }), v.f[0] == 1 && v.f[2] == 3) \
  F (bytes, struct bytes, ((struct bytes){ { 1, 2, 3 } }), v.c[0] == 1 && v.c[2] == 3) \
  F (words, struct words, ((struct words){ 7, 8 }), v.a == 7 && v.b == 8) \
  F (large, struct large, ((struct large){ { 1, [8] = 9 } }), v.a[0] == 1 && v.a[8] == 9) \
  F (extended, struct extended, ((struct extended){ 0.3L }), v.x == 0.3L) \
  F (packed, struct packed, ((struct packed){ 1, 70000 }), v.c == 1 && v.i == 70000) \
  F (aligned, struct aligned, ((struct aligned){ 6 }), v.a == 6) \
  F (either, union either, ((union either){ .i = 9 }), v.i == 9)

/* The first value comes when one register for words is left, and the second
   when there is none.  */
#define PARAMETERS(type) \
  (double x, signed char a, short b, int c, long d, long e, type first, \
   long f, long g, type second, float y)
#define ARGUMENTS(value) (0.5, -1, -2, -3, 4, 5, value, 6, 7, value, 8.5f)

/* SIDE_NAME checks its arguments and gives the value back.  SIDE_list_NAME
   checks a list of the value and an int, six times over.  */
#define DEFINE_SIDE(side, name, type, test) \
  static int side##_is_##name (type v) { return test; } \
  type side##_##name PARAMETERS (type) \
  { \
    if (x != 0.5 || a != -1 || b != -2 || c != -3 || d != 4 || e != 5 \
        || f != 6 || g != 7 || y != 8.5f || !side##_is_##name (first)) \
      __builtin_abort (); \
    return second; \
  } \
  int side##_list_##name (va_list list) \
  { \
    for (int i = 0; i < 6; i++) \
      if (!side##_is_##name (va_arg (list, type)) || va_arg (list, int) != i) \
        return 0; \
    return 1; \
  }
#define LIST(v) v, 0, v, 1, v, 2, v, 3, v, 4, v, 5

#define DECLARE(name, type, value, test) \
  typedef type name##_function PARAMETERS (type); \
  name##_function library_##name, program_##name; \
  int library_list_##name (va_list list); \
  int program_list_##name (va_list list); \
  int library_calls_##name (name##_function *function);
FOR_EACH_TYPE (DECLARE)

/* Give TAKE a list of the other arguments.  */
int library_start (int (*take) (va_list), ...);

typedef int vector __attribute__ ((vector_size (16)));
struct boxed
{
  vector lanes;
};
vector library_add (int a, struct boxed b, double c, vector d);
