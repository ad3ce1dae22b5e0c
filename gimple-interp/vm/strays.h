/* Stored pointers that lie outside their area.

       v->items = (double *) malloc (size) - 1;

   The address alone would put this pointer in another area, or in none.  So a
   table has its area, under the place where it is stored.  An entry counts for
   as long as that place holds the pointer's value.  */

#ifndef MEMCHECK_VM_STRAYS_H
#define MEMCHECK_VM_STRAYS_H

#include "access.h"
#include "memory.h"

/* One from a pool chunk may be: vm_note_pointer asks its host.  */
static inline bool
vm_is_stray (struct vm_value pointer)
{
  return pointer.bits - pointer.area->start > mc_chunk_size (pointer.area)
         && (mc_chunk_is_block (pointer.area)
             || pointer.area->kind == MC_CHUNK_POOL);
}

/* POINTER, which may or may not be a stray, is stored at PLACE.  */
void vm_note_pointer (uintptr_t place, struct vm_value pointer);

/* The pointer whose BITS were loaded from PLACE.  */
struct vm_value vm_recall_pointer (uintptr_t place, uint64_t bits);

/* A bit for each hash of a stray's value: most pointers need no search.  */
#define VM_STRAY_FILTER_BITS 16
extern uint8_t vm_stray_filter[1 << VM_STRAY_FILTER_BITS];

static inline uint8_t *
vm_stray_filter_entry (uint64_t bits)
{
  return &vm_stray_filter[(uint16_t)(bits ^ bits >> VM_STRAY_FILTER_BITS)];
}

static inline bool
vm_may_be_stray (uint64_t bits)
{
  return vm_stray_count && *vm_stray_filter_entry (bits);
}

#endif
