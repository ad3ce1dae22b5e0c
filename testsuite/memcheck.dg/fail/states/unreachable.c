/* A lost block is announced at the next input, once, and the run goes on.  */
/* { dg-modes interpret } */
/* { dg-options "--Ibacktrack --Iself-check" } */
/* { dg-input "0 1  0 2  0 3  2 4  0 5  0 6" } */
/* { dg-output "^1 <unreachable area detected>\n2 3 4 5 6 $" } */

#include <stdio.h>
#include <stdlib.h>

static void
echo (void)
{
  int value;
  scanf ("%d", &value);
  printf ("%d ", value);
}

int
main (void)
{
  char *block = malloc (8); /* { dg-report "leak" } */
  echo ();
  block = NULL;
  echo ();
  echo ();
  echo ();
  return block != NULL;
}
