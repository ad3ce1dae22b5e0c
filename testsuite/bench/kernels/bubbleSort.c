/* Bubble sort.  */

#include "../workload.h"

/*@ requires n >= 1 && \valid (a + (0 .. n - 1));
    ensures \forall integer k; 0 < k < n ==> a[k - 1] <= a[k]; */
static void
sort (int *a, int n)
{
  for (int end = n - 1; end > 0; end--)
    {
      for (int i = 0; i < end; i++)
        if (a[i] > a[i + 1])
          {
            int greater = a[i];
            a[i] = a[i + 1];
            a[i + 1] = greater;
          }
      //@ assert \forall integer k; 0 <= k < end ==> a[k] <= a[end];
    }
}

static unsigned
one_round (void)
{
  return sort_round (sort, 700);
}

int
main (int argc, char **argv)
{
  return run_rounds (argc, argv, one_round);
}
