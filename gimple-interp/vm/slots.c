/* Which slot of a frame each register gets.  */

#include "slots.h"

#include <stdlib.h>

#include "host.h"
#include "machine.h"

struct assigner
{
  struct vm_function *function;
  const struct ir_function *body;
  struct vm_register *registers;
  uint32_t *free_slots;
  uint32_t free_count;
};

static const struct ir_type *
type_of (const struct assigner *state, ir_index reg)
{
  return state->function->unit->ir->types.items
         + state->body->registers.items[reg].type;
}

static bool
is_address_operand (const struct ir_instruction *instruction, uint32_t k)
{
  switch (instruction->opcode)
    {
    case IR_OP_POINTER_ADD:
      return k == 0 && instruction->flags & IR_ADDRESSING;
    case IR_OP_COPY:
      return k < 2;
    default:
      return k == 0 && instruction->opcode >= IR_OP_LOAD
             && instruction->opcode <= IR_OP_ZERO;
    }
}

static void
survey_block (struct assigner *state, const struct ir_block *block)
{
  for (ir_index i = block->first; i < block->first + block->count; i++)
    {
      const struct ir_instruction *instruction
          = state->body->instructions.items + i;
      const struct ir_operand *operands
          = ir_operands (state->body, instruction);
      for (uint32_t k = 0; k < instruction->operand_count; k++)
        if (operands[k].kind == IR_REGISTER)
          {
            struct vm_register *used = state->registers + operands[k].index;
            used->is_temporary
                &= used->definition >= block->first && used->definition < i;
            used->is_value |= !is_address_operand (instruction, k);
            used->last_use = i;
            used->use_count++;
          }
      if (instruction->result != IR_NONE)
        {
          struct vm_register *set = state->registers + instruction->result;
          set->is_temporary &= set->definition == IR_NONE;
          set->definition = set->last_use = i;
        }
    }
}

static void
survey (struct assigner *state)
{
  const struct ir_function *body = state->body;
  /* After longjmp, a slot of the pool could hold anything.  */
  for (ir_index reg = 0; reg < body->registers.count; reg++)
    state->registers[reg] = (struct vm_register){
      .definition = IR_NONE,
      .shares = IR_NONE,
      .is_temporary = body->registers.items[reg].variable == IR_NONE
                      && !body->is_reentered
                      && !vm_is_wide (type_of (state, reg))
                      && state->function->slots[reg] == IR_NONE,
    };
  for (ir_index i = 0; i < body->blocks.count; i++)
    survey_block (state, body->blocks.items + i);
}

/* Whether converting FROM to TO leaves a slot as it is.  */
static bool
keeps_form (const struct ir_type *from, const struct ir_type *to)
{
  if (vm_is_wide (from) || from->kind == IR_FLOAT || to->kind == IR_FLOAT)
    return from == to;
  if (to->kind == IR_POINTER
      || (from->kind == IR_POINTER && vm_settings.strict))
    return from->kind == to->kind;
  if (to->bits == 64)
    return true;
  return from->kind == to->kind
             ? from->bits <= to->bits
             : from->kind == IR_UNSIGNED && from->bits < to->bits;
}

/* The register or local whose value INSTRUCTION only repeats, or IR_NONE.  */
static ir_index
repeated_value (const struct assigner *state,
                const struct ir_instruction *instruction)
{
  if (instruction->opcode == IR_OP_LOCAL)
    return state->body->registers.count + instruction->index;
  if (instruction->opcode != IR_OP_MOVE
      && instruction->opcode != IR_OP_CONVERT)
    return IR_NONE;
  struct ir_operand source = *ir_operands (state->body, instruction);
  if (source.kind != IR_REGISTER
      || !keeps_form (type_of (state, source.index),
                      type_of (state, instruction->result)))
    return IR_NONE;
  ir_index shared = state->registers[source.index].shares;
  return shared == IR_NONE ? source.index : shared;
}

static void
share_slot (struct assigner *state, ir_index reg)
{
  const ir_index max_distance = 64;
  const struct ir_instruction *instructions = state->body->instructions.items;
  struct vm_register *temporary = state->registers + reg;
  ir_index count = state->body->registers.count;
  ir_index source
      = repeated_value (state, instructions + temporary->definition);
  if (source == IR_NONE
      || temporary->last_use - temporary->definition > max_distance)
    return;
  for (ir_index i = temporary->definition + 1; i < temporary->last_use; i++)
    if (instructions[i].result == source
        || (instructions[i].opcode == IR_OP_END_LOCAL
            && count + instructions[i].index == source))
      return;

  temporary->shares = source;
  if (source < count)
    {
      struct vm_register *owner = state->registers + source;
      owner->use_count += temporary->use_count - 1;
      if (owner->last_use < temporary->last_use)
        owner->last_use = temporary->last_use;
    }
}

static void
dedicate (struct assigner *state, ir_index reg)
{
  struct vm_function *function = state->function;
  function->slots[reg] = function->slot_count;
  function->slot_count += vm_slot_count (type_of (state, reg));
}

static void
assign_parameters (struct assigner *state)
{
  const struct ir_function *body = state->body;
  const struct ir_unit *unit = state->function->unit->ir;
  const struct ir_signature *signature
      = unit->signatures.items + body->signature;
  for (ir_index i = 0; i < body->parameters.count; i++)
    if (unit->types.items[signature->parameters.items[i]].kind != IR_AGGREGATE)
      dedicate (state, body->parameters.items[i]);
  if (body->chain != IR_NONE)
    dedicate (state, body->chain);
  state->function->target_slot
      = unit->types.items[signature->result].kind == IR_AGGREGATE
            ? state->function->slot_count++
            : IR_NONE;
}

static bool
starts_cleared (const struct assigner *state, ir_index reg)
{
  const struct ir_type *type = type_of (state, reg);
  return vm_is_holder (state->body->registers.items + reg, type)
         || (type->kind == IR_POINTER && state->body->is_reentered);
}

static void
assign_lasting (struct assigner *state, bool only_cleared)
{
  for (ir_index reg = 0; reg < state->body->registers.count; reg++)
    if (state->function->slots[reg] == IR_NONE
        && !state->registers[reg].is_temporary
        && (!only_cleared || starts_cleared (state, reg)))
      dedicate (state, reg);
}

/* Give back the slot that REG has or shares, if instruction I ends its life.
 */
static void
release (struct assigner *state, ir_index reg, ir_index i)
{
  if (state->registers[reg].shares != IR_NONE)
    reg = state->registers[reg].shares;
  if (reg < state->body->registers.count && state->registers[reg].is_temporary
      && state->registers[reg].last_use == i)
    {
      state->free_slots[state->free_count++] = state->function->slots[reg];
      state->registers[reg].last_use = IR_NONE;
    }
}

static void
assign_temporaries (struct assigner *state, ir_index i)
{
  const struct ir_instruction *instruction
      = state->body->instructions.items + i;
  uint32_t *slots = state->function->slots;
  ir_index count = state->body->registers.count, reg = instruction->result;
  if (reg != IR_NONE && state->registers[reg].is_temporary)
    {
      ir_index shared = state->registers[reg].shares;
      if (shared != IR_NONE)
        slots[reg] = shared < count ? slots[shared] : shared - count;
      else if (state->free_count)
        slots[reg] = state->free_slots[--state->free_count];
      else
        dedicate (state, reg);
      release (state, reg, i);
    }
  const struct ir_operand *operands = ir_operands (state->body, instruction);
  for (uint32_t k = 0; k < instruction->operand_count; k++)
    if (operands[k].kind == IR_REGISTER)
      release (state, operands[k].index, i);
}

struct vm_register *
vm_assign_slots (struct vm_function *function)
{
  const struct ir_function *body = function->body;
  ir_index count = body->registers.count;
  struct assigner state
      = { function, body, vm_scratch (count, sizeof (struct vm_register)),
          vm_scratch (count, sizeof (uint32_t)), 0 };
  function->slots = vm_allocate (count, sizeof *function->slots);
  for (ir_index reg = 0; reg < count; reg++)
    function->slots[reg] = IR_NONE;
  function->slot_count = body->locals.count;

  assign_parameters (&state);
  survey (&state);
  assign_lasting (&state, true);
  function->cleared_slots = function->slot_count;
  assign_lasting (&state, false);
  for (ir_index i = 0; i < body->instructions.count; i++)
    {
      ir_index reg = body->instructions.items[i].result;
      if (reg != IR_NONE && state.registers[reg].is_temporary)
        share_slot (&state, reg);
    }
  for (ir_index i = 0; i < body->instructions.count; i++)
    assign_temporaries (&state, i);

  function->slot_count += VM_SPARE_SLOTS;
  function->frame_size = sizeof (struct vm_frame)
                         + function->slot_count * sizeof (struct vm_value);
  free (state.free_slots);
  return state.registers;
}
