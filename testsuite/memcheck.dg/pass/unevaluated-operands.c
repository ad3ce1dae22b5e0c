/* An operand that is not evaluated touches no memory.  */

#include "libc/support/check.h"

int
main (void)
{
  int *p = fresh (sizeof *p), **unset = fresh (sizeof *unset);
  CHECK (!__builtin_constant_p (p[123456]));
  CHECK (!__builtin_constant_p (**unset + 1));
  CHECK (__builtin_object_size (*unset, 0) == (size_t)-1);
  CHECK (sizeof p[123456] == _Generic(p[-1], int
                                      : sizeof (int)));
  __builtin_prefetch (p + 123456);
}
