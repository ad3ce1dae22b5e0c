/* A logic function that never ends does not overflow the stack.  */

//@ logic integer steps (integer n) = n == 0 ? 0 : 1 + steps (n - 2);

int
main (void)
{
  int n = 2000 + BAD;
  //@ assert steps (n) == 1000;
  /* { dg-report "contract" "still recursing" .-1 } */
}
