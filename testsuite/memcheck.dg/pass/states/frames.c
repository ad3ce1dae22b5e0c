/* Frames that have returned come back, with their locals, their blocks from
   alloca and their variadic arguments.  */
/* { dg-modes interpret } */
/* { dg-options "--Ibacktrack-fine --Iself-check" } */
/* { dg-input "0 1  1 3  0 2" } */
/* { dg-output "^276 278 280$" } */

#include <stdarg.h>
#include <stdio.h>

static int
input (void)
{
  int value = 0;
  return scanf ("%d", &value) == 1 ? value : -1;
}

static int
descend (int depth, ...)
{
  int sizes[depth + 1];
  int *block = __builtin_alloca (sizeof *block);
  sizes[depth] = *block = depth;
  int sum = depth ? descend (depth - 1, 2 * depth + 1) : input ();
  va_list arguments;
  va_start (arguments, depth);
  sum += sizes[depth] + *block + va_arg (arguments, int);
  va_end (arguments);
  return sum;
}

int
main (void)
{
  int sum = descend (10, 45);
  printf ("%d ", sum);
  sum += input ();
  printf ("%d", sum);
}
