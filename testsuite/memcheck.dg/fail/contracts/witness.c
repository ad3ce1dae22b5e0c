/* A report names the indices that break a quantifier.  */

int
main (void)
{
  int grid[3][4] = { 0 };
  grid[1][2] = 7 * BAD;
  /* { dg-report "contract" {'clear'.*i = 1.*j = 2.*grid\[i\]\[j\] = 7} .+1 } */
  /*@ assert clear: \forall integer i, j;
        0 <= i < 3 && 0 <= j < 4 ==> grid[i][j] == 0; */
}
