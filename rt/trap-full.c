/* The traps that a quick handler could not settle.  */

#include <errno.h>

#include "trap.h"

#include "bitmap.h"
#include "diagnose.h"
#include "escape.h"
#include "reach.h"
#include "ring.h"

/* Unlike a quick handler, this can ask whether a library had the block.  */
static uint64_t
shadow_of (uintptr_t address, bool is_direct, size_t size, uint64_t value)
{
  struct mc_chunk *chunk = mc_chunk_unless_direct (address, is_direct);
  return mc_reach_by_hook (chunk)
             ? 0
             : mc_scalar_shadow (chunk, address, size, value);
}

void
mc_trap_full (uintptr_t *operands, const struct mc_site *site)
{
  int saved_errno = errno;
  struct mc_access access = mc_access_at (site, operands[0], site->size);

  switch (site->trap)
    {
    case MC_TRAP_ACCESS:
      mc_access_judge (&access, mc_chunk_of_id ((mc_chunk_id)operands[1]));
      break;

    case MC_TRAP_RANGE:
      mc_diagnose_range (&access, mc_site_variable (site));
      break;

    case MC_TRAP_ESCAPE:
      mc_escape_start ();
      mc_quick_traps[MC_TRAP_ESCAPE](operands, site);
      break;

    case MC_TRAP_LOAD:
      operands[0] = shadow_of (operands[0], site->flags & MC_SITE_DIRECT,
                               site->size, operands[1]);
      break;

    case MC_TRAP_COPY:
      mc_trap_store (operands, site,
                     shadow_of (operands[2],
                                site->flags & MC_SITE_DIRECT_SOURCE,
                                site->size, operands[0]));
      break;

    case MC_TRAP_LOAD_USE:
      mc_diagnose_use (site, site->flags & MC_SITE_USE, NULL);
      break;

    case MC_TRAP_USE:
      mc_diagnose_use (site, site->flags & MC_SITE_USE,
                       mc_site_variable (site));
      break;

    case MC_TRAP_ENTER:
      mc_ring_advance (site->size, operands[0], mc_site_variable (site)->size,
                       mc_site_variable (site));
      break;

    case MC_TRAP_LEAVE:
      __memcheck_leave ((void *)operands[0]);
      break;
    }
  errno = saved_errno;
}

void
__memcheck_check_range (const struct mc_site *site, const void *origin,
                        const void *address, size_t size)
{
  struct mc_access access = mc_access_at (site, (uintptr_t)address, size);
  struct mc_chunk *chunk = mc_access_lookup ((uintptr_t)origin, 0);
  if (size && !mc_access_fits (chunk, access.address, size, access.is_write))
    mc_access_judge (&access, chunk);
}
