/* The runtime's address space.  Each table is reserved once, at its greatest
   size and wherever the kernel puts it, and costs memory only where it is
   written.  So nothing moves, and nothing that was readable ever faults.

       mc_region_reserve (&depot, 1 << 30, "traces");
       struct entry *entry = mc_region_take (&depot, sizeof *entry, 8);  */

#ifndef MEMCHECK_SPACE_H
#define MEMCHECK_SPACE_H

#include "chunk.h"
#include "kernel.h"

/* The room for chunks below the map: all that an id can reach.  */
#define MC_CHUNK_SPACE ((size_t)MC_CHUNK_ID_SCALE << 31)

#define MC_THREAD_LOCAL __thread __attribute__ ((tls_model ("initial-exec")))

struct mc_range
{
  uintptr_t start;
  uintptr_t end;
};

/* Zeroed memory that is handed out from the bottom up.  */
struct mc_region
{
  char *base;
  size_t size;
  size_t used;
};

/* Set up the chunks, the map, %gs and the bitmap.  */
void mc_space_start (void);

/* SIZE zeroed bytes, which scans do not take as roots.  Only while there is
   one thread.  Failure is fatal, and its message names PURPOSE.  */
void *mc_space_reserve (size_t size, const char *purpose);

/* All that was reserved, in the order of addresses.  */
const struct mc_range *mc_space_reservations (size_t *count);

/* Make whole pages zero, and give their memory back.  Can fail, as it does
   for locked pages.  Safe for traps.  */
bool mc_space_release (uintptr_t start, size_t size);

/* All of the range is about to be written, so huge pages waste nothing there.
   Leaves errno alone.  */
void mc_space_will_fill (uintptr_t start, size_t size);

void mc_region_reserve (struct mc_region *region, size_t size,
                        const char *purpose);

/* Null if REGION is full.  Lock-free, and safe for traps.  */
void *mc_region_take (struct mc_region *region, size_t size, size_t alignment);

#endif
