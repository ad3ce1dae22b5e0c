/* Search trees of any shape.  */

#include "any.h"

struct tree
{
  int key;
  struct tree *left;
  struct tree *right;
};

static inline struct tree *
insert (struct tree *tree, int key)
{
  if (!tree)
    {
      tree = allocate (sizeof *tree);
      *tree = (struct tree){ key, NULL, NULL };
    }
  else if (key < tree->key)
    tree->left = insert (tree->left, key);
  else
    tree->right = insert (tree->right, key);
  return tree;
}
