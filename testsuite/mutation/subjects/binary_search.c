/*@ requires n >= 0 && \valid_read (a + (0 .. n - 1)) && sorted (a, 0, n);
    assigns \nothing;
    behavior present:
      assumes \exists integer i; 0 <= i < n && a[i] == key;
      ensures 0 <= \result < n && a[\result] == key;
      ensures \result == 0 || a[\result - 1] < key;
    behavior absent:
      assumes \forall integer i; 0 <= i < n ==> a[i] != key;
      ensures \result == -1;
    complete behaviors;
    disjoint behaviors;
*/
int
binary_search (int *a, int n, int key)
{
  int low = 0, high = n;
  /*@ loop invariant 0 <= low <= high <= n;
      loop variant high - low;
  */
  while (low < high)
    {
      int middle = low + (high - low) / 2;
      if (a[middle] < key)
        low = middle + 1;
      else
        high = middle;
    }
  return low < n && a[low] == key ? low : -1;
}
