/* A block stays freed for as long as a saved state points to it.  */
/* { dg-modes interpret } */
/* { dg-options "--Ibacktrack" } */
/* { dg-input "0 0  1 1" } */
/* { dg-output "^<freed area access>\n$" } */

#include <stdio.h>
#include <stdlib.h>

static int *stale, *others[50000];

int
main (void)
{
  int uses;
  free (stale = calloc (1, sizeof *stale));
  scanf ("%d", &uses);
  if (!uses)
    stale = NULL;
  for (int i = 0; i < 50000; i++)
    {
      others[i] = calloc (1, sizeof (int));
      free (calloc (1, sizeof (int)));
    }
  if (uses)
    return *stale; /* { dg-report "use-after-free" } */
  scanf ("%d", &uses);
}
