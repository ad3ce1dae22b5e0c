/* A chunk that is added again is unset again.  */

#include "support/arena.h"

int
main (void)
{
  struct arena arena = open_arena (calloc (64, 1));
  memset (take (&arena, 9), 1, 9);
  arena.used -= 9;
  char *p = take (&arena, 9);
  memset (p, 1, 9 - BAD);
  if (p[8] == 2) /* { dg-report "uninitialized" } */
    abort ();
  free (arena.base);
}
