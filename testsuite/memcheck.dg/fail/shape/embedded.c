/* Items are linked through a member, in a ring whose head is on the stack.
   The link is freed instead of its item.  */

#include <stddef.h>

#include "support/list.h"

struct link
{
  struct link *next, *prev;
};

struct item
{
  long key;
  struct link link;
};

static void
append (struct link *head, struct link *added)
{
  added->next = head;
  added->prev = head->prev;
  head->prev->next = added;
  head->prev = added;
}

static void
detach (struct link *gone)
{
  gone->prev->next = gone->next;
  gone->next->prev = gone->prev;
}

static struct item *
item_of (struct link *link)
{
  return (struct item *)((char *)link - offsetof (struct item, link));
}

int
main (void)
{
  struct link head = { &head, &head };
  while (unknown ())
    {
      struct item *added = allocate (sizeof *added);
      added->key = 0;
      append (&head, &added->link);
    }
  for (struct link *each = head.next; each != &head; each = each->next)
    item_of (each)->key++;

  while (head.next != &head)
    {
      struct link *first = head.next;
      detach (first);
      if (BAD)
        free (first); /* { dg-shape invalid-free } */
      else
        free (item_of (first));
    }
}
