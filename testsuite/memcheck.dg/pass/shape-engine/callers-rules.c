/* What a caller may well have promised is not held against a function.  */

#include <stdlib.h>

struct node
{
  int key;
  struct node *next;
  struct node *prev;
};

int
second_key (const struct node *list)
{
  return list->next->key; /* { dg-shape "unknown" "may be null" } */
}

void
clear (struct node *node)
{
  node->next = NULL; /* { dg-shape "unknown" "may be the last" } */
}

int
by_mode (int mode)
{
  int result;
  if (mode == 1)
    result = 2;
  return result; /* { dg-shape "unknown" "only its callers" } */
}

void
drop_next (struct node *node) /* { dg-shape "proved" "unaliased" } */
{
  struct node *next = node->next;
  if (!next)
    return;
  next->prev->next = next->next;
  if (next->next)
    next->next->prev = node;
  free (next);
}

int
compare_keys (const struct node *a, const struct node *b)
{
  if (a == b) /* { dg-shape "unknown" "aliases" } */
    return a->key;
  return 0;
}
