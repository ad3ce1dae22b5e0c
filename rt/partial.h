/* Bytes that bit-fields have set in part.

   To the bitmap such a byte is set.  A side table adds which of its bits are
   not.  After `f->ready = 0' on the lowest bit of a fresh byte:

       byte 9c     entry { address, content 9c, unset bits fe }

   Plain stores do not trap, so an entry counts only while the byte has its
   content.  The table is direct-mapped and lock-free.  When two bytes collide
   one loses its entry, and is then set.  Quick traps can call all of this.  */

#ifndef MEMCHECK_PARTIAL_H
#define MEMCHECK_PARTIAL_H

#include "chunk.h"

#define MC_PARTIAL_ENTRIES ((size_t)1 << 16)

/* False until a byte first gets an entry.  */
extern MC_HIDDEN bool mc_partial_is_used;

/* MC_CHUNK_PARTIAL for direct locals, whose chunk is null here.  */
extern MC_HIDDEN bool mc_partial_in_direct;

/* A bit for each entry that counts, so that a range is searched 64 bytes at a
   time.  */
extern MC_HIDDEN uint64_t mc_partial_occupied[MC_PARTIAL_ENTRIES / 64];

static inline uint64_t *
mc_partial_occupancy (uintptr_t address)
{
  return &mc_partial_occupied[address % MC_PARTIAL_ENTRIES / 64];
}

/* False if none of the SIZE > 0 bytes at START has an entry.  */
MC_INLINE bool
mc_may_be_partial (const struct mc_chunk *chunk, uintptr_t start, size_t size)
{
  if (MC_LIKELY (chunk ? !(chunk->flags & MC_CHUNK_PARTIAL)
                       : !mc_partial_in_direct))
    return false;
  return size > 64
         || (__atomic_load_n (mc_partial_occupancy (start), __ATOMIC_RELAXED)
             | __atomic_load_n (mc_partial_occupancy (start + size - 1),
                                __ATOMIC_RELAXED));
}

/* The unset bits of the byte at ADDRESS, which holds CONTENT.  */
uint8_t mc_partial_get (uintptr_t address, uint8_t content);
void mc_partial_put (struct mc_chunk *chunk, uintptr_t address,
                     uint8_t content, uint8_t unset_bits);

/* The first address in [START, END) that has an entry, or END.  */
uintptr_t mc_partial_next (uintptr_t start, uintptr_t end);

void mc_partial_remove (uintptr_t start, size_t size);

static inline void
mc_partial_forget (const struct mc_chunk *chunk, uintptr_t start, size_t size)
{
  if (mc_may_be_partial (chunk, start, size))
    mc_partial_remove (start, size);
}

#endif
