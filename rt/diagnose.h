/* The words for a faulty access or use.  access.h declares the entry points
   that the C library's rules share.

       read of 4 bytes, 8 bytes past the end of 'table'
       memcpy: write of 16 bytes to a freed block  */

#ifndef MEMCHECK_DIAGNOSE_H
#define MEMCHECK_DIAGNOSE_H

#include "access.h"
#include "report/report.h"

/* ACCESS belongs to CHUNK, and does not lie within its live bounds.  */
void mc_diagnose_access (const struct mc_access *access,
                         const struct mc_chunk *chunk);

/* ACCESS meets bytes that were poisoned at TRACE.  */
void mc_diagnose_poison (const struct mc_access *access, mc_trace_id trace);

/* MC_TRAP_RANGE.  The address of ACCESS is a signed offset in VARIABLE.  */
void mc_diagnose_range (const struct mc_access *access,
                        const struct mc_variable *variable);

/* MC_TRAP_USE.  Without a VARIABLE, the value came from mc_unset_source.  */
void mc_diagnose_use (const struct mc_site *site, enum mc_use use,
                      const struct mc_variable *variable);

/* Append a name for CHUNK's block, as "a block of 8 bytes" or "'table'".  */
void mc_say_block (struct mc_report *report, const struct mc_chunk *chunk);

/* Append a number of bytes.  */
void mc_say_bytes (struct mc_report *report, size_t count);

/* The kind of report for the use of a dead CHUNK.  */
static inline enum mc_kind
mc_dangling_kind (const struct mc_chunk *chunk)
{
  return chunk->kind == MC_CHUNK_HEAP ? MC_USE_AFTER_FREE : MC_USE_AFTER_SCOPE;
}

#endif
