/* Without main, each external function is an entry point.  */

#include "support/list.h"

struct node *
reverse (struct node *list) /* { dg-shape proved "unaliased" } */
{
  struct node *done = NULL;
  while (list)
    {
      struct node *rest = list->next;
      list->next = done;
      done = list;
      list = rest;
    }
  return done;
}

void
push (struct node **list) /* { dg-shape proved "unaliased" } */
{
  if (list)
    *list = new_node (*list);
}

void
destroy (struct node *list)
{
  for (; list; list = list->next) /* { dg-shape use-after-free } */
    free (list);
}

void
drop_second (struct node *list)
{
  if (list && list->next)
    list->next = list->next->next; /* { dg-shape leak } */
}
