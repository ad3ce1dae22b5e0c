/* The chunks of variables that last as long as their unit or their thread.

       int table[4];           a chunk from __memcheck_add_unit on
       __thread int count;     one for each thread that takes its address

   When the unit or the thread goes, the memory is unknown again.  */

#ifndef MEMCHECK_STATIC_H
#define MEMCHECK_STATIC_H

#include "chunk.h"

/* Make CHUNK that of VARIABLE at ADDRESS.  False if ADDRESS is not on a
   granule, or already has an owner.  */
bool mc_static_add (struct mc_variable_chunk *chunk, const void *address,
                    const struct mc_variable *variable);

/* Undo that, if it succeeded.  The chunk then lets every access pass, since
   running code may still hold its id.  */
void mc_static_remove (struct mc_variable_chunk *chunk);

/* Call VISIT for the chunk of each global.  */
void mc_static_visit (void (*visit) (const struct mc_chunk *chunk, void *data),
                      void *data);

/* Whether a unit that keeps the bitmap lies in [START, END).  */
bool mc_static_has_checked_unit (uintptr_t start, uintptr_t end);

/* Put ID in the map at the entry of each function of UNIT.  */
void mc_mark_functions (const struct mc_unit *unit, mc_chunk_id id);

#endif
