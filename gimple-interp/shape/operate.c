/* Arithmetic, comparisons and branches.  */

#include "step.h"

#include <inttypes.h>
#include <stdlib.h>

static bool
is_located (struct shape_value value)
{
  return value.kind == SHAPE_POINTER || value.kind == SHAPE_ADDRESS;
}

static bool
share_block (struct shape_value a, struct shape_value b)
{
  return is_located (a) && a.kind == b.kind && a.index == b.index;
}

static bool
is_strict (const struct shape_run *run)
{
  return run->analysis->settings->is_strict;
}

static void
check_same_block (struct shape_run *run, struct shape_value a,
                  struct shape_value b, const char *use)
{
  if (is_strict (run) && a.kind >= SHAPE_ADDRESS && b.kind >= SHAPE_ADDRESS
      && !share_block (a, b))
    shape_fault (run, "pointer-mismatch", IR_NONE,
                 "pointers to different blocks are %s", use);
}

/* Take each way, though one of them may be impossible.  */
static bool
guess (struct shape_run *run)
{
  run->state->is_unconfirmed = run->mode == SHAPE_EXACT;
  return shape_decide (run, 2);
}

/* The operand at POSITION of a comparison.  If it is null, and compared with a
   constant, the program knows that from now on.  */
static struct shape_value
acknowledge (struct shape_run *run, uint32_t position)
{
  struct shape_state *state = run->state;
  struct shape_value value = shape_operand (run, position);
  struct ir_operand other
      = ir_operands (run->function, run->instruction)[!position];
  if (value.kind != SHAPE_UNTESTED)
    return value;
  /* Only the entry point's own test for null says that it expects one.  */
  if (value.index != SHAPE_FAILED_ALLOCATION && run->mode == SHAPE_EXACT
      && (other.kind != IR_CONSTANT
          || shape_form (state, state->top)->name
                 != run->analysis->result.function))
    state->is_speculative = true;
  SHAPE_FOR_EACH_CELL (cell, state)
    if (other.kind == IR_CONSTANT && shape_same (cell->value, value))
      cell->value = shape_constant (0);
  return shape_constant (0);
}

/* Whether POINTER is to a global, or to a block of the caller's that is no
   later node of a list.  */
static bool
is_well_known (const struct shape_state *state, struct shape_value pointer)
{
  return pointer.kind == SHAPE_ADDRESS
         || shape_form (state, pointer.index)->origin == SHAPE_FROM_CALLER;
}

/* Whether POINTER may equal one to another block.  */
static bool
is_outside (struct shape_run *run, struct shape_value pointer)
{
  const struct shape_form *form
      = shape_form (run->state, shape_object_of (run, pointer));
  return pointer.number > 0 && pointer.number == form->size
         && form->kind != SHAPE_HEAP;
}

static bool
compare_pointers (struct shape_run *run, struct shape_value a,
                  unsigned relation, struct shape_value b)
{
  bool orders = ir_is_ordering (relation);
  shape_check_dangling (run, a, "compared");
  shape_check_dangling (run, b, "compared");
  if (share_block (a, b))
    return relation & shape_order (a.number, b.number);
  if (shape_is_null (a) || shape_is_null (b))
    return orders ? guess (run) : relation & IR_LESS;
  if (orders)
    check_same_block (run, a, b, "ordered");
  if (orders || !is_located (a) || !is_located (b) || is_outside (run, a)
      || is_outside (run, b))
    return guess (run);
  /* A proof for unaliased data would say nothing of the other branch.  */
  if (is_well_known (run->state, a) && is_well_known (run->state, b)
      && (a.kind == SHAPE_POINTER || b.kind == SHAPE_POINTER))
    {
      shape_waive_proof (run, "it expects that the caller's data has aliases");
      run->state->is_speculative = true;
    }
  return relation & IR_LESS;
}

/* Decide whether the first two operands are in the relation.  */
static bool
compare (struct shape_run *run)
{
  struct shape_value a = acknowledge (run, 0);
  struct shape_value b = acknowledge (run, 1);
  struct shape_width width = shape_width_of (shape_operand_type (run, 0));
  unsigned relation = run->instruction->number;
  if (!shape_check_set (run, a, "decides a branch")
      || !shape_check_set (run, b, "decides a branch"))
    return false;
  if (!width.bits)
    return guess (run);
  if (shape_is_number (a) && shape_is_number (b))
    return shape_test (run, a, relation, b, width);
  return compare_pointers (run, a, relation, b);
}

static struct shape_value
advance (struct shape_run *run, struct shape_value pointer, int64_t offset)
{
  if (!is_located (pointer))
    return pointer;
  pointer.number = (int64_t)((uint64_t)pointer.number + offset);
  if (!is_strict (run) || run->instruction->opcode != IR_OP_POINTER_ADD
      || (run->instruction->flags & IR_ADDRESSING))
    return pointer;
  uint32_t object = shape_object_of (run, pointer);
  const struct shape_form *form = shape_form (run->state, object);
  if (form->is_dead || (uint64_t)pointer.number <= form->size)
    return pointer;
  if (form->is_open)
    shape_doubt (run, "a pointer cannot be shown to stay in its block");
  shape_fault (run, "pointer-arithmetic", object,
               "a pointer moves to offset %" PRId64 " of a block of %u bytes",
               pointer.number, form->size);
  return pointer;
}

/* A or B is a pointer, or a null that stands for one.  */
static struct shape_value
compute_on_pointers (struct shape_run *run, struct shape_value a,
                     struct shape_value b, struct shape_width width)
{
  unsigned opcode = run->instruction->opcode;
  bool subtracts = opcode == IR_OP_SUB || opcode == IR_OP_POINTER_DIFF;
  int64_t offset;
  if (opcode == IR_OP_CONVERT && width.bits == 64)
    {
      if (shape_operand_type (run, 0)->kind == IR_POINTER
          && shape_result_type (run)->kind != IR_POINTER
          && !(run->instruction->flags & IR_ADDRESSING))
        shape_check_dangling (run, a, "converted");
      return a;
    }
  if (opcode == IR_OP_POINTER_DIFF)
    check_same_block (run, a, b, "subtracted");
  if (subtracts && share_block (a, b))
    return shape_constant ((int64_t)((uint64_t)a.number - b.number));
  if ((subtracts || opcode == IR_OP_ADD || opcode == IR_OP_POINTER_ADD)
      && shape_is_number (b))
    return shape_pinned_operand (run, 1, &offset) ? advance (
               run, a, subtracts ? (int64_t) - (uint64_t)offset : offset)
                                                  : a;
  /* The block may now be held in disguise, so no leak can be confirmed.  */
  run->state->is_unconfirmed = run->mode == SHAPE_EXACT;
  return shape_plain (SHAPE_ANY);
}

/* The least set of the operands, or a set value.  */
static enum shape_value_kind
unset_kind (struct shape_run *run)
{
  unsigned opcode = run->instruction->opcode;
  bool masks = opcode == IR_OP_AND || opcode == IR_OP_OR || opcode == IR_OP_MUL
               || opcode == IR_OP_INSERT || opcode == IR_OP_COMPOSE
               || opcode == IR_OP_PERMUTE || opcode == IR_OP_SHL
               || opcode == IR_OP_SHR;
  enum shape_value_kind kind = SHAPE_ANY;
  for (uint32_t i = 0; i < run->instruction->operand_count; i++)
    {
      enum shape_value_kind each = shape_operand (run, i).kind;
      if (each <= SHAPE_BLURRED && each < kind)
        kind = masks ? SHAPE_BLURRED : each;
    }
  return kind;
}

static struct shape_value
compute (struct shape_run *run)
{
  const struct ir_instruction *instruction = run->instruction;
  unsigned opcode = instruction->opcode;
  struct shape_width width = shape_result_width (run);
  enum shape_value_kind unset = unset_kind (run);
  if (unset != SHAPE_ANY || !instruction->operand_count)
    return shape_plain (unset);
  if (opcode == IR_OP_COMPARE && width.bits)
    return shape_constant (compare (run));

  struct shape_width from = shape_width_of (shape_operand_type (run, 0));
  struct shape_value a = shape_operand (run, 0), b = shape_constant (0);
  if (instruction->operand_count > 1)
    b = shape_operand (run, 1);
  if (opcode == IR_OP_EXTRACT && instruction->number == 0 && from.bits)
    opcode = IR_OP_CONVERT;
  for (uint32_t i = 0; i < instruction->operand_count; i++)
    if (!shape_is_number (shape_operand (run, i)))
      return compute_on_pointers (run, a, b, width);
  if (!width.bits || !from.bits || b.kind == SHAPE_ANY)
    return shape_plain (SHAPE_ANY);
  if (opcode == IR_OP_CONVERT)
    return shape_fit (run, a, width);
  opcode = opcode == IR_OP_POINTER_ADD    ? IR_OP_ADD
           : opcode == IR_OP_POINTER_DIFF ? IR_OP_SUB
                                          : opcode;
  return shape_compute (run, opcode, width, instruction->flags & IR_WRAPS, a,
                        b, from);
}

static struct shape_value
select_operand (struct shape_run *run)
{
  struct shape_value condition = shape_operand (run, 0);
  struct shape_width width = shape_width_of (shape_operand_type (run, 0));
  if (condition.kind <= SHAPE_BLURRED)
    return condition;
  if (!width.bits || !shape_is_number (condition))
    {
      shape_doubt (run, "it selects by a vector or a pointer");
      return condition;
    }
  return shape_operand (
      run, shape_test (run, condition, IR_EQUAL, shape_constant (0), width)
               ? 2
               : 1);
}

void
shape_operate (struct shape_run *run)
{
  unsigned opcode = run->instruction->opcode;
  if (opcode == IR_OP_MOVE)
    shape_set_result (run, shape_operand (run, 0));
  else if (opcode == IR_OP_UNSET)
    shape_set_result (run, shape_plain (SHAPE_UNSET));
  else if (opcode == IR_OP_SELECT)
    shape_set_result (run, select_operand (run));
  else if (opcode <= IR_OP_POINTER_DIFF)
    shape_set_result (run, compute (run));
  else if (opcode == IR_OP_THREAD_LOCAL)
    shape_set_result (
        run,
        shape_address (run,
                       (struct ir_address){ IR_ADDRESS_SYMBOL,
                                            run->instruction->index, IR_NONE },
                       0));
  else
    shape_doubt (run, "variable arguments are not followed");
}

static ir_index
label (const struct shape_run *run, uint32_t position)
{
  return ir_operands (run->function, run->instruction)[position].index;
}

static void
note_target (struct shape_run *run, ir_index block)
{
  const struct ir_function *function = run->function;
  ir_index place
      = function->instructions.items[function->blocks.items[block].first]
            .place;
  if (run->mode == SHAPE_EXACT && place != IR_NONE)
    shape_note (run, shape_format (run, "going to line %u",
                                   run->unit->places.items[place].line));
}

/* Tests of counters are left out: a path would have little else.  */
static ir_index
take_branch (struct shape_run *run)
{
  struct ir_operand first = ir_operands (run->function, run->instruction)[0];
  struct shape_value a = shape_operand (run, 0), b = shape_operand (run, 1);
  bool has_pointers = shape_operand_type (run, 0)->kind == IR_POINTER;
  ir_index block = label (run, compare (run) ? 2 : 3);
  if (run->mode != SHAPE_EXACT || run->has_ended)
    return block;
  if (has_pointers && shape_is_null (b) && a.kind != SHAPE_SYMBOL)
    {
      ir_index variable
          = first.kind == IR_REGISTER
                ? run->function->registers.items[first.index].variable
                : IR_NONE;
      const char *state = shape_is_null (a) ? "null" : "not null";
      shape_note (run,
                  variable == IR_NONE
                      ? shape_format (run, "the pointer is %s", state)
                      : shape_format (
                          run, "'%s' is %s",
                          shape_string (
                              run, run->unit->variables.items[variable].name),
                          state));
    }
  else if (a.kind != SHAPE_CONSTANT || b.kind != SHAPE_CONSTANT)
    note_target (run, block);
  return block;
}

static ir_index
take_case (struct shape_run *run)
{
  struct shape_value value = shape_operand (run, 0);
  struct shape_width width = shape_width_of (shape_operand_type (run, 0));
  uint32_t end = run->instruction->operand_count;
  if (shape_check_set (run, value, "decides a branch")
      && (!width.bits || !shape_is_number (value)))
    shape_doubt (run, "it switches on a pointer or on a long integer");
  if (run->has_ended)
    return IR_NONE;

  /* The positions of the low bounds of the cases that can match.  */
  IR_TABLE (uint32_t) cases = { 0 };
  for (uint32_t i = 2; i < end; i += 3, run->work += 4)
    if ((shape_outcomes (run->state, value, shape_operand (run, i), width)
         & ~IR_LESS)
        && (shape_outcomes (run->state, value, shape_operand (run, i + 1),
                            width)
            & ~IR_GREATER))
      IR_APPEND (cases, i);
  uint32_t choice
      = value.kind == SHAPE_CONSTANT ? 0 : shape_decide (run, cases.count + 1);
  ir_index block
      = label (run, choice < cases.count ? cases.items[choice] + 2 : 1);
  for (uint32_t i = 0; i < cases.count; i++)
    {
      struct shape_value low = shape_operand (run, cases.items[i]);
      struct shape_value high = shape_operand (run, cases.items[i] + 1);
      if (i == choice)
        {
          shape_assume (run, value, ~IR_LESS, low, width);
          shape_assume (run, value, ~IR_GREATER, high, width);
        }
      else if (choice == cases.count && shape_same (low, high))
        shape_assume (run, value, ~IR_EQUAL, low, width);
      else if (choice == cases.count)
        run->state->is_unconfirmed = run->mode == SHAPE_EXACT;
    }
  free (cases.items);
  note_target (run, block);
  return block;
}

ir_index
shape_branch (struct shape_run *run)
{
  const struct ir_instruction *instruction = run->instruction;
  switch (instruction->opcode)
    {
    case IR_OP_JUMP:
      return label (run, 0);
    case IR_OP_BRANCH:
      return take_branch (run);
    case IR_OP_SWITCH:
      return take_case (run);
    case IR_OP_UNREACHABLE:
      if (instruction == run->function->instructions.items
          || instruction[-1].opcode != IR_OP_CALL)
        shape_doubt (run, "code that is marked unreachable may be reached");
      run->has_ended = true;
      break;
    case IR_OP_UNSUPPORTED:
      shape_doubt (run, "it has %s", shape_string (run, instruction->index));
      break;
    default:
      shape_doubt (run, "it has a computed goto");
    }
  return IR_NONE;
}
