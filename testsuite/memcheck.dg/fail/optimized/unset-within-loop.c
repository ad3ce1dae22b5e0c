/* An array that is set when a loop begins may not stay so.  */

#include <stdlib.h>

volatile int size = 100;
volatile int sink;

static __attribute__ ((noinline)) void
walk (int *ahead, const int *cells, int *const *sources, int count)
{
  for (int i = 0; i < count; i++)
    {
      ahead[i] = *sources[i];
      if (cells[i]) /* { dg-report "uninitialized" } */
        sink = 1;
    }
}

int
main (void)
{
  int count = size, set = 0, unset;
  int *cells = calloc (count + 1, sizeof *cells);
  int **sources = malloc (count * sizeof *sources);
  for (int i = 0; i < count; i++)
    sources[i] = BAD && i == 50 ? &unset : &set;
  walk (cells + 1, cells, sources, count);
  free (cells);
  free (sources);
  return sink;
}
