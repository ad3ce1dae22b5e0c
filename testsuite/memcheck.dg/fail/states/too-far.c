/* { dg-modes interpret } */
/* { dg-options "--Ibacktrack" } */
/* { dg-input "0 1  2 5" } */
/* { dg-stderr "cannot go back 2 inputs, since 1 came before" } */
/* { dg-status 1 } */

#include <stdio.h>

int
main (void)
{
  for (int value; scanf ("%d", &value) == 1;)
    continue;
}
