/* Registers, locals, and the instructions that touch memory.  */

#include "step.h"

#include <inttypes.h>
#include <string.h>

#include "calls.h"
#include "ir/opcodes.h"

void
shape_focus (struct shape_run *run)
{
  const struct shape_form *frame = shape_form (run->state, run->state->top);
  run->function = &run->unit->functions.items[frame->name];
  run->instruction = &run->function->instructions.items[frame->next];
  run->place = run->instruction->place;
}

const struct ir_type *
shape_operand_type (const struct shape_run *run, uint32_t position)
{
  return ir_type_of (run->unit, run->function,
                     ir_operands (run->function, run->instruction)[position]);
}

struct shape_value
shape_operand (struct shape_run *run, uint32_t position)
{
  struct ir_operand operand
      = ir_operands (run->function, run->instruction)[position];
  const struct ir_type *type = shape_operand_type (run, position);
  struct shape_width width = shape_width_of (type);
  struct shape_value value = shape_constant (0);
  if (operand.kind == IR_REGISTER)
    value = shape_get (run->state, run->state->top, operand.index);
  else if (!width.bits)
    return shape_plain (SHAPE_ANY);
  else
    {
      const struct ir_constant *constant
          = &run->unit->constants.items[operand.index];
      memcpy (&value.number, run->unit->data.items + constant->data,
              type->size < 8 ? type->size : 8);
      if (constant->address.kind != IR_ADDRESS_NONE)
        return shape_address (run, constant->address, value.number);
    }
  return width.bits ? shape_fit (run, value, width) : value;
}

bool
shape_pinned_operand (struct shape_run *run, uint32_t position,
                      int64_t *number)
{
  struct shape_value value = shape_operand (run, position);
  if (shape_check_set (run, value, "is used as an index or a size")
      && !shape_pin (run, &value))
    shape_doubt (run, "an array index or a size cannot be bounded to a few "
                      "values");
  *number = value.number;
  return !run->has_ended;
}

static const struct ir_type *
register_type (const struct shape_run *run, const struct ir_function *function,
               ir_index index)
{
  return &run->unit->types.items[function->registers.items[index].type];
}

const struct ir_type *
shape_result_type (const struct shape_run *run)
{
  return register_type (run, run->function, run->instruction->result);
}

struct shape_width
shape_result_width (const struct shape_run *run)
{
  return run->instruction->result == IR_NONE
             ? (struct shape_width){ 0, false }
             : shape_width_of (shape_result_type (run));
}

void
shape_set_register (struct shape_run *run, uint32_t frame, ir_index index,
                    struct shape_value value)
{
  struct shape_state *state = run->state;
  ir_index name = shape_form (state, frame)->name;
  const struct ir_function *function = &run->unit->functions.items[name];
  const struct ir_type *type = register_type (run, function, index);
  struct shape_width width = shape_width_of (type);
  ir_index layout = function->registers.items[index].pointee;
  if (width.bits)
    value = shape_fit (run, value, width);
  else if (shape_is_number (value))
    value = shape_plain (SHAPE_ANY);

  /* A block has the type of the first register that says it has one.  */
  if (value.kind == SHAPE_POINTER && value.number == 0 && layout != IR_NONE)
    {
      struct shape_object *block = &state->objects.items[value.index];
      if (block->form.kind == SHAPE_HEAP && block->form.layout == IR_NONE)
        block->form.layout = layout;
      if (block->form.layout == layout && block->typed_function == IR_NONE)
        {
          block->typed_function = name;
          block->typed_register = index;
        }
    }
  if (value.kind == SHAPE_UNSET)
    shape_erase (state, frame, index, index);
  else
    shape_put (state, frame, index, type->size * 8, value);
}

void
shape_set_result (struct shape_run *run, struct shape_value value)
{
  if (run->instruction->result != IR_NONE && !run->has_ended)
    shape_set_register (run, run->state->top, run->instruction->result, value);
}

static const struct shape_flow *
current_flow (const struct shape_run *run)
{
  return run->analysis->flows[run->function - run->unit->functions.items];
}

/* Register INDEX will not be read again.  If it is a variable, it holds its
   block all the same, and to forget that can only make a leak seem earlier. */
static bool
is_held (const struct shape_run *run, uint32_t frame, ir_index index)
{
  struct shape_value value = shape_get (run->state, frame, index);
  if (run->function->registers.items[index].variable == IR_NONE)
    return false;
  if (run->mode == SHAPE_EXACT)
    return shape_is_edge (value);
  return (run->mode == SHAPE_ABSTRACT_HOLDING
          || current_flow (run)
                 ->is_doomed[shape_form (run->state, frame)->next])
         && shape_is_edge (value)
         && !shape_form (run->state, value.index)->is_dead;
}

static void
release (struct shape_run *run, uint32_t frame, ir_index index)
{
  if (!is_held (run, frame, index))
    shape_erase (run->state, frame, index, index);
}

void
shape_release_operands (struct shape_run *run, uint32_t frame)
{
  const struct ir_instruction *instruction = run->instruction;
  const struct ir_operand *operands = ir_operands (run->function, instruction);
  for (uint32_t i = 0; i < instruction->operand_count; i++)
    if (current_flow (run)->is_last_use[instruction->first_operand + i])
      release (run, frame, operands[i].index);
}

static void
enter_block (struct shape_run *run, ir_index block)
{
  struct shape_state *state = run->state;
  const struct shape_flow *flow = current_flow (run);
  const struct shape_cell *cell;
  shape_form (state, state->top)->next
      = run->function->blocks.items[block].first;
  for (int64_t key = 0;
       (cell = shape_seek (state, state->top, key))
           < state->cells.items + state->cells.count
       && cell->object == state->top
       && (key = cell->offset) < run->function->registers.count;
       key++, run->work++)
    if (!shape_is_member (flow->live + block * flow->words, key)
        && (!is_held (run, state->top, key)
            || shape_is_out_of_scope (flow, key, block)))
      shape_erase (state, state->top, key, key);
}

uint32_t
shape_add_block (struct shape_run *run, enum shape_object_kind kind,
                 struct shape_value size)
{
  struct shape_range range = shape_range_of (run->state, size, SHAPE_WORD);
  uint32_t block = shape_add_object (run->state, kind);
  struct shape_form *form = shape_form (run->state, block);
  form->size = range.low < SHAPE_MAX_SIZE ? range.low : SHAPE_MAX_SIZE;
  form->is_open = range.high > form->size;
  run->state->objects.items[block].place = run->place;
  return block;
}

static struct shape_value
add_local (struct shape_run *run, uint32_t frame, int64_t key,
           ir_index variable, struct shape_value size)
{
  uint32_t block = shape_add_block (run, SHAPE_LOCAL, size);
  struct shape_object *object = &run->state->objects.items[block];
  object->form.name = variable;
  object->place = run->unit->variables.items[variable].place;
  shape_put (run->state, frame, key, 64, shape_pointer (block, 0));
  return shape_pointer (block, 0);
}

struct shape_value
shape_local (struct shape_run *run, uint32_t frame, ir_index index)
{
  const struct ir_function *function
      = &run->unit->functions.items[shape_form (run->state, frame)->name];
  const struct ir_local *local = &function->locals.items[index];
  int64_t key = (int64_t)function->registers.count + index;
  struct shape_value address = shape_get (run->state, frame, key);
  if (address.kind != SHAPE_UNSET)
    return address;
  uint64_t size = run->unit->variables.items[local->variable].size;
  if (size == IR_VARIABLE_SIZE)
    shape_doubt (run, "a parameter has a variable size");
  address = add_local (run, frame, key, local->variable,
                       shape_constant ((int64_t)size));
  shape_form (run->state, address.index)->layout = local->layout;
  return address;
}

/* The first key from FIRST on that the top frame has, or INT64_MAX.  */
static int64_t
next_key (const struct shape_state *state, int64_t first)
{
  const struct shape_cell *cell = shape_seek (state, state->top, first);
  return cell < state->cells.items + state->cells.count
                 && cell->object == state->top
             ? cell->offset
             : INT64_MAX;
}

void
shape_end_locals (struct shape_run *run, int64_t first, int64_t last)
{
  struct shape_state *state = run->state;
  for (int64_t key;
       (key = next_key (state, first)) <= last && key < INT64_MAX;)
    {
      shape_kill (state, shape_get (state, state->top, key).index);
      shape_erase (state, state->top, key, key);
    }
}

static int64_t
next_alloca_key (const struct shape_run *run)
{
  int64_t key
      = (int64_t)run->function->registers.count + run->function->locals.count;
  while (next_key (run->state, key) == key)
    key++;
  return key;
}

static struct shape_value
offset_by (struct shape_value pointer, int64_t offset)
{
  if (pointer.kind == SHAPE_CONSTANT || pointer.kind == SHAPE_ADDRESS
      || pointer.kind == SHAPE_POINTER)
    pointer.number = (int64_t)((uint64_t)pointer.number + offset);
  return pointer;
}

static void
load_or_store (struct shape_run *run, bool writes, bool is_bit_field)
{
  const struct ir_instruction *instruction = run->instruction;
  const struct ir_type *type
      = writes ? shape_operand_type (run, 1) : shape_result_type (run);
  uint32_t size = is_bit_field ? instruction->index : type->size * 8;
  int shift = is_bit_field ? instruction->number & 7 : 0;
  struct shape_spot spot;
  if (!shape_locate (run,
                     offset_by (shape_operand (run, 0),
                                instruction->number >> (is_bit_field ? 3 : 0)),
                     (shift + size + 7) / 8, writes, &spot))
    return;
  spot.offset += shift;
  if (writes)
    {
      shape_write (run, spot, size, shape_operand (run, 1));
      return;
    }

  struct shape_value value = shape_read (run, spot, size);
  if (shape_is_number (value) && (instruction->flags & IR_VOLATILE)
      && shape_form (run->state, spot.object)->kind == SHAPE_GLOBAL)
    value = shape_plain (SHAPE_ANY);
  if (is_bit_field && size <= 64)
    value = shape_fit (run, value,
                       (struct shape_width){ size, type->kind == IR_SIGNED });
  shape_set_result (run, value);
}

static void
check_member (struct shape_run *run)
{
  const struct ir_variable *member
      = &run->unit->variables.items[run->instruction->index];
  uint64_t size = run->instruction->number;
  int64_t offset;
  if (shape_pinned_operand (run, 0, &offset)
      && (size > member->size || (uint64_t)offset > member->size - size))
    shape_fault (run, "out-of-bounds", IR_NONE,
                 "access at offset %" PRId64 " of the member '%s', which has "
                 "%" PRIu64 " bytes",
                 offset, shape_string (run, member->name), member->size);
}

static void
hint_member (struct shape_run *run)
{
  struct shape_hint *hints = run->state->hints;
  hints[1] = hints[0];
  hints[0] = (struct shape_hint){
    shape_operand (run, 1),
    run->unit->variables.items[run->instruction->index].size
  };
}

/* False if the instruction is none of those that touch memory.  */
static bool
access_memory (struct shape_run *run)
{
  const struct ir_instruction *instruction = run->instruction;
  unsigned opcode = instruction->opcode;
  int64_t number
      = (int64_t)run->function->registers.count + instruction->index;
  switch (opcode)
    {
    case IR_OP_LOCAL:
      shape_set_result (
          run, shape_local (run, run->state->top, instruction->index));
      break;
    case IR_OP_END_LOCAL:
      shape_end_locals (run, number, number);
      break;
    case IR_OP_ALLOCA:
      if (shape_check_set (run, shape_operand (run, 0), "is used as a size"))
        shape_set_result (
            run, add_local (run, run->state->top, next_alloca_key (run),
                            instruction->index, shape_operand (run, 0)));
      break;
    case IR_OP_STACK_SAVE:
      shape_set_result (run, shape_constant (next_alloca_key (run)));
      break;
    case IR_OP_STACK_RESTORE:
      if (shape_pinned_operand (run, 0, &number))
        shape_end_locals (run, number, INT64_MAX);
      break;
    case IR_OP_LOAD:
    case IR_OP_STORE:
      load_or_store (run, opcode == IR_OP_STORE, false);
      break;
    case IR_OP_LOAD_BITS:
    case IR_OP_STORE_BITS:
      load_or_store (run, opcode == IR_OP_STORE_BITS, true);
      break;
    case IR_OP_COPY:
      if (shape_pinned_operand (run, 2, &number))
        shape_copy (run, shape_operand (run, 0), shape_operand (run, 1),
                    number);
      break;
    case IR_OP_ZERO:
      if (shape_pinned_operand (run, 1, &number))
        shape_fill (run, shape_operand (run, 0), shape_constant (0), number);
      break;
    case IR_OP_CHECK_MEMBER:
      check_member (run);
      break;
    case IR_OP_HINT_MEMBER:
      hint_member (run);
      break;
    case IR_OP_HINT_LOCATION:
      break;
    default:
      return false;
    }
  return true;
}

ir_index
shape_step (struct shape_run *run)
{
  struct shape_state *state = run->state;
  ir_index block = IR_NONE;
  bool is_done = true;
  shape_focus (run);
  const struct ir_instruction *instruction = run->instruction;
  run->work += 6;
  if (instruction->opcode == IR_OP_CALL)
    is_done = shape_call (run);
  else if (instruction->opcode == IR_OP_RETURN)
    {
      shape_return (run);
      is_done = false;
    }
  else if (ir_is_terminator (instruction->opcode))
    block = shape_branch (run);
  else if (!access_memory (run))
    shape_operate (run);
  if (run->has_ended)
    return IR_NONE;

  if (block != IR_NONE)
    enter_block (run, block);
  else if (is_done)
    {
      shape_release_operands (run, state->top);
      if (current_flow (run)
              ->is_unused[shape_form (state, state->top)->next++])
        release (run, state->top, instruction->result);
    }
  shape_check_leaks (run);
  return block;
}
