/* An insertion sort with a predicate, a loop invariant and a variant.  */

#include <stdio.h>

//@ predicate sorted(int *a, integer n) = \forall integer i; 0 < i < n ==> a[i - 1] <= a[i];

//@ ensures sorted(a, n);
void
sort (int *a, int n)
{
  /* { dg-report "contract" "loop invariant failed: sorted" .+2 } */
  /*@ loop invariant 1 <= i <= n;
    @ loop invariant sorted(a, i);
    @ loop variant n - i;
    @*/
  for (int i = 1; i < n; i++)
    {
      int value = a[i], j = i;
      for (; j > BAD && a[j - 1] > value; j--)
        a[j] = a[j - 1];
      a[j] = value;
    }
}

int
main (void)
{
  int a[] = { 5, 9, 2, 7, 1 };
  sort (a, 5);
  printf ("%d\n", a[0]);
}
