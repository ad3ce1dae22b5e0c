/* The head of a ring is a global, and items go while it is walked.  */

#include "support/link.h"

struct item
{
  long key;
  struct link link;
};

static struct link items = { &items, &items };

int
main (void)
{
  while (any ())
    {
      struct item *item = allocate (sizeof *item);
      item->key = any ();
      link_before (any () ? &items : items.next, &item->link);
    }
  for (struct link *at = items.prev; at != &items;)
    {
      struct item *item = OWNER (at, struct item, link);
      struct link *before = at->prev;
      if (item->key % 2)
        {
          link_remove (at);
          free (item);
        }
      at = BAD ? at->prev : before; /* { dg-shape use-after-free } */
    }
}
