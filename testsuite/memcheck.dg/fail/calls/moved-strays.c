/* A pointer that has strayed into another block keeps its own when the C
   library moves it.  */
/* { dg-modes "interpret" } */

#include <stdlib.h>
#include <string.h>

static char own[8], other[8];

static int
null_first (const void *a, const void *b)
{
  return !*(char *const *)b - !*(char *const *)a;
}

int
main (void)
{
  volatile int step = BAD;
  volatile long distance = step * (other - own);
  char *from[2] = { own + distance, NULL };
  char **to = malloc (sizeof from);
  memcpy (to, from, sizeof from);
  qsort (to, 2, sizeof *to, null_first);
  to = realloc (to, 2 * sizeof from);
  memmove (to + 1, to, sizeof from);
  *to[2] = 1; /* { dg-report "out-of-bounds" "own" } */
  free (to);
}
