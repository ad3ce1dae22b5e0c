/* The frames of a library's call that has returned are gone for good.  */
/* { dg-modes interpret } */
/* { dg-options "--Ibacktrack" } */
/* { dg-input "0 1  1 2" } */
/* { dg-stderr "going back to a state across a call from a library" } */
/* { dg-status 69 } */

#include <stdio.h>
#include <stdlib.h>

static int
ask (const void *left, const void *right)
{
  int order;
  return scanf ("%d", &order) == 1 && left != right ? order : 0;
}

int
main (void)
{
  char pair[] = "ab";
  qsort (pair, 2, 1, ask);
  return ask (pair, pair);
}
