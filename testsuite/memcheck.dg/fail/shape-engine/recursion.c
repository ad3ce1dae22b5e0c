/* A tree is built, measured and freed by recursion.  */

#include "support/tree.h"

static int
size (const struct tree *tree)
{
  return tree ? size (tree->left) + 1 + size (tree->right) : 0;
}

static void
destroy (struct tree *tree)
{
  if (!tree)
    return;
  destroy (tree->left);
  if (!BAD)
    destroy (tree->right);
  free (tree); /* { dg-shape leak } */
}

int
main (void)
{
  struct tree *root = NULL;
  while (any ())
    root = insert (root, any ());
  int count = size (root);
  destroy (root);
  return count;
}
