/* The state of a short range, as masks that fit one register.

   Most copies and stores leave the bitmap as it should be, and these tell so
   without a loop or a call.  Bytes that were just stored at P need no record
   if there is no bit in

       mc_filled_bytes (p, size) & ~mc_set_bytes (chunk, p)

   and none of them was partly set.  */

#ifndef MEMCHECK_MASKS_H
#define MEMCHECK_MASKS_H

#include <emmintrin.h>

#include "bitmap.h"

/* What one unaligned word of the bitmap is sure to cover.  */
#define MC_MAX_SHORT 56

MC_INLINE bool
mc_is_short (size_t size)
{
  return size - 1 < MC_MAX_SHORT;
}

MC_INLINE __m128i
mc_fill_vector (void)
{
  return _mm_set1_epi8 ((char)MC_FILL);
}

/* The mask of the 16 bytes at ADDRESS that hold MC_FILL.  */
MC_INLINE uint64_t
mc_filled_in_vector (uintptr_t address)
{
  return (unsigned)_mm_movemask_epi8 (_mm_cmpeq_epi8 (
      _mm_loadu_si128 ((const __m128i *)address), mc_fill_vector ()));
}

/* The same for a short range.  Reads no page that the range does not meet.  */
MC_INLINE uint64_t
mc_filled_bytes (uintptr_t address, size_t size)
{
  size_t last = size - MC_GRANULE;
  if (size == MC_GRANULE)
    return mc_filled_in_vector (address);
  if (size < MC_GRANULE)
    return MC_LIKELY (address % MC_PAGE <= MC_PAGE - MC_GRANULE)
               ? mc_filled_in_vector (address) & ((1u << size) - 1)
               : mc_filled_in_vector (address + last) >> -last;

  uint64_t mask = mc_filled_in_vector (address)
                  | mc_filled_in_vector (address + last) << last;
  if (size > 2 * MC_GRANULE)
    mask |= mc_filled_in_vector (address + MC_GRANULE) << MC_GRANULE;
  if (size > 3 * MC_GRANULE)
    mask |= mc_filled_in_vector (address + 2 * MC_GRANULE) << 2 * MC_GRANULE;
  return mask;
}

/* The bits of the short range at ADDRESS, and arbitrary ones above them.  */
MC_INLINE uint64_t
mc_bitmap_word (uintptr_t address)
{
  uint64_t bits;
  __builtin_memcpy (&bits, mc_bitmap + address / 8, sizeof bits);
  return bits >> address % 8;
}

/* The bytes from ADDRESS on that are set even if they hold MC_FILL.  Misses
   those that mc_tracked_size cuts off.  */
MC_INLINE uint64_t
mc_set_bytes (const struct mc_chunk *chunk, uintptr_t address)
{
  return !chunk || chunk->flags & MC_CHUNK_MAY_BE_UNSET
             ? mc_bitmap_word (address)
             : UINT64_MAX;
}

/* Whether all of a short range is plainly set.  */
MC_INLINE bool
mc_is_plainly_set (const struct mc_chunk *chunk, uintptr_t address,
                   size_t size)
{
  if (chunk && !(chunk->flags & MC_CHUNK_MAY_BE_UNSET))
    return true;
  uint64_t filled = mc_filled_bytes (address, size);
  return !(filled && filled & ~mc_bitmap_word (address))
         && !mc_may_be_partial (chunk, address, size);
}

/* mc_chunk_unless_direct for memory that can be accessed.  Fails if the map
   does not hold the chunk.  */
MC_INLINE bool
mc_peek_chunk (uintptr_t address, bool is_direct, struct mc_chunk **chunk)
{
  *chunk = NULL;
  if (is_direct)
    return true;
  mc_chunk_id id = mc_map[address >> MC_GRANULE_BITS];
  *chunk = mc_chunk_of_id (id);
  if (!*chunk)
    __builtin_unreachable ();
  return MC_LIKELY (id != 0);
}

#endif
