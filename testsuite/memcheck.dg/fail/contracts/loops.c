/* Invariants and variants of each kind of loop.  A `break' checks nothing.  */
/* { dg-memcheck-options "halt=0" } */

int
main (void)
{
  int i = 100, sum = 0;
  /* { dg-report "contract" "sum = 3" .+1 } */
  /*@ loop invariant sum == \sum (0, i - 1, \lambda integer k; k);
      loop variant 5 - i; */
  for (int i = 0; i < 5; i++)
    {
      if (BAD && i == 3)
        continue;
      sum += i;
    }

  /*@ loop variant i; */ /* { dg-report "contract" "loop variant" } */
  while (i < 102 && i > 98)
    i += BAD ? 1 : -1;

  i = 0;
  /*@ loop invariant i < 3; */ /* { dg-report "contract" "i = 3" } */
  do
    if (++i == 1)
      continue;
  while (i < 3 + BAD);

  /*@ loop invariant sum == \at (sum, LoopEntry) + i; */
  for (i = 0;; i++)
    {
      sum++;
      /*@ assert sum == \at (sum, LoopCurrent) + 1; */
      if (i == 2)
        break;
    }

  /*@ loop invariant i < 0; */ /* { dg-report "contract" "i = 0" } */
  for (i = BAD - 1; i > 0; i--)
    sum++;
}
