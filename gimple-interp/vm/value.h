/* Values in the interpreter's registers.

   `p + 1', for an `int *p' that points to the start of a block, is

       bits = the real address + 4     unset = 0     area = the block's chunk

   An integer is extended to 64 bits as its type's sign says, and so is its
   mask of unset bits.  A float has zeros above it.  What is wider than 8
   bytes, or complex, or a vector, is wide: it lies as in memory, 8 bytes to a
   slot, in slots that follow each other.  */

#ifndef MEMCHECK_VM_VALUE_H
#define MEMCHECK_VM_VALUE_H

#include "chunk.h"
#include "ir/ir.h"

struct vm_value
{
  uint64_t bits;
  uint64_t unset;
  /* Valid for pointers alone.  */
  struct mc_chunk *area;
};

/* The area of a pointer that belongs to none: an unset one, or one made from
   an integer that lies in no block.  No access fits it, so each is judged by
   where it lands.  */
extern struct mc_chunk vm_no_area;

extern const struct ir_type vm_pointer_type;

static inline bool
vm_is_wide (const struct ir_type *type)
{
  return type->shape != IR_SCALAR || type->size > sizeof (uint64_t);
}

/* An aggregate takes the slot of its address, and one for a varying size.  */
static inline size_t
vm_slot_count (const struct ir_type *type)
{
  if (type->kind == IR_AGGREGATE)
    return type->size == IR_VARIABLE_SIZE ? 2 : 1;
  return (type->size + sizeof (uint64_t) - 1) / sizeof (uint64_t);
}

/* The low BITS bits of WORD, extended.  */
static inline uint64_t
vm_extend (uint64_t word, unsigned bits, bool is_signed)
{
  unsigned rest = 64 - bits;
  return is_signed ? (uint64_t)((int64_t)(word << rest) >> rest)
                   : word << rest >> rest;
}

static inline struct vm_value
vm_integer (uint64_t bits)
{
  return (struct vm_value){ bits, 0, &vm_no_area };
}

/* A pointer of which only the address is known.  */
struct vm_value vm_pointer (uintptr_t address);

/* Bring VALUE, which is narrow and has its bits at least in the width of TYPE,
   into the form above.  A pointer without an area gets one.  */
void vm_normalize (struct vm_value *value, const struct ir_type *type);

#endif
