/* { dg-modes "interpret" } */

int
main (void)
{
  volatile __int128 divisor = !BAD;
  return 5 / divisor - 5; /* { dg-report "arithmetic" "by zero" } */
}
