/* A queue that becomes empty keeps its old tail.  */

#include "support/list.h"

static struct node *head, *tail;

static void
put (void)
{
  struct node *added = new_node (NULL);
  if (tail)
    tail->next = added; /* { dg-shape use-after-free } */
  else
    head = added;
  tail = added;
}

static void
take (void)
{
  struct node *first = head;
  head = first->next;
  if (!BAD && !head)
    tail = NULL;
  free (first);
}

int
main (void)
{
  while (unknown ())
    if (head && unknown ())
      take ();
    else
      put ();
  while (head)
    take ();
}
