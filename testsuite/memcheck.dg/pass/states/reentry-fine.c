/* An endless loop ends, once it has been through all its states.  */
/* { dg-modes interpret } */
/* { dg-options "--Istate-reentry-check-fine --Iself-check" } */
/* { dg-output "^012340?<state re-entered>\n$" } */

#include <stdio.h>
#include <stdlib.h>

int
main (void)
{
  for (int i = 0; i < 5; i = (i + 1) % 5)
    {
      int *block = malloc (sizeof *block);
      *block = i;
      printf ("%d", *block);
      free (block);
    }
}
