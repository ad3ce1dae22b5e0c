/* The state of ranges, a granule at a time.  A whole granule can always be
   read, since it lies within one page.  A null chunk is a direct local.  */

#include <string.h>

#include "masks.h"
#include "reach.h"
#include "slab.h"

#define STATE_FLAGS \
  (MC_CHUNK_MAY_BE_UNSET | MC_CHUNK_EXPOSED | MC_CHUNK_FOREIGN)

/* Up to here a loop fills faster than a call of memset.  */
#define MAX_INLINE_FILL 128

/* A block this large may lie where another chunk, or a stack, left its bits,
   which its flags do not tell.  */
#define MIN_INHERITED_SIZE 4096

/* From here on, the C library's wider vectors repay the cost of a call.  */
#define MIN_SEARCHED_SIZE 64

/* A copy carries this many partly set bytes.  The rest become set.  */
#define MAX_COPIED_PARTIALS 32

static inline uintptr_t
granule_of (uintptr_t address)
{
  return MC_ALIGN_DOWN (address, MC_GRANULE);
}

/* The mask of GRANULE's bytes that lie in [START, END), which meets it.  */
static inline unsigned
bytes_within (uintptr_t granule, uintptr_t start, uintptr_t end)
{
  unsigned mask = MC_GRANULE_MASK;
  if (end - granule < MC_GRANULE)
    mask = (1u << (end - granule)) - 1;
  return start > granule ? mask & ~0u << (start - granule) : mask;
}

/* Those of them that hold MC_FILL.  */
static inline unsigned
filled_within (uintptr_t granule, uintptr_t start, uintptr_t end)
{
  unsigned mask = mc_filled_in_vector (granule);
  return __builtin_expect (mask != 0, 0)
             ? mask & bytes_within (granule, start, end)
             : 0;
}

/* Go on from GRANULE, up to END at most, over granules that lack MC_FILL.  */
static inline uintptr_t
skip_unfilled (uintptr_t granule, uintptr_t end)
{
  if (granule + MIN_SEARCHED_SIZE > end || mc_filled_in_vector (granule))
    return granule;
  const void *found = memchr ((const void *)granule, MC_FILL, end - granule);
  return granule_of (found ? (uintptr_t)found : end);
}

/* Clear the bits of whole granules that no other thread can be using.  Pages
   of the bitmap that hold none stay unwritten.  */
static void
clear_granules (uintptr_t start, uintptr_t end)
{
  const size_t covered = 8 * sizeof (__m128i);
  const __m128i zero = _mm_setzero_si128 ();
  for (; start + covered <= end; start += covered)
    {
      __m128i *bits = (__m128i *)mc_bitmap_granule (start);
      if (_mm_movemask_epi8 (_mm_cmpeq_epi8 (_mm_loadu_si128 (bits), zero))
          != MC_GRANULE_MASK)
        _mm_storeu_si128 (bits, zero);
    }
  for (; start < end; start += MC_GRANULE)
    if (*mc_bitmap_granule (start))
      *mc_bitmap_granule (start) = 0;
}

/* Forget what earlier blocks left in the slot of CHUNK.  */
static void
clear_history (struct mc_chunk *chunk)
{
  size_t size = chunk->kind == MC_CHUNK_STACK
                    ? (size_t)1 << chunk->size_class
                    : mc_slot_size (chunk->size_class);
  if (size > MC_MAX_FILL)
    size = MC_MAX_FILL;
  clear_granules (chunk->start, chunk->start + size);
  if (chunk->flags & MC_CHUNK_PARTIAL
      || (size >= MIN_INHERITED_SIZE && mc_partial_in_direct))
    mc_partial_remove (chunk->start, size);
  chunk->flags &= ~MC_CHUNK_HISTORY;
}

MC_OUT_OF_LINE void
fill_in_general (struct mc_chunk *chunk, size_t size)
{
  if (chunk->flags & MC_CHUNK_HISTORY || size >= MIN_INHERITED_SIZE)
    clear_history (chunk);
  if (size > MC_MAX_FILL)
    size = MC_MAX_FILL;
  mc_space_will_fill (chunk->start, size);
  memset ((void *)chunk->start, MC_FILL, size);
}

void
mc_unset_fresh (struct mc_chunk *chunk, bool track)
{
  uint8_t flags = chunk->flags & ~STATE_FLAGS;
  if (!track || !mc_options.uninit)
    {
      chunk->flags = flags;
      return;
    }
  chunk->flags = flags | MC_CHUNK_MAY_BE_UNSET;

  uintptr_t start = chunk->start;
  size_t size = (uintptr_t)chunk->read_end - start;
  if (flags & MC_CHUNK_HISTORY || size > MAX_INLINE_FILL)
    fill_in_general (chunk, size);
  else
    for (size_t offset = 0; offset < size; offset += MC_GRANULE)
      *(volatile __m128i *)(start + offset) = mc_fill_vector ();
}

void
mc_unset_mark_set (struct mc_chunk *chunk, uintptr_t start, size_t size)
{
  size_t tracked = mc_tracked_size (chunk, start, size);
  if (!tracked)
    return;
  if (chunk && start == chunk->start && size == mc_chunk_size (chunk)
      && size <= MC_MAX_LATE_TRACKING && size > MAX_INLINE_FILL)
    {
      __atomic_fetch_and (&chunk->flags, ~MC_CHUNK_MAY_BE_UNSET,
                          __ATOMIC_RELAXED);
      return;
    }

  uintptr_t end = start + tracked;
  for (uintptr_t at = granule_of (start); (at = skip_unfilled (at, end)) < end;
       at += MC_GRANULE)
    {
      unsigned filled = filled_within (at, start, end);
      if (filled)
        mc_bitmap_change (chunk, at, filled, 0);
    }
  mc_partial_forget (chunk, start, tracked);
}

void
mc_unset_mark_unset (struct mc_chunk *chunk, uintptr_t start, size_t size)
{
  if (!size || !(mc_is_tracked (chunk) || mc_start_tracking (chunk)))
    return;
  size = mc_tracked_size (chunk, start, size);
  if (!size)
    return;

  memset ((void *)start, MC_FILL, size);
  uintptr_t end = start + size;
  for (uintptr_t at = granule_of (start); at < end; at += MC_GRANULE)
    mc_bitmap_change (chunk, at, 0, bytes_within (at, start, end));
  mc_partial_forget (chunk, start, size);
}

/* Make ready for unset bits to go from one chunk to the other.  False if they
   are set after all, or become so.  */
static bool
can_carry (struct mc_chunk *to_chunk, const struct mc_chunk *from_chunk)
{
  return !mc_reach_by_hook ((struct mc_chunk *)from_chunk)
         && (mc_is_tracked (to_chunk) || mc_start_tracking (to_chunk));
}

/* The bitmap's part of a copy whose source is tracked throughout.  */
static void
copy_bits (struct mc_chunk *to_chunk, uintptr_t to,
           const struct mc_chunk *from_chunk, uintptr_t from, size_t size)
{
  uintptr_t end = to + size;
  uintptr_t first = granule_of (to), last = granule_of (end - 1);
  /* As in memmove, no bit is changed before it has been read.  */
  bool is_backward = to - from < size;
  intptr_t step = is_backward ? -MC_GRANULE : MC_GRANULE;
  uintptr_t stop = (is_backward ? first : last) + step;
  bool is_carrying = false;

  for (uintptr_t at = is_backward ? last : first; at != stop; at += step)
    {
      if (!is_backward)
        at = skip_unfilled (at, last);
      unsigned filled = filled_within (at, to, end);
      if (!filled)
        continue;
      unsigned unset = filled & ~mc_bitmap_get (at - to + from);
      if (unset && !is_carrying)
        {
          is_carrying = can_carry (to_chunk, from_chunk);
          if (!is_carrying)
            {
              mc_unset_mark_set (to_chunk, to, size);
              return;
            }
        }
      if (mc_is_tracked (to_chunk))
        mc_bitmap_change (to_chunk, at, filled & ~unset, unset);
    }
}

/* The side table's part.  It goes first, while the source's bits still tell
   which of its entries count.  */
static __attribute__ ((noinline)) void
copy_partials (struct mc_chunk *to_chunk, uintptr_t to,
               const struct mc_chunk *from_chunk, uintptr_t from, size_t size)
{
  const uint8_t *contents = (const uint8_t *)to;
  size_t offsets[MAX_COPIED_PARTIALS];
  uint8_t unset_bits[MAX_COPIED_PARTIALS];
  unsigned count = 0;

  uintptr_t end = from + size;
  for (uintptr_t at = from;
       count < MAX_COPIED_PARTIALS && (at = mc_partial_next (at, end)) < end;
       at++)
    {
      uint8_t content = contents[at - from];
      offsets[count] = at - from;
      unset_bits[count] = mc_partial_get (at, content);
      if (unset_bits[count] && (content != MC_FILL || mc_bitmap_get (at) & 1))
        count++;
    }

  mc_partial_remove (to, size);
  if (count && can_carry (to_chunk, from_chunk))
    for (unsigned i = 0; i < count; i++)
      mc_partial_put (to_chunk, to + offsets[i], contents[offsets[i]],
                      unset_bits[i]);
}

void
mc_unset_copy (struct mc_chunk *to_chunk, uintptr_t to,
               const struct mc_chunk *from_chunk, uintptr_t from, size_t size)
{
  size_t tracked = mc_tracked_size (from_chunk, from, size);
  if (tracked)
    {
      if (mc_may_be_partial (from_chunk, from, tracked)
          || mc_may_be_partial (to_chunk, to, tracked))
        copy_partials (to_chunk, to, from_chunk, from, tracked);
      copy_bits (to_chunk, to, from_chunk, from, tracked);
    }
  if (tracked < size)
    mc_unset_mark_set (to_chunk, to + tracked, size - tracked);
}

size_t
mc_unset_find (const struct mc_chunk *chunk, uintptr_t start, size_t size)
{
  size_t tracked = mc_tracked_size (chunk, start, size);
  if (!tracked)
    return size;

  uintptr_t end = start + tracked;
  for (uintptr_t at = granule_of (start); (at = skip_unfilled (at, end)) < end;
       at += MC_GRANULE)
    {
      unsigned filled = filled_within (at, start, end);
      unsigned unset = filled ? filled & ~*mc_bitmap_granule (at) : 0;
      if (unset)
        return at + __builtin_ctz (unset) - start;
    }
  return size;
}
