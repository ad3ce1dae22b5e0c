/* Nodes are removed through a pointer to their link, which then moves on even
   if the list has ended.  */

#include "support/list.h"

int
main (void)
{
  struct node *list = any_list ();
  struct node **link = &list;
  while (*link) /* { dg-shape null-dereference } */
    {
      struct node *n = *link;
      if (unknown ())
        {
          *link = n->next;
          free (n);
          if (!BAD)
            continue;
        }
      link = &(*link)->next;
    }
  free_list (list);
}
