/* What the subjects' contracts share.  */

/*@ logic integer fib (integer n) = n < 2 ? n : fib (n - 1) + fib (n - 2);

    predicate sorted (int *a, integer from, integer to)
      = \forall integer i; from < i < to ==> a[i - 1] <= a[i];

    logic integer count (int *a, integer n, integer value)
      = \numof (0, n - 1, \lambda integer k; a[k] == value);
*/
