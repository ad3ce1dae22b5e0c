/* A merge of two lists assumes that the second is the longer. */

#include "support/list.h"

int
main (void)
{
  struct node *a = any_list (), *b = any_list (), *merged = NULL, **tail = &merged;
  while (a && (BAD || b))
    {
      if (a->value < b->value) /* { dg-shape null-dereference } */
        *tail = a, a = a->next;
      else
        *tail = b, b = b->next;
      tail = &(*tail)->next;
    }
  *tail = a ? a : b;
  free_list (merged);
}
