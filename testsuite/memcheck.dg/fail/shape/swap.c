/* The first two nodes change places, in a list that may have one. */

#include "support/list.h"

int
main (void)
{
  struct node *list = any_list ();
  if (list && (BAD || list->next))
    {
      struct node *second = list->next;
      list->next = second->next; /* { dg-shape null-dereference } */
      second->next = list, list = second;
    }
  free_list (list);
}
