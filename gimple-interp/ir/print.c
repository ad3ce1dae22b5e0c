/* A unit as text.  */

#include "ir/print.h"

#include <inttypes.h>
#include <string.h>

#include "ir/opcodes.h"

struct printer
{
  FILE *out;
  const struct ir_unit *unit;
  const struct ir_function *function;
};

static const char *const symbol_flags[]
    = { "public", "weak",        "common", "function", "thread-local",
        "alias",  "inline-only", "system", NULL };

static const char *const instruction_flags[]
    = { "wraps",  "addressing", "rebases",  "writes", "chain",
        "target", "forwards",   "volatile", NULL };

static void
print_flags (const struct printer *p, uint32_t flags, const char *const *names)
{
  for (; *names; names++, flags >>= 1)
    if (flags & 1)
      fprintf (p->out, " %s", *names);
}

static void
print_string (const struct printer *p, ir_index string)
{
  if (string == IR_NONE)
    return;
  for (const char *next = p->unit->strings.items[string]; *next; next++)
    fprintf (p->out, *next >= ' ' && *next <= '~' ? "%c" : "\\x%02x",
             (unsigned char)*next);
}

static void
print_type (const struct printer *p, ir_index index)
{
  const struct ir_type *type = &p->unit->types.items[index];
  if (type->kind == IR_VOID || type->kind == IR_POINTER)
    fputs (type->kind == IR_VOID ? "void" : "ptr", p->out);
  else if (type->size == IR_VARIABLE_SIZE)
    fputs ("{?}", p->out);
  else if (type->kind == IR_AGGREGATE)
    fprintf (p->out, "{%" PRIu64 "}", type->size);
  else
    fprintf (p->out, "%c%u",
             type->kind == IR_FLOAT    ? 'f'
             : type->kind == IR_SIGNED ? 'i'
                                       : 'u',
             type->bits);
  if (type->shape == IR_COMPLEX)
    fputc ('c', p->out);
  else if (type->shape == IR_VECTOR)
    fprintf (p->out, "x%u", type->lanes);
}

static void
print_variable (const struct printer *p, ir_index index)
{
  const struct ir_variable *variable = &p->unit->variables.items[index];
  print_string (p, variable->name);
  fprintf (p->out, "[%" PRId64 "]", (int64_t)variable->size);
}

static void
print_address (const struct printer *p, const struct ir_address *address)
{
  fputc ('@', p->out);
  print_string (p, p->unit->symbols.items[address->symbol].name);
  if (address->kind == IR_ADDRESS_LABEL)
    fprintf (p->out, ".L%u", address->label);
}

static void
print_bytes (const struct printer *p, uint32_t data, size_t size)
{
  fputc ('<', p->out);
  for (size_t i = 0; i < size; i++)
    fprintf (p->out, "%02x", p->unit->data.items[data + i]);
  fputc ('>', p->out);
}

static void
print_constant (const struct printer *p, const struct ir_constant *constant)
{
  const struct ir_type *type = &p->unit->types.items[constant->type];
  int64_t word = 0;
  if (type->kind == IR_FLOAT || type->shape != IR_SCALAR
      || type->size > sizeof word)
    {
      print_bytes (p, constant->data, type->size);
      return;
    }
  memcpy (&word, p->unit->data.items + constant->data, type->size);
  unsigned rest = 64 - type->bits;
  if (type->kind == IR_SIGNED)
    word = (int64_t)((uint64_t)word << rest) >> rest;
  if (constant->address.kind == IR_ADDRESS_NONE)
    fprintf (p->out, "%" PRId64, word);
  else
    {
      print_address (p, &constant->address);
      if (word)
        fprintf (p->out, "%+" PRId64, word);
    }
}

static void
print_register (const struct printer *p, ir_index index, bool with_type)
{
  const struct ir_register *each = &p->function->registers.items[index];
  fprintf (p->out, "%%%u", index);
  if (each->variable != IR_NONE)
    {
      fputc ('(', p->out);
      print_string (p, p->unit->variables.items[each->variable].name);
      fputc (')', p->out);
    }
  if (with_type)
    {
      fputc (':', p->out);
      print_type (p, each->type);
    }
}

static void
print_local (const struct printer *p, ir_index index)
{
  fprintf (p->out, "$%u ", index);
  print_variable (p, p->function->locals.items[index].variable);
}

static void
print_index (const struct printer *p, const struct ir_instruction *instruction)
{
  ir_index index = instruction->index;
  if (index == IR_NONE || instruction->opcode == IR_OP_CALL)
    return;
  fputc (' ', p->out);
  switch (instruction->opcode)
    {
    case IR_OP_LOCAL:
    case IR_OP_END_LOCAL:
      print_local (p, index);
      break;
    case IR_OP_THREAD_LOCAL:
      print_string (p, p->unit->symbols.items[index].name);
      break;
    case IR_OP_ALLOCA:
    case IR_OP_CHECK_MEMBER:
    case IR_OP_HINT_MEMBER:
      print_variable (p, index);
      break;
    case IR_OP_VA_ARG:
      print_type (p, index);
      break;
    case IR_OP_UNSUPPORTED:
      print_string (p, index);
      break;
    default:
      fprintf (p->out, "index %u", index);
    }
}

static void
print_instruction (const struct printer *p,
                   const struct ir_instruction *instruction)
{
  fputs ("    ", p->out);
  if (instruction->result != IR_NONE)
    {
      print_register (p, instruction->result, true);
      fputs (" = ", p->out);
    }
  fputs (ir_opcodes[instruction->opcode].text, p->out);
  for (uint32_t i = 0; i < instruction->operand_count; i++)
    {
      struct ir_operand operand = ir_operands (p->function, instruction)[i];
      fputs (i ? ", " : " ", p->out);
      if (operand.kind == IR_REGISTER)
        print_register (p, operand.index, false);
      else if (operand.kind == IR_CONSTANT)
        print_constant (p, &p->unit->constants.items[operand.index]);
      else
        fprintf (p->out, "L%u", (unsigned)operand.index);
    }
  print_index (p, instruction);
  if (instruction->number)
    fprintf (p->out, " number %" PRId64, instruction->number);
  print_flags (p, instruction->flags, instruction_flags);
  const struct ir_place *place = &p->unit->places.items[instruction->place];
  fprintf (p->out, "\t; %u:%u\n", place->line, place->column);
}

static void
print_function (const struct printer *p)
{
  const struct ir_function *function = p->function;
  const struct ir_signature *signature
      = &p->unit->signatures.items[function->signature];
  fputs (" (", p->out);
  for (ir_index i = 0; i < function->parameters.count; i++)
    {
      fputs (i ? ", " : "", p->out);
      if (p->unit->types.items[signature->parameters.items[i]].kind
          == IR_AGGREGATE)
        print_local (p, function->parameters.items[i]);
      else
        print_register (p, function->parameters.items[i], true);
    }
  fputs (signature->is_variadic ? ", ...) " : ") ", p->out);
  print_type (p, signature->result);
  fputc ('\n', p->out);
  for (ir_index i = 0; i < function->blocks.count; i++)
    {
      const struct ir_block *block = &function->blocks.items[i];
      fprintf (p->out, "  L%u:\n", i);
      for (uint32_t j = 0; j < block->count; j++)
        print_instruction (p, &function->instructions.items[block->first + j]);
    }
}

static void
print_global (const struct printer *p, const struct ir_global *global)
{
  fputc (' ', p->out);
  print_variable (p, global->variable);
  fputs (" = ", p->out);
  print_bytes (p, global->data, global->data_size);
  fputc ('\n', p->out);
  for (ir_index i = 0; i < global->relocations.count; i++)
    {
      const struct ir_relocation *each = &global->relocations.items[i];
      fprintf (p->out, "    %u bytes at %" PRIu64 " %c= ", each->size,
               each->offset, each->subtracts ? '-' : '+');
      print_address (p, &each->address);
      fputc ('\n', p->out);
    }
}

void
ir_print (FILE *out, const struct ir_unit *unit)
{
  struct printer p = { out, unit, NULL };
  for (ir_index i = 0; i < unit->symbols.count; i++)
    {
      const struct ir_symbol *symbol = &unit->symbols.items[i];
      fputc ('@', out);
      print_string (&p, symbol->name);
      print_flags (&p, symbol->flags, symbol_flags);
      if (symbol->flags & IR_ALIAS)
        {
          fputs (" of @", out);
          print_string (&p, unit->symbols.items[symbol->definition].name);
          fputc ('\n', out);
        }
      else if (symbol->definition == IR_NONE)
        fputc ('\n', out);
      else if (symbol->flags & IR_FUNCTION)
        {
          p.function = &unit->functions.items[symbol->definition];
          print_function (&p);
        }
      else
        print_global (&p, &unit->globals.items[symbol->definition]);
    }
}
