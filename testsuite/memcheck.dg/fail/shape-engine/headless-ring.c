/* A doubly linked ring has no head, and turns both ways.  */

#include "support/any.h"

struct node
{
  struct node *next;
  struct node *prev;
};

int
main (void)
{
  struct node *ring = allocate (sizeof *ring);
  ring->next = ring->prev = ring;
  while (any ())
    {
      struct node *node = allocate (sizeof *node);
      node->next = ring->next;
      node->prev = ring;
      ring->next->prev = node;
      ring->next = node;
      ring = any () ? ring->next : ring->prev;
    }
  struct node *node = BAD ? ring : ring->next;
  do
    {
      struct node *next = node->next;
      if (node != ring || BAD)
        free (node);
      node = next;
    }
  while (node != ring);
  free (ring); /* { dg-shape double-free } */
}
