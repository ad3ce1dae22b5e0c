/* Insertion sort.  */

#include "../workload.h"

/*@ requires n >= 1 && \valid (a + (0 .. n - 1));
    ensures \forall integer k; 0 < k < n ==> a[k - 1] <= a[k]; */
static void
sort (int *a, int n)
{
  //@ loop invariant 1 <= i <= n;
  for (int i = 1; i < n; i++)
    {
      int value = a[i], j = i;
      for (; j > 0 && a[j - 1] > value; j--)
        a[j] = a[j - 1];
      //@ assert \valid (a + j);
      a[j] = value;
    }
}

static unsigned
one_round (void)
{
  return sort_round (sort, 2000);
}

int
main (int argc, char **argv)
{
  return run_rounds (argc, argv, one_round);
}
