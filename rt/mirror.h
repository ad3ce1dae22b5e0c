/* The heap graph of real memory, with a node for each chunk that it meets.

       struct mc_mirror mirror;
       mc_mirror_start (&mirror, true);
       mc_graph_root (&mirror.graph, &mc_mirror_node (&mirror, chunk)->node,
   ... mc_mirror_update (&mirror);

   Memory has no types, so a pointer is any 8 bytes that point into a block or
   at its end.  One to the heap may also lie at any offset, or be aligned and
   have a tag in its high 16 bits.  An unset byte hashes as unset, whatever its
   value.  Running out of memory is fatal.  */

#ifndef MEMCHECK_MIRROR_H
#define MEMCHECK_MIRROR_H

#include "slab.h"
#include "state/graph.h"

/* A pointer that is not aligned can reach this far into the next line.  */
#define MC_OVERHANG (sizeof (void *) - 1)

struct mc_mirror_node
{
  struct mc_node node;
  struct mc_chunk *chunk;
  /* The client's.  Each new block starts without it.  */
  bool is_leaked;
};

struct mc_mirror
{
  struct mc_graph graph;
  /* Takes pages from the kernel, so what an array gains is zeroed.  */
  struct mc_pool pool;
  /* By mc_chunk_index.  */
  MC_ARRAY (struct mc_mirror_node *) nodes;
  /* Otherwise only locals and the program's own heap blocks are followed, and
     other pointers are mere numbers.  */
  bool follows_all;
};

void mc_mirror_start (struct mc_mirror *mirror, bool follows_all);

_Noreturn void mc_mirror_exhausted (void);

/* Small, and different for each chunk.  */
static inline size_t
mc_chunk_index (const struct mc_chunk *chunk)
{
  return ((uintptr_t)mc_map - (uintptr_t)chunk) / sizeof *chunk;
}

/* Null if CHUNK has no node.  */
static inline struct mc_mirror_node *
mc_mirror_find (const struct mc_mirror *mirror, const struct mc_chunk *chunk)
{
  size_t index = mc_chunk_index (chunk);
  return index < mirror->nodes.capacity ? mirror->nodes.items[index] : NULL;
}

struct mc_mirror_node *mc_mirror_add (struct mc_mirror *mirror,
                                      struct mc_chunk *chunk);
void mc_mirror_remove (struct mc_mirror *mirror, struct mc_mirror_node *node);

static inline struct mc_mirror_node *
mc_mirror_node (struct mc_mirror *mirror, struct mc_chunk *chunk)
{
  struct mc_mirror_node *node = mc_mirror_find (mirror, chunk);
  return node ? node : mc_mirror_add (mirror, chunk);
}

/* The block of NODE has begun or ended.  */
void mc_mirror_renew (struct mc_mirror *mirror, struct mc_mirror_node *node);

/* Line INDEX of NODE, which is live, has changed or will.  */
static inline void
mc_mirror_touch (struct mc_mirror *mirror, struct mc_mirror_node *node,
                 size_t index)
{
  mc_graph_touch (&mirror->graph, &node->node, index);
  if (index > 0)
    mc_graph_touch (&mirror->graph, &node->node, index - 1);
  if (index + 1 < node->node.line_count)
    mc_graph_touch (&mirror->graph, &node->node, index + 1);
}

bool mc_mirror_follow (struct mc_mirror *mirror, uint64_t offset,
                       uint64_t word);

/* For a reader of lines.  If WORD, at OFFSET, is a pointer, link it.  */
static inline bool
mc_mirror_link (struct mc_mirror *mirror, uint64_t offset, uint64_t word)
{
  uintptr_t address = word << 16 >> 16;
  return (address - mc_arena < MC_ARENA_SIZE
          || (mirror->follows_all && word == address && word >= MC_PAGE))
         && mc_mirror_follow (mirror, offset, word);
}

/* The reader of the graph at first.  */
mc_line_reader mc_mirror_read;

static inline mc_hash
mc_mirror_update (struct mc_mirror *mirror)
{
  if (!mc_graph_update (&mirror->graph))
    mc_mirror_exhausted ();
  return mirror->graph.hash;
}

/* The hash of ROOT and all that it reaches.  */
mc_hash mc_heap_hash (uintptr_t root);

#endif
