/* The gap after a global is no part of its value.  */

#include "libc/support/check.h"

struct triple
{
  int a, b, c;
};
struct triple filled = { 1, 2, 3 }, zeroed;

int
main (void)
{
  struct
  {
    struct triple copy;
    volatile int guard;
  } *holder = fresh (sizeof *holder);
  holder->guard = 7;
  holder->copy = filled;
  CHECK (holder->copy.c == 3 && holder->guard == 7);
  holder->copy = zeroed;
  CHECK (holder->copy.c == 0 && holder->guard == 7);
  CHECK (__builtin_object_size (&filled, 0) == sizeof filled);
}
