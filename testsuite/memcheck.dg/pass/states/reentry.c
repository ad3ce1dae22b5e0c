/* States are equal whatever the order in which their blocks were allocated.
   The set goes {} {1} {1,2} {1,2,3} {2,3} {3} {1,3} {1,2,3}.  */
/* { dg-modes interpret } */
/* { dg-options "--Istate-reentry-check --Iself-check" } */
/* { dg-input "1 2 3 1 2 1 2 5 6" } */
/* { dg-output "^1231212<state re-entered>\n$" } */

#include <stdio.h>
#include <stdlib.h>

struct node
{
  int key;
  struct node *next;
};

static void
toggle (struct node **link, int key)
{
  while (*link && (*link)->key < key)
    link = &(*link)->next;
  struct node *found = *link;
  if (found && found->key == key)
    {
      *link = found->next;
      free (found);
      return;
    }
  *link = malloc (sizeof **link);
  (*link)->key = key;
  (*link)->next = found;
}

int
main (void)
{
  static struct node *set;
  for (int key = 0; scanf ("%d", &key) == 1; key = 0)
    {
      printf ("%d", key);
      toggle (&set, key);
    }
}
