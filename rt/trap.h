/* The handlers behind __memcheck_trap, in two tiers.

   A load of 0x9d from a set byte traps, and is no error.  So trap.S first
   saves the general registers alone, and calls a quick handler.  That settles
   the trap, or asks for the full handler, which may report:

       mc_quick_traps[site->trap] (operands, site)    false: done
       mc_trap_full (operands, site)                  vector state is saved

   Whatever a quick handler can reach is compiled for the general registers
   only, and calls no function of the C library.  */

#ifndef MEMCHECK_TRAP_H
#define MEMCHECK_TRAP_H

/* trap.S cannot read abi.h.  trap-quick.c checks that these agree with it.  */
#define MC_TRAP_SITE_OFFSET 17
#define MC_TRAP_KIND_OFFSET 10
/* From the stack pointer on entry to that of the checked function.  */
#define MC_TRAP_FRAME_SIZE 160

#ifndef __ASSEMBLER__

#include "access.h"

/* The result goes in OPERANDS[0].  A handler that asks for the full one leaves
   the operands as they were.  */
typedef bool mc_quick_trap (uintptr_t *operands, const struct mc_site *site);
extern mc_quick_trap *const mc_quick_traps[MC_TRAP_NONE];

void mc_trap_full (uintptr_t *operands, const struct mc_site *site);

/* Record the store of MC_TRAP_STORE or MC_TRAP_COPY.  */
void mc_trap_store (uintptr_t *operands, const struct mc_site *site,
                    uint64_t shadow);

/* The access that checked code makes at SITE.  */
static inline struct mc_access
mc_access_at (const struct mc_site *site, uintptr_t address, size_t size)
{
  return (struct mc_access){ .site = site,
                             .address = address,
                             .size = size,
                             .is_write = site->flags & MC_SITE_WRITE };
}

static inline const struct mc_variable *
mc_site_variable (const struct mc_site *site)
{
  return mc_follow (&site->variable);
}

#endif
#endif
