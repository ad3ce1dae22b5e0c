/* A freed block comes back with its contents, however much was allocated
   meanwhile, and so does one that realloc has moved.  */
/* { dg-modes interpret } */
/* { dg-options "--Ibacktrack --Iself-check" } */
/* { dg-input "0 1  1 2  1 3  0 0" } */
/* { dg-output "^kept,moved1 kept,moved2 kept,moved3 $" } */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int
main (void)
{
  char *kept = strdup ("kept"), *moved = strdup ("moved");
  int value;
  scanf ("%d", &value);
  moved = realloc (moved, 100);
  sprintf (moved + strlen (moved), "%d", value);
  printf ("%s,%s ", kept, moved);
  memset (kept, 'x', 4);
  free (kept);
  free (moved);
  kept = moved = NULL;
  for (int i = 0; i < 50000; i++)
    free (strdup ("other"));
  scanf ("%d", &value);
}
