/* Frames, and functions that the unit does not define.  */

#include "calls.h"

#include <string.h>

#include "exposure.h"
#include "inputs.h"
#include "recursion.h"

enum
{
  MAX_DEPTH = 48
};

/* A frame for FUNCTION, above the top one.  It is not yet running.  */
static uint32_t
add_frame (struct shape_run *run, ir_index function)
{
  struct shape_state *state = run->state;
  const struct ir_function *body = &run->unit->functions.items[function];
  uint32_t frame = shape_add_object (state, SHAPE_FRAME);
  shape_form (state, frame)->name = function;
  shape_form (state, frame)->next = body->blocks.items[0].first;
  shape_put (state, frame, SHAPE_KEY_CALLER, 64,
             shape_pointer (state->top, 0));
  if (body->is_reentered)
    shape_doubt (run, "'%s' uses setjmp or a nonlocal goto",
                 shape_string (run, body->name));
  shape_flow (run, function);
  return frame;
}

static const struct ir_type *
parameter_type (const struct shape_run *run, ir_index signature, ir_index i)
{
  const struct ir_unit *unit = run->unit;
  return &unit->types
              .items[unit->signatures.items[signature].parameters.items[i]];
}

static const struct ir_type *
result_type (const struct shape_run *run, ir_index signature)
{
  return &run->unit->types
              .items[run->unit->signatures.items[signature].result];
}

static struct shape_value
make_argument (struct shape_run *run, ir_index position, bool is_null)
{
  const struct ir_function *function = run->function;
  const struct ir_type *type
      = parameter_type (run, function->signature, position);
  struct shape_width width = shape_width_of (type);
  bool is_main = run->analysis->has_main;
  if (!width.bits || (is_main && type->kind == IR_POINTER))
    return shape_plain (SHAPE_ANY);
  if (is_main)
    return shape_fresh (run, (struct shape_range){ 1, INT32_MAX },
                        SHAPE_OUTSIDE);
  if (type->kind != IR_POINTER)
    return shape_fresh (run, shape_full_range (width), SHAPE_CALLER);
  run->assumptions |= SHAPE_ASSUMES_PARAMETERS;
  if (is_null)
    return shape_value (SHAPE_UNTESTED, SHAPE_NULL_PARAMETER, position);
  struct shape_value block = shape_add_input (
      run,
      function->registers.items[function->parameters.items[position]].pointee,
      SHAPE_FROM_CALLER);
  shape_put (run->state, run->state->top, position, 64, block);
  return block;
}

void
shape_enter (struct shape_run *run, ir_index index, unsigned nulls)
{
  struct shape_state *state = run->state;
  const struct ir_function *function = &run->unit->functions.items[index];
  run->function = function;
  run->place = function->place;
  state->top = shape_add_object (state, SHAPE_FRAME);
  uint32_t frame = add_frame (run, index);
  if (result_type (run, function->signature)->kind == IR_AGGREGATE)
    shape_doubt (run, "it returns a struct");
  for (ir_index i = 0; i < function->parameters.count && !run->has_ended; i++)
    {
      const struct ir_type *type
          = parameter_type (run, function->signature, i);
      if (type->kind == IR_AGGREGATE)
        shape_doubt (run, "it takes a struct by value");
      else
        shape_set_register (run, frame, function->parameters.items[i],
                            make_argument (run, i, nulls & 1));
      nulls >>= type->kind == IR_POINTER;
    }
  state->top = frame;
  shape_note (run, shape_format (run, "entry to '%s'",
                                 shape_string (run, function->name)));
}

static bool
have_same_class (const struct ir_type *a, const struct ir_type *b)
{
  return a->size == b->size && a->size != IR_VARIABLE_SIZE
         && (a->kind == IR_AGGREGATE) == (b->kind == IR_AGGREGATE)
         && !shape_width_of (a).bits == !shape_width_of (b).bits;
}

static bool
matches_call (const struct shape_run *run, const struct ir_function *callee)
{
  const struct ir_instruction *call = run->instruction;
  ir_index count = run->unit->signatures.items[call->index].parameters.count;
  if (count < callee->parameters.count || (call->flags & IR_FORWARDS)
      || ((call->result != IR_NONE || (call->flags & IR_HAS_TARGET))
          && !have_same_class (result_type (run, call->index),
                               result_type (run, callee->signature))))
    return false;
  for (ir_index i = 0; i < callee->parameters.count; i++)
    if (!have_same_class (parameter_type (run, call->index, i),
                          parameter_type (run, callee->signature, i)))
      return false;
  return true;
}

static void
pass_arguments (struct shape_run *run, const struct ir_function *callee,
                uint32_t frame)
{
  uint32_t first = ir_first_argument (run->instruction);
  if ((run->instruction->flags & IR_HAS_CHAIN) && callee->chain != IR_NONE)
    shape_set_register (run, frame, callee->chain, shape_operand (run, 1));
  if (run->instruction->flags & IR_HAS_TARGET)
    shape_put (run->state, frame, SHAPE_KEY_TARGET, 64,
               shape_operand (run, first - 1));
  for (ir_index i = 0; i < callee->parameters.count && !run->has_ended; i++)
    {
      const struct ir_type *type = parameter_type (run, callee->signature, i);
      struct shape_value value = shape_operand (run, first + i);
      ir_index home = callee->parameters.items[i];
      if (type->kind == IR_AGGREGATE)
        shape_copy (run, shape_local (run, frame, home), value, type->size);
      else
        shape_set_register (run, frame, home, value);
    }
}

static void
call_function (struct shape_run *run, ir_index index)
{
  struct shape_state *state = run->state;
  const struct ir_function *callee = &run->unit->functions.items[index];
  const char *name = shape_string (run, callee->name);
  unsigned depth = 0;
  bool recurs = false;
  for (uint32_t frame = state->top; shape_form (state, frame)->name != IR_NONE;
       frame = shape_get (state, frame, SHAPE_KEY_CALLER).index, depth++)
    recurs |= shape_form (state, frame)->name == index;
  if (depth == MAX_DEPTH)
    shape_doubt (run, "calls are nested more than %d deep", MAX_DEPTH);
  if (!matches_call (run, callee))
    shape_doubt (run, "a call does not match the definition of '%s'", name);
  if (run->has_ended)
    return;

  uint32_t frame = add_frame (run, index);
  pass_arguments (run, callee, frame);
  if (run->mode == SHAPE_EXACT)
    shape_note (run, shape_format (run, "calling '%s'", name));
  shape_release_operands (run, state->top);
  if (run->instruction->result != IR_NONE && run->mode != SHAPE_EXACT
      && run->mode != SHAPE_ABSTRACT_HOLDING)
    shape_erase (state, state->top, run->instruction->result,
                 run->instruction->result);
  state->top = frame;
  if (recurs && run->mode != SHAPE_EXACT)
    {
      shape_check_leaks (run);
      if (!run->has_ended)
        shape_recur (run);
    }
}

/* Whether a function that gets VALUE can reach nothing that matters.  */
static bool
is_harmless (struct shape_run *run, struct shape_value value)
{
  if (value.kind != SHAPE_ADDRESS)
    return value.kind < SHAPE_ADDRESS;
  const struct ir_symbol *symbol = &run->unit->symbols.items[value.index];
  return shape_form (run->state, shape_object_of (run, value))->is_constant
         && !run->unit->globals.items[symbol->definition].relocations.count;
}

/* The C library is not bound by what is assumed of the program's other units:
   it may follow a null, or give a block that has to be freed.  */
static void
distrust_library (struct shape_run *run, const char *name)
{
  bool has_pointer = run->instruction->result != IR_NONE
                     && shape_result_type (run)->kind == IR_POINTER;
  for (uint32_t i = ir_first_argument (run->instruction);
       i < run->instruction->operand_count; i++)
    has_pointer |= shape_operand_type (run, i)->kind == IR_POINTER;
  if (has_pointer && strcmp (name, "time") != 0 && strcmp (name, "fflush") != 0
      && strcmp (name, "perror") != 0)
    shape_waive_proof (
        run, shape_format (run, "what '%s' does with pointers is not modelled",
                           name));
}

static void
call_external (struct shape_run *run, const struct ir_symbol *symbol)
{
  const struct ir_instruction *call = run->instruction;
  uint32_t first = ir_first_argument (run->instruction);
  for (uint32_t i = first; i < call->operand_count; i++)
    if (!is_harmless (run, shape_operand (run, i)))
      shape_doubt (run, "the unknown function '%s' gets a pointer",
                   shape_string (run, symbol->name));
  if (symbol->flags & IR_SYSTEM)
    distrust_library (run, shape_string (run, symbol->name));
  run->assumptions |= SHAPE_ASSUMES_EXTERNALS;
  run->state->has_called_out |= run->mode == SHAPE_EXACT
                                && call->result == IR_NONE
                                && !(symbol->flags & IR_SYSTEM);
  run->state->is_unconfirmed
      |= run->mode == SHAPE_EXACT && shape_may_not_return (run, symbol);

  /* The library's functions keep promises that are not known here.  */
  struct shape_width width = shape_result_width (run);
  if (call->flags & IR_HAS_TARGET)
    shape_fill (run, shape_operand (run, first - 1), shape_plain (SHAPE_ANY),
                result_type (run, call->index)->size);
  else if (!width.bits || (symbol->flags & IR_SYSTEM)
           || shape_result_type (run)->kind == IR_POINTER)
    shape_set_result (run, shape_plain (SHAPE_ANY));
  else
    shape_set_result (
        run, shape_fresh (run, shape_full_range (width), SHAPE_OUTSIDE));
}

static const struct ir_symbol *
find_callee (struct shape_run *run)
{
  struct shape_value callee = shape_operand (run, 0);
  struct shape_spot spot;
  if (callee.kind == SHAPE_ADDRESS && callee.number == 0
      && (run->unit->symbols.items[callee.index].flags & IR_FUNCTION))
    return &run->unit->symbols.items[callee.index];
  if (shape_same (callee, shape_constant (0)))
    shape_fault (run, "null-dereference", IR_NONE,
                 "call through a null pointer");
  else if (callee.kind == SHAPE_UNSET || callee.kind == SHAPE_UNTESTED)
    shape_locate (run, callee, 1, false, &spot);
  shape_doubt (run, "it calls an unknown function through a pointer");
  return NULL;
}

static void
check_arguments (struct shape_run *run, const char *name)
{
  for (uint32_t i = ir_first_argument (run->instruction);
       i < run->instruction->operand_count; i++)
    {
      struct shape_value value = shape_operand (run, i);
      shape_check_set (run, value, "is passed as an argument");
      /* A second free has a report of its own.  */
      if (strcmp (name, "free") != 0 && strcmp (name, "realloc") != 0
          && shape_operand_type (run, i)->kind == IR_POINTER)
        shape_check_dangling (run, value, "passed");
    }
}

bool
shape_call (struct shape_run *run)
{
  struct shape_state *state = run->state;
  struct shape_value result = shape_get (state, state->top, SHAPE_KEY_RESULT);
  if (result.kind != SHAPE_UNSET)
    {
      shape_erase (state, state->top, SHAPE_KEY_RESULT, SHAPE_KEY_RESULT);
      shape_set_result (run, result);
      return true;
    }

  const struct ir_symbol *symbol = find_callee (run);
  if (!symbol)
    return false;
  const char *name = shape_string (run, symbol->name);
  bool is_defined = symbol->definition != IR_NONE;
  bool is_complete = true;
  check_arguments (run, name);
  if (run->has_ended)
    return false;
  /* <memcheck.h> may have given its functions bodies that do nothing.  */
  if ((is_defined && !(symbol->flags & IR_INLINE_ONLY)
       && strncmp (name, "memcheck_", strlen ("memcheck_")) != 0)
      || !shape_call_model (run, name))
    {
      is_complete = !is_defined;
      if (is_defined)
        call_function (run, symbol->definition);
      else
        call_external (run, symbol);
    }
  memset (state->hints, 0, sizeof state->hints);
  return is_complete;
}

void
shape_return (struct shape_run *run)
{
  struct shape_state *state = run->state;
  uint32_t frame = state->top;
  const struct ir_type *type = result_type (run, run->function->signature);
  struct shape_value target = shape_get (state, frame, SHAPE_KEY_TARGET);
  struct shape_value result = shape_plain (SHAPE_BLURRED);
  if (run->instruction->operand_count && type->kind != IR_AGGREGATE)
    {
      result = shape_operand (run, 0);
      shape_check_set (run, result, "is returned");
    }
  else if (run->instruction->operand_count && target.kind != SHAPE_UNSET)
    shape_copy (run, target, shape_operand (run, 0), type->size);
  if (type->kind == IR_POINTER)
    shape_check_dangling (run, result, "returned");
  if (run->has_ended)
    return;

  shape_end_locals (run, run->function->registers.count, INT64_MAX);
  state->top = shape_get (state, frame, SHAPE_KEY_CALLER).index;
  shape_kill (state, frame);
  shape_put (state, state->top, SHAPE_KEY_RESULT, 64, result);
}
