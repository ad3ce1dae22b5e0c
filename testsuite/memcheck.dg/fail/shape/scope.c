/* A list keeps a sentinel whose scope has ended.  */

#include "support/list.h"

int
main (void)
{
  struct node *list = any_list ();
  {
    struct node sentinel = { 0, list };
    struct node *last = &sentinel;
    while (last->next)
      last = last->next;
    last->next = new_node (NULL);
    list = sentinel.next;
    if (BAD)
      last->next->next = &sentinel;
  }
  for (struct node *n = list; n; n = n->next)
    n->value = 0; /* { dg-shape use-after-scope } */
  free_list (list);
}
