/* The areas of variables.

   A local lies in a slot whose size is a power of two.  If it is addressed,
   the slot then waits for a scan of the quarantine, as a freed block does:

       free  --vm_area_local-->  live  --vm_area_end-->  ended
         ^                         | not addressed         |
         +-------------------------+------ no pointer -----+  */

#ifndef MEMCHECK_VM_AREAS_H
#define MEMCHECK_VM_AREAS_H

#include "guest.h"
#include "host.h"

/* A zeroed area for a global, a literal or a thread's thread-local.  It stays
   writable until vm_area_seal, which does nothing unless it is constant.  */
struct mc_chunk *vm_area_static (const struct mc_variable *variable,
                                 size_t size);
void vm_area_seal (struct mc_chunk *area);

/* An unset area for a local, a VLA, an alloca block or variadic arguments.
   Unless IS_ADDRESSED, nothing can point to it after its end.  */
struct mc_chunk *vm_area_local (const struct mc_variable *variable,
                                size_t size, bool is_addressed);
/* For those, and for thread-locals.  */
void vm_area_end (struct mc_chunk *area);

/* For struct mc_guest.  */
void vm_visit_locals (mc_chunk_visitor *visit, void *data);
void vm_visit_statics (mc_chunk_visitor *visit, void *data);
void vm_sweep_locals (struct mc_scan *scan, uint8_t mark);

/* Read the static areas that are not constant.  */
void vm_scan_statics (struct mc_scan *scan);

/* For mc_life_observer, which hears of locals too.  The first two are for one
   that it has held back, and the last is like mc_heap_unmake.  */
void vm_area_release (struct mc_chunk *area);
void vm_area_revive (struct mc_chunk *area);
void vm_area_unmake (struct mc_chunk *area);

/* If not null, reads more roots for the quarantine.  */
extern void (*vm_scan_saved_states) (struct mc_scan *scan);

#endif
