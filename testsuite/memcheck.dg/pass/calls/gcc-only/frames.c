/* Trampolines, nonlocal gotos, GCC's own setjmp, and forwarded arguments.  */
/* { dg-options "-Wl,-z,execstack" } */

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static __attribute__ ((noipa)) int
apply (int (*function) (int), int value)
{
  return function (value);
}

/* Each level has a trampoline of its own.  */
static int
sum_to (int n, int (*outer) (int))
{
  int add (int value) { return n + (outer ? apply (outer, value) : value); }
  return n ? sum_to (n - 1, add) : apply (add, 0);
}

static int
sort_or_leave (int sign, int size)
{
  __label__ equal;
  int values[size];
  int compare (const void *a, const void *b)
  {
    if (*(const int *)a == *(const int *)b)
      goto equal;
    return sign * (*(const int *)a - *(const int *)b);
  }
  for (int i = 0; i < size; i++)
    values[i] = i % 3;
  qsort (values, size, sizeof *values, compare);
  return values[0];
equal:
  return -1;
}

static void *buffer[5];

static __attribute__ ((noipa)) void
jump (void)
{
  __builtin_longjmp (buffer, 1);
}

static __attribute__ ((noipa)) void *
caller (void **frame)
{
  *frame = __builtin_frame_address (0);
  return __builtin_return_address (0);
}

static char text[32];

static inline __attribute__ ((always_inline)) int
format (const char *pattern, ...)
{
  snprintf (text, sizeof text, pattern, __builtin_va_arg_pack ());
  return __builtin_va_arg_pack_len ();
}

static inline __attribute__ ((always_inline)) int
format_again (const char *pattern, ...)
{
  return format (pattern, __builtin_va_arg_pack ());
}

int
main (void)
{
  assert (sum_to (10, NULL) == 55);
  assert (sort_or_leave (1, 3) == 0 && sort_or_leave (-1, 3) == 2);
  assert (sort_or_leave (1, 6) == -1);

  if (!__builtin_setjmp (buffer))
    {
      jump ();
      abort ();
    }

  void *frame, *first = caller (&frame), *second = caller (&frame);
  assert (first && first != second);
  assert ((size_t)frame < (size_t)__builtin_frame_address (0));

  assert (format ("%s", "a") == 1 && strcmp (text, "a") == 0);
  assert (format_again ("%d %.1f %.1Lf", 1, 2.5, 3.5L) == 3);
  assert (strcmp (text, "1 2.5 3.5") == 0);
}
