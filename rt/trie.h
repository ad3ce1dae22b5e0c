/* Disjoint spans of granules, in a Patricia trie that is keyed by the last
   granule of each.  The one query gives the first span that ends at or after
   a granule, so it finds both a span's inside and the next span:

       spans [2, 5] and [9, 9]      ceiling (3) = [2, 5]
                                    ceiling (6) = [9, 9]

   All tries draw on one pool, so all writers must share one lock.  A query
   needs none to be safe, but its answer is void if a writer ran meanwhile.
   Everything here is safe for traps.  */

#ifndef MEMCHECK_TRIE_H
#define MEMCHECK_TRIE_H

#include <stdbool.h>

#include "abi.h"

struct mc_span
{
  uintptr_t first;
  uintptr_t last;
  mc_chunk_id id;
  uint32_t count;
};

struct mc_trie
{
  struct mc_trie_node *root;
};

void mc_trie_start (void);

/* Null if there is none.  A writer may change all of the span but LAST.  */
struct mc_span *mc_trie_ceiling (const struct mc_trie *trie,
                                 uintptr_t granule);

/* The first span that meets the range from FIRST to LAST, or null.  */
static inline struct mc_span *
mc_trie_within (const struct mc_trie *trie, uintptr_t first, uintptr_t last)
{
  struct mc_span *span = first <= last ? mc_trie_ceiling (trie, first) : NULL;
  return span && span->first <= last ? span : NULL;
}

/* Make sure of the memory for COUNT insertions.  */
bool mc_trie_prepare (unsigned count);

/* SPAN meets none in TRIE.  Follows mc_trie_prepare.  */
void mc_trie_insert (struct mc_trie *trie, const struct mc_span *span);

/* LAST is the end of a span in TRIE.  */
void mc_trie_remove (struct mc_trie *trie, uintptr_t last);

/* Take the range from FIRST to LAST out of all spans.  Short of memory to
   split a span, its lower part is lost.  */
void mc_trie_carve (struct mc_trie *trie, uintptr_t first, uintptr_t last);

#endif
