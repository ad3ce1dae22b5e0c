/* A node is freed without being unlinked. */

#include "support/list.h"

int
main (void)
{
  struct node *list = any_list (), *before = NULL, *n = list;
  while (n && n->value != unknown ())
    before = n, n = n->next;
  if (n)
    {
      if (!before)
        list = n->next;
      else if (!BAD)
        before->next = n->next;
      free (n); /* { dg-shape leak } */
    }
  for (n = list; n; n = n->next)
    n->value = 0; /* { dg-shape use-after-free } */
  free_list (list);
}
