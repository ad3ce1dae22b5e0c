/* A new node's link is never set. */

#include "support/list.h"

int
main (void)
{
  struct node *last = malloc (sizeof *last), *list = last;
  if (!last)
    abort ();
  if (!BAD)
    last->next = NULL;
  while (unknown ())
    list = new_node (list);
  for (struct node *n = list; n; n = n->next) /* { dg-shape uninitialized } */
    n->value = 0;
  free_list (list);
}
