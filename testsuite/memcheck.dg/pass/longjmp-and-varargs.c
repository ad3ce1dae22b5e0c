/* Frames with arrays are left by longjmp many times, with variadic calls in
   between.  */
/* { dg-like-unchecked } */

#include <alloca.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>

static jmp_buf escape;

static int
total (int count, ...)
{
  va_list arguments;
  va_start (arguments, count);
  int sum = 0;
  while (count--)
    sum += *va_arg (arguments, int *);
  va_end (arguments);
  return sum;
}

static void
descend (int depth)
{
  int values[3] = { depth, 1, 2 };
  char *scratch = alloca (depth + 1);
  scratch[depth] = 0;
  if (depth == 0)
    longjmp (escape, total (3, values, values + 1, values + 2));
  descend (depth - 1 + scratch[depth]);
}

int
main (void)
{
  static int rounds;
  if (setjmp (escape) != 1 && ++rounds < 20000)
    descend (rounds % 9);
  printf ("%d\n", rounds);
}
