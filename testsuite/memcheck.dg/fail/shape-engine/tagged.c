/* A tag says whether a node's union is a pointer.  */

#include "support/any.h"

struct node
{
  enum
  {
    NUMBER,
    BOXED
  } tag;
  union
  {
    long number;
    long *box;
  };
  struct node *next;
};

static void
release_number (struct node *node)
{
  (void)node;
}
static void
release_box (struct node *node)
{
  free (node->box);
}
static void (*const releases[]) (struct node *) = { release_number, release_box };

int
main (void)
{
  struct node *list = NULL;
  while (any ())
    {
      struct node *node = allocate (sizeof *node);
      node->tag = any () ? BOXED : NUMBER;
      if (node->tag == BOXED)
        node->box = allocate (sizeof (long));
      else
        node->number = any ();
      node->next = list;
      list = node;
    }
  while (list)
    {
      struct node *next = list->next;
      releases[BAD ? NUMBER : list->tag](list);
      free (list); /* { dg-shape leak } */
      list = next;
    }
}
