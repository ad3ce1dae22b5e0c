/* Linking: one symbol for each public name, and an area for each global.  */

#include "program.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>

#include "foreign.h"
#include "globals.h"
#include "host.h"
#include "places.h"

struct vm_program vm_program;

/* How firmly a unit defines a name.  */
enum strength
{
  UNDEFINED,
  INLINE_ONLY,
  WEAK,
  COMMON,
  STRONG
};

/* A symbol, and the best definition of it so far.  */
struct binding
{
  struct vm_symbol symbol;
  struct vm_unit *unit;
  const struct ir_symbol *source;
  enum strength strength;
  /* Every reference so far is weak.  */
  bool may_be_null;
  bool is_resolved;
};

static enum strength
strength_of (const struct ir_symbol *source)
{
  if (source->definition == IR_NONE)
    return UNDEFINED;
  if (source->flags & IR_INLINE_ONLY)
    return INLINE_ONLY;
  return source->flags & IR_WEAK     ? WEAK
         : source->flags & IR_COMMON ? COMMON
                                     : STRONG;
}

static uint64_t
size_of (const struct vm_unit *unit, const struct ir_symbol *source)
{
  const struct ir_unit *ir = unit->ir;
  if (source->flags & (IR_FUNCTION | IR_ALIAS))
    return 0;
  return ir->variables.items[ir->globals.items[source->definition].variable]
      .size;
}

static const char *
source_name (const struct vm_unit *unit)
{
  return unit->ir->strings.items[unit->ir->source];
}

static struct vm_symbol *
bind (struct hsearch_data *names, struct vm_unit *unit,
      const struct ir_symbol *source)
{
  const char *name = unit->ir->strings.items[source->name];
  ENTRY private = { NULL, NULL }, *entry = &private;
  if (source->flags & IR_PUBLIC || source->definition == IR_NONE)
    hsearch_r ((ENTRY){ (char *)name, NULL }, ENTER, &entry, names);
  struct binding *binding = entry->data;
  if (!binding)
    {
      entry->data = binding = vm_allocate (1, sizeof *binding);
      *binding = (struct binding){ .symbol.name = name,
                                   .unit = unit,
                                   .source = source,
                                   .may_be_null = true };
    }

  enum strength strength = strength_of (source);
  if (strength == STRONG && binding->strength == STRONG)
    vm_fail ("'%s' is defined both in %s and in %s", name,
             source_name (binding->unit), source_name (unit));
  if (strength > binding->strength
      || (strength == COMMON && binding->strength == COMMON
          && size_of (unit, source)
                 > size_of (binding->unit, binding->source)))
    {
      binding->unit = unit;
      binding->source = source;
      binding->strength = strength;
    }
  binding->may_be_null &= (source->flags & IR_WEAK) != 0;
  return &binding->symbol;
}

static struct vm_function *
new_function (const char *name, const struct vm_unit *unit,
              const struct ir_function *body)
{
  struct vm_function *function = vm_allocate (1, sizeof *function);
  *function = (struct vm_function){ .name = name, .unit = unit, .body = body };
  return function;
}

/* Gives whether the interpreter or a library has the name.  */
static bool
resolve_outside (struct binding *binding)
{
  struct vm_symbol *symbol = &binding->symbol;
  void *native = vm_find_native (symbol->name);
  if (!(binding->source->flags & IR_FUNCTION))
    {
      if (!vm_section_limit (symbol->name, &symbol->address))
        symbol->address = vm_pointer ((uintptr_t)native);
      return symbol->address.bits != 0;
    }
  vm_program.asks_for_frames
      |= strcmp (symbol->name, "__builtin_frame_address") == 0;
  vm_intrinsic *intrinsic = vm_find_intrinsic (symbol->name);
  if (!intrinsic && !native && binding->may_be_null)
    return false;
  symbol->function = new_function (symbol->name, NULL, NULL);
  symbol->function->intrinsic = intrinsic;
  symbol->function->native = native;
  return intrinsic || native;
}

static void
resolve (struct vm_symbol *symbol)
{
  struct binding *binding = (struct binding *)symbol;
  if (binding->is_resolved)
    return;
  binding->is_resolved = true;
  symbol->address = vm_pointer (0);
  if (binding->strength <= INLINE_ONLY && resolve_outside (binding))
    return;

  const struct ir_symbol *source = binding->source;
  struct vm_unit *unit = binding->unit;
  if (binding->strength == UNDEFINED)
    {
      symbol->is_missing = !binding->may_be_null;
      vm_program.lacks_data |= symbol->is_missing && !symbol->function;
    }
  else if (source->flags & IR_ALIAS)
    {
      struct vm_symbol *target = unit->symbols[source->definition];
      resolve (target);
      const char *name = symbol->name;
      *symbol = *target;
      symbol->name = name;
    }
  else if (source->flags & IR_FUNCTION)
    symbol->function = new_function (
        symbol->name, unit, unit->ir->functions.items + source->definition);
  else
    vm_define_global (symbol, unit,
                      unit->ir->globals.items + source->definition,
                      source->flags & IR_THREAD_LOCAL);
}

static struct vm_unit *
new_unit (const struct ir_unit *ir, struct hsearch_data *names)
{
  struct vm_unit *unit = vm_allocate (1, sizeof *unit);
  unit->ir = ir;
  unit->symbols = vm_allocate (ir->symbols.count, sizeof (void *));
  unit->variables = vm_allocate (ir->variables.count, sizeof (void *));
  unit->constants = vm_allocate (ir->constants.count, sizeof (void *));
  for (ir_index i = 0; i < ir->variables.count; i++)
    unit->variables[i] = vm_describe (ir, ir->variables.items + i);
  for (ir_index i = 0; i < ir->symbols.count; i++)
    unit->symbols[i] = bind (names, unit, ir->symbols.items + i);
  return unit;
}

/* Put FUNCTION into the COUNT of LIST that are sorted by PRIORITY, after those
   of its own priority if they rise, and before them if they fall.  */
static void
insert_by_priority (struct vm_function **list, ir_index count,
                    struct vm_function *function, bool is_destructor)
{
  for (; count > 0; count--)
    {
      const struct ir_function *new = function->body,
                               *old = list[count - 1]->body;
      if (is_destructor
              ? old->destructor_priority > new->destructor_priority
              : old->constructor_priority <= new->constructor_priority)
        break;
      list[count] = list[count - 1];
    }
  list[count] = function;
}

static void
note_special_function (struct vm_function *function)
{
  if (function->body->constructor_priority)
    insert_by_priority (vm_program.constructors.items,
                        vm_program.constructors.count++, function, false);
  if (function->body->destructor_priority)
    insert_by_priority (vm_program.destructors.items,
                        vm_program.destructors.count++, function, true);
}

/* Do what is left for the definitions of UNIT that have prevailed.  */
static void
finish_unit (struct vm_unit *unit)
{
  for (ir_index i = 0; i < unit->ir->symbols.count; i++)
    {
      const struct ir_symbol *source = unit->ir->symbols.items + i;
      const struct binding *binding = (struct binding *)unit->symbols[i];
      struct vm_function *function = binding->symbol.function;
      if (binding->source != source || source->flags & IR_ALIAS
          || binding->strength <= INLINE_ONLY)
        continue;
      if (function)
        note_special_function (function);
      else
        vm_initialize_global (&binding->symbol, unit,
                              unit->ir->globals.items + source->definition);
    }
}

void
vm_link (const struct ir_unit *const *irs, size_t count)
{
  size_t symbol_count = 1, function_count = 0;
  for (size_t i = 0; i < count; i++)
    {
      symbol_count += irs[i]->symbols.count;
      function_count += irs[i]->functions.count;
    }
  struct hsearch_data names = { 0 };
  if (!hcreate_r (2 * symbol_count, &names))
    vm_fail ("out of memory for %zu symbols", symbol_count);
  vm_program.constructors.items
      = vm_allocate (function_count, sizeof (void *));
  vm_program.destructors.items = vm_allocate (function_count, sizeof (void *));

  struct vm_unit **units = vm_allocate (count, sizeof (void *));
  for (size_t i = 0; i < count; i++)
    units[i] = new_unit (irs[i], &names);
  vm_program.units.items = units;
  vm_program.units.count = count;
  vm_lay_out_sections (irs, count);
  for (size_t i = 0; i < count; i++)
    for (ir_index k = 0; k < irs[i]->symbols.count; k++)
      resolve (units[i]->symbols[k]);
  for (size_t i = 0; i < count; i++)
    finish_unit (units[i]);

  ENTRY *main;
  if (hsearch_r ((ENTRY){ "main", NULL }, FIND, &main, &names))
    vm_program.main = ((struct vm_symbol *)main->data)->function;
  if (!vm_program.main || !vm_program.main->body)
    vm_fail ("the program has no function 'main'");
  hdestroy_r (&names);
}

struct vm_value
vm_address (const struct vm_unit *unit, const struct ir_address *address)
{
  if (address->kind == IR_ADDRESS_NONE)
    return vm_integer (0);
  const struct vm_symbol *symbol = unit->symbols[address->symbol];
  if (address->kind == IR_ADDRESS_LABEL)
    {
      /* The unit's own body, even if another has prevailed.  */
      ir_index body = unit->ir->symbols.items[address->symbol].definition;
      return vm_integer (
          (uintptr_t)(unit->ir->functions.items[body].blocks.items
                      + address->label));
    }
  return symbol->function
             ? vm_pointer ((uintptr_t)vm_function_address (symbol->function))
             : symbol->address;
}

const struct vm_symbol *
vm_symbol_of (const struct vm_unit *unit, struct ir_operand operand)
{
  if (operand.kind != IR_CONSTANT)
    return NULL;
  const struct ir_address *address
      = &unit->ir->constants.items[operand.index].address;
  return address->kind == IR_ADDRESS_SYMBOL ? unit->symbols[address->symbol]
                                            : NULL;
}

const struct vm_symbol *
vm_missing_data (const struct vm_unit *unit, struct ir_operand operand)
{
  const struct vm_symbol *symbol = vm_symbol_of (unit, operand);
  return symbol && symbol->is_missing && !symbol->function ? symbol : NULL;
}

const struct vm_value *
vm_constant (const struct vm_unit *unit, ir_index index)
{
  if (unit->constants[index])
    return unit->constants[index];
  const struct ir_constant *constant = unit->ir->constants.items + index;
  const struct ir_type *type = unit->ir->types.items + constant->type;
  const uint8_t *bytes = unit->ir->data.items + constant->data;
  struct vm_value *slots = vm_allocate (vm_slot_count (type), sizeof *slots);
  for (size_t at = 0; at < type->size; at += sizeof slots->bits)
    {
      size_t rest = type->size - at;
      memcpy (&slots[at / sizeof slots->bits].bits, bytes + at,
              rest < sizeof slots->bits ? rest : sizeof slots->bits);
    }

  struct vm_value address = vm_address (unit, &constant->address);
  slots->bits += address.bits;
  slots->area = address.area;
  if (!vm_is_wide (type))
    vm_normalize (slots, type);
  return unit->constants[index] = slots;
}
