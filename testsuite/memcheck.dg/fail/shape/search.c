/* A search tests the list instead of its cursor. */

#include "support/list.h"

int
main (void)
{
  struct node *list = any_list ();
  for (struct node *n = list; BAD ? list : n; n = n->next)
    if (n->value == unknown ()) /* { dg-shape null-dereference } */
      break;
  free_list (list);
}
