/* Merge sort, with a new block for each merge.  */

#include <string.h>

#include "../workload.h"

/*@ requires n >= 1 && \valid (a + (0 .. n - 1));
    ensures \forall integer k; 0 < k < n ==> a[k - 1] <= a[k]; */
static void
sort (int *a, int n)
{
  if (n == 1)
    return;
  int half = n / 2;
  sort (a, half);
  sort (a + half, n - half);
  int *left = malloc (half * sizeof *left);
  memcpy (left, a, half * sizeof *left);
  //@ assert \initialized (left + (0 .. half - 1));
  for (int i = 0, j = half, to = 0; i < half; to++)
    a[to] = j == n || left[i] <= a[j] ? left[i++] : a[j++];
  free (left);
}

static unsigned
one_round (void)
{
  return sort_round (sort, 20000);
}

int
main (int argc, char **argv)
{
  return run_rounds (argc, argv, one_round);
}
