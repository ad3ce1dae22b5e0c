/* Register bytecode, with threaded dispatch.  ops.def has the ops.

       %2 = convert %i                 (shares the slot of %i)
       %3 = mul %2, 4
       %4 = pointer.add %a, %3         LOAD_S32_INDEXED  r=%5 a=%a b=%i c=4
       %5 = load %4, 0  */

#ifndef MEMCHECK_VM_BYTECODE_H
#define MEMCHECK_VM_BYTECODE_H

#include "machine.h"

enum vm_opcode
{
#define VM_OP(name) VM_OP_##name,
#include "ops.def"
#undef VM_OP
  VM_OP_COUNT
};

struct vm_op
{
  /* A label in vm_run.  */
  const void *handler;
  /* Slots are given in bytes from the start of the frame.  */
  uint32_t r;
  uint32_t a;
  uint32_t b;
  int32_t c;
  union
  {
    uint64_t k;
    const struct vm_value *constant;
    const struct vm_jump_table *table;
    struct vm_call_site *site;
  };
};

/* What only vm_step needs to know of an op.  */
struct vm_op_note
{
  /* How many instructions before its source it stands for too.  */
  uint8_t fused;
  /* It is a sum that strict holds against its area.  */
  bool checks_sum;
};

/* For the values from LOW on, and last for all others: the distance to the
   target, in bytes.  */
struct vm_jump_table
{
  uint64_t low;
  uint64_t count;
  int32_t targets[];
};

/* Where an operand is: at (frame & MASK) + OFFSET, so that a register and a
   constant are found alike.  */
struct vm_locator
{
  uintptr_t mask;
  uintptr_t offset;
};

struct vm_call_site
{
  /* The callee's address, unless the call is direct.  */
  struct vm_locator callee;
  bool is_direct;
  /* The last callee.  QUICK is the same if its frame can be made by copying a
     slot for each argument, and otherwise null.  */
  uintptr_t address;
  struct vm_function *function;
  struct vm_function *quick;
  /* See struct vm_call.  */
  void *cache;
  uint32_t argument_count;
  struct vm_locator arguments[];
};

static inline const struct vm_value *
vm_at (const struct vm_frame *frame, struct vm_locator locator)
{
  return (const struct vm_value *)(((uintptr_t)frame & locator.mask)
                                   + locator.offset);
}

/* Give FUNCTION, which has a body, its code.  */
void vm_compile (struct vm_function *function);

/* For each opcode, its label in vm_run.  */
const void *const *vm_handlers (void);

#endif
