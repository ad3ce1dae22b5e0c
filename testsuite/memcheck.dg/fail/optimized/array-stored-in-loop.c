/* A loop that marks its array afterwards marks what it stored, and no more.  */

#include <stdlib.h>

volatile int size = 100;
volatile int sink;

static __attribute__ ((noinline)) void
transform (unsigned *to, const unsigned *from, int count)
{
  for (int i = 0; i < count; i++)
    to[i] = from[i] ^ 0x9d9d9d9d;
}

int
main (void)
{
  int count = size;
  unsigned *zeros = calloc (count, sizeof *zeros);
  unsigned *fills = malloc (count * sizeof *fills);
  unsigned *again = malloc (count * sizeof *again);
  transform (fills, zeros, count - BAD);
  transform (again, fills, count);
  for (int i = 0; i < count - 1; i++)
    if (again[i] || fills[i] != 0x9d9d9d9d)
      sink = 1;
  if (again[count - 1]) /* { dg-report "uninitialized" } */
    sink = 1;
  free (zeros);
  free (fills);
  free (again);
  return sink;
}
