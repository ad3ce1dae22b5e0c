/* A list is freed node by node, and the link is read after its node has
   gone.  */
/* { dg-like-unchecked } */

#include <stdlib.h>

struct node
{
  struct node *next;
};

int
main (void)
{
  struct node *list = calloc (1, sizeof *list), *next;
  list->next = calloc (1, sizeof *list);
  for (struct node *volatile n = list; n; n = next)
    {
      if (BAD)
        free (n);
      next = n->next; /* { dg-report "use-after-free" } */
      if (!BAD)
        free (n);
    }
}
