/* What opcodes.def says, as a table.  */

#include "ir/opcodes.h"

#define MANY UINT32_MAX

const struct ir_opcode_info ir_opcodes[IR_OPCODE_COUNT] = {
#define IR_OPCODE(name, text, result, min, max) \
  { text, IR_RESULT_##result, min, max },
#include "opcodes.def"
#undef IR_OPCODE
};
