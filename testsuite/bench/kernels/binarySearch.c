/* Binary search in a sorted array.  */

#include "../workload.h"

enum
{
  COUNT = 20000
};

/*@ requires n >= 1 && \valid_read (a + (0 .. n - 1));
    ensures -1 <= \result < n;
    ensures \result >= 0 ==> a[\result] == key; */
static int
search (const int *a, int n, int key)
{
  int low = 0, high = n - 1;
  //@ loop invariant 0 <= low && high < n;
  while (low <= high)
    {
      int middle = low + (high - low) / 2;
      if (a[middle] == key)
        return middle;
      if (a[middle] < key)
        low = middle + 1;
      else
        high = middle - 1;
    }
  return -1;
}

static unsigned
one_round (void)
{
  int *a = rising_numbers (COUNT);
  unsigned sum = 0;
  for (int i = 0; i < COUNT; i++)
    sum += search (a, COUNT, (int)(next_random () % (4 * COUNT)));
  free (a);
  return sum;
}

int
main (int argc, char **argv)
{
  return run_rounds (argc, argv, one_round);
}
