/* The verdict on one access, for traps and the C library's rules alike.

   An access is judged against the chunk of its origin, wherever it lands:

       char *a = malloc (8), *b = malloc (8);
       a[b - a] = 0;                             out-of-bounds of A

   Only where the origin's chunk may not be the pointer's own does the place
   where it lands decide.  access.c lists those cases.  */

#ifndef MEMCHECK_ACCESS_H
#define MEMCHECK_ACCESS_H

#include "chunk.h"

/* Whether CHUNK holds a block, live or dead.  */
static inline bool
mc_chunk_is_block (const struct mc_chunk *chunk)
{
  return chunk->kind >= MC_CHUNK_HEAP && chunk->kind <= MC_CHUNK_STATIC;
}

static inline bool
mc_chunk_is_live_block (const struct mc_chunk *chunk)
{
  return mc_chunk_is_block (chunk) && mc_chunk_is_live (chunk);
}

static inline size_t
mc_chunk_size (const struct mc_chunk *chunk)
{
  return mc_chunk_end (chunk) - chunk->start;
}

struct mc_access
{
  const struct mc_site *site;
  /* The C library function that makes the access, or null.  */
  const char *function;
  uintptr_t address;
  size_t size;
  bool is_write;
};

/* The chunk that an access rightly lies in, or else the one to blame.  */
struct mc_verdict
{
  struct mc_chunk *chunk;
  bool passes;
};

/* mc_access_judge without the report.  Quick traps can call it.  */
struct mc_verdict mc_access_verdict (const struct mc_access *access,
                                     struct mc_chunk *chunk);

/* ACCESS came from a pointer into CHUNK, and does not lie within its live
   bounds.  Gives the chunk that it rightly lies in after all, as for an
   escaped pointer.  Otherwise reports, and gives null if the run goes on.  */
struct mc_chunk *mc_access_judge (const struct mc_access *access,
                                  struct mc_chunk *chunk);

static inline bool
mc_access_fits (const struct mc_chunk *chunk, uintptr_t address, size_t size,
                bool is_write)
{
  intptr_t end = is_write ? chunk->write_end : chunk->read_end;
  return end >= 0 && address >= chunk->start && address <= (uintptr_t)end
         && size <= (uintptr_t)end - address;
}

/* The chunk that a pointer from ORIGIN belongs to, as MC_TRAP_LOOKUP finds
   it.  May be of kind MC_CHUNK_ESCAPED, which only mc_access_judge passes.  */
struct mc_chunk *mc_access_lookup (uintptr_t origin, uint32_t channel);

/* Report that ACCESS leaves the array member of SIZE bytes at MEMBER.  */
void mc_access_report_member (const struct mc_access *access, uintptr_t member,
                              size_t size);

/* Report that ACCESS, which lies in CHUNK, uses the unset byte at OFFSET.  */
void mc_access_report_unset (const struct mc_access *access,
                             const struct mc_chunk *chunk, size_t offset);

#endif
