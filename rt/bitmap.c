/* The state of scalars, for quick traps.  */

#pragma GCC target("general-regs-only")

#include "bitmap.h"

#define BYTE_LOW_BITS UINT64_C (0x0101010101010101)

MC_THREAD_LOCAL struct mc_unset_source mc_unset_source;

/* The mask of WORD's bytes that are 0.  */
static inline unsigned
zero_bytes (uint64_t word)
{
  const uint64_t low = BYTE_LOW_BITS * 0x7f;
  uint64_t high_bits = ~(((word & low) + low) | word | low);
  return high_bits * UINT64_C (0x0002040810204081) >> 56;
}

/* All the bits of the bytes in MASK.  */
static inline uint64_t
bits_of_bytes (unsigned mask)
{
  /* Byte I keeps bit I of MASK, and a carry moves that to its top.  */
  uint64_t spread = mask * BYTE_LOW_BITS & UINT64_C (0x8040201008040201);
  return ((spread + BYTE_LOW_BITS * 0x7f) >> 7 & BYTE_LOW_BITS) * 0xff;
}

bool
mc_start_tracking (struct mc_chunk *chunk)
{
  const uint8_t unchecked = MC_CHUNK_EXPOSED | MC_CHUNK_FOREIGN;
  if (!chunk || !mc_options.uninit || chunk->flags & unchecked
      || !mc_chunk_is_block (chunk) || chunk->write_end < 0
      || mc_chunk_size (chunk) > MC_MAX_LATE_TRACKING)
    return false;

  /* Set every bit, and not just those of the bytes that now hold MC_FILL:
     another thread may be about to store one, and think that it needs none. */
  uintptr_t end = mc_chunk_end (chunk);
  for (uintptr_t at = chunk->start; at < end; at += MC_GRANULE)
    __atomic_store_n (mc_bitmap_granule (at), MC_GRANULE_MASK,
                      __ATOMIC_RELAXED);
  mc_partial_forget (chunk, chunk->start, end - chunk->start);

  uint8_t flags = chunk->flags;
  while (!(flags & unchecked))
    if (__atomic_compare_exchange_n (&chunk->flags, &flags,
                                     flags | MC_CHUNK_MAY_BE_UNSET
                                         | MC_CHUNK_MARKED,
                                     true, __ATOMIC_RELEASE, __ATOMIC_RELAXED))
      return true;
  return false;
}

void
mc_forget_small_slot (struct mc_chunk *chunk, size_t size)
{
  for (size_t at = 0; at < size; at += MC_GRANULE)
    __atomic_store_n (mc_bitmap_granule (chunk->start + at), 0,
                      __ATOMIC_RELAXED);
  if (chunk->flags & MC_CHUNK_PARTIAL)
    mc_partial_remove (chunk->start, size);
  chunk->flags &= ~MC_CHUNK_HISTORY;
}

uint64_t
mc_scalar_shadow (const struct mc_chunk *chunk, uintptr_t address, size_t size,
                  uint64_t value)
{
  size = mc_tracked_size (chunk, address, size);
  unsigned filled = zero_bytes (value ^ MC_FILL_WORD) & ((1u << size) - 1);
  if (!filled)
    return 0;

  unsigned unset = filled & ~mc_bitmap_get (address);
  uint64_t shadow = bits_of_bytes (unset);
  if (mc_may_be_partial (chunk, address, size))
    for (unsigned rest = filled & ~unset; rest; rest &= rest - 1)
      {
        unsigned i = __builtin_ctz (rest);
        shadow |= (uint64_t)mc_partial_get (address + i, MC_FILL) << 8 * i;
      }
  return shadow;
}

/* The mask of the SIZE bytes that SHADOW has whole.  */
static inline unsigned
unset_bytes (size_t size, uint64_t shadow)
{
  return shadow ? zero_bytes (~shadow) & ((1u << size) - 1) : 0;
}

static inline uint64_t
fill_bytes (uint64_t value, unsigned mask)
{
  uint64_t bits = bits_of_bytes (mask);
  return (value & ~bits) | (MC_FILL_WORD & bits);
}

uint64_t
mc_held_shadow (size_t size, uint64_t value, uint64_t mask)
{
  return bits_of_bytes (unset_bytes (size, mask)
                        & zero_bytes (value ^ MC_FILL_WORD));
}

uint64_t
mc_held_value (size_t size, uint64_t value, uint64_t shadow)
{
  return fill_bytes (value, unset_bytes (size, shadow));
}

uint64_t
mc_scalar_store (struct mc_chunk *chunk, uintptr_t address, size_t size,
                 uint64_t value, uint64_t shadow)
{
  unsigned unset = unset_bytes (size, shadow);
  if (!mc_is_tracked (chunk) && !(unset && mc_start_tracking (chunk)))
    return value;

  size = mc_tracked_size (chunk, address, size);
  unsigned bytes = (1u << size) - 1;
  unset &= bytes;
  unsigned set = zero_bytes (value ^ MC_FILL_WORD) & bytes & ~unset;
  unsigned shift = address % MC_GRANULE;
  mc_bitmap_change (chunk, address, (set << shift) & MC_GRANULE_MASK,
                    (unset << shift) & MC_GRANULE_MASK);
  if (shift + size > MC_GRANULE)
    mc_bitmap_change (chunk, address + MC_GRANULE, set >> (MC_GRANULE - shift),
                      unset >> (MC_GRANULE - shift));
  mc_partial_forget (chunk, address, size);
  return fill_bytes (value, unset);
}
