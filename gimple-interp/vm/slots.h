/* Which slot of a frame each register gets.

       locals | parameters | holders | other lasting registers | pool

   A temporary that lives within one block borrows a slot of the pool, so that
   frames stay small.  One that only repeats another value, as `(long) i' does
   in our form of integers, shares that value's slot and costs nothing.  */

#ifndef MEMCHECK_VM_SLOTS_H
#define MEMCHECK_VM_SLOTS_H

#include "program.h"

/* Whether REG, which has TYPE, keeps a block from being a leak even after its
   last use: it is a variable of the program's that an address fits in.  Its
   slot starts as 0, or what an earlier frame left there would hide a leak.  */
static inline bool
vm_is_holder (const struct ir_register *reg, const struct ir_type *type)
{
  return reg->variable != IR_NONE && type->kind != IR_FLOAT && type->bits == 64
         && !vm_is_wide (type);
}

/* What is known of a register before its function is compiled.  */
struct vm_register
{
  /* Instructions, by index.  For a temporary, the last use is that of its
     slot, by any register that shares it.  */
  ir_index definition;
  ir_index last_use;
  uint32_t use_count;
  /* The register whose slot it shares, or IR_NONE.  Locals are numbered after
     the registers.  */
  ir_index shares;
  bool is_temporary;
  /* Some use is not as the address of an access.  */
  bool is_value;
};

/* Fill in the slots and sizes of FUNCTION.  The caller frees the result.  The
   last two slots of a frame are spare.  */
struct vm_register *vm_assign_slots (struct vm_function *function);

#define VM_SPARE_SLOTS 2

#endif
