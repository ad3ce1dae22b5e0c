/* The state of compiling one function to bytecode.  compile.c lays out the
   code, and select.c chooses the op for each instruction.  */

#ifndef MEMCHECK_VM_COMPILE_H
#define MEMCHECK_VM_COMPILE_H

#include "bytecode.h"
#include "slots.h"

struct vm_compiler
{
  struct vm_function *function;
  const struct ir_unit *unit;
  const struct ir_function *body;
  struct vm_register *registers;
  struct vm_op *code;
  /* The block, and the instruction that the next op is for.  That op stands
     for FUSED instructions before it too.  */
  ir_index block;
  const struct ir_instruction *instruction;
  uint8_t fused;
  /* For each local, the last block that has begun it, plus 1.  */
  ir_index *begun_in;
};

/* Add an op, with the instruction's result in R.  */
struct vm_op *vm_emit (struct vm_compiler *compiler, enum vm_opcode opcode);

/* The slot of operand K, as an op has it.  A constant is put in a spare one by
   an op of its own, so ask before vm_emit.  */
uint32_t vm_slot_of (struct vm_compiler *compiler, uint32_t k);

uint32_t vm_slot_offset (uint32_t slot);

static inline struct ir_operand
vm_operand_at (const struct vm_compiler *compiler, uint32_t k)
{
  return ir_operands (compiler->body, compiler->instruction)[k];
}

static inline const struct ir_type *
vm_type_at (const struct vm_compiler *compiler, uint32_t k)
{
  return ir_type_of (compiler->unit, compiler->body,
                     vm_operand_at (compiler, k));
}

/* Add the op of the two forms from OPCODE on that suits operands 0 and 1.  */
struct vm_op *vm_emit_pair (struct vm_compiler *compiler,
                            enum vm_opcode opcode);

/* For an instruction before IR_OP_CALL.  False if there is no op for it.  May
   take the instructions that follow too.  */
bool vm_select (struct vm_compiler *compiler);

#endif
