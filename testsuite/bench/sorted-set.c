/* Keys enter and leave a sorted list in any order, for ever.  There are 2^KEYS
   lists, wherever their nodes lie, and KEYS moves from each.  */

#include <assert.h>
#include <memcheck.h>
#include <stdlib.h>

#ifndef KEYS
#define KEYS 18
#endif

struct node
{
  int key;
  struct node *next;
};

static void
toggle (struct node **link, int key)
{
  while (*link && (*link)->key < key)
    link = &(*link)->next;
  struct node *found = *link;
  if (found && found->key == key)
    {
      *link = found->next;
      free (found);
      return;
    }
  *link = malloc (sizeof **link);
  **link = (struct node){ key, found };
  assert (!found || key < found->key);
}

int
main (void)
{
  struct node *set = NULL;
  for (;;)
    toggle (&set, memcheck_choose (KEYS));
}
