/* Quicksort.  */

#include "../workload.h"

/*@ requires \valid (a) && \valid (b);
    ensures *a == \old (*b) && *b == \old (*a); */
static void
swap (int *a, int *b)
{
  int first = *a;
  *a = *b;
  *b = first;
}

/*@ requires n >= 1 && \valid (a + (0 .. n - 1));
    ensures \forall integer k; 0 < k < n ==> a[k - 1] <= a[k]; */
static void
sort (int *a, int n)
{
  int less = 0;
  for (int i = 0; i < n - 1; i++)
    if (a[i] < a[n - 1])
      swap (&a[i], &a[less++]);
  swap (&a[less], &a[n - 1]);
  if (less > 1)
    sort (a, less);
  if (n - less > 2)
    sort (a + less + 1, n - less - 1);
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
