/* Nodes for chunks, and the reading of their lines.  */

#include "mirror.h"

#include <errno.h>
#include <sys/mman.h>

#include "expose.h"
#include "report/report.h"
#include "scan.h"

#define WORD sizeof (uint64_t)

/* A line as it is hashed.  */
struct line
{
  uint64_t index;
  uint64_t unset;
  _Alignas(MC_GRANULE) uint8_t bytes[MC_LINE];
};

static void *
resize_pages (void *data, void *block, size_t old_size, size_t new_size)
{
  (void)data;
  int saved_errno = errno;
  void *pages = NULL;
  if (!new_size)
    munmap (block, old_size);
  else if (block)
    pages = mremap (block, old_size, new_size, MREMAP_MAYMOVE);
  else
    pages = mmap (NULL, new_size, PROT_READ | PROT_WRITE,
                  MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  errno = saved_errno;
  return pages == MAP_FAILED ? NULL : pages;
}

void
mc_mirror_start (struct mc_mirror *mirror, bool follows_all)
{
  *mirror = (struct mc_mirror){ .graph = { .pool = &mirror->pool,
                                           .read = mc_mirror_read },
                                .pool = { .resize = resize_pages },
                                .follows_all = follows_all };
}

void
mc_mirror_exhausted (void)
{
  mc_fatal ("no memory to hash or save the program's state");
}

void
mc_mirror_renew (struct mc_mirror *mirror, struct mc_mirror_node *node)
{
  const struct mc_chunk *chunk = node->chunk;
  bool is_live = mc_chunk_is_live (chunk);
  size_t size = mc_chunk_size (chunk);
  node->is_leaked = false;
  /* Only a heap block can be freed, which matters to a search alone.  */
  mc_graph_reset (
      &mirror->graph, &node->node, is_live ? mc_line_count (size) : 0,
      mc_hash_mix (mirror->follows_all ? 0 : chunk->kind, size, is_live));
}

struct mc_mirror_node *
mc_mirror_add (struct mc_mirror *mirror, struct mc_chunk *chunk)
{
  size_t index = mc_chunk_index (chunk);
  struct mc_mirror_node *node = mc_pool_take (&mirror->pool, sizeof *node);
  if (!node || !MC_ARRAY_RESERVE (&mirror->pool, mirror->nodes, index + 1))
    mc_mirror_exhausted ();
  mirror->nodes.items[index] = node;
  node->chunk = chunk;
  mc_graph_add (&mirror->graph, &node->node);
  mc_mirror_renew (mirror, node);
  return node;
}

void
mc_mirror_remove (struct mc_mirror *mirror, struct mc_mirror_node *node)
{
  mirror->nodes.items[mc_chunk_index (node->chunk)] = NULL;
  mc_graph_remove (&mirror->graph, &node->node);
  mc_pool_give (&mirror->pool, node, sizeof *node);
}

/* The block that is followed at ADDRESS, or null.  */
static inline struct mc_chunk *
block_at (const struct mc_mirror *mirror, uintptr_t address)
{
  /* Numbers that look like pointers would each fault in a page of the map. */
  if (mc_arena_is_vacant (address))
    return NULL;
  struct mc_chunk *chunk = mc_expose_owner (address);
  return mc_chunk_is_block (chunk)
                 && address - chunk->start <= mc_chunk_size (chunk)
                 && (mirror->follows_all || !(chunk->flags & MC_CHUNK_FOREIGN))
             ? chunk
             : NULL;
}

bool
mc_mirror_follow (struct mc_mirror *mirror, uint64_t offset, uint64_t word)
{
  struct mc_chunk *chunk = block_at (mirror, word << 16 >> 16);
  if (chunk)
    mc_graph_link (&mirror->graph, offset,
                   &mc_mirror_node (mirror, chunk)->node, word - chunk->start);
  return chunk != NULL;
}

/* A line with the granules beside it, and zeros where its block is not.  */
struct window
{
  _Alignas(MC_GRANULE) uint8_t bytes[MC_LINE + 2 * MC_GRANULE];
};

static inline void
load_window (struct window *window, const struct mc_chunk *chunk,
             size_t offset, size_t rest)
{
  size_t first = offset ? 0 : MC_GRANULE;
  size_t end
      = rest < MC_LINE + MC_GRANULE ? MC_GRANULE + rest : sizeof *window;
  uintptr_t base = chunk->start + offset - MC_GRANULE;
  memset (window->bytes, 0, MC_GRANULE);
  if (MC_UNLIKELY (chunk->kind == MC_CHUNK_HEAP
                   && chunk->flags & MC_SLOT_PAGED))
    {
      /* It may have guard pages.  */
      memset (window, 0, sizeof *window);
      for (size_t i = first; i < end; i += MC_GRANULE)
        mc_read_safely (window->bytes + i, base + i, MC_GRANULE);
    }
  else
    for (size_t i = first; i < end; i += MC_GRANULE)
      *(volatile __m128i *)(window->bytes + i) = *(const __m128i *)(base + i);
  if (end % MC_GRANULE)
    {
      const __m128i steps = _mm_setr_epi8 (0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10,
                                           11, 12, 13, 14, 15);
      *(__m128i *)(window->bytes + MC_ALIGN_DOWN (end, MC_GRANULE))
          &= _mm_cmplt_epi8 (steps, _mm_set1_epi8 ((char)(end % MC_GRANULE)));
    }
}

static inline uint64_t
word_at (const uint8_t *bytes)
{
  uint64_t word;
  memcpy (&word, bytes, sizeof word);
  return word;
}

/* The mask of the first END bytes of WINDOW where a pointer to the arena can
   start without being aligned: its high bytes are the arena's, 0 and 0.  */
static inline unsigned __int128
find_packed (const struct window *window, size_t end)
{
  const unsigned top = 5;
  __m128i least = _mm_set1_epi8 ((char)(mc_arena >> 8 * top));
  __m128i span = _mm_set1_epi8 (MC_ARENA_SIZE >> 8 * top);
  unsigned __int128 mask = 0;
  for (size_t i = 0; i < end; i += MC_GRANULE)
    {
      __m128i excess
          = _mm_sub_epi8 (*(const __m128i *)(window->bytes + i), least);
      unsigned found = _mm_movemask_epi8 (
          _mm_cmpeq_epi8 (_mm_min_epu8 (excess, span), excess));
      for (found &= ~(0x0101u << top); MC_UNLIKELY (found); found &= found - 1)
        {
          size_t at = i + __builtin_ctz (found) - top;
          if (at < end && at + WORD <= end
              && word_at (window->bytes + at) - mc_arena < MC_ARENA_SIZE)
            mask |= (unsigned __int128)1 << at;
        }
    }
  return mask;
}

/* Link the pointers that start in LINE, and blank all that meet it.  WINDOW
   holds END bytes.  */
static inline void
link_pointers (struct mc_mirror *mirror, struct line *line,
               const struct window *window, size_t end)
{
  unsigned __int128 packed = find_packed (window, end);
  uint64_t starts = packed >> MC_GRANULE;
  size_t count = end - MC_GRANULE < MC_LINE ? end - MC_GRANULE : MC_LINE;
  starts |= UINT64_C (0x0101010101010101) & mc_low_bits (count & -WORD);

  for (size_t at = MC_GRANULE - MC_OVERHANG;
       (uint16_t)packed && at < MC_GRANULE; at++)
    if (packed >> at & 1 && block_at (mirror, word_at (window->bytes + at)))
      {
        memset (line->bytes, 0, at + WORD - MC_GRANULE);
        line->unset &= ~mc_low_bits (at + WORD - MC_GRANULE);
      }
  for (; starts; starts &= starts - 1)
    {
      size_t at = __builtin_ctzll (starts);
      if (!mc_mirror_link (mirror, line->index * MC_LINE + at,
                           word_at (window->bytes + MC_GRANULE + at)))
        continue;
      /* Unchecked code may have stored it, and a byte of it be the fill.  */
      line->unset &= ~(UINT64_C (0xff) << at);
      if (at + WORD <= MC_LINE)
        memset (line->bytes + at, 0, WORD);
      else
        memset (line->bytes + at, 0, MC_LINE - at);
    }
}

/* What bit-fields have left unset in the SIZE bytes at START.  */
MC_OUT_OF_LINE mc_hash
hash_partial (const struct mc_chunk *chunk, uintptr_t start, size_t size)
{
  mc_hash hash = 0;
  for (uintptr_t at = start, end = start + size;
       (at = mc_partial_next (at, end)) < end; at++)
    {
      uint8_t bits = mc_partial_get (at, *(const uint8_t *)at);
      if (bits)
        hash += mc_hash_mix (0, at - chunk->start, bits);
    }
  return hash;
}

MC_OUT_OF_LINE mc_hash
read_line (struct mc_mirror *mirror, const struct mc_chunk *chunk,
           size_t index)
{
  size_t offset = index * MC_LINE, rest = mc_chunk_size (chunk) - offset;
  size_t count = rest < MC_LINE ? rest : MC_LINE;
  uintptr_t start = chunk->start + offset;
  struct window window;
  load_window (&window, chunk, offset, rest);

  struct line line;
  line.index = index;
  line.unset = 0;
  bool is_tracked = mc_tracked_size (chunk, start, count);
  for (size_t i = 0; i < count; i += MC_GRANULE)
    {
      const uint8_t *granule = window.bytes + MC_GRANULE + i;
      *(__m128i *)(line.bytes + i) = *(const __m128i *)granule;
      uint64_t filled = mc_filled_in_vector ((uintptr_t)granule);
      if (filled && is_tracked && chunk->flags & MC_CHUNK_MARKED)
        filled &= ~*mc_bitmap_granule (start + i);
      line.unset |= is_tracked ? filled << i : 0;
    }
  link_pointers (
      mirror, &line, &window,
      MC_GRANULE
          + (rest < MC_LINE + MC_OVERHANG ? rest : MC_LINE + MC_OVERHANG));

  mc_hash hash = is_tracked && mc_may_be_partial (chunk, start, count)
                     ? hash_partial (chunk, start, count)
                     : 0;
  /* A line of zeros has the hash 0, so that it costs the graph no memory.  */
  uint64_t any = 0;
  size_t size = MC_ALIGN_UP (count, MC_GRANULE);
  for (size_t i = 0; i < size; i += WORD)
    any |= word_at (line.bytes + i);
  if (any)
    hash += size == MC_GRANULE
                ? mc_hash_mix ((mc_hash)line.unset << 64 | index,
                               word_at (line.bytes),
                               word_at (line.bytes + WORD))
                : mc_hash_bytes (&line, offsetof (struct line, bytes) + size);
  return hash;
}

mc_hash
mc_mirror_read (struct mc_graph *graph, struct mc_node *node, size_t index)
{
  const struct mc_chunk *chunk = ((struct mc_mirror_node *)node)->chunk;
  if (mc_line_is_unset (chunk, chunk->start + index * MC_LINE))
    return mc_hash_mix (-(mc_hash)1, index, 0);
  return read_line (MC_OWNER (graph, struct mc_mirror, graph), chunk, index);
}

/* ROOT is the only one, so all else is lost with it.  */
static void
remove_all (struct mc_mirror *mirror, struct mc_node *root)
{
  mc_graph_remove (&mirror->graph, root);
  mc_mirror_update (mirror);
  for (struct mc_node *node; (node = mc_graph_take_lost (&mirror->graph));)
    mc_mirror_remove (mirror, (struct mc_mirror_node *)node);
}

struct native_heap
{
  struct mc_mirror mirror;
  struct mc_node root;
  uintptr_t pointer;
};

static mc_hash
read_native (struct mc_graph *graph, struct mc_node *node, size_t index)
{
  struct native_heap *heap
      = MC_OWNER (graph, struct native_heap, mirror.graph);
  if (node != &heap->root)
    return mc_mirror_read (graph, node, index);
  return mc_mirror_link (&heap->mirror, 0, heap->pointer)
             ? 0
             : mc_hash_mix (0, heap->pointer, 0);
}

mc_hash
mc_heap_hash (uintptr_t root)
{
  struct native_heap heap = { .pointer = root };
  struct mc_mirror *mirror = &heap.mirror;
  mc_mirror_start (mirror, true);
  mirror->graph.read = read_native;
  mc_graph_add (&mirror->graph, &heap.root);
  mc_graph_reset (&mirror->graph, &heap.root, 1, 0);
  mc_graph_root (&mirror->graph, &heap.root, 1, 0);
  mc_hash hash = mc_mirror_update (mirror);

  remove_all (mirror, &heap.root);
  MC_ARRAY_FINISH (&mirror->pool, mirror->nodes);
  mc_graph_finish (&mirror->graph);
  mc_pool_finish (&mirror->pool);
  return hash;
}
