/* The least key is taken from a tree until none is left.  */

#include "support/tree.h"

int
main (void)
{
  struct tree *root = NULL;
  while (any ())
    root = insert (root, any ());
  while (root)
    {
      struct tree **link = &root;
      while ((*link)->left)
        link = &(*link)->left;
      struct tree *least = *link;
      *link = BAD ? NULL : least->right;
      free (least); /* { dg-shape leak } */
    }
}
