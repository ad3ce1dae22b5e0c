/* Merging two sorted arrays.  */

#include "../workload.h"

enum
{
  COUNT = 50000
};

/*@ requires \valid_read (a + (0 .. n - 1)) && \valid_read (b + (0 .. n - 1));
    requires \valid (out + (0 .. 2 * n - 1));
    ensures \forall integer k; 0 < k < 2 * n ==> out[k - 1] <= out[k]; */
static void
merge (int *out, const int *a, const int *b, int n)
{
  int i = 0, j = 0;
  //@ loop invariant 0 <= i <= n && 0 <= j <= n;
  while (i < n && j < n)
    if (a[i] <= b[j])
      {
        out[i + j] = a[i];
        i++;
      }
    else
      {
        out[i + j] = b[j];
        j++;
      }
  for (; i < n; i++)
    out[i + n] = a[i];
  for (; j < n; j++)
    out[n + j] = b[j];
}

static unsigned
one_round (void)
{
  int *a = rising_numbers (COUNT), *b = rising_numbers (COUNT);
  int *out = malloc (sizeof *out * 2 * COUNT);
  merge (out, a, b, COUNT);
  unsigned median = out[COUNT];
  free (a);
  free (b);
  free (out);
  return median;
}

int
main (int argc, char **argv)
{
  return run_rounds (argc, argv, one_round);
}
