/* The verdict on an access that its origin's chunk refuses.  */

#pragma GCC target("general-regs-only")

#include "access.h"

#include "escape.h"
#include "pools/pools.h"

/* An offset from null that lands lower than any executable does is no address
   that was computed as an integer.  */
#define LOWEST_IMAGE ((uintptr_t)4 << 20)

/* Owns each origin that lies in a gap, past the end pointer of a block.  */
static struct mc_chunk gap
    = { .read_end = -1, .write_end = -1, .kind = MC_CHUNK_UNUSED };

struct mc_chunk *
mc_access_lookup (uintptr_t origin, uint32_t channel)
{
  struct mc_chunk *chunk = mc_chunk_find (origin);
  if (mc_escape_is_started ()
      && (origin >> MC_ADDRESS_BITS || !mc_map[origin >> MC_GRANULE_BITS]))
    {
      struct mc_chunk *owner = mc_escape_lookup (origin, channel);
      if (owner != chunk)
        return owner;
    }
  if (mc_chunk_is_block (chunk) && origin > mc_chunk_end (chunk))
    return &gap;
  return MC_UNLIKELY (mc_pools_exist) ? mc_pools_stand_in (origin, chunk)
                                      : chunk;
}

static inline bool
fits (const struct mc_chunk *chunk, const struct mc_access *access)
{
  return mc_access_fits (chunk, access->address, access->size,
                         access->is_write);
}

/* The flags of a call's site mean something else.  */
static inline bool
has_flag (const struct mc_access *access, enum mc_site_flag flag)
{
  return access->site && !access->function && access->site->flags & flag;
}

/* Whether an origin in the block CHUNK may belong to LANDING instead.  */
static bool
may_belong_to (const struct mc_access *access, const struct mc_chunk *chunk,
               const struct mc_chunk *landing)
{
  if (mc_escape_excuses (chunk, landing))
    return true;
  /* Moved to a new block, by adding the distance between the two.  */
  if (!mc_chunk_is_live (chunk))
    return mc_chunk_is_block (landing);
  /* Unchecked data has no gap, so its end pointer can be our start.  */
  return chunk->kind == MC_CHUNK_STATIC && landing->kind == MC_CHUNK_UNKNOWN
         && !has_flag (access, MC_SITE_NAMED) && access->address < chunk->start
         && access->size <= chunk->start - access->address
         && mc_chunk_find (chunk->start - 1)->kind == MC_CHUNK_UNKNOWN;
}

struct mc_verdict
mc_access_verdict (const struct mc_access *access, struct mc_chunk *chunk)
{
  if (fits (chunk, access))
    return (struct mc_verdict){ chunk, true };

  struct mc_chunk *landing = mc_chunk_find (access->address);
  struct mc_verdict by_landing = { landing, fits (landing, access) };
  if (has_flag (access, MC_SITE_CAST))
    return by_landing;

  switch (chunk->kind)
    {
    case MC_CHUNK_ESCAPED:
      return mc_escape_verdict (chunk, access, by_landing);

    case MC_CHUNK_POOL:
      return mc_pools_verdict (chunk, access);

    case MC_CHUNK_NULL:
      if (mc_chunk_is_block (landing)
          || (by_landing.passes && access->address >= LOWEST_IMAGE))
        return by_landing;
      break;

    case MC_CHUNK_UNKNOWN:
    case MC_CHUNK_WILD:
    case MC_CHUNK_UNUSED:
      return by_landing;

    default:
      if (by_landing.passes && may_belong_to (access, chunk, landing))
        return by_landing;
    }
  return (struct mc_verdict){ chunk, false };
}
