/* Chunks and the chunk map.  abi.h has the layout.

   A chunk belongs to its slot for good, so the map is written once for each
   slab, and a block's life is two stores.  After `p = malloc (24); free (p)':

       live   start = p   read_end = p + 24      write_end = p + 24
       dead   start = p   read_end = ~(p + 24)   write_end = ~(trace of free)

   The map is exact where it is not 0.  It holds 0 for memory that nobody has
   asked about, for the inside of large blocks, which are found in a Patricia
   trie, and where an escaped pointer makes the owner ambiguous.  */

#ifndef MEMCHECK_CHUNK_H
#define MEMCHECK_CHUNK_H

#include <stdbool.h>

#include "abi.h"
#include "compiler.h"
#include "numbers.h"

enum mc_chunk_kind
{
  /* Memory of no known block.  Every access passes.  */
  MC_CHUNK_UNKNOWN,
  /* The first pages, and addresses that no program can have.  None passes.  */
  MC_CHUNK_NULL,
  MC_CHUNK_WILD,
  /* A slot that has never held a block.  */
  MC_CHUNK_UNUSED,
  MC_CHUNK_HEAP,
  /* These are the head of a struct mc_variable_chunk.  */
  MC_CHUNK_STACK,
  MC_CHUNK_STATIC,
  /* Stands for an escaped pointer: see escape.h.  None passes inline.  */
  MC_CHUNK_ESCAPED,
  /* A part of a block, which only origins have: see pools/pools.h.  */
  MC_CHUNK_POOL
};

enum mc_chunk_flag
{
  /* The bitmap is valid for this chunk.  Without this, all of it is set.  */
  MC_CHUNK_MAY_BE_UNSET = 1,
  /* Some bit of the bitmap may be set for this slot.  Outlives the block:
     mc_unset_fresh clears the bits for the next.  */
  MC_CHUNK_MARKED = 2,
  /* Unchecked code may write here, so the block counts as set for good.  */
  MC_CHUNK_EXPOSED = 4,
  /* Allocated by unchecked code.  */
  MC_CHUNK_FOREIGN = 8,
  /* The next three bits belong to the heap and its scans.  This one is like
     MC_CHUNK_MARKED, for the entries of partial.h.  */
  MC_CHUNK_PARTIAL = 128
};

_Static_assert(MC_CHUNK_HISTORY == (MC_CHUNK_MARKED | MC_CHUNK_PARTIAL),
               "see abi.h");

/* The base of %gs, and the initialization bitmap.  Set by mc_start.  */
extern MC_HIDDEN mc_chunk_id *mc_map;
extern MC_HIDDEN uint8_t *mc_bitmap;

#define MC_UNKNOWN_ID (-8)
#define MC_NULL_ID (-12)
#define MC_WILD_ID (-16)

/* Reserve the address space and set up every module, once.  Each entry point
   that can run before the library's constructor calls this.  */
void mc_start (void);

static inline struct mc_chunk *
mc_chunk_of_id (mc_chunk_id id)
{
  return (struct mc_chunk *)((char *)mc_map
                             + (intptr_t)id * MC_CHUNK_ID_SCALE);
}

static inline mc_chunk_id
mc_id_of_chunk (const struct mc_chunk *chunk)
{
  return (mc_chunk_id)(((const char *)chunk - (const char *)mc_map)
                       / MC_CHUNK_ID_SCALE);
}

static inline bool
mc_chunk_is_live (const struct mc_chunk *chunk)
{
  return chunk->read_end >= 0;
}

/* The end of the block, live or dead.  */
static inline uintptr_t
mc_chunk_end (const struct mc_chunk *chunk)
{
  return (uintptr_t)(chunk->read_end < 0 ? ~chunk->read_end : chunk->read_end);
}

static inline void
mc_chunk_kill (struct mc_chunk *chunk, uint32_t trace)
{
  chunk->write_end = ~(intptr_t)trace;
  chunk->read_end = ~(intptr_t)mc_chunk_end (chunk);
}

/* SIZE bytes of zeroed, contiguous chunks, aligned to 64 and never given
   back, or null.  Async-signal-safe.  */
void *mc_chunks_allocate (size_t size);

/* Make ID the owner of each granule that meets [START, END).  */
void mc_map_set (uintptr_t start, uintptr_t end, mc_chunk_id id);

/* The same for a large range, at a cost that does not grow with its size.
   It replaces what it overlaps.  Adding fails if memory is short.  */
bool mc_map_add_large (uintptr_t start, uintptr_t end, struct mc_chunk *chunk);
void mc_map_remove_large (uintptr_t start, uintptr_t end);

/* Make the map hold 0 at ADDRESS, so that each look-up there traps, until as
   many calls of mc_map_unveil.  mc_chunk_find still gives the owner.  */
bool mc_map_veil (uintptr_t address);
void mc_map_unveil (uintptr_t address);

/* The slow half of mc_chunk_find.  Fills in the map where it can.  Like the
   rest of the map it is async-signal-safe, uses general registers only and
   leaves errno alone, so that traps can call it.  */
struct mc_chunk *mc_chunk_search (uintptr_t address);

/* The chunk whose block or gap holds ADDRESS, which may be any bit pattern.
   Never null.  */
static inline struct mc_chunk *
mc_chunk_find (uintptr_t address)
{
  mc_chunk_id id
      = address >> MC_ADDRESS_BITS ? 0 : mc_map[address >> MC_GRANULE_BITS];
  return __builtin_expect (id != 0, 1) ? mc_chunk_of_id (id)
                                       : mc_chunk_search (address);
}

#endif
