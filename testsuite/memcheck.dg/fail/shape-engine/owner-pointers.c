/* Each node points to its list's header, and may own a name.  */

#include "support/any.h"

#include <stdio.h>
#include <string.h>

struct node
{
  struct header *owner;
  char *name;
  struct node *next;
};
struct header
{
  struct node *first;
  unsigned count;
};

int
main (void)
{
  struct header *header = calloc (1, sizeof *header);
  while (any ())
    {
      struct node *node = malloc (sizeof *node);
      node->name = any () ? strdup ("name") : NULL;
      node->owner = header;
      node->next = header->first;
      header->first = node;
      header->count++;
    }
  while (header->first)
    {
      struct node *node = header->first;
      if (BAD || node->name)
        /* { dg-shape null-dereference "" .+1 } */
        printf ("%u: %s\n", node->owner->count--, node->name);
      node->owner->first = node->next;
      free (node->name);
      free (node);
    }
  free (header);
}
