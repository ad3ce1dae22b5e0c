/* Keys go into a search tree whose root may still be missing. The tree is then taken apart by rotations. */

#include "support/list.h"

struct tree
{
  struct tree *left, *right;
};
int
main (void)
{
  struct tree *root = NULL;
  while (unknown ())
    {
      struct tree *parent = NULL, *leaf = calloc (1, sizeof *leaf);
      if (!leaf)
        abort ();
      int go_left = 0;
      for (struct tree *t = root; t; t = go_left ? t->left : t->right)
        parent = t, go_left = unknown ();
      if (!BAD && !parent)
        root = leaf;
      else
        *(go_left ? &parent->left : &parent->right) = leaf; /* { dg-shape null-dereference } */
    }
  while (root)
    {
      struct tree *next = root->left ? root->left : root->right;
      if (root->left)
        root->left = next->right, next->right = root;
      else
        free (root);
      root = next;
    }
}
