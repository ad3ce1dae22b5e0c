/* Laying out a function's bytecode, and the ops that pass control.  */

#include "compile.h"

#include <stdlib.h>
#include <string.h>

#include "host.h"
#include "step.h"
#include "threads.h"

/* No instruction needs more.  */
#define MAX_OPS_PER_INSTRUCTION 6
#define MAX_JUMP_TABLE 4096

uint32_t
vm_slot_offset (uint32_t slot)
{
  return offsetof (struct vm_frame, slots) + slot * sizeof (struct vm_value);
}

static uint32_t
spare_slot (const struct vm_compiler *compiler, uint32_t i)
{
  return vm_slot_offset (compiler->function->slot_count - VM_SPARE_SLOTS + i);
}

struct vm_op *
vm_emit (struct vm_compiler *compiler, enum vm_opcode opcode)
{
  struct vm_function *function = compiler->function;
  ir_index result = compiler->instruction->result;
  size_t i = function->op_count++;
  function->sources[i] = compiler->instruction;
  function->notes[i].fused = compiler->fused;
  compiler->code[i] = (struct vm_op){
    .handler = vm_handlers ()[opcode],
    .r = result == IR_NONE ? spare_slot (compiler, 0)
                           : vm_slot_offset (function->slots[result]),
  };
  return compiler->code + i;
}

uint32_t
vm_slot_of (struct vm_compiler *compiler, uint32_t k)
{
  struct ir_operand operand = vm_operand_at (compiler, k);
  if (operand.kind == IR_REGISTER)
    return vm_slot_offset (compiler->function->slots[operand.index]);
  struct vm_op *op = vm_emit (compiler, VM_OP_CONSTANT);
  op->constant = vm_constant (compiler->function->unit, operand.index);
  return op->r = spare_slot (compiler, k % VM_SPARE_SLOTS);
}

struct vm_op *
vm_emit_pair (struct vm_compiler *compiler, enum vm_opcode opcode)
{
  struct ir_operand right = vm_operand_at (compiler, 1);
  uint32_t a = vm_slot_of (compiler, 0);
  struct vm_op *op = vm_emit (compiler, opcode + (right.kind == IR_CONSTANT));
  op->a = a;
  if (right.kind == IR_CONSTANT)
    op->k = vm_constant (compiler->function->unit, right.index)->bits;
  else
    op->b = vm_slot_of (compiler, 1);
  return op;
}

/* C holds the block until all have their place.  */
static void
emit_jump (struct vm_compiler *compiler, ir_index block)
{
  if (block != compiler->block + 1)
    vm_emit (compiler, VM_OP_JUMP)->c = (int32_t)block;
}

static struct vm_op *
emit_integer_test (struct vm_compiler *compiler, unsigned relation)
{
  const struct ir_type *type = vm_type_at (compiler, 0);
  bool is_signed = type->kind == IR_SIGNED;
  relation &= ~IR_UNORDERED;
  if (relation == IR_EQUAL || relation == (IR_LESS | IR_GREATER))
    return vm_emit_pair (compiler, relation == IR_EQUAL ? VM_OP_IF_EQUAL
                                                        : VM_OP_IF_UNEQUAL);

  /* `a > b' is `b < a', and `a > 4' is `!(a < 5)'.  */
  bool is_turned = relation == IR_GREATER || relation == (IR_LESS | IR_EQUAL);
  bool holds_if_less = relation & IR_LESS;
  struct ir_operand right = vm_operand_at (compiler, 1);
  if (is_turned && right.kind == IR_REGISTER)
    holds_if_less = !holds_if_less;
  else if (is_turned
           && vm_constant (compiler->function->unit, right.index)->bits
                  == (is_signed ? INT64_MAX : UINT64_MAX))
    return NULL;

  struct vm_op *op = vm_emit_pair (
      compiler, holds_if_less ? (is_signed ? VM_OP_IF_LESS_SIGNED
                                           : VM_OP_IF_LESS_UNSIGNED)
                              : (is_signed ? VM_OP_UNLESS_LESS_SIGNED
                                           : VM_OP_UNLESS_LESS_UNSIGNED));
  if (is_turned && right.kind == IR_REGISTER)
    *op = (struct vm_op){ .handler = op->handler, .a = op->b, .b = op->a };
  else
    op->k += is_turned;
  return op;
}

static struct vm_op *
emit_test (struct vm_compiler *compiler, unsigned relation)
{
  const unsigned ordered = IR_LESS | IR_EQUAL | IR_GREATER;
  const struct ir_type *type = vm_type_at (compiler, 0);
  struct vm_op *op;
  if (vm_is_wide (type) || (type->kind == IR_FLOAT && type->bits < 32))
    return NULL;
  if (type->kind == IR_FLOAT)
    op = vm_emit_pair (compiler,
                       type->bits == 32 ? VM_OP_IF_F32 : VM_OP_IF_F64);
  else if (type->kind == IR_POINTER && vm_relates_areas ())
    {
      uint32_t a = vm_slot_of (compiler, 0), b = vm_slot_of (compiler, 1);
      op = vm_emit (compiler, VM_OP_IF_POINTERS);
      op->a = a;
      op->b = b;
    }
  else
    return (relation & ordered) % ordered
               ? emit_integer_test (compiler, relation)
               : NULL;
  op->r = relation;
  return op;
}

static bool
compile_branch (struct vm_compiler *compiler)
{
  const unsigned all = IR_LESS | IR_EQUAL | IR_GREATER | IR_UNORDERED;
  ir_index taken = vm_operand_at (compiler, 2).index,
           other = vm_operand_at (compiler, 3).index;
  bool is_inverted = taken == compiler->block + 1;
  struct vm_op *op = emit_test (compiler, compiler->instruction->number
                                              ^ (is_inverted ? all : 0));
  if (!op)
    return false;
  op->c = (int32_t)(is_inverted ? other : taken);
  emit_jump (compiler, is_inverted ? taken : other);
  return true;
}

static uint64_t
bound_at (const struct vm_compiler *compiler, uint32_t k)
{
  return vm_constant (compiler->function->unit,
                      vm_operand_at (compiler, k).index)
      ->bits;
}

static bool
compile_switch (struct vm_compiler *compiler)
{
  uint32_t operand_count = compiler->instruction->operand_count;
  if (operand_count == 2 || vm_is_wide (vm_type_at (compiler, 0)))
    return false;
  uint64_t low = bound_at (compiler, 2),
           last = bound_at (compiler, operand_count - 2) - low;
  if (last >= MAX_JUMP_TABLE)
    return false;

  struct vm_jump_table *table
      = vm_allocate (1, sizeof *table + (last + 2) * sizeof *table->targets);
  table->low = low;
  table->count = last + 1;
  for (uint64_t i = 0; i <= table->count; i++)
    table->targets[i] = (int32_t)vm_operand_at (compiler, 1).index;
  for (uint32_t k = 2; k < operand_count; k += 3)
    for (uint64_t i = bound_at (compiler, k) - low;
         i <= bound_at (compiler, k + 1) - low && i <= last; i++)
      table->targets[i] = (int32_t)vm_operand_at (compiler, k + 2).index;

  uint32_t a = vm_slot_of (compiler, 0);
  struct vm_op *op = vm_emit (compiler, VM_OP_SWITCH);
  op->a = a;
  op->table = table;
  return true;
}

static struct vm_locator
locator_of (const struct vm_compiler *compiler, uint32_t k)
{
  struct ir_operand operand = vm_operand_at (compiler, k);
  if (operand.kind == IR_REGISTER)
    return (struct vm_locator){
      UINTPTR_MAX, vm_slot_offset (compiler->function->slots[operand.index])
    };
  return (struct vm_locator){
    0, (uintptr_t)vm_constant (compiler->function->unit, operand.index)
  };
}

static void
compile_call (struct vm_compiler *compiler)
{
  const struct ir_instruction *instruction = compiler->instruction;
  uint32_t first = ir_first_argument (instruction),
           count = instruction->operand_count - first;
  struct vm_call_site *site
      = vm_allocate (1, sizeof *site + count * sizeof *site->arguments);
  const struct vm_symbol *symbol
      = vm_symbol_of (compiler->function->unit, vm_operand_at (compiler, 0));
  site->function = symbol ? symbol->function : NULL;
  site->is_direct = site->function != NULL;
  if (!site->is_direct)
    site->callee = locator_of (compiler, 0);
  site->argument_count = count;
  for (uint32_t i = 0; i < count; i++)
    site->arguments[i] = locator_of (compiler, first + i);

  struct vm_op *op = vm_emit (compiler, VM_OP_CALL);
  op->site = site;
  op->c = (int32_t)compiler->function->frame_size;
}

static bool
compile_return (struct vm_compiler *compiler)
{
  bool has_value = compiler->instruction->operand_count;
  const struct ir_type *type = has_value ? vm_type_at (compiler, 0) : NULL;
  if (type
      && (vm_is_wide (type)
          || (type->kind == IR_POINTER && vm_settings.strict)))
    return false;
  uint32_t a = has_value ? vm_slot_of (compiler, 0) : 0;
  struct vm_op *op
      = vm_emit (compiler, has_value ? VM_OP_RETURN : VM_OP_RETURN_NOTHING);
  op->a = a;
  op->b = compiler->body->locals.count;
  return true;
}

static bool
uses_missing_data (const struct vm_compiler *compiler)
{
  for (uint32_t k = 0;
       vm_program.lacks_data && k < compiler->instruction->operand_count; k++)
    if (vm_missing_data (compiler->function->unit,
                         vm_operand_at (compiler, k)))
      return true;
  return false;
}

static bool
may_jump_back (const struct vm_compiler *compiler)
{
  for (uint32_t k = 0; k < compiler->instruction->operand_count; k++)
    if (vm_operand_at (compiler, k).kind == IR_LABEL
        && vm_operand_at (compiler, k).index <= compiler->block)
      return true;
  return compiler->instruction->opcode == IR_OP_GOTO;
}

static bool
may_call_outside (const struct vm_compiler *compiler)
{
  const struct vm_symbol *symbol
      = vm_symbol_of (compiler->function->unit, vm_operand_at (compiler, 0));
  return !symbol || !symbol->function || !symbol->function->body;
}

/* Let vm_scheduler see the instruction first, if it needs to.  */
static void
emit_pause (struct vm_compiler *compiler)
{
  enum ir_opcode opcode = compiler->instruction->opcode;
  enum vm_pause pause;
  if (opcode == IR_OP_CALL && may_call_outside (compiler))
    pause = VM_PAUSE_CALL;
  else if (opcode == IR_OP_RETURN)
    pause = VM_PAUSE_RETURN;
  else if (may_jump_back (compiler))
    pause = VM_PAUSE_LOOP;
  else if (vm_pauses_at_accesses
           && ((opcode >= IR_OP_LOAD && opcode <= IR_OP_ZERO)
               || opcode == IR_OP_END_LOCAL))
    pause = VM_PAUSE_ACCESS;
  else
    return;
  vm_emit (compiler, VM_OP_PAUSE)->k = pause;
}

/* False if the instruction is left to vm_step.  */
static bool
compile_instruction (struct vm_compiler *compiler)
{
  enum ir_opcode opcode = compiler->instruction->opcode;
  if (opcode == IR_OP_BRANCH && vm_branch_observer)
    vm_emit (compiler, VM_OP_OBSERVE);
  if (vm_scheduler)
    emit_pause (compiler);
  if (uses_missing_data (compiler))
    return false;
  switch (opcode)
    {
    case IR_OP_CALL:
      compile_call (compiler);
      return true;
    case IR_OP_JUMP:
      emit_jump (compiler, vm_operand_at (compiler, 0).index);
      return true;
    case IR_OP_BRANCH:
      return compile_branch (compiler);
    case IR_OP_SWITCH:
      return compile_switch (compiler);
    case IR_OP_RETURN:
      return compile_return (compiler);
    default:
      return opcode < IR_OP_CALL && vm_select (compiler);
    }
}

static void
resolve_labels (struct vm_function *function, struct vm_op *code)
{
  const void *const *handlers = vm_handlers ();
  for (size_t i = 0; i < function->op_count; i++)
    {
      struct vm_op *op = code + i;
      enum ir_opcode source = function->sources[i]->opcode;
      if (op->handler == handlers[VM_OP_SWITCH])
        {
          struct vm_jump_table *table = (struct vm_jump_table *)op->table;
          for (uint64_t k = 0; k <= table->count; k++)
            table->targets[k]
                = (int32_t)((function->block_starts[table->targets[k]] - i)
                            * sizeof *op);
        }
      else if ((source == IR_OP_JUMP || source == IR_OP_BRANCH)
               && op->handler != handlers[VM_OP_CONSTANT])
        op->c = (int32_t)((function->block_starts[op->c] - i) * sizeof *op);
    }
}

static void *
keep (void *scratch, size_t size)
{
  void *kept = memcpy (vm_allocate (1, size), scratch, size);
  free (scratch);
  return kept;
}

void
vm_compile (struct vm_function *function)
{
  const struct ir_function *body = function->body;
  size_t max_ops = (size_t)MAX_OPS_PER_INSTRUCTION * body->instructions.count;
  struct vm_compiler compiler = {
    .function = function,
    .unit = function->unit->ir,
    .body = body,
    .registers = vm_assign_slots (function),
    .code = vm_scratch (max_ops, sizeof (struct vm_op)),
    .begun_in = vm_scratch (body->locals.count, sizeof (ir_index)),
  };
  function->sources = vm_scratch (max_ops, sizeof (void *));
  function->notes = vm_scratch (max_ops, sizeof *function->notes);
  function->block_starts = vm_allocate (body->blocks.count, sizeof (uint32_t));

  compiler.instruction = body->instructions.items + body->blocks.items->first;
  if (vm_scheduler)
    vm_emit (&compiler, VM_OP_PAUSE)->k = VM_PAUSE_ENTRY;
  for (; compiler.block < body->blocks.count; compiler.block++)
    {
      const struct ir_block *block = body->blocks.items + compiler.block;
      const struct ir_instruction *first
          = body->instructions.items + block->first;
      function->block_starts[compiler.block] = function->op_count;
      for (compiler.instruction = first;
           compiler.instruction < first + block->count; compiler.instruction++)
        {
          compiler.fused = 0;
          if (!compile_instruction (&compiler))
            vm_emit (&compiler, VM_OP_STEP);
        }
    }
  resolve_labels (function, compiler.code);

  function->code
      = keep (compiler.code, function->op_count * sizeof (struct vm_op));
  function->sources
      = keep (function->sources, function->op_count * sizeof (void *));
  function->notes
      = keep (function->notes, function->op_count * sizeof *function->notes);
  free (compiler.registers);
  free (compiler.begun_in);
}
