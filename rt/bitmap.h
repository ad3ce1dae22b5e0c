/* The initialization bitmap, as the files behind unset.h share it.

   A mask has a bit for each byte from some address on, lowest first.  For the
   bytes `9d 00 9d 9d' at P, of which the program stored the first two:

       bytes that hold MC_FILL    1101
       mc_bitmap_get (P)          00?1
       unset bytes                1100

   In these files a null chunk stands for a direct local (MC_SITE_DIRECT).
   Everything declared here can be called from a quick trap.  */

#ifndef MEMCHECK_BITMAP_H
#define MEMCHECK_BITMAP_H

#include "access.h"
#include "options.h"
#include "partial.h"
#include "space.h"
#include "unset.h"

#define MC_FILL_WORD (UINT64_C (0x0101010101010101) * MC_FILL)
#define MC_GRANULE_MASK 0xffffu

/* Starting to track a chunk writes its whole bitmap, so a larger one that is
   all set stays so.  */
#define MC_MAX_LATE_TRACKING ((size_t)4 << 20)

/* The bits of one granule.  */
typedef uint16_t __attribute__ ((may_alias)) mc_granule_bits;

static inline mc_granule_bits *
mc_bitmap_granule (uintptr_t address)
{
  return (mc_granule_bits *)mc_bitmap + (address >> MC_GRANULE_BITS);
}

/* The lowest COUNT <= 64 bits.  */
static inline uint64_t
mc_low_bits (size_t count)
{
  return count >= 64 ? UINT64_MAX : (UINT64_C (1) << count) - 1;
}

/* The low 16 bits are those of the bytes from ADDRESS on.  */
static inline unsigned
mc_bitmap_get (uintptr_t address)
{
  uint32_t bits;
  __builtin_memcpy (&bits, mc_bitmap_granule (address), sizeof bits);
  return bits >> address % MC_GRANULE;
}

/* Change bits of the granule that holds ADDRESS.  Threads share granules, so
   this is atomic, but it writes nothing where the bits are right.  */
static inline void
mc_bitmap_change (struct mc_chunk *chunk, uintptr_t address, unsigned set,
                  unsigned clear)
{
  mc_granule_bits *bits = mc_bitmap_granule (address);
  unsigned old = __atomic_load_n (bits, __ATOMIC_RELAXED);
  if (set & ~old)
    {
      if (chunk && !(chunk->flags & MC_CHUNK_MARKED))
        __atomic_fetch_or (&chunk->flags, MC_CHUNK_MARKED, __ATOMIC_RELAXED);
      __atomic_fetch_or (bits, set, __ATOMIC_RELAXED);
    }
  if (clear & old)
    __atomic_fetch_and (bits, ~clear, __ATOMIC_RELAXED);
}

static inline bool
mc_is_tracked (const struct mc_chunk *chunk)
{
  return chunk ? chunk->flags & MC_CHUNK_MAY_BE_UNSET : mc_options.uninit;
}

/* How many of the SIZE bytes at ADDRESS, from the first on, can be unset.  */
static inline size_t
mc_tracked_size (const struct mc_chunk *chunk, uintptr_t address, size_t size)
{
  if (!mc_is_tracked (chunk))
    return 0;
  if (!chunk)
    return size;
  intptr_t end = chunk->read_end;
  if (end > (intptr_t)(chunk->start + MC_MAX_FILL))
    end = (intptr_t)(chunk->start + MC_MAX_FILL);
  intptr_t room = end - (intptr_t)address;
  return room <= 0 ? 0 : size < (size_t)room ? size : (size_t)room;
}

static inline struct mc_chunk *
mc_chunk_unless_direct (uintptr_t address, bool is_direct)
{
  return is_direct ? NULL : mc_chunk_find (address);
}

/* Make ready to store something unset in CHUNK, which is not tracked.  False
   if it must stay set.  */
bool mc_start_tracking (struct mc_chunk *chunk);

/* Clear the history of CHUNK, whose slot has SIZE bytes and no block.  */
void mc_forget_small_slot (struct mc_chunk *chunk, size_t size);

/* The shadow of the SIZE <= 8 bytes of VALUE, which ADDRESS holds.  */
uint64_t mc_scalar_shadow (const struct mc_chunk *chunk, uintptr_t address,
                           size_t size, uint64_t value);

/* The same for a value with MC_SITE_HELD, and its MASK.  */
uint64_t mc_held_shadow (size_t size, uint64_t value, uint64_t mask);

/* VALUE, with MC_FILL in each of its SIZE bytes that SHADOW has whole.  */
uint64_t mc_held_value (size_t size, uint64_t value, uint64_t shadow);

/* Record a store of SIZE <= 8 bytes, and give the value to store, as
   MC_TRAP_STORE does.  */
uint64_t mc_scalar_store (struct mc_chunk *chunk, uintptr_t address,
                          size_t size, uint64_t value, uint64_t shadow);

/* Where this thread last loaded something unset, for the report on its use.
   Either member may be null.  */
struct mc_unset_source
{
  struct mc_chunk *chunk;
  const struct mc_variable *variable;
  uintptr_t address;
};
extern MC_THREAD_LOCAL struct mc_unset_source mc_unset_source;

#endif
