/* The areas of variables.  host.h has the functions that make and end them.

   A local lies in a slot whose size is a power of two.  If it is addressed,
   the slot then waits for a scan of the quarantine, as a freed block does:

       free  --vm_area_local-->  live  --vm_area_end-->  ended
         ^                         | not addressed         |
         +-------------------------+------ no pointer -----+  */

#ifndef MEMCHECK_VM_AREAS_H
#define MEMCHECK_VM_AREAS_H

#include "guest.h"
#include "host.h"

/* For struct mc_guest.  */
void vm_visit_locals (mc_chunk_visitor *visit, void *data);
void vm_visit_statics (mc_chunk_visitor *visit, void *data);
void vm_sweep_locals (struct mc_scan *scan, uint8_t mark);

/* Read the static areas that are not constant.  */
void vm_scan_statics (struct mc_scan *scan);

#endif
