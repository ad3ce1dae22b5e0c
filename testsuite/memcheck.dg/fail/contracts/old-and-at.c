/* A postcondition compares an array with its state on entry.  */

#include <stdio.h>

/* { dg-report "contract" "postcondition of 'reverse'" .+2 } */
/*@ requires \valid(a + (0 .. n - 1));
  @ ensures \forall integer i; 0 <= i < n ==> a[i] == \old(a[n - 1 - i]);
  @*/
void
reverse (int *a, int n)
{
  for (n--; n > BAD; a++, n -= 2)
    {
      int kept = *a;
      *a = a[n], a[n] = kept;
    }
}

int
main (void)
{
  int a[4] = { 1, 2, 3, 4 }, calls = 0;
before:
  reverse (a, 4), calls++;
  //@ assert calls == \at(calls, before) + 1;
  printf ("%d\n", a[0]);
}
