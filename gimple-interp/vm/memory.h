/* The program's memory, as the interpreter reads and writes it.

   Areas are the runtime's chunks, with its fill and its bitmap.  A stored
   pointer that lies within its area is known by its address, since areas have
   gaps and none is reused while a pointer to it exists.  The few others are
   strays: a table has their area, by the place where they are stored.

   All of these check their access, and report at the running op.  If the run
   goes on after a report, a load gives 0 and a store is dropped.  */

#ifndef MEMCHECK_VM_MEMORY_H
#define MEMCHECK_VM_MEMORY_H

#include "machine.h"

/* The area that the SIZE bytes at POINTER lie in, or null after a report.  */
struct mc_chunk *vm_check (struct vm_value pointer, size_t size,
                           bool is_write);

/* SLOTS is a value of TYPE, which is no aggregate.  */
void vm_load (struct vm_value *slots, const struct ir_type *type,
              struct vm_value pointer);
void vm_store (struct vm_value pointer, const struct ir_type *type,
               const struct vm_value *slots);

/* For an unsigned integer of 1, 2, 4 or 8 bytes, which must be set.  */
uint64_t vm_load_word (struct vm_value pointer, size_t size);
void vm_store_word (struct vm_value pointer, size_t size, uint64_t word);
struct vm_value vm_load_pointer (struct vm_value pointer);
void vm_store_pointer (struct vm_value pointer, struct vm_value value);

/* WIDTH <= 64 bits that start BIT bits from POINTER.  */
struct vm_value vm_load_bits (struct vm_value pointer, int64_t bit,
                              unsigned width);
void vm_store_bits (struct vm_value pointer, int64_t bit, unsigned width,
                    struct vm_value value);

void vm_copy (struct vm_value to, struct vm_value from, size_t size);
/* BYTES is the interpreter's own memory, or null for zeros.  */
void vm_write (struct vm_value to, const void *bytes, size_t size);

extern size_t vm_stray_count;

/* A library has copied memory, so strays may have moved.  */
void vm_copy_strays (uintptr_t to, uintptr_t from, size_t size);

static inline struct vm_value
vm_offset (struct vm_value pointer, int64_t bytes)
{
  pointer.bits += (uint64_t)bytes;
  return pointer;
}

static inline struct vm_value
vm_start_of (struct mc_chunk *area)
{
  return (struct vm_value){ area->start, 0, area };
}

/* With vm_settings.observed, hears of each access that has passed its check,
   before it is made.  */
extern void (*vm_observer) (struct mc_chunk *area, uintptr_t address,
                            size_t size, bool is_write);

/* The observer may miss a write of up to 8 bytes that starts in this range.
   It is all of memory at first, so whoever sets an observer must narrow it. */
struct vm_range
{
  uintptr_t start;
  size_t size;
};
extern struct vm_range vm_unobserved;

#endif
