/* What was set after a saved state is unset again in it, down to the bit.  */
/* { dg-modes interpret } */
/* { dg-options "--Ibacktrack --Iself-check" } */
/* { dg-input "0 1  1 0" } */
/* { dg-output "^1 1 1 <undefined memory load>\n$" } */

#include <stdio.h>
#include <stdlib.h>

struct flags
{
  unsigned early : 1;
  unsigned late : 1;
};

int
main (void)
{
  struct flags *flags = malloc (sizeof *flags);
  int sets;
  flags->early = 1;
  scanf ("%d", &sets);
  if (sets)
    flags->late = 1;
  printf ("%d ", flags->early);
  printf ("%d ", flags->late); /* { dg-report "uninitialized" } */
  scanf ("%d", &sets);
  free (flags);
}
