/* The last element of each row fits, and the very first does not.  */
/* { dg-levels "-O0 -O2 -O3" } */

int cells[80];

static __attribute__ ((noinline)) int
total (void)
{
  int sum = 0;
  for (int row = 0; row < 6; row++)
    for (int j = 0, i = row * 15; j < 3; j++, i++)
      sum += cells[i - BAD]; /* { dg-report "out-of-bounds" } */
  return sum;
}

int
main (void)
{
  return total ();
}
