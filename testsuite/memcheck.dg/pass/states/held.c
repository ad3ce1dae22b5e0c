/* A block that only the C library holds is no leak, and is part of the state.  */
/* { dg-modes interpret } */
/* { dg-options "--Istate-reentry-check --Iself-check" } */
/* { dg-input "1 1 1 0 1" } */
/* { dg-output "^1233<state re-entered>\n$" } */

#include <search.h>
#include <stdio.h>
#include <stdlib.h>

static int
add (int amount)
{
  ENTRY *entry = hsearch ((ENTRY){ "count", NULL }, FIND);
  return *(int *)entry->data += amount;
}

int
main (void)
{
  hcreate (4);
  hsearch ((ENTRY){ "count", calloc (1, sizeof (int)) }, ENTER);
  for (int amount = 0; scanf ("%d", &amount) == 1; amount = 0)
    printf ("%d", add (amount));
}
