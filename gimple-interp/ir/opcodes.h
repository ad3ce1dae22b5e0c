/* What opcodes.def says, as a table: ir_opcodes[IR_OP_ADD].text is "add".  */

#ifndef MEMCHECK_IR_OPCODES_H
#define MEMCHECK_IR_OPCODES_H

#include "ir.h"

enum ir_result_rule
{
  IR_RESULT_NO,
  IR_RESULT_YES,
  IR_RESULT_MAYBE
};

struct ir_opcode_info
{
  const char *text;
  enum ir_result_rule result;
  uint32_t min_operands;
  uint32_t max_operands;
};

extern const struct ir_opcode_info ir_opcodes[IR_OPCODE_COUNT];

/* Whether OPCODE ends a block.  */
static inline bool
ir_is_terminator (unsigned opcode)
{
  return opcode >= IR_OP_JUMP;
}

#endif
