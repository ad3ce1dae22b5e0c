/* A sort reads a node's link after it has been moved to the other list.  */

#include "support/list.h"

int
main (void)
{
  struct node *list = any_list ();
  struct node *sorted = NULL;
  while (list)
    {
      struct node *rest = list->next;
      struct node **link = &sorted;
      while (*link && (*link)->value < list->value)
        link = &(*link)->next;
      list->next = *link;
      *link = list;
      list = BAD ? list->next : rest; /* { dg-shape leak {} * } */
    }
  free_list (sorted);
}
