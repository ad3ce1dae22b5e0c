/* The rules for a unit's tables.  */

#include "ir/validate.h"

#include "abi.h"
#include "ir/opcodes.h"

#define IN(index, table) ((index) < (table).count)
#define NONE_OR_IN(index, table) ((index) == IR_NONE || IN (index, table))

/* Return PART unless IS_VALID holds for each item of TABLE.  */
#define REQUIRE_EACH(table, is_valid, part) \
  for (ir_index i_ = 0; i_ < (table).count; i_++) \
    if (!is_valid (unit, (table).items + i_)) \
  return part

static bool
is_power_of_two (uint64_t number)
{
  return __builtin_popcountl (number) == 1;
}

static bool
run_fits (uint64_t first, uint64_t count, uint64_t limit)
{
  return first <= limit && count <= limit - first;
}

static bool
lane_is_valid (const struct ir_type *type)
{
  uint64_t size = type->size / type->lanes;
  if (size * type->lanes != type->size || !is_power_of_two (size)
      || size > sizeof (__int128))
    return false;
  switch (type->kind)
    {
    case IR_SIGNED:
    case IR_UNSIGNED:
      return type->bits > 0 && type->bits <= size * 8;
    case IR_POINTER:
      return type->bits == 64 && type->size == 8 && type->shape == IR_SCALAR;
    case IR_FLOAT:
      return size > 1
             && (type->bits == size * 8
                 || (type->bits == IR_X87_BITS && size == 16));
    default:
      return false;
    }
}

static bool
type_is_valid (const struct ir_unit *unit, const struct ir_type *type)
{
  (void)unit;
  if (!is_power_of_two (type->alignment) || type->classes[0] > IR_CLASS_MEMORY
      || type->classes[1] > IR_CLASS_MEMORY || type->shape > IR_VECTOR
      || type->lanes == 0
      || (type->shape != IR_VECTOR
          && type->lanes != (type->shape == IR_COMPLEX ? 2 : 1)))
    return false;
  if (ir_is_value_type (type))
    return type->size <= IR_MAX_VALUE_SIZE && lane_is_valid (type);
  return type->shape == IR_SCALAR && (type->kind != IR_VOID || !type->size);
}

static bool
signature_is_valid (const struct ir_unit *unit,
                    const struct ir_signature *signature)
{
  for (ir_index i = 0; i < signature->parameters.count; i++)
    {
      ir_index type = signature->parameters.items[i];
      if (!IN (type, unit->types) || unit->types.items[type].kind == IR_VOID)
        return false;
    }
  return IN (signature->result, unit->types)
         && unit->types.items[signature->result].size != IR_VARIABLE_SIZE
         && signature->fixed_count <= signature->parameters.count;
}

static bool
place_is_valid (const struct ir_unit *unit, const struct ir_place *place)
{
  return NONE_OR_IN (place->file, unit->strings);
}

static bool
variable_is_valid (const struct ir_unit *unit,
                   const struct ir_variable *variable)
{
  return NONE_OR_IN (variable->name, unit->strings)
         && IN (variable->place, unit->places)
         && variable->kind <= MC_VARIABLE_MEMBER
         && is_power_of_two (variable->alignment);
}

static bool
layout_is_valid (const struct ir_unit *unit, const struct ir_layout *layout)
{
  for (ir_index i = 0; i < layout->members.count; i++)
    {
      const struct ir_member *each = &layout->members.items[i];
      if (!NONE_OR_IN (each->name, unit->strings)
          || each->kind > IR_MEMBER_MIXED
          || !NONE_OR_IN (each->pointee, unit->layouts)
          || !run_fits (each->offset, each->size, layout->size))
        return false;
    }
  return IN (layout->name, unit->strings);
}

static bool
symbol_is_valid (const struct ir_unit *unit, const struct ir_symbol *symbol)
{
  const uint32_t sort = IR_FUNCTION | IR_THREAD_LOCAL;
  if (!IN (symbol->name, unit->strings) || (symbol->flags & sort) == sort)
    return false;
  if (symbol->flags & IR_ALIAS)
    return IN (symbol->definition, unit->symbols)
           && (unit->symbols.items[symbol->definition].flags
               & (sort | IR_ALIAS))
                  == (symbol->flags & sort);
  return symbol->flags & IR_FUNCTION
             ? NONE_OR_IN (symbol->definition, unit->functions)
             : NONE_OR_IN (symbol->definition, unit->globals);
}

static bool
address_is_valid (const struct ir_unit *unit, const struct ir_address *address)
{
  if (!IN (address->symbol, unit->symbols))
    return false;
  const struct ir_symbol *symbol = &unit->symbols.items[address->symbol];
  if (address->kind == IR_ADDRESS_SYMBOL)
    return !(symbol->flags & IR_THREAD_LOCAL);
  if (address->kind != IR_ADDRESS_LABEL || symbol->definition == IR_NONE
      || (symbol->flags & (IR_FUNCTION | IR_ALIAS)) != IR_FUNCTION)
    return false;
  const struct ir_function *owner = &unit->functions.items[symbol->definition];
  return IN (address->label, owner->blocks)
         && owner->blocks.items[address->label].is_addressed;
}

static bool
constant_is_valid (const struct ir_unit *unit,
                   const struct ir_constant *constant)
{
  if (!IN (constant->type, unit->types))
    return false;
  const struct ir_type *type = &unit->types.items[constant->type];
  return ir_is_value_type (type)
         && run_fits (constant->data, type->size, unit->data.count)
         && (constant->address.kind == IR_ADDRESS_NONE
             || (type->kind == IR_POINTER
                 && address_is_valid (unit, &constant->address)));
}

static bool
global_is_valid (const struct ir_unit *unit, const struct ir_global *global)
{
  if (!IN (global->variable, unit->variables))
    return false;
  uint64_t size = unit->variables.items[global->variable].size;
  for (ir_index i = 0; i < global->relocations.count; i++)
    {
      const struct ir_relocation *each = &global->relocations.items[i];
      if (!is_power_of_two (each->size) || each->size > sizeof (uint64_t)
          || !run_fits (each->offset, each->size, size)
          || !address_is_valid (unit, &each->address))
        return false;
    }
  return size != IR_VARIABLE_SIZE && global->data_size <= size
         && run_fits (global->data, global->data_size, unit->data.count)
         && NONE_OR_IN (global->section, unit->strings)
         && NONE_OR_IN (global->layout, unit->layouts);
}

static bool
register_is_valid (const struct ir_unit *unit, const struct ir_register *each)
{
  return IN (each->type, unit->types)
         && ir_is_value_type (&unit->types.items[each->type])
         && NONE_OR_IN (each->variable, unit->variables)
         && NONE_OR_IN (each->pointee, unit->layouts);
}

static bool
local_is_valid (const struct ir_unit *unit, const struct ir_local *local)
{
  return IN (local->variable, unit->variables)
         && NONE_OR_IN (local->layout, unit->layouts);
}

static bool
parameters_are_valid (const struct ir_unit *unit,
                      const struct ir_function *function)
{
  const struct ir_signature *signature
      = &unit->signatures.items[function->signature];
  if (signature->parameters.count != function->parameters.count)
    return false;
  for (ir_index i = 0; i < function->parameters.count; i++)
    {
      ir_index type = signature->parameters.items[i];
      ir_index home = function->parameters.items[i];
      if (unit->types.items[type].kind != IR_AGGREGATE)
        {
          if (!IN (home, function->registers)
              || function->registers.items[home].type != type)
            return false;
        }
      else if (!IN (home, function->locals)
               || unit->variables.items[function->locals.items[home].variable]
                          .size
                      != unit->types.items[type].size)
        return false;
    }
  return function->chain == IR_NONE
         || (IN (function->chain, function->registers)
             && unit->types
                        .items[function->registers.items[function->chain].type]
                        .kind
                    == IR_POINTER);
}

/* The blocks follow each other, and hold all the instructions.  */
static const char *
validate_blocks (const struct ir_unit *unit,
                 const struct ir_function *function)
{
  ir_index next = 0;
  for (ir_index i = 0; i < function->blocks.count; i++)
    {
      const struct ir_block *block = &function->blocks.items[i];
      if (block->first != next || block->count == 0
          || !run_fits (next, block->count, function->instructions.count))
        return "block";
      for (uint32_t left = block->count; left > 0; left--)
        {
          const struct ir_instruction *each
              = &function->instructions.items[next++];
          if (!ir_instruction_is_valid (unit, function, each))
            return "instruction";
          if (ir_is_terminator (each->opcode) != (left == 1))
            return "end of a block";
        }
    }
  return next > 0 && next == function->instructions.count ? NULL : "block";
}

static const char *
validate_function (const struct ir_unit *unit,
                   const struct ir_function *function)
{
  if (!IN (function->name, unit->strings)
      || !IN (function->place, unit->places)
      || !IN (function->signature, unit->signatures))
    return "function";
  REQUIRE_EACH (function->registers, register_is_valid, "register");
  REQUIRE_EACH (function->locals, local_is_valid, "local");
  return parameters_are_valid (unit, function)
             ? validate_blocks (unit, function)
             : "parameter";
}

const char *
ir_validate (const struct ir_unit *unit)
{
  if (!IN (unit->source, unit->strings)
      || !IN (unit->directory, unit->strings))
    return "file name";
  REQUIRE_EACH (unit->types, type_is_valid, "type");
  REQUIRE_EACH (unit->signatures, signature_is_valid, "signature");
  REQUIRE_EACH (unit->places, place_is_valid, "place");
  REQUIRE_EACH (unit->variables, variable_is_valid, "variable");
  REQUIRE_EACH (unit->layouts, layout_is_valid, "layout");
  REQUIRE_EACH (unit->symbols, symbol_is_valid, "symbol");
  REQUIRE_EACH (unit->constants, constant_is_valid, "constant");
  REQUIRE_EACH (unit->globals, global_is_valid, "global");
  const char *part = NULL;
  for (ir_index i = 0; i < unit->functions.count && !part; i++)
    part = validate_function (unit, &unit->functions.items[i]);
  return part;
}
