/* The inside of the chunk map.  chunk.h has its interface.

   A granule's owner comes from the first of three layers that has one:

       veils      keep the entry that they hide, and leave 0 in the map
       entries    written by mc_map_set, or copied from the next layer
       spans      the large ranges; between them lies unknown memory

   A later registration replaces an earlier one where they overlap.  */

#ifndef MEMCHECK_MAP_H
#define MEMCHECK_MAP_H

#include "chunk.h"
#include "kernel.h"

/* Guards all tries, and every write to the map but those of mc_map_set.  */
extern MC_HIDDEN struct mc_signal_lock mc_map_guard;

void mc_map_start (void);

/* The owner of ADDRESS, as mc_chunk_search gives it, but with no change to
   the map.  For words that may well be no pointers.  */
mc_chunk_id mc_map_peek (uintptr_t address);

/* mc_map_add_large, for a span that is never copied to the entries.  So each
   inline look-up there traps.  */
bool mc_map_hide (uintptr_t start, uintptr_t end,
                  const struct mc_chunk *chunk);

/* Around a fork.  */
void mc_map_lock (void);
void mc_map_unlock (void);

#endif
