/* An in-place reversal does two steps in the wrong order. */

#include "support/list.h"

int
main (void)
{
  struct node *list = any_list (), *done = NULL;
  while (list)
    {
      struct node *rest = list->next;
      if (BAD)
        done = list; /* { dg-shape leak } */
      list->next = done;
      done = list, list = rest;
    }
  while (done)
    {
      struct node *rest = BAD ? NULL : done->next;
      free (done);
      done = rest;
    }
}
