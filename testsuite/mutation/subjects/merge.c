/*@ requires m >= 0 && \valid_read (a + (0 .. m - 1)) && sorted (a, 0, m);
    requires n >= 0 && \valid_read (b + (0 .. n - 1)) && sorted (b, 0, n);
    requires \valid (out + (0 .. m + n - 1));
    requires \separated (out + (0 .. m + n - 1), a + (0 .. m - 1));
    requires \separated (out + (0 .. m + n - 1), b + (0 .. n - 1));
    assigns out[0 .. m + n - 1];
    ensures \initialized (out + (0 .. m + n - 1)) && sorted (out, 0, m + n);
    ensures \forall integer i; 0 <= i < m + n ==> count (out, m + n, out[i])
      == count (a, m, out[i]) + count (b, n, out[i]);
*/
void
merge (int *out, int *a, int m, int *b, int n)
{
  int i = 0, j = 0, *next = out;
  /*@ loop invariant 0 <= i <= m && 0 <= j <= n && next == out + i + j;
      loop variant m + n - i - j;
  */
  while (i < m && j < n)
    if (a[i] <= b[j])
      *next++ = a[i++];
    else
      *next++ = b[j++];
  /*@ loop invariant 0 <= i <= m;
      loop variant m - i;
  */
  for (; i < m; i++)
    out[i + j] = a[i];
  /*@ loop invariant 0 <= j <= n;
      loop variant n - j;
  */
  for (; j < n; j++)
    out[i + j] = b[j];
}
