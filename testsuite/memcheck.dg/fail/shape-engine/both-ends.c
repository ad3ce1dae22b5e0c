/* A doubly linked list is edited from both ends and in the middle.  */

#include "support/any.h"

struct node
{
  struct node *prev;
  int value;
  struct node *next;
};
struct list
{
  struct node *first;
  struct node *last;
};

static void
drop (struct list *list, struct node *node)
{
  if (node->prev)
    node->prev->next = node->next;
  else
    list->first = node->next;
  if (!node->next)
    list->last = node->prev;
  else if (!BAD)
    node->next->prev = node->prev;
  free (node);
}

int
main (void)
{
  struct list *list = allocate (sizeof *list);
  list->first = list->last = NULL;
  while (any ())
    {
      struct node *node = allocate (sizeof *node);
      *node = (struct node){ list->last, any (), NULL };
      *(list->last ? &list->last->next : &list->first) = node;
      list->last = node;
    }
  struct node *found = list->last;
  while (found && found->value != 7)
    found = found->prev;
  if (found)
    drop (list, found);
  for (struct node *node = list->last, *before; node; node = before)
    {
      before = node->prev; /* { dg-shape use-after-free } */
      free (node);
    }
  free (list);
}
