/* Pointers that leave a function while they are outside their block.

       double *v = (double *) malloc (n * sizeof *v) - 1;
       solve (v);

   V lies in the chunk before the block: its natural chunk, where a look-up in
   `solve' would place it.  So the call records V with the chunk that it came
   from, its source, and veils its granule.  A look-up of exactly that value
   then gives a stand-in, whose accesses all trap.  They pass in a source. They
   also pass in the natural chunk, to which a proper pointer of the same value
   may belong, unless the look-up is sure that it has the one that escaped.

   A value that was used inside its source is biased.  From then on look-ups
   give the source's own id, and marks on both chunks excuse a proper pointer
   that is mistaken for it.  When the table has no room, the source is marked
   lost, and any pointer may land in it.

   Quick traps can call all of this but mc_escape_start.  */

#ifndef MEMCHECK_ESCAPE_H
#define MEMCHECK_ESCAPE_H

#include "access.h"

extern MC_HIDDEN struct mc_escape_table *mc_escape_table;

static inline bool
mc_escape_is_started (void)
{
  return __atomic_load_n (&mc_escape_table, __ATOMIC_ACQUIRE) != NULL;
}

/* Make the table, before the first mc_escape_record.  */
void mc_escape_start (void);

static inline bool
mc_escape_is_recorded_from (const struct mc_chunk *chunk)
{
  return chunk->kind == MC_CHUNK_ESCAPED || mc_chunk_is_live_block (chunk);
}

/* MC_TRAP_ESCAPE, from a chunk that the above accepts.  Gives the token.  */
uintptr_t mc_escape_record (uintptr_t value, struct mc_chunk *chunk,
                            const struct mc_site *site, uintptr_t slot);

/* MC_TRAP_ESCAPE_END.  */
void mc_escape_end (uintptr_t token);

/* This thread has left calls by longjmp.  */
void mc_escape_unwound (void);

/* MC_TRAP_LOOKUP.  */
struct mc_chunk *mc_escape_lookup (uintptr_t value, uint32_t channel);

/* A live chunk that VALUE escaped from, or null.  */
struct mc_chunk *mc_escape_source (uintptr_t value);

/* The verdict on ACCESS through STAND_IN, given that of the chunk where it
   lands.  */
struct mc_verdict mc_escape_verdict (const struct mc_chunk *stand_in,
                                     const struct mc_access *access,
                                     struct mc_verdict by_landing);

/* Whether escapes may have given CHUNK's id to a pointer into LANDING.  */
bool mc_escape_excuses (const struct mc_chunk *chunk,
                        const struct mc_chunk *landing);

/* Call VISIT for each live chunk that has an escaped pointer, perhaps more
   than once.  A scan cannot see such a pointer.  */
void mc_escape_visit (void (*visit) (const struct mc_chunk *chunk, void *data),
                      void *data);

#endif
