/* The traps that correct programs take all the time.  */

#pragma GCC target("general-regs-only")

#include "trap.h"

#include "bitmap.h"
#include "escape.h"
#include "expose.h"
#include "libc/table.h"
#include "pools/pools.h"
#include "reach.h"
#include "ring.h"

_Static_assert(MC_TRAP_SITE_OFFSET == MC_TRAP_TAIL, "see abi.h");
_Static_assert(MC_TRAP_KIND_OFFSET == offsetof (struct mc_site, trap),
               "see abi.h");
_Static_assert(MC_TRAP_FRAME_SIZE == MC_RED_ZONE + 8 * (MC_TRAP_OPERANDS + 1),
               "see abi.h");

MC_THREAD_LOCAL struct mc_call __memcheck_call;

static bool
trap_lookup (uintptr_t *operands, const struct mc_site *site)
{
  struct mc_chunk *chunk = mc_escape_lookup (operands[0], site->channel);
  operands[0]
      = (intptr_t)mc_id_of_chunk (mc_pools_lookup (operands[0], chunk));
  return false;
}

static bool
trap_access (uintptr_t *operands, const struct mc_site *site)
{
  struct mc_access access = mc_access_at (site, operands[0], site->size);
  return !mc_access_verdict (&access,
                             mc_chunk_of_id ((mc_chunk_id)operands[1]))
              .passes;
}

static bool
always_full (uintptr_t *operands, const struct mc_site *site)
{
  (void)operands, (void)site;
  return true;
}

static bool
trap_escape (uintptr_t *operands, const struct mc_site *site)
{
  struct mc_chunk *chunk = mc_chunk_of_id ((mc_chunk_id)operands[1]);
  bool is_in_host = false;
  if (chunk->kind == MC_CHUNK_POOL)
    {
      chunk = mc_pools_escape (chunk, operands[0]);
      is_in_host = mc_access_fits (chunk, operands[0], 0, false);
    }
  if (is_in_host || !mc_escape_is_recorded_from (chunk))
    operands[0] = 0;
  else if (mc_escape_is_started ())
    operands[0] = mc_escape_record (operands[0], chunk, site, operands[2]);
  else
    return true;
  return false;
}

static bool
trap_escape_end (uintptr_t *operands, const struct mc_site *site)
{
  (void)site;
  mc_escape_end (operands[0]);
  return false;
}

/* For MC_TRAP_LOAD and MC_TRAP_LOAD_USE.  */
static bool
trap_load (uintptr_t *operands, const struct mc_site *site)
{
  uintptr_t address = operands[0];
  struct mc_chunk *chunk = mc_chunk_unless_direct (
      address, site->flags & (MC_SITE_DIRECT | MC_SITE_HELD));
  uint64_t shadow = 0;
  if (mc_is_tracked (chunk))
    shadow = site->flags & MC_SITE_HELD
                 ? mc_held_shadow (site->size, operands[1], operands[0])
                 : mc_scalar_shadow (chunk, address, site->size, operands[1]);
  if (site->flags & MC_SITE_MASKED)
    shadow &= operands[2];
  if (shadow)
    {
      mc_unset_source = (struct mc_unset_source){
        chunk, chunk ? NULL : mc_site_variable (site), address
      };
      if (site->trap == MC_TRAP_LOAD_USE || !mc_reach_is_not_by_hook (chunk))
        return true;
    }
  operands[0] = shadow;
  return false;
}

void
mc_trap_store (uintptr_t *operands, const struct mc_site *site,
               uint64_t shadow)
{
  uintptr_t address = operands[1];
  struct mc_chunk *chunk
      = mc_chunk_unless_direct (address, site->flags & MC_SITE_DIRECT);
  if (shadow || mc_is_tracked (chunk))
    operands[0]
        = mc_scalar_store (chunk, address, site->size, operands[0], shadow);
}

static bool
trap_store (uintptr_t *operands, const struct mc_site *site)
{
  uint64_t shadow = operands[2];
  if (site->flags & MC_SITE_SMEAR)
    shadow |= -shadow;
  if (site->flags & MC_SITE_HELD)
    operands[0] = mc_held_value (site->size, operands[0], shadow);
  else
    mc_trap_store (operands, site, shadow);
  return false;
}

static bool
trap_copy (uintptr_t *operands, const struct mc_site *site)
{
  struct mc_chunk *source = mc_chunk_unless_direct (
      operands[2], site->flags & MC_SITE_DIRECT_SOURCE);
  uint64_t shadow
      = mc_is_tracked (source)
            ? mc_scalar_shadow (source, operands[2], site->size, operands[0])
            : 0;
  if (shadow && !mc_reach_is_not_by_hook (source))
    return true;
  mc_trap_store (operands, site, shadow);
  return false;
}

static bool
trap_use (uintptr_t *operands, const struct mc_site *site)
{
  (void)operands, (void)site;
  return mc_options.uninit;
}

static bool
trap_expose (uintptr_t *operands, const struct mc_site *site)
{
  if (mc_options.uninit
      && !(operands[0] && mc_libc_is_known ((const void *)operands[0])))
    {
      mc_expose (operands[1], site->flags & MC_SITE_CONST_1);
      mc_expose (operands[2], site->flags & MC_SITE_CONST_2);
    }
  return false;
}

static bool
trap_callee (uintptr_t *operands, const struct mc_site *site)
{
  void *wrapper = mc_libc_wrapper ((const void *)operands[0]);
  if (wrapper)
    {
      __memcheck_call.site = site;
      operands[0] = (uintptr_t)wrapper;
    }
  return false;
}

static bool
trap_enter (uintptr_t *operands, const struct mc_site *site)
{
  (void)operands;
  struct mc_variable_chunk *slot = mc_ring_step (site->size);
  if (slot && slot->chunk.flags & MC_CHUNK_HISTORY)
    mc_forget_small_slot (&slot->chunk, (size_t)1 << site->size);
  return !slot;
}

mc_quick_trap *const mc_quick_traps[MC_TRAP_NONE] = {
  [MC_TRAP_LOOKUP] = trap_lookup,
  [MC_TRAP_ACCESS] = trap_access,
  [MC_TRAP_RANGE] = always_full,
  [MC_TRAP_ESCAPE] = trap_escape,
  [MC_TRAP_ESCAPE_END] = trap_escape_end,
  [MC_TRAP_LOAD] = trap_load,
  [MC_TRAP_LOAD_USE] = trap_load,
  [MC_TRAP_STORE] = trap_store,
  [MC_TRAP_COPY] = trap_copy,
  [MC_TRAP_USE] = trap_use,
  [MC_TRAP_EXPOSE] = trap_expose,
  [MC_TRAP_CALLEE] = trap_callee,
  [MC_TRAP_ENTER] = trap_enter,
  [MC_TRAP_LEAVE] = always_full,
};
