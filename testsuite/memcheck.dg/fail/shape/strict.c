/* With strict, even comparing a dangling pointer is a fault.  */
/* { dg-options "-fplugin-arg-memcheck-strict" } */

#include "support/list.h"

int
main (void)
{
  struct node *first = new_node (any_list ());
  struct node *rest = first->next;
  if (BAD)
    free (first);
  if (first == rest) /* { dg-shape use-after-free } */
    return 1;
  if (!BAD)
    free (first);
  free_list (rest);
}
