/* The program knows its list's length, which a summary forgets.  That is no
   ground for a warning.  */
/* { dg-shape proved|unknown {} * } */

#include "../../fail/shape/support/list.h"

int
main (void)
{
  struct node *list = NULL;
  unsigned long length = 0;
  for (; unknown (); length++)
    list = new_node (list);
  for (; length > 0; length--)
    {
      struct node *rest = list->next;
      free (list);
      list = rest;
    }
}
