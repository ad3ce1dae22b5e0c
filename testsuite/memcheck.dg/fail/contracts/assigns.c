/* A function writes outside what its contract lets it assign.  */

#include <stdio.h>

int total, calls;
/* { dg-report "contract" "assigns clause of 'add'" .+1 } */
//@ assigns total;
void
add (int amount)
{
  int doubled = 2 * amount;
  total += doubled;
  if (BAD)
    calls++;
}

int
main (void)
{
  add (2);
  printf ("%d\n", total);
}
