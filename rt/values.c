/* The entry points that keep the state of what is no plain scalar: aggregates,
   wide values and bit-fields.  */

#include "bitmap.h"
#include "partial.h"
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

static inline size_t
min_size (size_t a, size_t b)
{
  return a < b ? a : b;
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
  for (size_t i = first; i < size; i++)
    if (bytes[i] == MC_FILL && !(mc_bitmap_get ((uintptr_t)(bytes + i)) & 1))
      mask |= UINT64_C (1) << i;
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

void
__memcheck_fresh (void *address, size_t size)
{
  mc_unset_mark_unset (NULL, (uintptr_t)address, size);
}

void
__memcheck_mark_set (void *address, size_t size, int direct)
{
  mc_unset_mark_set (chunk_of (address, direct), (uintptr_t)address, size);
}

void
__memcheck_copy_state (void *to, const void *from, size_t size, int direct)
{
  mc_unset_copy (chunk_of (to, direct & 1), (uintptr_t)to,
                 chunk_of (from, direct & 2), (uintptr_t)from, size);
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
tracked_field_size (const struct mc_chunk *chunk, const void *address,
                    unsigned first, unsigned width)
{
  return mc_tracked_size (chunk, (uintptr_t)address, (first + width + 7) / 8);
}

uint64_t
__memcheck_load_bits (const void *address, unsigned first, unsigned width,
                      int direct)
{
  struct mc_chunk *chunk = chunk_of (address, direct);
  field_bits shadow = 0;
  for (size_t i = tracked_field_size (chunk, address, first, width); i--;)
    shadow = shadow << 8 | byte_shadow ((const uint8_t *)address + i);
  return loaded (chunk, address,
                 (uint64_t)(shadow >> first) & mc_low_bits (width));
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
    mc_partial_put (address, content, unset);
  else
    mc_partial_forget (address, 1);
}

uint64_t
__memcheck_store_bits (void *address, unsigned first, unsigned width,
                       int direct, uint64_t shadow, uint64_t value)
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
  for (size_t i = 0; i < min_size (parcel->size, PARCEL_BYTES); i++)
    if (!(parcel->unset[i / 64] >> i % 64 & 1))
      sum = sum * 33 + bytes[i];
  return sum;
}

void
__memcheck_send (const void *address, size_t size, int direct,
                 unsigned position)
{
  struct mc_chunk *chunk = chunk_of (address, direct);
  struct parcel *parcel = parcel_at (position);
  size_t carried = min_size (size, PARCEL_BYTES);
  parcel->size = 0;
  if (mc_unset_find (chunk, (uintptr_t)address, carried) == carried
      || mc_reach_by_hook (chunk))
    return;

  for (size_t at = 0; at < carried; at += 64)
    parcel->unset[at / 64] = unset_bytes (chunk, (const uint8_t *)address + at,
                                          min_size (carried - at, 64));
  parcel->position = position;
  parcel->size = size;
  parcel->checksum = parcel_checksum (parcel, address);
}

void
__memcheck_receive (void *address, size_t size, int direct, unsigned position)
{
  struct mc_chunk *chunk = chunk_of (address, direct);
  struct parcel *parcel = parcel_at (position);
  const uint8_t *bytes = address;
  mc_unset_mark_set (chunk, (uintptr_t)address, size);

  if (parcel->size == size && parcel->position == position
      && parcel->checksum == parcel_checksum (parcel, bytes))
    for (size_t at = 0; at < min_size (size, PARCEL_BYTES); at += 64)
      {
        uint64_t unset = parcel->unset[at / 64] & mc_low_bits (size - at);
        for (uint64_t rest = unset; rest; rest &= rest - 1)
          if (bytes[at + __builtin_ctzll (rest)] != MC_FILL)
            unset &= ~(rest & -rest);
        make_unset (chunk, (uintptr_t)(bytes + at), unset);
      }
  parcel->size = 0;
}
