/* A cyclic list is freed as if it had an end.  */

#include "support/list.h"

int
main (void)
{
  struct node *ring = new_node (NULL);
  ring->next = ring;
  while (unknown ())
    {
      ring->next = new_node (ring->next);
      if (unknown ())
        ring = ring->next;
    }

  struct node *n = ring->next;
  if (!BAD)
    ring->next = NULL;
  while (n)
    {
      struct node *rest = n->next; /* { dg-shape use-after-free } */
      free (n);
      n = rest;
    }
}
