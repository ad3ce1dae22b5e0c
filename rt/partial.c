/* The side table of partly set bytes.  */

#pragma GCC target("general-regs-only")

#include "partial.h"

bool mc_partial_is_used;
bool mc_partial_in_direct;
uint64_t mc_partial_occupied[MC_PARTIAL_ENTRIES / 64];

/* The address, then a byte of content, then a byte of unset bits.  */
static uint64_t entries[MC_PARTIAL_ENTRIES];

static inline uint64_t *
entry_of (uintptr_t address)
{
  return &entries[address % MC_PARTIAL_ENTRIES];
}

static inline uint64_t
load (const uint64_t *word)
{
  return __atomic_load_n (word, __ATOMIC_RELAXED);
}

uint8_t
mc_partial_get (uintptr_t address, uint8_t content)
{
  if (!(load (mc_partial_occupancy (address)) >> address % 64 & 1))
    return 0;
  uint64_t entry = load (entry_of (address));
  return entry >> 8 == (address << 8 | content) ? (uint8_t)entry : 0;
}

void
mc_partial_put (struct mc_chunk *chunk, uintptr_t address, uint8_t content,
                uint8_t unset_bits)
{
  if (!mc_partial_is_used)
    mc_partial_is_used = true;
  if (chunk && !(chunk->flags & MC_CHUNK_PARTIAL))
    __atomic_fetch_or (&chunk->flags, MC_CHUNK_PARTIAL, __ATOMIC_RELAXED);
  if (!chunk && !mc_partial_in_direct)
    mc_partial_in_direct = true;
  __atomic_store_n (entry_of (address),
                    (address << 8 | content) << 8 | unset_bits,
                    __ATOMIC_RELAXED);
  uint64_t bit = UINT64_C (1) << address % 64;
  if (!(load (mc_partial_occupancy (address)) & bit))
    __atomic_fetch_or (mc_partial_occupancy (address), bit, __ATOMIC_RELEASE);
}

uintptr_t
mc_partial_next (uintptr_t start, uintptr_t end)
{
  while (start < end)
    {
      uint64_t ahead = load (mc_partial_occupancy (start)) >> start % 64;
      if (!ahead)
        {
          start = (start | 63) + 1;
          continue;
        }
      start += __builtin_ctzll (ahead);
      if (start < end && load (entry_of (start)) >> 16 == start)
        return start;
      start++;
    }
  return end;
}

static inline void
vacate (uintptr_t address)
{
  __atomic_fetch_and (mc_partial_occupancy (address),
                      ~(UINT64_C (1) << address % 64), __ATOMIC_RELAXED);
}

void
mc_partial_remove (uintptr_t start, size_t size)
{
  if (size > 2 * MC_PARTIAL_ENTRIES)
    {
      for (size_t i = 0; i < MC_PARTIAL_ENTRIES; i += 64)
        for (uint64_t rest = load (mc_partial_occupancy (i)); rest;
             rest &= rest - 1)
          {
            uintptr_t address
                = load (entry_of (i + __builtin_ctzll (rest))) >> 16;
            if (address - start < size)
              vacate (address);
          }
      return;
    }

  uintptr_t end = start + size;
  for (uintptr_t at = start; (at = mc_partial_next (at, end)) < end; at++)
    vacate (at);
}
