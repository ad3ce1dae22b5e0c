/* Small heap blocks: a search tree and a merge-sorted list, built and freed.
 */
#include <stdio.h>
#include <stdlib.h>

#include "../workload.h"

struct node
{
  unsigned key;
  struct node *left, *right;
};

static struct node *
new_node (struct node *right)
{
  struct node *node = malloc (sizeof *node);
  node->key = next_random ();
  node->left = NULL;
  node->right = right;
  return node;
}

static void
insert (struct node **link, struct node *node)
{
  while (*link)
    link = node->key < (*link)->key ? &(*link)->left : &(*link)->right;
  *link = node;
}

static unsigned
release (struct node *node)
{
  unsigned sum = 0;
  while (node)
    {
      struct node *right = node->right;
      sum = sum * 31 + release (node->left) + node->key;
      free (node);
      node = right;
    }
  return sum;
}

static struct node *
merge_sort (struct node *list, int length)
{
  if (length == 1)
    {
      list->right = NULL;
      return list;
    }
  struct node *middle = list, *merged, **tail = &merged;
  for (int i = 0; i < length / 2; i++)
    middle = middle->right;
  struct node *b = merge_sort (middle, length - length / 2),
              *a = merge_sort (list, length / 2);
  while (a && b)
    {
      struct node **least = a->key <= b->key ? &a : &b;
      *tail = *least;
      tail = &(*least)->right;
      *least = *tail;
    }
  *tail = a ? a : b;
  return merged;
}

int
main (int argc, char **argv)
{
  enum
  {
    NODES = 12000
  };
  unsigned sum = 0;
  for (int round = rounds_of (argc, argv); round > 0; round--)
    {
      struct node *tree = NULL, *list = NULL;
      for (int i = 0; i < NODES; i++)
        {
          insert (&tree, new_node (NULL));
          list = new_node (list);
        }
      sum += release (tree) ^ release (merge_sort (list, NODES));
    }
  printf ("%u\n", sum);
  return 0;
}
