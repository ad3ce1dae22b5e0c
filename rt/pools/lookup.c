/* The pool chunk of an origin, and the verdict on an access through it.  */

#pragma GCC target("general-regs-only")

#include "pools/tables.h"

/* Chunks in unknown memory that lie farther apart are in different pools.  */
#define MAX_UNKNOWN_GAP MC_PAGE

/* The spans to look at for a chunk that comes before another.  */
#define MAX_STEPS 8

/* How far past its end a recycled chunk is still blamed.  */
#define NEAR 64

bool mc_pools_exist;
struct mc_pool_tables mc_pool_tables;

static struct mc_pool_chunk *
whole_of (struct mc_chunk *chunk)
{
  return (struct mc_pool_chunk *)(chunk - chunk->size_class);
}

/* Whether the start of CHUNK may be the base pointer of its pool.  */
static bool
may_be_base (const struct mc_pool_chunk *chunk, const struct mc_chunk *host)
{
  uintptr_t start = chunk->bounds.start;
  uintptr_t low = chunk->outer ? mc_pool_chunk_outer (chunk)->bounds.start
                  : mc_chunk_is_block (host) ? host->start
                  : start % MC_PAGE          ? start - MAX_UNKNOWN_GAP
                                             : start;
  for (uintptr_t at = low, steps = 0; steps < MAX_STEPS; steps++)
    {
      const struct mc_span *span
          = mc_trie_within (&mc_pool_tables.chunks, at, start - 1);
      if (!span)
        break;
      if (span->id != chunk->outer)
        return false;
      at = span->last + 1;
    }
  return !mc_trie_within (&mc_pool_tables.empties, low, start - 1);
}

/* The chunk for the pointers of HOST itself.  */
static struct mc_chunk *
own_chunk (struct mc_chunk *host)
{
  const struct mc_pool_tables *tables = &mc_pool_tables;
  mc_chunk_id id = 0;
  if (host->kind == MC_CHUNK_UNKNOWN)
    id = tables->unknown_host;
  else if (mc_trie_within (&tables->poison, host->start, mc_chunk_end (host)))
    {
      const struct mc_span *span
          = mc_trie_within (&tables->hosts, host->start, host->start);
      id = span ? span->id : 0;
    }
  return id ? mc_chunk_of_id (id) : host;
}

static struct mc_chunk *
search (uintptr_t origin, struct mc_chunk *host)
{
  struct mc_pool_chunk *chunk = mc_pool_chunk_at (origin);
  for (int depth = 0; chunk && depth <= MC_MAX_POOL_DEPTH; depth++)
    {
      if (chunk->host != mc_id_of_chunk (host))
        break;
      if (origin != chunk->bounds.start || !may_be_base (chunk, host))
        return &chunk->bounds;
      chunk = mc_pool_chunk_outer (chunk);
    }
  return own_chunk (host);
}

struct mc_chunk *
mc_pools_search (uintptr_t origin, struct mc_chunk *host)
{
  struct mc_chunk *found = host;
  if (mc_chunk_is_live_block (host) || mc_id_of_chunk (host) == MC_UNKNOWN_ID)
    MC_READ_POOLS (found = search (origin, host));
  return found;
}

struct mc_chunk *
mc_pools_stand_in (uintptr_t origin, struct mc_chunk *host)
{
  struct mc_chunk *chunk = mc_pools_lookup (origin, host);
  return chunk == host ? host : &whole_of (chunk)->stand_in;
}

const struct mc_chunk *
mc_pools_find (uintptr_t address)
{
  const struct mc_pool_chunk *chunk = NULL;
  if (mc_pools_exist)
    MC_READ_POOLS (chunk = mc_pool_chunk_at (address));
  return chunk ? &chunk->bounds : NULL;
}

bool
mc_pools_meet (uintptr_t start, size_t size)
{
  bool found = false;
  if (mc_pools_exist)
    MC_READ_POOLS (found = mc_trie_within (&mc_pool_tables.chunks, start,
                                           start + size - 1));
  return found;
}

static bool
fits (const struct mc_pool_chunk *chunk, const struct mc_access *access)
{
  return mc_access_fits (&chunk->bounds, access->address, access->size, false);
}

/* Whether a byte whose innermost chunk is LANDING is memory that the pool
   of CHUNK has kept for itself.  */
static bool
is_kept (const struct mc_pool_chunk *chunk,
         const struct mc_pool_chunk *landing)
{
  return landing == mc_pool_chunk_outer (chunk)
         && (!landing || mc_chunk_is_live (&landing->bounds));
}

/* Whether a correct program can make ACCESS, which CHUNK refuses, with a
   pointer that has its id.  */
static bool
is_excused (const struct mc_pool_chunk *chunk, const struct mc_access *access)
{
  uintptr_t start = chunk->bounds.start, address = access->address;
  const struct mc_pool_chunk *landing = mc_pool_chunk_at (address);
  /* A header.  */
  if (address < start && is_kept (chunk, landing))
    return true;
  if (chunk->is_recycled
      && address - start >= mc_chunk_size (&chunk->bounds) + NEAR)
    return true;

  for (int depth = 0; landing && depth <= MC_MAX_POOL_DEPTH; depth++)
    {
      /* The end pointer of one chunk is the start of the next.  */
      if (fits (landing, access)
          && (mc_chunk_end (&landing->bounds) == start || landing->has_strayed
              || (chunk->is_recycled && depth == 0
                  && landing->serial < chunk->serial)))
        return true;
      landing = mc_pool_chunk_outer (landing);
    }
  return false;
}

/* Null if only the host can object to ACCESS.  */
static struct mc_chunk *
find_blame (struct mc_pool_chunk *chunk, const struct mc_access *access)
{
  if (!chunk->is_forgotten)
    {
      if (fits (chunk, access))
        return NULL;
      if (!is_excused (chunk, access))
        return &chunk->bounds;
    }
  return mc_trie_within (&mc_pool_tables.poison, access->address,
                         access->address + access->size - 1)
             ? &chunk->stand_in
             : NULL;
}

struct mc_verdict
mc_pools_verdict (struct mc_chunk *chunk, const struct mc_access *access)
{
  struct mc_pool_chunk *whole = whole_of (chunk);
  struct mc_chunk *blamed;
  MC_READ_POOLS (blamed = find_blame (whole, access));
  if (blamed)
    return (struct mc_verdict){ blamed, false };
  struct mc_chunk *host = whole->is_recycled ? mc_chunk_find (access->address)
                                             : mc_chunk_of_id (whole->host);
  return mc_access_verdict (access, host);
}

struct mc_chunk *
mc_pools_escape (struct mc_chunk *chunk, uintptr_t value)
{
  struct mc_pool_chunk *whole = whole_of (chunk);
  const struct mc_chunk *bounds = &whole->bounds;
  if (!whole->is_forgotten && value - bounds->start > mc_chunk_size (bounds))
    {
      /* A pointer to a header gets the pool's own chunk, and needs no help. */
      const struct mc_pool_chunk *landing;
      MC_READ_POOLS (landing = mc_pool_chunk_at (value));
      if (!is_kept (whole, landing))
        whole->has_strayed = true;
    }
  return mc_chunk_of_id (whole->host);
}
