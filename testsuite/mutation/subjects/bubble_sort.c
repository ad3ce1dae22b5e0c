/*@ requires n >= 0 && \valid (a + (0 .. n - 1));
    assigns a[0 .. n - 1];
    ensures sorted (a, 0, n);
    ensures \forall integer i; 0 <= i < n ==> \let value = a[i];
      count (a, n, value) == \old (count (a, n, value));
*/
void
bubble_sort (int *a, int n)
{
  /*@ loop invariant 0 <= done <= n && sorted (a, n - done, n);
      loop variant n - done;
  */
  for (int done = 0; done < n - 1; done++)
    {
      /*@ loop invariant 0 <= i < n - done;
          loop invariant \forall integer k; 0 <= k < i ==> a[k] <= a[i];
          loop variant n - i;
      */
      for (int i = 0; i < n - done - 1; i++)
        if (a[i] > a[i + 1])
          {
            int larger = a[i];
            a[i] = a[i + 1];
            a[i + 1] = larger;
          }
    }
}
