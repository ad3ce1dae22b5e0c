/* Only its keyword makes a clause a `check', which lets the run go on.  */

int
main (void)
{
  int checked = 1 - BAD;
  /* { dg-report "contract" "assertion failed: checked > 0" .+1 } */
  //@ invariant checked > 0;
  //@ assert checked == 1;
}
