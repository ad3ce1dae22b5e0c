/* Each kind of value goes to a library and comes back, as an argument, a
   result and part of a va_list, in both directions.  */
/* { dg-unchecked-sources "support/signatures-library.c" } */
/* { dg-options "-Wno-psabi" } */

#include "support/signatures.h"

#include <assert.h>

#define DEFINE(name, type, value, test) DEFINE_SIDE (program, name, type, test)
FOR_EACH_TYPE (DEFINE)

static int
program_start (int (*take) (va_list), ...)
{
  va_list list, copy;
  va_start (list, take);
  va_copy (copy, list);
  int result = take (list) && take (copy);
  va_end (copy);
  va_end (list);
  return result;
}

int
main (void)
{
#define TRY(name, type, value, test) \
  assert (program_is_##name (library_##name ARGUMENTS (value))); \
  assert (library_calls_##name (program_##name)); \
  assert (library_start (library_list_##name, LIST ((type)(value)))); \
  assert (library_start (program_list_##name, LIST ((type)(value)))); \
  assert (program_start (library_list_##name, LIST ((type)(value)))); \
  assert (program_start (program_list_##name, LIST ((type)(value))));
  FOR_EACH_TYPE (TRY)

  vector sum = library_add (1, (struct boxed){ { 1, 2, 3, 4 } }, 2, (vector){ 5, 6, 7, 8 });
  assert (sum[0] == 9 && sum[3] == 15);
}
