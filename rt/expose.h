/* Memory that unchecked code can write.

   Such code keeps no bitmap, so a byte of MC_FILL that it stores would look
   unset.  Before a call that may reach it, the blocks that it can get at
   become MC_CHUNK_EXPOSED, and count as set for good:

       stream.next_out = buffer;
       inflate (&stream, 0);              exposes STREAM and BUFFER

   Each call looks at a bounded number of words.  reach.h makes up for the
   rest.  Quick traps can call all of this.  */

#ifndef MEMCHECK_EXPOSE_H
#define MEMCHECK_EXPOSE_H

#include "map.h"

static inline void
mc_expose_chunk (struct mc_chunk *chunk)
{
  __atomic_fetch_or (&chunk->flags, MC_CHUNK_EXPOSED, __ATOMIC_RELAXED);
  __atomic_fetch_and (&chunk->flags, ~MC_CHUNK_MAY_BE_UNSET, __ATOMIC_RELAXED);
}

/* The chunk that WORD points to, if it is a pointer at all.  */
static inline struct mc_chunk *
mc_expose_owner (uintptr_t word)
{
  if (word >> MC_ADDRESS_BITS)
    return mc_chunk_of_id (MC_WILD_ID);
  mc_chunk_id id = mc_map[word >> MC_GRANULE_BITS];
  return mc_chunk_of_id (id ? id : mc_map_peek (word));
}

/* Unchecked code is about to get WORD, which may be any bit pattern.  If it
   IS_CONST, only what its block points to is exposed.  */
void mc_expose (uintptr_t word, bool is_const);

/* False until the first call of mc_expose.  */
extern MC_HIDDEN bool mc_expose_has_run;

/* Whether unchecked code is known to have got this checked function.  */
bool mc_expose_is_callback (uintptr_t function);

#endif
