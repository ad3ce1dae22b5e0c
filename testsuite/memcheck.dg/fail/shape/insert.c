/* An insertion in the middle drops the rest of the list. */

#include "support/list.h"

int
main (void)
{
  struct node *list = new_node (any_list ()), *n = list;
  while (n->next && n->next->value < unknown ())
    n = n->next;
  n->next = new_node (BAD ? NULL : n->next); /* { dg-shape leak } */
  free_list (list);
}
