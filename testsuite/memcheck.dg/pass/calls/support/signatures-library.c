#include "signatures.h"

#define DEFINE(name, type, value, test) \
  DEFINE_SIDE (library, name, type, test) \
  int library_calls_##name (name##_function *function) \
  { \
    return library_is_##name (function ARGUMENTS (value)); \
  }
FOR_EACH_TYPE (DEFINE)

int
library_start (int (*take) (va_list), ...)
{
  va_list list;
  va_start (list, take);
  int result = take (list);
  va_end (list);
  return result;
}

vector
library_add (int a, struct boxed b, double c, vector d)
{
  return a + b.lanes + (int)c + d;
}
