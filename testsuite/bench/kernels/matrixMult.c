/* The product of two square matrices.  */

#include "../workload.h"

enum
{
  SIDE = 120
};

/*@ requires \valid_read (a + (0 .. n * n - 1));
    requires \valid_read (b + (0 .. n * n - 1));
    requires \valid (out + (0 .. n * n - 1));
    ensures \initialized (out + (0 .. n * n - 1)); */
static void
multiply (long *out, const int *a, const int *b, int n)
{
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      {
        long sum = 0;
        for (int k = 0; k < n; k++)
          sum += (long)a[i * n + k] * b[k * n + j];
        //@ assert \valid (out + i * n + j);
        out[i * n + j] = sum;
      }
}

static unsigned
one_round (void)
{
  int *a = random_numbers (SIDE * SIDE), *b = random_numbers (SIDE * SIDE);
  long *out = malloc (sizeof *out * SIDE * SIDE);
  multiply (out, a, b, SIDE);
  unsigned sum = 0;
  for (int i = 0; i < SIDE * SIDE; i++)
    sum += out[i];
  free (a);
  free (b);
  free (out);
  return sum;
}

int
main (int argc, char **argv)
{
  return run_rounds (argc, argv, one_round);
}
