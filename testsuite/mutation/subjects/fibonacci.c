/*@ requires n >= 2 && \valid (a + (0 .. n - 1));
    assigns a[0 .. n - 1];
    ensures \initialized (a + (0 .. n - 1));
    ensures \forall integer i; 0 <= i < n ==> a[i] == fib (i);
*/
void
fibonacci (int *a, int n)
{
  a[0] = 0;
  a[1] = 1;
  /*@ loop invariant 2 <= i <= n;
      loop invariant a[i - 1] == fib (i - 1);
      loop variant n - i;
  */
  for (int i = 2; i < n; i++)
    a[i] = a[i - 1] + a[i - 2];
}
