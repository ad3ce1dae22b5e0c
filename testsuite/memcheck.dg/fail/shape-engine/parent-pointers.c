/* A tree is freed from its leaves up, by its parent pointers.  */

#include "support/any.h"

struct tree
{
  struct tree *parent;
  struct tree *left;
  struct tree *right;
};

int
main (void)
{
  struct tree *root = NULL;
  while (any ())
    {
      struct tree *parent = NULL, **link = &root;
      while (*link)
        {
          parent = *link;
          link = any () ? &parent->left : &parent->right;
        }
      *link = allocate (sizeof **link);
      **link = (struct tree){ parent, NULL, NULL };
    }
  for (struct tree *at = root; at;)
    if (at->left || at->right) /* { dg-shape use-after-free } */
      at = at->left ? at->left : at->right;
    else
      {
        struct tree *parent = at->parent;
        if (parent && parent->left == at)
          parent->left = NULL;
        else if (parent && !BAD)
          parent->right = NULL;
        free (at);
        at = parent;
      }
}
