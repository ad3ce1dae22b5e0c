/* A recursive logic function specifies a loop.  */

#include <stdio.h>

//@ logic integer fib(integer n) = n < 2 ? n : fib(n - 1) + fib(n - 2);

/* { dg-report "contract" "fib.n. = 610" .+1 } */
//@ ensures \result == fib(n);
long
fibonacci (int n)
{
  long a = 0, b = 1;
  for (int i = BAD; i < n; i++)
    b += a, a = b - a;
  return a;
}

int
main (void)
{
  printf ("%ld\n", fibonacci (15));
}
