/* Which bytes are unset.  abi.h has the rule.

   After `int *p = malloc (8); p[0] = 0x9d;':

       bytes    9d 00 00 00 9d 9d 9d 9d
       bitmap    1  ?  ?  ?  0  0  0  0      only bytes 4 to 7 are unset

   Memory in no chunk, and a chunk without MC_CHUNK_MAY_BE_UNSET, is set.
   Each range here lies within CHUNK, which may be of any kind.  */

#ifndef MEMCHECK_UNSET_H
#define MEMCHECK_UNSET_H

#include "chunk.h"

/* Only this much of a block is filled, and can be found unset.  */
#define MC_MAX_FILL ((size_t)32 << 20)

/* CHUNK, with its bounds set, starts a new block: unset if TRACK, and
   otherwise set, with its bytes left alone.  Sets the flags of chunk.h.
   May fill up to the end of the block's last granule.  */
void mc_unset_fresh (struct mc_chunk *chunk, bool track);

/* After the range was written with set bytes.  */
void mc_unset_mark_set (struct mc_chunk *chunk, uintptr_t start, size_t size);

/* Fill the range, and make it unset.  */
void mc_unset_mark_unset (struct mc_chunk *chunk, uintptr_t start,
                          size_t size);

/* After the bytes were copied.  The ranges may overlap.  */
void mc_unset_copy (struct mc_chunk *to_chunk, uintptr_t to,
                    const struct mc_chunk *from_chunk, uintptr_t from,
                    size_t size);

/* The offset of the first byte that is wholly unset, or SIZE.  */
size_t mc_unset_find (const struct mc_chunk *chunk, uintptr_t start,
                      size_t size);

#endif
