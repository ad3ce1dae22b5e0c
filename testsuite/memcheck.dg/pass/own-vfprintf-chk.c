/* A program may define a function of the C library in terms of another.  */
/* { dg-output "^1 2 3$" } */

#include <stdarg.h>
#include <stdio.h>

static int calls;

int
__vfprintf_chk (FILE *stream, int flag, const char *format, va_list arguments)
{
  calls += flag;
  return vfprintf (stream, format, arguments);
}

static void
say (const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  __vfprintf_chk (stdout, 1, format, arguments);
  va_end (arguments);
}

int
main (void)
{
  printf ("%d ", 1);
  say ("%d ", 2);
  fprintf (stdout, "%d", 3);
  return calls != 1;
}
