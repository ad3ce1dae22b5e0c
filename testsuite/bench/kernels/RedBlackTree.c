/* Insertion into a red-black tree that leans left.  */

#include <stdbool.h>

#include "../workload.h"

enum
{
  COUNT = 10000
};
enum side
{
  LEFT,
  RIGHT
};

struct node
{
  struct node *child[2];
  unsigned key;
  bool is_red;
};

static bool
is_red (const struct node *node)
{
  return node && node->is_red;
}

/*@ requires \valid (node) && \valid (node->child[side]);
    ensures \result == \old (node->child[side]); */
static struct node *
raise_child (struct node *node, int side)
{
  struct node *top = node->child[side];
  node->child[side] = top->child[!side];
  top->child[!side] = node;
  top->is_red = node->is_red;
  node->is_red = true;
  return top;
}

/*@ requires node == \null || \valid (node);
    ensures \valid (\result); */
static struct node *
insert (struct node *node, unsigned key)
{
  if (!node)
    {
      struct node *leaf = malloc (sizeof *leaf);
      *leaf = (struct node){ .key = key, .is_red = true };
      return leaf;
    }
  enum side side = key < node->key ? LEFT : RIGHT;
  node->child[side] = insert (node->child[side], key);
  if (is_red (node->child[RIGHT]) && !is_red (node->child[LEFT]))
    node = raise_child (node, RIGHT);
  if (is_red (node->child[LEFT]) && is_red (node->child[LEFT]->child[LEFT]))
    node = raise_child (node, LEFT);
  if (is_red (node->child[LEFT]) && is_red (node->child[RIGHT]))
    {
      node->is_red = true;
      node->child[LEFT]->is_red = node->child[RIGHT]->is_red = false;
    }
  return node;
}

static unsigned
release (struct node *node)
{
  if (!node)
    return 0;
  unsigned sum = 3 * release (node->child[LEFT]) + node->key
                 + release (node->child[RIGHT]);
  free (node);
  return sum;
}

static unsigned
one_round (void)
{
  struct node *root = NULL;
  for (int i = 0; i < COUNT; i++)
    {
      root = insert (root, next_random ());
      root->is_red = false;
    }
  return release (root);
}

int
main (int argc, char **argv)
{
  return run_rounds (argc, argv, one_round);
}
