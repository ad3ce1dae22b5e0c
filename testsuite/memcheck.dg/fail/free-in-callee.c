/* A pointer is checked once, its block is freed by a callee, and it is used
   again.  */
/* { dg-like-unchecked } */

#include <stdlib.h>

static int *current;

__attribute__ ((noipa)) static void
step (int last)
{
  if (last)
    free (current);
}

int
main (void)
{
  int *p = current = calloc (4, sizeof *p);
  for (int i = 0; i < 4; i++)
    {
      p[i] += i; /* { dg-report "use-after-free" } */
      step (i == 3 - BAD);
    }
}
