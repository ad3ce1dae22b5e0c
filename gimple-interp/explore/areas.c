/* Writes, and the beginnings and ends of areas.  */

#include "areas.h"

#include <limits.h>

#include "expose.h"
#include "heap.h"
#include "masks.h"
#include "vm/areas.h"
#include "vm/library.h"
#include "vm/memory.h"
#include "vm/table.h"

/* The subject of a line's record is its address, and above that its granules
   and its area's TRACKING flags.  Before that come its bytes and its part of
   the bitmap.  A run of unset lines has only its size there.  */
#define GRANULES_SHIFT 48
#define FLAGS_SHIFT 56
#define TRACKING (MC_CHUNK_MAY_BE_UNSET | MC_CHUNK_EXPOSED)
#define GRANULE_WORDS (MC_GRANULE / sizeof (uint64_t))

/* The lines that this epoch has seen are an open hash table.  An entry is a
   line's address plus the epoch, so a new epoch empties the table.  */
#define EPOCH_STEP (UINT64_C (1) << MC_ADDRESS_BITS)
#define FIRST_SEEN_BITS 10

/* Writes that go on from line to line are met with up to so many at once.  */
#define MAX_LINES_AHEAD 64

static struct
{
  uint64_t *entries;
  unsigned shift;
  uint64_t epoch;
  size_t count;
} seen;

static MC_ARRAY (struct mc_chunk *) young;
/* By mc_chunk_index: 1 plus the index in YOUNG, or 0.  */
static MC_ARRAY (uint32_t) young_places;

/* The areas that a library is about to get, as a list and by their index.  */
static MC_ARRAY (struct mc_chunk *) lent;
static MC_ARRAY (bool) is_lent;

static inline size_t
seen_capacity (void)
{
  return (size_t)1 << (64 - seen.shift);
}

/* Where KEY is in the table, or would go.  */
static inline uint64_t *
seek (uint64_t key)
{
  size_t i = key * MC_HASH_MULTIPLIER >> seen.shift;
  while (seen.entries[i] >= seen.epoch && seen.entries[i] != key)
    i = (i + 1) & (seen_capacity () - 1);
  return &seen.entries[i];
}

static void
resize_seen (unsigned bits)
{
  uint64_t *old = seen.entries;
  size_t capacity = old ? seen_capacity () : 0;
  seen.entries = vm_allocate ((size_t)1 << bits, sizeof *old);
  seen.shift = 64 - bits;
  for (size_t i = 0; i < capacity; i++)
    if (old[i] >= seen.epoch)
      *seek (old[i]) = old[i];
}

/* False if this epoch has seen ADDRESS before.  */
static inline bool
see (uintptr_t address)
{
  uint64_t *entry = seek (address + seen.epoch);
  if (*entry >= seen.epoch)
    return false;
  *entry = address + seen.epoch;
  if (++seen.count > seen_capacity () / 2)
    resize_seen (64 - seen.shift + 1);
  return true;
}

static inline void
next_epoch (void)
{
  vm_unobserved.size = 0;
  young.count = 0;
  if (!seen.count)
    return;
  seen.count = 0;
  seen.epoch += EPOCH_STEP;
  if (!seen.epoch)
    {
      memset (seen.entries, 0, seen_capacity () * sizeof *seen.entries);
      seen.epoch = EPOCH_STEP;
    }
}

static inline bool
is_young (const struct mc_chunk *area)
{
  size_t index = mc_chunk_index (area);
  return index < young_places.capacity && young_places.items[index];
}

/* The variables that the program can write are the roots of lowest rank.  */
static void
add_global (const struct mc_chunk *area, void *data)
{
  (void)data;
  if (explore_is_in_state (area) && !mc_mirror_find (&explore_mirror, area))
    mc_graph_root (
        &explore_mirror.graph,
        &mc_mirror_add (&explore_mirror, (struct mc_chunk *)area)->node,
        mc_hash_mix (0, 0, area->start), 0);
}

/* AREA has begun or ended.  */
static inline void
tell_graph (struct mc_chunk *area)
{
  struct mc_mirror_node *node = mc_mirror_find (&explore_mirror, area);
  if (!node && mc_chunk_is_live (area))
    mc_mirror_add (&explore_mirror, area);
  else if (node && (node->node.in || mc_chunk_is_live (area)))
    mc_mirror_renew (&explore_mirror, node);
  else if (node)
    mc_mirror_remove (&explore_mirror, node);
}

MC_OUT_OF_LINE void
record_partial (uintptr_t start, uintptr_t end)
{
  for (uintptr_t at = start; (at = mc_partial_next (at, end)) < end; at++)
    {
      uint64_t bits = mc_partial_get (at, *(const uint8_t *)at);
      if (bits)
        *explore_record (1, bits << FLAGS_SHIFT, EXPLORE_PARTIAL) = at;
    }
}

static inline void
record_unset_line (uint64_t subject)
{
  const struct mc_journal *journal = &explore_journal;
  uint64_t *end = journal->words.items + journal->words.count;
  if (!mc_journal_is_at_mark (journal) && explore_kind (end) == EXPLORE_UNSET
      && explore_subject (end) + end[-2] == subject)
    end[-2] += MC_LINE;
  else
    *explore_record (1, subject, EXPLORE_UNSET) = MC_LINE;
}

static inline void
record_line (const struct mc_chunk *area, uintptr_t start)
{
  uint64_t subject = start | (uint64_t)(area->flags & TRACKING) << FLAGS_SHIFT;
  if (mc_line_is_unset (area, start))
    {
      record_unset_line (subject);
      return;
    }

  size_t rest = (uintptr_t)area->read_end - start;
  size_t size = rest < MC_LINE ? rest : MC_LINE;
  size_t granules = (size + MC_GRANULE - 1) / MC_GRANULE;
  if (mc_may_be_partial (area, start, size))
    record_partial (start, start + size);
  uint64_t *record
      = explore_record (granules * GRANULE_WORDS + 1,
                        subject | granules << GRANULES_SHIFT, EXPLORE_LINE);
#pragma GCC unroll 4
  for (size_t i = 0; i < MC_LINE / MC_GRANULE; i++)
    if (i < granules)
      _mm_storeu_si128 ((__m128i *)record + i, ((const __m128i *)start)[i]);
  record[granules * GRANULE_WORDS]
      = area->flags & MC_CHUNK_MARKED ? mc_bitmap_word (start) : 0;
}

static inline size_t
granules_of (uint64_t subject)
{
  return subject >> GRANULES_SHIFT & 7;
}

static inline uint64_t *
start_of_record (uint64_t *end)
{
  switch (explore_kind (end))
    {
    case EXPLORE_LINE:
      return end - 2 - granules_of (end[-1]) * GRANULE_WORDS;
    case EXPLORE_UNSET:
    case EXPLORE_PARTIAL:
      return end - 2;
    default:
      return end - 1;
    }
}

/* The flags hold for all of the area.  That is right since tracking stops only
   when all of it is written, and starts with every byte set.  */
static inline struct mc_chunk *
begin_undo (uint64_t subject, size_t size)
{
  uintptr_t start = subject % EPOCH_STEP;
  struct mc_chunk *area = mc_chunk_find (start);
  size_t first = (start - area->start) / MC_LINE;
  area->flags = (area->flags & ~TRACKING) | subject >> FLAGS_SHIFT;
  mc_partial_forget (area, start, size);
  mc_mirror_touch (&explore_mirror, mc_mirror_find (&explore_mirror, area),
                   first, first + mc_line_count (size));
  return area;
}

static inline void
undo_line (uint64_t subject, const uint64_t *record)
{
  uintptr_t start = subject % EPOCH_STEP;
  size_t granules = granules_of (subject);
  struct mc_chunk *area = begin_undo (subject, granules * MC_GRANULE);
  uint64_t bitmap = record[granules * GRANULE_WORDS];
  for (size_t i = 0; i < granules; i++, bitmap >>= MC_GRANULE)
    {
      ((volatile __m128i *)start)[i]
          = _mm_loadu_si128 ((const __m128i *)record + i);
      mc_granule_bits *bits = mc_bitmap_granule (start) + i;
      if (mc_is_tracked (area) && area->flags & MC_CHUNK_MARKED)
        *bits = (uint16_t)bitmap;
    }
}

static void
undo_unset (uint64_t subject, size_t size)
{
  uintptr_t start = subject % EPOCH_STEP;
  if (begin_undo (subject, size)->flags & MC_CHUNK_MARKED)
    memset (mc_bitmap_granule (start), 0, size / CHAR_BIT);
  memset ((void *)start, MC_FILL, size);
}

static void
observe (struct mc_chunk *area, uintptr_t address, size_t size, bool is_write)
{
  if (!is_write || !size || !explore_is_in_state (area))
    return;
  if (is_young (area))
    {
      vm_unobserved = (struct vm_range){ area->start, mc_chunk_size (area) };
      return;
    }

  size_t count = mc_line_count (mc_chunk_size (area));
  size_t first = (address - area->start) / MC_LINE;
  size_t end = mc_line_count (address + size - area->start);
  if (address - vm_unobserved.start - vm_unobserved.size <= MC_OVERHANG)
    {
      size_t ahead = 4 * mc_line_count (vm_unobserved.size);
      end += ahead < MAX_LINES_AHEAD ? ahead : MAX_LINES_AHEAD;
      end = end < count ? end : count;
    }

  bool is_new = false;
  for (size_t index = first; index < end; index++)
    if (see (area->start + index * MC_LINE))
      {
        is_new = true;
        if (explore_is_recording ())
          record_line (area, area->start + index * MC_LINE);
      }
  if (is_new && area->kind == MC_CHUNK_STATIC)
    add_global (area, NULL);
  if (is_new)
    mc_mirror_touch (&explore_mirror, mc_mirror_find (&explore_mirror, area),
                     first, end);
  vm_unobserved
      = (struct vm_range){ area->start + first * MC_LINE,
                           end < count
                               ? (end - first) * MC_LINE - MC_OVERHANG
                               : mc_chunk_size (area) - first * MC_LINE };
}

static void
add_lent (uintptr_t word)
{
  struct mc_chunk *area = mc_expose_owner (word);
  if (!explore_is_in_state (area))
    return;
  size_t index = mc_chunk_index (area);
  EXPLORE_RESERVE (is_lent, index + 1);
  if (is_lent.items[index])
    return;
  is_lent.items[index] = true;
  EXPLORE_RESERVE (lent, lent.count + 1);
  lent.items[lent.count++] = area;
}

/* A library of which nothing is known may write all that WORD leads to.  */
static void
lend (uintptr_t word)
{
  add_lent (word);
  for (size_t i = 0; i < lent.count; i++)
    {
      struct mc_chunk *area = lent.items[i];
      size_t size = mc_chunk_size (area);
      observe (area, area->start, size, true);
      for (size_t k = 0; k < size / sizeof word; k++)
        add_lent (((const uintptr_t *)area->start)[k]);
    }
  while (lent.count)
    is_lent.items[mc_chunk_index (lent.items[--lent.count])] = false;
}

static void
begin_area (struct mc_chunk *area)
{
  size_t index = mc_chunk_index (area);
  EXPLORE_RESERVE (young_places, index + 1);
  EXPLORE_RESERVE (young, young.count + 1);
  young.items[young.count++] = area;
  young_places.items[index] = young.count;
}

static bool
end_area (struct mc_chunk *area)
{
  tell_graph (area);
  if (is_young (area))
    {
      uint32_t *place = &young_places.items[mc_chunk_index (area)];
      struct mc_chunk *last = young.items[--young.count];
      young.items[*place - 1] = last;
      young_places.items[mc_chunk_index (last)] = *place;
      *place = 0;
      return false;
    }
  if (explore_is_recording ())
    explore_record (0, (uintptr_t)area, EXPLORE_ENDED);
  return explore_is_recording ();
}

void
explore_areas_start (void)
{
  static const struct mc_life_observer lives = { begin_area, end_area };
  seen.epoch = EPOCH_STEP;
  resize_seen (FIRST_SEEN_BITS);
  mc_life_observer = &lives;
  vm_lending_observer = lend;
  vm_observer = observe;
  vm_unobserved.size = 0;
  vm_settings.observed = true;
}

void
explore_areas_keep (void)
{
  static bool has_globals;
  if (!has_globals)
    vm_visit_statics (add_global, NULL);
  has_globals = true;

  for (size_t i = 0; i < young.count; i++)
    {
      young_places.items[mc_chunk_index (young.items[i])] = 0;
      tell_graph (young.items[i]);
      if (explore_is_recording ())
        explore_record (0, (uintptr_t)young.items[i], EXPLORE_BEGUN);
    }
  next_epoch ();
}

static inline void
unmake (struct mc_chunk *area)
{
  if (area->kind == MC_CHUNK_HEAP)
    mc_heap_unmake (area);
  else
    vm_area_unmake (area);
  tell_graph (area);
}

void
explore_areas_unmake (void)
{
  for (size_t i = young.count; i-- > 0;)
    {
      young_places.items[mc_chunk_index (young.items[i])] = 0;
      unmake (young.items[i]);
    }
  next_epoch ();
}

uint64_t *
explore_areas_undo (uint64_t *end)
{
  uint64_t *record = start_of_record (end);
  struct mc_chunk *area = (struct mc_chunk *)explore_subject (end);
  switch (explore_kind (end))
    {
    case EXPLORE_LINE:
      undo_line (explore_subject (end), record);
      break;
    case EXPLORE_UNSET:
      undo_unset (explore_subject (end), *record);
      break;
    case EXPLORE_PARTIAL:
      mc_partial_put (mc_chunk_find (*record), *record,
                      *(const uint8_t *)*record, end[-1] >> FLAGS_SHIFT);
      break;
    case EXPLORE_BEGUN:
      unmake (area);
      break;
    default:
      if (area->kind == MC_CHUNK_HEAP)
        area->write_end = area->read_end = ~area->read_end;
      else
        vm_area_revive (area);
      tell_graph (area);
    }
  return record;
}

uint64_t *
explore_areas_discard (uint64_t *end)
{
  struct mc_chunk *area = (struct mc_chunk *)explore_subject (end);
  if (explore_kind (end) == EXPLORE_ENDED)
    (area->kind == MC_CHUNK_HEAP ? mc_heap_release : vm_area_release) (area);
  return start_of_record (end);
}

uint64_t *
explore_areas_scan (struct mc_scan *scan, uint64_t *end)
{
  const struct mc_chunk *area = (struct mc_chunk *)explore_subject (end);
  uint64_t *record = start_of_record (end);
  if (explore_kind (end) == EXPLORE_ENDED)
    mc_scan_mapped (scan, area->start, mc_chunk_end (area));
  else if (explore_kind (end) == EXPLORE_LINE)
    mc_scan_readable (scan, (uintptr_t)record, (uintptr_t)(end - 2));
  return record;
}
