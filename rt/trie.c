/* The Patricia trie of spans.  */

#pragma GCC target("general-regs-only")

#include "trie.h"

#include "space.h"

#define POOL_SIZE ((size_t)4 << 30)
#define LEAF 64
#define MAX_DEPTH 64

/* Nodes are only ever reused as nodes, and a child is always a node or null,
   so a reader that races with a writer goes astray but does not fault.  */
struct mc_trie_node
{
  /* In a branch only LAST counts: all keys below agree with it above BIT.  */
  struct mc_span span;
  struct mc_trie_node *children[2];
  /* The bit of the key that chooses the child, or LEAF.  */
  unsigned bit;
};

static struct mc_region pool;
static struct mc_trie_node *spares;
static size_t spare_count;

void
mc_trie_start (void)
{
  mc_region_reserve (&pool, POOL_SIZE, "the trie of large blocks");
}

static void
give_node (struct mc_trie_node *node)
{
  node->children[0] = spares;
  spares = node;
  spare_count++;
}

static struct mc_trie_node *
take_node (void)
{
  struct mc_trie_node *node = spares;
  spares = node->children[0];
  spare_count--;
  return node;
}

bool
mc_trie_prepare (unsigned count)
{
  while (spare_count < 2 * (size_t)count)
    {
      struct mc_trie_node *node = mc_region_take (
          &pool, sizeof *node, _Alignof(struct mc_trie_node));
      if (!node)
        return false;
      give_node (node);
    }
  return true;
}

/* Whether NODE is a branch under which KEY belongs.  */
static bool
leads_to (const struct mc_trie_node *node, uintptr_t key)
{
  unsigned bit = __atomic_load_n (&node->bit, __ATOMIC_RELAXED);
  return bit != LEAF && (node->span.last ^ key) >> bit <= 1;
}

static unsigned
side_of (const struct mc_trie_node *node, uintptr_t key)
{
  return key >> node->bit % LEAF & 1;
}

static struct mc_trie_node *
follow (struct mc_trie_node *const *link)
{
  return __atomic_load_n (link, __ATOMIC_RELAXED);
}

struct mc_span *
mc_trie_ceiling (const struct mc_trie *trie, uintptr_t granule)
{
  struct mc_trie_node *node = follow (&trie->root), *greater = NULL;
  for (int depth = 0; node && leads_to (node, granule); depth++)
    {
      if (depth == MAX_DEPTH)
        return NULL;
      unsigned side = side_of (node, granule);
      if (side == 0)
        greater = follow (&node->children[1]);
      node = follow (&node->children[side]);
    }

  /* The keys under NODE all lie on one side of GRANULE.  */
  if (node && node->span.last < granule)
    node = greater;
  for (int depth = 0; node && depth <= MAX_DEPTH; depth++)
    {
      if (node->bit == LEAF)
        return &node->span;
      node = follow (&node->children[0]);
    }
  return NULL;
}

void
mc_trie_insert (struct mc_trie *trie, const struct mc_span *span)
{
  uintptr_t key = span->last;
  struct mc_trie_node *leaf = take_node (), **link = &trie->root;
  leaf->span = *span;
  leaf->bit = LEAF;
  if (!*link)
    {
      *link = leaf;
      return;
    }

  while (leads_to (*link, key))
    link = &(*link)->children[side_of (*link, key)];
  struct mc_trie_node *branch = take_node ();
  branch->span.last = key;
  branch->bit = 63 - __builtin_clzl ((*link)->span.last ^ key);
  branch->children[side_of (branch, key)] = leaf;
  branch->children[!side_of (branch, key)] = *link;
  *link = branch;
}

void
mc_trie_remove (struct mc_trie *trie, uintptr_t last)
{
  struct mc_trie_node **link = &trie->root, **parent_link = NULL;
  while ((*link)->bit != LEAF)
    {
      parent_link = link;
      link = &(*link)->children[side_of (*link, last)];
    }
  struct mc_trie_node *leaf = *link;
  if (parent_link)
    {
      struct mc_trie_node *parent = *parent_link;
      *parent_link = parent->children[!side_of (parent, last)];
      give_node (parent);
    }
  else
    trie->root = NULL;
  give_node (leaf);
}

void
mc_trie_carve (struct mc_trie *trie, uintptr_t first, uintptr_t last)
{
  for (struct mc_span *span; (span = mc_trie_within (trie, first, last));)
    {
      struct mc_span below = { span->first, first - 1, span->id, span->count };
      if (span->last > last)
        span->first = last + 1;
      else
        mc_trie_remove (trie, span->last);
      if (below.first < first && mc_trie_prepare (1))
        mc_trie_insert (trie, &below);
    }
}
