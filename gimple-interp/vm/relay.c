/* Calls that the interpreter itself makes, to a thread's start routine or an
   exit handler.  The callee may be an intrinsic or a library's, which need a
   frame to be called from.  So such a call enters a relay, whose IR is

       relay (a, b, c, callee) { return callee (a, b, c); }  */

#include "machine.h"

#include "foreign.h"
#include "host.h"

#define MAX_ARGUMENTS 3

enum
{
  CALLEE = MAX_ARGUMENTS,
  RESULT,
  REGISTER_COUNT
};

#define TABLE(array) \
  { \
    array, sizeof (array) / sizeof *(array) \
  }

/* A pointer serves for an integer too.  */
static struct ir_type types[] = {
  { .kind = IR_POINTER, .bits = 64, .lanes = 1, .alignment = 8, .size = 8 },
};

static ir_index parameter_types[MAX_ARGUMENTS + 1];
/* That of the relay, and that of its callee.  */
static struct ir_signature signatures[] = {
  { 0, { parameter_types, MAX_ARGUMENTS + 1 }, MAX_ARGUMENTS + 1, false },
  { 0, { parameter_types, MAX_ARGUMENTS }, MAX_ARGUMENTS, false },
};

static const char *strings[] = { "" };
static struct ir_place places[] = { { IR_NONE, 0, 0 } };

static struct ir_unit ir = { .strings = TABLE (strings),
                             .types = TABLE (types),
                             .signatures = TABLE (signatures),
                             .places = TABLE (places) };
static const struct vm_unit unit = { .ir = &ir };

static ir_index parameters[] = { 0, 1, 2, CALLEE };
static struct ir_register registers[REGISTER_COUNT]
    = { [0 ... RESULT] = { 0, IR_NONE, IR_NONE } };
static struct ir_operand operands[] = {
  { IR_REGISTER, CALLEE }, { IR_REGISTER, 0 },      { IR_REGISTER, 1 },
  { IR_REGISTER, 2 },      { IR_REGISTER, RESULT },
};
static struct ir_instruction instructions[] = {
  { .opcode = IR_OP_CALL,
    .result = RESULT,
    .operand_count = MAX_ARGUMENTS + 1,
    .index = 1 },
  { .opcode = IR_OP_RETURN,
    .result = IR_NONE,
    .first_operand = MAX_ARGUMENTS + 1,
    .operand_count = 1 },
};
static struct ir_block blocks[] = { { 0, 2, false } };

static const struct ir_function body = {
  .parameters = TABLE (parameters),
  .chain = IR_NONE,
  .is_artificial = true,
  .registers = TABLE (registers),
  .blocks = TABLE (blocks),
  .instructions = TABLE (instructions),
  .operands = TABLE (operands),
};
static struct vm_function relay = { .name = "", .unit = &unit, .body = &body };

void
vm_enter_simply (struct vm_thread *thread, struct vm_function *function,
                 const struct vm_value *arguments, unsigned count,
                 enum vm_return on_return)
{
  struct vm_value values[MAX_ARGUMENTS + 1];
  const struct vm_value *slots[MAX_ARGUMENTS + 1];
  for (unsigned i = 0; i <= MAX_ARGUMENTS; i++)
    {
      values[i] = i < count ? arguments[i] : vm_integer (0);
      slots[i] = &values[i];
    }
  struct vm_call call = { .function = function,
                          .signature = &signatures[1],
                          .types = types,
                          .arguments = slots };
  if (!function->body)
    {
      values[CALLEE] = vm_pointer ((uintptr_t)vm_function_address (function));
      call.function = &relay;
      call.signature = &signatures[0];
    }
  vm_enter (thread, &call, vm_integer (0), on_return);
}
