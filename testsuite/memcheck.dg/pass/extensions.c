/* Correct uses of the corners of GNU C, with no new warning.  */
/* { dg-options "-Wall -Wextra" } */

#include "libc/support/check.h"

#include <alloca.h>
#include <emmintrin.h>
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdatomic.h>

struct mixed
{
  char tag;
  double value;
};
struct large
{
  char tag;
  long values[6];
};

static double
sum (int count, ...)
{
  va_list arguments;
  struct
  {
    va_list list;
  } copy;
  va_start (arguments, count);
  va_copy (copy.list, arguments);
  double total = va_arg (copy.list, struct mixed).value;
  total += va_arg (copy.list, struct large).values[5];
  total += va_arg (copy.list, long double);
  while (count--)
    total += va_arg (copy.list, int) == FILL_INT;
  va_end (copy.list);
  va_end (arguments);
  return total;
}

static void
release (char **block)
{
  free (*block);
}

static int
interpret (const char *code)
{
  static void *const labels[] = { &&stop, &&add, &&call };
  int total = 0, operand;
  goto *labels[(int)*code++];
add:
  operand = *code++;
  total += operand;
  goto *labels[(int)*code++];
call:
  {
    char text[4];
    snprintf (text, sizeof text, "%d", total & 7);
    total += atoi (text);
  }
  goto *labels[(int)*code++];
stop:
  return total;
}

static int
retry (void)
{
  jmp_buf again;
  volatile int rounds = 0;
  char *volatile block = alloca (4);
  block[0] = 1;
  setjmp (again);
  {
    char text[8];
    snprintf (text, sizeof text, "%d", rounds & 7);
    if (++rounds < 3)
      longjmp (again, 1);
    return atoi (text) + block[0];
  }
}

static int
jump_back (void)
{
  int *earlier = NULL;
again:;
  int value;
  if (earlier)
    return *earlier;
  value = 4;
  earlier = &value;
  goto again;
}

static int
trace (size_t n, int matrix[n][n])
{
  int total = 0;
  for (size_t i = 0; i < n; i++)
    total += matrix[i][i];
  return total;
}

int
main (void)
{
  struct mixed mixed;
  struct large large;
  mixed.value = large.values[5] = 1;
  CHECK (sum (8, mixed, large, 1.0L, FILL_INT, 0, 0, 0, 0, 0, 0, FILL_INT) == 5);
  CHECK (interpret ("\1\2\2\2") == 8 && retry () == 3 && jump_back () == 4);

  __attribute__ ((cleanup (release))) char *block = malloc (16);
  _mm_storeu_si128 ((__m128i *)block, _mm_set1_epi8 (FILL_BYTE));
  CHECK (block[15] == FILL_BYTE);
  int exponent, product;
  CHECK (frexp (opaque (8), &exponent) == 0.5 && exponent == 4);
  CHECK (!__builtin_mul_overflow (FILL_INT, (int)opaque (1), &product) && product == FILL_INT);

  atomic_int *counter = fresh (sizeof *counter);
  atomic_init (counter, FILL_INT);
  int expected = 0;
  CHECK (!atomic_compare_exchange_strong (counter, &expected, 1) && expected == FILL_INT);
  _Atomic double real = 1;
  real = real + 1;
  CHECK (real == 2);

  char *blocks[50];
  for (int i = 0; i < 50; i++)
    *(blocks[i] = alloca (1)) = i;
  for (size_t n = 1; n < 50; n++)
    {
      int matrix[n][n];
      for (size_t i = 0; i < n; i++)
        matrix[i][i] = 1;
      CHECK (trace (n, matrix) == *blocks[n]);
    }
  CHECK (({ struct large inner = large; inner; }).values[5] == 1);
}
