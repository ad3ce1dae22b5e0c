/* Gauss-Jordan inversion in place.  A heavy diagonal needs no pivoting.  */

#include "../workload.h"

enum
{
  SIDE = 120
};

/*@ requires \valid (row + (0 .. n - 1)) && \valid_read (pivot + (0 .. n - 1));
    requires \initialized (row + (0 .. n - 1)) && 0 <= column < n; */
static void
eliminate (double *row, const double *pivot, int column, int n)
{
  double factor = row[column];
  row[column] = 0;
  for (int j = 0; j < n; j++)
    row[j] -= factor * pivot[j];
}

//@ requires \valid (m + (0 .. n * n - 1));
static void
invert (double *m, long n)
{
  for (int i = 0; i < n; i++)
    {
      double *pivot = m + i * n, divisor = pivot[i];
      pivot[i] = 1;
      for (int j = 0; j < n; j++)
        pivot[j] /= divisor;
      for (int other = 0; other < n; other++)
        if (other != i)
          eliminate (m + other * n, pivot, i, (int)n);
    }
}

static unsigned
one_round (void)
{
  double *m = malloc (sizeof *m * SIDE * SIDE);
  for (int i = 0; i < SIDE * SIDE; i++)
    m[i] = next_random () % 10 + (i % (SIDE + 1) ? 0 : 10 * SIDE);
  invert (m, SIDE);
  unsigned corner = (unsigned)(m[0] * 1e9);
  free (m);
  return corner;
}

int
main (int argc, char **argv)
{
  return run_rounds (argc, argv, one_round);
}
