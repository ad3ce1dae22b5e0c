/* Terms that are false.  pass/acsl/terms.c has their true twins.  */

/*@ predicate even (integer n) = n == 0 || odd (n - 1);
    predicate odd (integer n) = n != 0 && even (n - 1); */

int
main (void)
{
  int a[] = { 1, 2, 4, 3 }, n = 4;
  double tenth = 0.1;
  struct
  {
    int x, y;
  } p[2] = { { 1, 2 }, { 1, 3 } };

  /* { dg-report "contract" "n = 4" .+1 } */
  /*@ check 0 <= n < 4; */
  /* { dg-report "contract" "" .+1 } */
  /*@ check n > 0 ^^ n > 1; */
  /* { dg-report "contract" "" .+1 } */
  /*@ check (n --> 0) == 0; */
  /* { dg-report "contract" "tenth = 0.1" .+1 } */
  /*@ check tenth == 0.1; */
  /* { dg-report "contract" "" .+1 } */
  /*@ check \abs (-n) == \min (n, 3); */
  /* { dg-report "contract" "" .+1 } */
  /*@ check n \in {1, 2 .. 3}; */
  /* { dg-report "contract" "" .+1 } */
  /*@ check odd (n); */
  /* { dg-report "contract" "" .+1 } */
  /*@ check p[0] == p[1]; */
  /* { dg-report "contract" "" .+1 } */
  /*@ check \valid (&p[0 .. 2].y); */
  /* { dg-report "contract" "" .+1 } */
  /*@ check \separated (a + (0 .. 2), &a[2 .. 3]); */
  /* { dg-report "contract" "j = 3" .+1 } */
  /*@ check \forall int i, j; 0 <= i < j < n ==> a[i] < a[j]; */
  /* { dg-report "contract" "c = -128" .+1 } */
  /*@ check \forall signed char c; c * c < 16384; */
  /* { dg-report "contract" "" .+1 } */
  /*@ check \exists integer i; 0 <= 2 * i < n && a[i] == 4; */
  /* { dg-report "contract" "= 3" .+1 } */
  /*@ check \let m = a[n - 1]; m == n; */
  return a[0] + n + tenth + p[0].x == 0;
}
