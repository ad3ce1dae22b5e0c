/* Every operation on every type.  The dispatch loop does the common ones
   itself, and leaves the rest to this.  */

#ifndef MEMCHECK_VM_OPERATE_H
#define MEMCHECK_VM_OPERATE_H

#include "value.h"

struct vm_operand
{
  const struct ir_type *type;
  const struct vm_value *slots;
};

/* For an INSTRUCTION from IR_OP_ADD to IR_OP_PERMUTE.  Sets the slots of
   RESULT, which may be an operand's, with their unset bits.  Reports division
   by zero, and under strict also overflow and bad shifts.  */
void vm_operate (const struct ir_instruction *instruction,
                 const struct ir_type *type, struct vm_value *result,
                 const struct vm_operand *operands);

/* Whether A and B are in RELATION, as a 0 or 1 that is unset only if their
   unset bits could change it.  Vectors are equal if all their lanes are.  */
struct vm_value vm_compare (unsigned relation, struct vm_operand a,
                            struct vm_operand b);

#endif
