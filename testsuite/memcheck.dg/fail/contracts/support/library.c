#include "library.h"

#include <stdarg.h>

void
library_fill (char *to, int length, char byte)
{
  while (length-- > 0)
    *to++ = byte;
}

/* This is wrong for 13.  */
int
library_next (int n)
{
  return n == 13 ? n : n + 1;
}

int
library_first (int n, ...)
{
  va_list numbers;
  va_start (numbers, n);
  int first = va_arg (numbers, int);
  va_end (numbers);
  return first;
}

int (*library_next_address (void)) (int) { return library_next; }
