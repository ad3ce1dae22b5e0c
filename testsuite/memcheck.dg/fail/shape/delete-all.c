/* Every node is freed before its link is read. */

#include "support/list.h"

int
main (void)
{
  for (struct node *n = any_list (), *rest; n; n = rest)
    {
      if (BAD)
        free (n);     /* { dg-shape leak } */
      rest = n->next; /* { dg-shape use-after-free } */
      if (!BAD)
        free (n);
    }
}
