/* What a library with no rules has written is undone too.  */
/* { dg-modes interpret } */
/* { dg-options "--Ibacktrack --Iself-check" } */
/* { dg-unchecked-sources "support/add-through.c" } */
/* { dg-input "0 1  1 20  0 0" } */
/* { dg-output "^101 120 $" } */

#include <stdio.h>

void add_through (int **place, int amount);

int
main (void)
{
  int sum = 100, *place = &sum;
  for (int amount; scanf ("%d", &amount) == 1 && amount;)
    {
      add_through (&place, amount);
      printf ("%d ", sum);
    }
}
