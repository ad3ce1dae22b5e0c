/* The program's memory, as part of a state.

   An epoch lasts from one save, restore or hash to the next.  Its first write
   to a line of 64 bytes records the line and touches it in the graph.  An area
   is young in the epoch that made it, and needs neither:

       save   p = malloc (8)   *p = 1   free (p)   restore      no record

   An older area that ends is held back from reuse while a saved state has it,
   and one that a restore unmakes is free at once.  */

#ifndef MEMCHECK_EXPLORE_AREAS_H
#define MEMCHECK_EXPLORE_AREAS_H

#include "records.h"
#include "scan.h"

/* Not a constant, nor a library's own memory.  */
static inline bool
explore_is_in_state (const struct mc_chunk *area)
{
  return mc_chunk_is_block (area) && !(area->flags & MC_CHUNK_FOREIGN)
         && area->write_end >= 0;
}

void explore_areas_start (void);

/* End the epoch, and keep its young areas or unmake them.  */
void explore_areas_keep (void);
void explore_areas_unmake (void);

/* Each deals with the record that ends before END, and gives its start.  The
   last reads the pointers that a restore would bring back.  */
uint64_t *explore_areas_undo (uint64_t *end);
uint64_t *explore_areas_discard (uint64_t *end);
uint64_t *explore_areas_scan (struct mc_scan *scan, uint64_t *end);

#endif
