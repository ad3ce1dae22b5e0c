/* Conservative scans: any word that points into the arena may be a pointer.
   A scan reads ranges, and hands such words to its FOUND in batches:

       mc_scan_lock ();
       struct mc_scan scan = { .found = mark };
       mc_scan_block (&scan, chunk);
       mc_scan_flush (&scan);
       mc_scan_unlock ();

   Reading skips untouched pages of large ranges, and pages that the program
   has protected.  Each chunk has a byte for a scan's marks.  */

#ifndef MEMCHECK_SCAN_H
#define MEMCHECK_SCAN_H

#include <link.h>

#include "map.h"
#include "slab.h"

struct mc_scan
{
  /* Must not read further ranges.  */
  void (*found) (struct mc_scan *scan, const uintptr_t *words, size_t count);
  /* Also find pointers that are unaligned or have a tag in their high 16
     bits, at eight times the cost.  */
  bool is_thorough;
  /* Also read pages that are swapped out, at the cost of opening a file.  */
  bool reads_swap;
  /* It is the quarantine's, and not a leak check's.  */
  bool is_for_reuse;
  /* The bytes read so far, or their equal in other costs.  */
  size_t work;
  /* The words that FOUND has yet to see.  */
  size_t pending;
};

extern MC_HIDDEN uint8_t *mc_marks;

static inline uint8_t *
mc_mark_of (mc_chunk_id id)
{
  return &mc_marks[-(intptr_t)id * MC_CHUNK_ID_SCALE
                   / sizeof (struct mc_chunk)];
}

/* The owner of a word that was found.  *LAST spares the trie when words point
   into the same large block.  It starts as MC_WILD_ID.  */
static inline mc_chunk_id
mc_scan_owner (uintptr_t word, mc_chunk_id *last)
{
  mc_chunk_id id = mc_map[word >> MC_GRANULE_BITS];
  if (__builtin_expect (id != 0, 1))
    return id;
  const struct mc_chunk *chunk = mc_chunk_of_id (*last);
  if (word < chunk->start || word > mc_chunk_end (chunk)
      || chunk->kind != MC_CHUNK_HEAP)
    *last = mc_map_peek (word);
  return *last;
}

void mc_scans_start (void);

/* One scan runs at a time.  The second waits for at most MILLISECONDS.  */
void mc_scan_lock (void);
bool mc_scan_try_lock (unsigned milliseconds);
void mc_scan_unlock (void);

void mc_scan_clear_marks (void);

/* A range that is sure to be readable.  */
void mc_scan_readable (struct mc_scan *scan, uintptr_t start, uintptr_t end);

/* A range that stays mapped, but may have protected pages.  */
void mc_scan_mapped (struct mc_scan *scan, uintptr_t start, uintptr_t end);

/* A range that another thread may unmap at any time.  */
void mc_scan_unstable (struct mc_scan *scan, uintptr_t start, uintptr_t end);

/* The same for a stack, of which only the top may be mapped.  */
void mc_scan_stack (struct mc_scan *scan, uintptr_t low, uintptr_t high);

/* The block of CHUNK, if it is live.  */
void mc_scan_block (struct mc_scan *scan, const struct mc_chunk *chunk);

/* The live locals of all threads, and the blocks of escaped pointers.  */
void mc_scan_locals (struct mc_scan *scan);

/* Hand over the pending words.  */
void mc_scan_flush (struct mc_scan *scan);

/* Whether MODULE is the runtime as a library of its own, or a guest's
   interpreter.  Its data holds stale pointers, and none that the program could
   use.  */
bool mc_module_is_runtime (const struct dl_phdr_info *module);

/* Copy up to SIZE bytes from FROM, and give their number, which is less if
   memory is unreadable.  Leaves errno alone.  */
size_t mc_read_safely (void *to, uintptr_t from, size_t size);

#endif
