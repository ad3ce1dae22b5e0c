/* What other units can reach.  */

#include "exposure.h"

#include <string.h>

static bool
is_public_function (const struct ir_symbol *symbol)
{
  return (symbol->flags & IR_PUBLIC) && (symbol->flags & IR_FUNCTION);
}

bool
shape_is_exposed (struct shape_run *run, ir_index symbol)
{
  const struct ir_unit *unit = run->unit;
  unsigned entries = 0;
  ir_index i = 0;
  for (; i < unit->symbols.count && entries < 2; i++)
    entries += is_public_function (&unit->symbols.items[i])
               && unit->symbols.items[i].definition != IR_NONE;
  run->work += i / 16;
  return entries > 1 || (unit->symbols.items[symbol].flags & IR_PUBLIC);
}

static bool
calls_other_units (const struct ir_unit *unit)
{
  for (ir_index i = 0; i < unit->symbols.count; i++)
    {
      const struct ir_symbol *each = &unit->symbols.items[i];
      if (is_public_function (each) && each->definition == IR_NONE
          && !(each->flags & IR_SYSTEM))
        return true;
    }
  return false;
}

static bool
only_loads (const struct ir_unit *unit, const struct ir_function *function,
            ir_index symbol)
{
  for (ir_index i = 0; i < function->instructions.count; i++)
    {
      const struct ir_instruction *each = &function->instructions.items[i];
      if (each->opcode == IR_OP_THREAD_LOCAL && each->index == symbol)
        return false;
      for (uint32_t j = 0; j < each->operand_count; j++)
        {
          struct ir_operand operand = ir_operands (function, each)[j];
          if (operand.kind == IR_CONSTANT && each->opcode != IR_OP_LOAD
              && unit->constants.items[operand.index].address.symbol == symbol)
            return false;
        }
    }
  return true;
}

bool
shape_is_set_elsewhere (struct shape_run *run, ir_index symbol)
{
  const struct ir_unit *unit = run->unit;
  const struct ir_symbol *variable = &unit->symbols.items[symbol];
  const struct ir_global *global = &unit->globals.items[variable->definition];
  /* One that has an initializer is more likely a table or a setting.  */
  if (!(variable->flags & IR_PUBLIC) || global->data_size
      || global->relocations.count)
    return false;
  run->work += unit->symbols.count / 16;
  if (!calls_other_units (unit))
    return false;
  for (ir_index i = 0; i < unit->functions.count; i++)
    {
      run->work += unit->functions.items[i].instructions.count / 8;
      if (!only_loads (unit, &unit->functions.items[i], symbol))
        return false;
    }
  return true;
}

static bool
leads_to (const struct ir_function *function, struct ir_operand label,
          ir_index instruction)
{
  const struct ir_block *block = &function->blocks.items[label.index];
  return instruction - block->first < block->count;
}

bool
shape_may_not_return (struct shape_run *run, const struct ir_symbol *symbol)
{
  const struct ir_function *function = run->function;
  const struct ir_instruction *call = run->instruction;
  if (call->result != IR_NONE || call[1].opcode != IR_OP_JUMP
      || ((symbol->flags & IR_SYSTEM)
          && strncmp (shape_string (run, symbol->name), "error",
                      strlen ("error"))
                 != 0))
    return false;
  ir_index here = call - function->instructions.items;
  ir_index after = ir_operands (function, call + 1)[0].index;
  run->work += function->instructions.count / 16;
  for (ir_index i = 0; i < function->instructions.count; i++)
    {
      const struct ir_instruction *each = &function->instructions.items[i];
      const struct ir_operand *operands = ir_operands (function, each);
      if (each->opcode == IR_OP_SWITCH
          && leads_to (function, operands[1], here))
        return true;
      for (int arm = 2; each->opcode == IR_OP_BRANCH && arm < 4; arm++)
        if (leads_to (function, operands[arm], here)
            && (operands[arm ^ 1].index == after
                || function->blocks.items[operands[arm].index].first == here))
          return true;
    }
  return false;
}
