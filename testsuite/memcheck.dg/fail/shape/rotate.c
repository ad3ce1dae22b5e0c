/* The first node moves to the end, and keeps its old link. */

#include "support/list.h"

int
main (void)
{
  struct node *list = new_node (new_node (any_list ())), *first = list, *last = list;
  while (last->next)
    last = last->next;
  list = first->next, last->next = first;
  if (!BAD)
    first->next = NULL;
  while (list)
    {
      struct node *rest = list->next; /* { dg-shape use-after-free } */
      free (list);
      list = rest;
    }
}
