/* The heap graph of real memory, with a node for each chunk that it meets.

       struct mc_mirror mirror;
       mc_mirror_start (&mirror, true);
       struct mc_node *node = &mc_mirror_node (&mirror, chunk)->node;
       mc_graph_root (&mirror.graph, node, 1, 0);
       mc_hash hash = mc_mirror_update (&mirror);

   Memory has no types, so a pointer is any 8 bytes that point into a block or
   at its end.  One to the heap may also lie at any offset, or be aligned and
   have a tag in its high 16 bits.  An unset byte hashes as unset, whatever its
   value.  Running out of memory is fatal.  */

#ifndef MEMCHECK_MIRROR_H
#define MEMCHECK_MIRROR_H

#include "masks.h"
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

/* The lines [FIRST, END) of NODE, which is live, have changed or will.  */
static inline void
mc_mirror_touch (struct mc_mirror *mirror, struct mc_mirror_node *node,
                 size_t first, size_t end)
{
  first -= first > 0;
  end += end < node->node.line_count;
  if (end - first == node->node.line_count)
    mc_graph_touch_all (&mirror->graph, &node->node);
  else
    for (size_t index = first; index < end; index++)
      mc_graph_touch (&mirror->graph, &node->node, index);
}

/* Whether CHUNK has a whole line at START, and no bit of that is set.  */
static inline bool
mc_line_is_unset (const struct mc_chunk *chunk, uintptr_t start)
{
  if (mc_tracked_size (chunk, start, MC_LINE) < MC_LINE
      || chunk->flags & MC_SLOT_PAGED)
    return false;
  const __m128i *bytes = (const __m128i *)start;
  __m128i fill = mc_fill_vector ();
  __m128i other = (bytes[0] ^ fill) | (bytes[1] ^ fill) | (bytes[2] ^ fill)
                  | (bytes[3] ^ fill);
  return _mm_movemask_epi8 (_mm_cmpeq_epi8 (other, _mm_setzero_si128 ()))
             == MC_GRANULE_MASK
         && !(chunk->flags & MC_CHUNK_MARKED && mc_bitmap_word (start));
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
