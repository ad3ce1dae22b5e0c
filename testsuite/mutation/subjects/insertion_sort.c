/*@ requires n >= 0 && \valid (a + (0 .. n - 1));
    assigns a[0 .. n - 1];
    ensures sorted (a, 0, n);
    ensures \forall integer i; 0 <= i < n ==> \let value = a[i];
      count (a, n, value) == \old (count (a, n, value));
*/
void
insertion_sort (int *a, int n)
{
  /*@ loop invariant 1 <= i && (n > 0 ==> i <= n && sorted (a, 0, i));
      loop variant n - i;
  */
  for (int i = 1; i < n; i++)
    {
      int value = a[i], j = i;
      /*@ loop invariant 0 <= j <= i;
          loop invariant \forall integer k; j < k <= i ==> a[k] >= value;
          loop variant j;
      */
      while (j > 0 && a[j - 1] > value)
        {
          a[j] = a[j - 1];
          j--;
        }
      a[j] = value;
    }
}
