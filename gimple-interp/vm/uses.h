/* Reports on the use of a value, at the running instruction: one that is
   unset, or under strict a pointer that ISO C forbids.  */

#ifndef MEMCHECK_VM_USES_H
#define MEMCHECK_VM_USES_H

#include "machine.h"

/* False if the options, or a library's access to the memory, excuse it.  */
bool vm_report_unset (enum mc_use use);

/* For strict.  */
void vm_check_dangling (struct vm_value pointer);
/* Whether a parameter of the new FRAME may be such a pointer.  */
bool vm_passes_dangling (const struct vm_frame *frame);
void vm_check_sum (struct vm_value pointer, uint64_t sum);

/* LEFT and RIGHT are ordered or subtracted, with vm_relates_areas.  */
void vm_check_pair (struct vm_value left, struct vm_value right);

static inline bool
vm_may_dangle (const struct vm_value *pointer)
{
  return pointer->area->read_end < 0 && pointer->bits;
}

#endif
