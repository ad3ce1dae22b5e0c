/* The rules of ir.h and opcodes.def.  In a unit that passes, each index is in
   range, each block ends in its one terminator, and each instruction has the
   operands that it needs: `add' of an int and a double does not pass.  So the
   interpreter checks none of that again.  */

#ifndef MEMCHECK_IR_VALIDATE_H
#define MEMCHECK_IR_VALIDATE_H

#include "ir.h"

/* The most bytes that a register or a constant can have.  */
#define IR_MAX_VALUE_SIZE 4096

/* Null, or the kind of thing that is invalid, such as "symbol".  */
const char *ir_validate (const struct ir_unit *unit);

/* The tables of UNIT, and the registers of FUNCTION, must be valid.  */
bool ir_instruction_is_valid (const struct ir_unit *unit,
                              const struct ir_function *function,
                              const struct ir_instruction *instruction);

/* Whether a register or a constant can have TYPE.  */
static inline bool
ir_is_value_type (const struct ir_type *type)
{
  return type->kind != IR_VOID && type->kind != IR_AGGREGATE;
}

#endif
