/* The entry points that keep the state of what is no plain scalar: aggregates,
   wide values and bit-fields.  */

#include "masks.h"
#include "reach.h"

/* Aggregates in transit, for each thread.  The result has a parcel of its own,
   and arguments share the others.  Bytes past a parcel's end arrive set.  */
#define PARCELS 8
#define PARCEL_WORDS 4
#define PARCEL_BYTES (64 * PARCEL_WORDS)

struct parcel
{
  /* 0 if there is nothing to receive.  */
  size_t size;
  unsigned position;
  /* Tells the value that was sent from a later one of an unchecked sender.  */
  uint32_t checksum;
  uint64_t unset[PARCEL_WORDS];
};

static MC_THREAD_LOCAL struct parcel parcels[PARCELS];

static inline struct mc_chunk *
chunk_of (const void *address, int direct)
{
  return mc_chunk_unless_direct ((uintptr_t)address, direct);
}

/* Whether the range is short, and all set as it stands.  */
MC_INLINE bool
is_plainly_set (const void *address, size_t size, int direct)
{
  struct mc_chunk *chunk;
  return MC_LIKELY (mc_is_short (size)
                    && mc_peek_chunk ((uintptr_t)address, direct, &chunk)
                    && mc_is_plainly_set (chunk, (uintptr_t)address, size));
}

/* SHADOW was loaded from ADDRESS.  Give what of it stands.  */
static uint64_t
loaded (struct mc_chunk *chunk, const void *address, uint64_t shadow)
{
  if (!shadow || mc_reach_by_hook (chunk))
    return 0;
  mc_unset_source = (struct mc_unset_source){ .chunk = chunk,
                                              .address = (uintptr_t)address };
  return shadow;
}

/* The mask of the unset ones among SIZE <= 64 bytes.  */
static uint64_t
unset_bytes (const struct mc_chunk *chunk, const uint8_t *bytes, size_t size)
{
  size_t first = mc_unset_find (chunk, (uintptr_t)bytes, size);
  if (first == size)
    return 0;
  uint64_t mask = 0;
  size = mc_tracked_size (chunk, (uintptr_t)bytes, size);
  for (size_t i = first; i < size; i += MC_MAX_SHORT)
    {
      uintptr_t at = (uintptr_t)(bytes + i);
      mask |= (mc_filled_bytes (at, mc_min (size - i, MC_MAX_SHORT))
               & ~mc_bitmap_word (at))
              << i;
    }
  return mask;
}

/* Make the bytes in MASK unset, a run at a time.  */
static void
make_unset (struct mc_chunk *chunk, uintptr_t start, uint64_t mask)
{
  while (mask)
    {
      unsigned first = __builtin_ctzll (mask);
      uint64_t rest = mask & (mask + (UINT64_C (1) << first));
      unsigned end = 64 - __builtin_clzll (mask ^ rest);
      mc_unset_mark_unset (chunk, start + first, end - first);
      mask = rest;
    }
}

/* Fill the first and the last WIDTH of SIZE bytes.  */
MC_INLINE void
fill_ends (char *bytes, size_t size, size_t width)
{
  __builtin_memset (bytes, MC_FILL, width);
  __builtin_memset (bytes + size - width, MC_FILL, width);
}

void
__memcheck_fresh (void *address, size_t size)
{
  uintptr_t start = (uintptr_t)address;
  if (MC_UNLIKELY (size < 4 || size > MC_MAX_SHORT || !mc_options.uninit
                   || mc_bitmap_word (start) << (64 - size)
                   || mc_may_be_partial (NULL, start, size)))
    mc_unset_mark_unset (NULL, start, size);
  else if (size > 32)
    fill_ends (address, size, 32);
  else if (size >= 16)
    fill_ends (address, size, 16);
  else if (size >= 8)
    fill_ends (address, size, 8);
  else
    fill_ends (address, size, 4);
}

uint64_t
__memcheck_may_be_unset (const void *address, size_t size, int direct)
{
  uintptr_t start = (uintptr_t)address;
  struct mc_chunk *chunk = chunk_of (address, direct);
  return (chunk && !mc_access_fits (chunk, start, size, false))
         || mc_may_be_partial (chunk, start, size)
         || mc_unset_find (chunk, start, size) != size;
}

MC_OUT_OF_LINE void
mark_set (void *address, size_t size, int direct)
{
  mc_unset_mark_set (chunk_of (address, direct), (uintptr_t)address, size);
}

void
__memcheck_mark_set (void *address, size_t size, int direct)
{
  if (!is_plainly_set (address, size, direct))
    mark_set (address, size, direct);
}

/* Give a short range the state UNSET, if it is a whole local.  No other thread
   can be using that, so plain stores do.  */
MC_INLINE bool
overwrite_local (struct mc_chunk *chunk, uintptr_t start, size_t size,
                 uint64_t filled, uint64_t unset)
{
  if (!chunk || chunk->kind != MC_CHUNK_STACK || chunk->start != start
      || chunk->write_end != (intptr_t)(start + size)
      || chunk->flags & MC_CHUNK_EXPOSED || !mc_options.uninit)
    return false;
  uint64_t set = filled & ~unset;
  for (size_t at = 0; at < size; at += MC_GRANULE)
    *mc_bitmap_granule (start + at) = set >> at;
  chunk->flags |= MC_CHUNK_MAY_BE_UNSET | (set ? MC_CHUNK_MARKED : 0);
  return true;
}

/* Carry the state of a short range, if that takes no atomic change.  */
MC_INLINE bool
copy_short_state (uintptr_t to, uintptr_t from, size_t size, int direct)
{
  uint64_t filled = mc_filled_bytes (to, size);
  if (!filled && !mc_partial_is_used)
    return true;
  struct mc_chunk *chunk;
  if (!mc_peek_chunk (from, direct & 2, &chunk)
      || mc_may_be_partial (chunk, from, size))
    return false;
  uint64_t unset = filled ? filled & ~mc_set_bytes (chunk, from) : 0;
  /* The source's bits can be wrong in calling a byte unset.  */
  if (unset && chunk
      && MC_UNLIKELY ((intptr_t)(from + size) > chunk->read_end
                      || from + size - chunk->start > MC_MAX_FILL
                      || !mc_reach_is_not_by_hook (chunk)))
    return false;

  if (!mc_peek_chunk (to, direct & 1, &chunk)
      || mc_may_be_partial (chunk, to, size))
    return false;
  return !filled || unset == (filled & ~mc_set_bytes (chunk, to))
         || overwrite_local (chunk, to, size, filled, unset);
}

MC_OUT_OF_LINE void
copy_state (void *to, const void *from, size_t size, int direct)
{
  mc_unset_copy (chunk_of (to, direct & 1), (uintptr_t)to,
                 chunk_of (from, direct & 2), (uintptr_t)from, size);
}

MC_OUT_OF_LINE void
copy_state_of_any_size (void *to, const void *from, size_t size, int direct)
{
  if (!mc_is_short (size)
      || !copy_short_state ((uintptr_t)to, (uintptr_t)from, size, direct))
    copy_state (to, from, size, direct);
}

void
__memcheck_copy_state (void *to, const void *from, size_t size, int direct)
{
  /* Two words, as in a tagged value or a slice, are worth their own code.  */
  if (size != MC_GRANULE)
    copy_state_of_any_size (to, from, size, direct);
  else if (MC_UNLIKELY (!copy_short_state ((uintptr_t)to, (uintptr_t)from,
                                           MC_GRANULE, direct)))
    copy_state (to, from, size, direct);
}

uint64_t
__memcheck_load_wide (const void *address, size_t size, int direct)
{
  struct mc_chunk *chunk = chunk_of (address, direct);
  return loaded (chunk, address, unset_bytes (chunk, address, size));
}

void
__memcheck_store_wide (void *address, size_t size, int direct, uint64_t shadow)
{
  struct mc_chunk *chunk = chunk_of (address, direct);
  mc_unset_mark_set (chunk, (uintptr_t)address, size);
  make_unset (chunk, (uintptr_t)address, shadow & mc_low_bits (size));
}

/* The unset bits of a byte that is tracked.  */
static uint8_t
byte_shadow (const uint8_t *byte)
{
  if (*byte == MC_FILL && !(mc_bitmap_get ((uintptr_t)byte) & 1))
    return 0xff;
  return mc_partial_get ((uintptr_t)byte, *byte);
}

/* A field of 64 bits can meet nine bytes.  */
typedef unsigned __int128 field_bits;

static inline size_t
field_size (unsigned first, unsigned width)
{
  return (first + width + 7) / 8;
}

static inline size_t
tracked_field_size (const struct mc_chunk *chunk, const void *address,
                    unsigned first, unsigned width)
{
  return mc_tracked_size (chunk, (uintptr_t)address,
                          field_size (first, width));
}

MC_OUT_OF_LINE uint64_t
load_bits (const void *address, unsigned first, unsigned width, int direct)
{
  struct mc_chunk *chunk = chunk_of (address, direct);
  field_bits shadow = 0;
  for (size_t i = tracked_field_size (chunk, address, first, width); i--;)
    shadow = shadow << 8 | byte_shadow ((const uint8_t *)address + i);
  return loaded (chunk, address,
                 (uint64_t)(shadow >> first) & mc_low_bits (width));
}

uint64_t
__memcheck_load_bits (const void *address, unsigned first, unsigned width,
                      int direct)
{
  return is_plainly_set (address, field_size (first, width), direct)
             ? 0
             : load_bits (address, first, width, direct);
}

/* The bits FIELD of BYTE are about to get VALUE, with SHADOW.  */
static void
store_in_byte (struct mc_chunk *chunk, const uint8_t *byte, uint8_t field,
               uint8_t value, uint8_t shadow)
{
  uintptr_t address = (uintptr_t)byte;
  uint8_t content = (*byte & ~field) | value;
  uint8_t unset = (byte_shadow (byte) & ~field) | shadow;
  unsigned bit = 1u << address % MC_GRANULE;

  if (unset == 0xff)
    {
      mc_bitmap_change (chunk, address, 0, bit);
      return;
    }
  if (content == MC_FILL)
    mc_bitmap_change (chunk, address, bit, 0);
  if (unset)
    mc_partial_put (chunk, address, content, unset);
  else
    mc_partial_forget (chunk, address, 1);
}

MC_OUT_OF_LINE uint64_t
store_bits (void *address, unsigned first, unsigned width, int direct,
            uint64_t shadow, uint64_t value)
{
  struct mc_chunk *chunk = chunk_of (address, direct);
  uint64_t field = mc_low_bits (width);
  shadow &= field;
  if (!mc_is_tracked (chunk) && !(shadow && mc_start_tracking (chunk)))
    return value;

  uint64_t fill = MC_FILL_WORD >> first | MC_FILL_WORD << (-first & 63);
  value = (value & ~shadow) | (fill & shadow);
  size_t size = tracked_field_size (chunk, address, first, width);
  for (size_t i = 0; i < size; i++)
    store_in_byte (chunk, (const uint8_t *)address + i,
                   (field_bits)field << first >> 8 * i,
                   (field_bits)(value & field) << first >> 8 * i,
                   (field_bits)shadow << first >> 8 * i);
  return value;
}

uint64_t
__memcheck_store_bits (void *address, unsigned first, unsigned width,
                       int direct, uint64_t shadow, uint64_t value)
{
  /* A set byte that does not become MC_FILL needs no record.  */
  if (!shadow && first + width <= 8 && is_plainly_set (address, 1, direct))
    {
      unsigned field = ((1u << width) - 1) << first;
      if (((*(const uint8_t *)address & ~field) | (value << first & field))
          != MC_FILL)
        return value;
    }
  return store_bits (address, first, width, direct, shadow, value);
}

static inline struct parcel *
parcel_at (unsigned position)
{
  return &parcels[position == MC_RESULT_POSITION ? PARCELS - 1
                                                 : position % (PARCELS - 1)];
}

/* Of the set bytes alone, since a call need not carry padding.  */
static uint32_t
parcel_checksum (const struct parcel *parcel, const uint8_t *bytes)
{
  uint32_t sum = 0;
  for (size_t i = 0; i < mc_min (parcel->size, PARCEL_BYTES); i++)
    if (!(parcel->unset[i / 64] >> i % 64 & 1))
      sum = sum * 33 + bytes[i];
  return sum;
}

MC_OUT_OF_LINE void
send_state (const void *address, size_t size, int direct, unsigned position)
{
  struct mc_chunk *chunk = chunk_of (address, direct);
  struct parcel *parcel = parcel_at (position);
  size_t carried = mc_min (size, PARCEL_BYTES);
  parcel->size = 0;
  if (mc_unset_find (chunk, (uintptr_t)address, carried) == carried
      || mc_reach_by_hook (chunk))
    return;

  for (size_t at = 0; at < carried; at += 64)
    parcel->unset[at / 64] = unset_bytes (chunk, (const uint8_t *)address + at,
                                          mc_min (carried - at, 64));
  parcel->position = position;
  parcel->size = size;
  parcel->checksum = parcel_checksum (parcel, address);
}

void
__memcheck_send_state (const void *address, size_t size, int direct,
                       unsigned position)
{
  if (is_plainly_set (address, size, direct))
    parcel_at (position)->size = 0;
  else
    send_state (address, size, direct, position);
}

MC_OUT_OF_LINE void
receive_state (void *address, size_t size, int direct, unsigned position)
{
  struct mc_chunk *chunk = chunk_of (address, direct);
  struct parcel *parcel = parcel_at (position);
  const uint8_t *bytes = address;
  mc_unset_mark_set (chunk, (uintptr_t)address, size);

  if (parcel->size == size && parcel->position == position
      && parcel->checksum == parcel_checksum (parcel, bytes))
    for (size_t at = 0; at < mc_min (size, PARCEL_BYTES); at += 64)
      {
        uint64_t unset = parcel->unset[at / 64] & mc_low_bits (size - at);
        for (uint64_t rest = unset; rest; rest &= rest - 1)
          if (bytes[at + __builtin_ctzll (rest)] != MC_FILL)
            unset &= ~(rest & -rest);
        make_unset (chunk, (uintptr_t)(bytes + at), unset);
      }
  parcel->size = 0;
}

void
__memcheck_receive_state (void *address, size_t size, int direct,
                          unsigned position)
{
  if (parcel_at (position)->size || !is_plainly_set (address, size, direct))
    receive_state (address, size, direct, position);
}
