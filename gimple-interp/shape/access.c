/* The cleanness rules for one use of a pointer.  */

#include "memory.h"

#include <inttypes.h>

#include "abi.h"
#include "exposure.h"

bool
shape_check_set (struct shape_run *run, struct shape_value value,
                 const char *use)
{
  if (value.kind == SHAPE_UNSET)
    shape_fault (run, "uninitialized", IR_NONE, "an unset value %s", use);
  else if (value.kind == SHAPE_BLURRED)
    shape_doubt (run, "a value that may be partly unset %s", use);
  return !run->has_ended;
}

static bool
dangles (const struct shape_state *state, struct shape_value value)
{
  return value.kind == SHAPE_DANGLING
         || (shape_is_edge (value)
             && shape_form (state, value.index)->is_dead);
}

static bool
was_variable (const struct shape_state *state, struct shape_value value)
{
  return shape_is_edge (value)
         && shape_form (state, value.index)->kind == SHAPE_LOCAL;
}

void
shape_check_dangling (struct shape_run *run, struct shape_value value,
                      const char *use)
{
  if (run->analysis->settings->is_strict && dangles (run->state, value))
    shape_fault (run,
                 was_variable (run->state, value) ? "use-after-scope"
                                                  : "use-after-free",
                 value.index, "a dangling pointer is %s", use);
}

struct shape_value
shape_address (struct shape_run *run, struct ir_address address,
               int64_t offset)
{
  const struct ir_symbol *symbols = run->unit->symbols.items;
  ir_index symbol = address.symbol;
  if (address.kind == IR_ADDRESS_LABEL)
    return shape_plain (SHAPE_ANY);
  if (symbols[symbol].flags & (IR_WEAK | IR_ALIAS))
    shape_doubt (run, "'%s' is weak, or an alias",
                 shape_string (run, symbols[symbol].name));
  return shape_value (SHAPE_ADDRESS, symbol, offset);
}

static uint32_t
add_global (struct shape_run *run, ir_index index)
{
  const struct ir_symbol *symbol = &run->unit->symbols.items[index];
  uint32_t object = shape_add_object (run->state, SHAPE_GLOBAL);
  struct shape_form *form = shape_form (run->state, object);
  form->name = index;
  form->is_open = true;
  form->fill = SHAPE_FILL_ANY;
  if (symbol->flags & IR_FUNCTION)
    return object;
  form->size = SHAPE_MAX_SIZE;
  if (symbol->definition == IR_NONE)
    {
      form->origin = SHAPE_FROM_CALLER;
      return object;
    }

  const struct ir_global *global
      = &run->unit->globals.items[symbol->definition];
  const struct ir_variable *variable
      = &run->unit->variables.items[global->variable];
  form->layout = global->layout;
  form->is_open = variable->size > SHAPE_MAX_SIZE;
  form->size = form->is_open ? SHAPE_MAX_SIZE : variable->size;
  form->is_constant = variable->kind == MC_VARIABLE_CONSTANT
                      || variable->kind == MC_VARIABLE_LITERAL;
  if (form->is_constant)
    form->fill = SHAPE_FILL_INITIALIZER;
  else if (run->analysis->has_main)
    form->fill = shape_is_set_elsewhere (run, index) ? SHAPE_FILL_ANY
                                                     : SHAPE_FILL_INITIALIZER;
  else if (global->layout != IR_NONE)
    form->fill = SHAPE_FILL_INPUT;
  if (!form->is_constant && !run->analysis->has_main)
    run->assumptions |= SHAPE_ASSUMES_PARAMETERS;
  run->state->objects.items[object].place = variable->place;
  return object;
}

uint32_t
shape_object_of (struct shape_run *run, struct shape_value pointer)
{
  if (pointer.kind != SHAPE_ADDRESS)
    return pointer.index;
  for (uint32_t i = 0; i < run->state->objects.count; i++)
    {
      const struct shape_form *form = shape_form (run->state, i);
      if (form->kind == SHAPE_GLOBAL && form->name == pointer.index
          && !form->is_dead)
        return i;
    }
  return add_global (run, pointer.index);
}

/* POINTER is a number, or a null.  */
static void
refuse_number (struct shape_run *run, struct shape_value pointer,
               const char *action)
{
  const int64_t page = 4096;
  if (pointer.kind == SHAPE_UNTESTED && pointer.index == SHAPE_NULL_INPUT)
    shape_doubt (run, "it follows a pointer of the caller's that may be null");
  else if (pointer.kind == SHAPE_UNTESTED)
    {
      run->assumptions |= pointer.index == SHAPE_FAILED_ALLOCATION
                              ? SHAPE_ASSUMES_ALLOCATION
                              : SHAPE_ASSUMES_PARAMETERS;
      run->has_ended = true;
    }
  else if (pointer.kind == SHAPE_CONSTANT && pointer.number > -page
           && pointer.number < page)
    shape_fault (run, "null-dereference", IR_NONE, "%s through a null pointer",
                 action);
  else
    shape_doubt (run, "it follows a pointer of unknown origin");
}

static bool
leaves_member (const struct shape_state *state, struct shape_value pointer,
               uint64_t size)
{
  for (size_t i = 0; i < sizeof state->hints / sizeof *state->hints; i++)
    {
      const struct shape_hint *hint = &state->hints[i];
      uint64_t offset = (uint64_t)pointer.number - hint->start.number;
      if (hint->start.kind == pointer.kind
          && hint->start.index == pointer.index && offset < hint->size
          && size > hint->size - offset)
        return true;
    }
  return false;
}

static const char *
describe (struct shape_run *run, uint64_t size, bool writes)
{
  return shape_format (run, "%s of %" PRIu64 " byte%s",
                       writes ? "write" : "read", size, size == 1 ? "" : "s");
}

bool
shape_locate (struct shape_run *run, struct shape_value pointer, uint64_t size,
              bool writes, struct shape_spot *spot)
{
  if (!shape_check_set (run, pointer, "is used as an address"))
    return false;
  if (dangles (run->state, pointer))
    {
      bool is_variable = was_variable (run->state, pointer);
      shape_fault (run, is_variable ? "use-after-scope" : "use-after-free",
                   pointer.index, "%s %s %s", describe (run, size, writes),
                   writes ? "to" : "from",
                   is_variable ? "a variable whose scope has ended"
                               : "a freed block");
      return false;
    }
  if (pointer.kind != SHAPE_POINTER && pointer.kind != SHAPE_ADDRESS)
    {
      refuse_number (run, pointer, describe (run, size, writes));
      return false;
    }

  uint32_t object = shape_object_of (run, pointer);
  const struct shape_form *form = shape_form (run->state, object);
  if (run->state->has_called_out && form->kind == SHAPE_GLOBAL
      && !form->is_constant && shape_is_exposed (run, form->name))
    run->state->is_unconfirmed = true;
  if (pointer.number < 0 || size > form->size
      || (uint64_t)pointer.number > form->size - size)
    {
      if (form->is_open)
        shape_doubt (run, "an access cannot be shown to stay in its block");
      shape_fault (run, "out-of-bounds", object,
                   "%s at offset %" PRId64 " of a block of %u byte%s",
                   describe (run, size, writes), pointer.number, form->size,
                   form->size == 1 ? "" : "s");
    }
  else if (leaves_member (run->state, pointer, size))
    shape_fault (run, "out-of-bounds", object, "%s leaves an array member",
                 describe (run, size, writes));
  else if (writes && form->is_constant)
    shape_fault (run, "read-only", object, "%s to a constant",
                 describe (run, size, writes));
  else
    *spot = (struct shape_spot){ object, pointer.number * 8 };
  return !run->has_ended;
}
