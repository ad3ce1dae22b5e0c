/* A function of another file need not say that it never returns.  */
/* { dg-shape unknown {} * } */

#include <error.h>

#include "../../fail/shape/support/list.h"

void die (const char *message);

int
main (void)
{
  struct node *list = any_list ();
  if (!list)
    die ("no node");
  if (!list->next)
    error (1, 0, "only one node");
  list->next->value = 0;
  free_list (list);
}
