/* The rules for one instruction.  Equal types are one entry of the table.  */

#include "ir/validate.h"

#include <string.h>

#include "ir/opcodes.h"

struct subject
{
  const struct ir_unit *unit;
  const struct ir_function *function;
  const struct ir_instruction *instruction;
  const struct ir_operand *operands;
  /* The types of the result and of the first operands.  */
  const struct ir_type *result, *a, *b, *c;
};

/* The type of a label, and of what is absent.  */
static const struct ir_type no_type = { .kind = IR_VOID };

static const struct ir_type *
operand_type (const struct subject *s, uint32_t i)
{
  return i < s->instruction->operand_count && s->operands[i].kind != IR_LABEL
             ? ir_type_of (s->unit, s->function, s->operands[i])
             : &no_type;
}

static bool
has_integers (const struct ir_type *type)
{
  return type->kind == IR_SIGNED || type->kind == IR_UNSIGNED;
}

static bool
is_integer (const struct ir_type *type)
{
  return has_integers (type) && type->shape == IR_SCALAR;
}

static bool
is_word (const struct ir_type *type)
{
  return is_integer (type) && type->bits == 64;
}

static bool
is_pointer (const struct ir_type *type)
{
  return type->kind == IR_POINTER;
}

static bool
same_shape (const struct ir_type *a, const struct ir_type *b)
{
  return a->shape == b->shape && a->lanes == b->lanes;
}

/* Whether CONTROL can be a count or a condition for the lanes of TYPE.  */
static bool
controls (const struct ir_type *control, const struct ir_type *type)
{
  return is_integer (control)
         || (has_integers (control) && control->shape == IR_VECTOR
             && same_shape (control, type));
}

/* Whether PART lies within WHOLE, if it starts at BIT.  */
static bool
lies_within (const struct ir_type *part, int64_t bit,
             const struct ir_type *whole)
{
  uint64_t bits = is_integer (part) ? part->bits : part->size * 8;
  return bit >= 0 && (uint64_t)bit + bits <= whole->size * 8;
}

static bool
compares (const struct subject *s)
{
  const uint64_t all = IR_LESS | IR_EQUAL | IR_GREATER | IR_UNORDERED;
  return s->a == s->b && (uint64_t)s->instruction->number <= all;
}

static bool
must_be_label (unsigned opcode, uint32_t i)
{
  return opcode == IR_OP_JUMP || (opcode == IR_OP_BRANCH && i >= 2)
         || (opcode == IR_OP_SWITCH && i % 3 == 1);
}

static bool
operands_exist (const struct subject *s)
{
  const ir_index counts[] = { [IR_REGISTER] = s->function->registers.count,
                              [IR_CONSTANT] = s->unit->constants.count,
                              [IR_LABEL] = s->function->blocks.count };
  for (uint32_t i = 0; i < s->instruction->operand_count; i++)
    {
      struct ir_operand each = s->operands[i];
      if (each.kind > IR_LABEL || each.index >= counts[each.kind]
          || (each.kind == IR_LABEL)
                 != must_be_label (s->instruction->opcode, i))
        return false;
    }
  return true;
}

static bool
composition_is_valid (const struct subject *s)
{
  uint64_t size = 0;
  for (uint32_t i = 0; i < s->instruction->operand_count; i++)
    size += operand_type (s, i)->size;
  return size <= s->result->size;
}

static bool
call_is_valid (const struct subject *s)
{
  const struct ir_instruction *call = s->instruction;
  if (call->index >= s->unit->signatures.count || !is_pointer (s->a))
    return false;
  const struct ir_signature *signature
      = &s->unit->signatures.items[call->index];
  const struct ir_type *result = &s->unit->types.items[signature->result];
  if (call->result != IR_NONE && s->result != result)
    return false;

  uint32_t next = 1;
  if ((call->flags & IR_HAS_CHAIN) && !is_pointer (operand_type (s, next++)))
    return false;
  if ((call->flags & IR_HAS_TARGET)
      && (result->kind != IR_AGGREGATE
          || !is_pointer (operand_type (s, next++))))
    return false;
  for (ir_index i = 0; i < signature->parameters.count; i++)
    {
      const struct ir_type *type
          = &s->unit->types.items[signature->parameters.items[i]];
      const struct ir_type *given = operand_type (s, next++);
      if (type->kind == IR_AGGREGATE ? !is_pointer (given) : given != type)
        return false;
      if (type->size == IR_VARIABLE_SIZE
          && !is_word (operand_type (s, next++)))
        return false;
    }
  return next == call->operand_count;
}

/* Operand I, an integer constant, as a number that sorts as it does.  */
static unsigned __int128
rank (const struct subject *s, uint32_t i)
{
  const struct ir_constant *bound
      = &s->unit->constants.items[s->operands[i].index];
  unsigned __int128 number = 0;
  memcpy (&number, s->unit->data.items + bound->data, s->a->size);
  return (number << (128 - s->a->bits))
         ^ ((unsigned __int128)(s->a->kind == IR_SIGNED) << 127);
}

static bool
switch_is_valid (const struct subject *s)
{
  uint32_t count = s->instruction->operand_count;
  if (!is_integer (s->a) || count % 3 != 2)
    return false;
  for (uint32_t i = 2; i < count; i += 3)
    {
      for (uint32_t bound = i; bound < i + 2; bound++)
        if (s->operands[bound].kind != IR_CONSTANT
            || operand_type (s, bound) != s->a)
          return false;
      if (rank (s, i) > rank (s, i + 1)
          || (i > 2 && rank (s, i - 2) >= rank (s, i)))
        return false;
    }
  return true;
}

static bool
return_is_valid (const struct subject *s)
{
  const struct ir_type *type
      = &s->unit->types
             .items[s->unit->signatures.items[s->function->signature].result];
  return s->instruction->operand_count == 0
         || (type->kind == IR_AGGREGATE ? is_pointer (s->a) : s->a == type);
}

static bool
fits_opcode (const struct subject *s)
{
  const struct ir_type *result = s->result, *a = s->a, *b = s->b, *c = s->c;
  const struct ir_unit *unit = s->unit;
  ir_index index = s->instruction->index;
  int64_t number = s->instruction->number;
  bool is_uniform = a == result && (b == result || b == &no_type);
  switch ((enum ir_opcode)s->instruction->opcode)
    {
    case IR_OP_MOVE:
      return is_uniform;
    case IR_OP_ADD:
    case IR_OP_SUB:
    case IR_OP_MUL:
    case IR_OP_DIV:
    case IR_OP_NEG:
      return is_uniform && !is_pointer (a);
    case IR_OP_MOD:
      return is_uniform && has_integers (a) && a->shape != IR_COMPLEX;
    case IR_OP_MIN:
    case IR_OP_MAX:
      return is_uniform && a->shape != IR_COMPLEX;
    case IR_OP_AND:
    case IR_OP_OR:
    case IR_OP_XOR:
    case IR_OP_NOT:
      return is_uniform && a->kind != IR_FLOAT;
    case IR_OP_ABS:
      return a == result
             || (has_integers (a) && has_integers (result)
                 && same_shape (a, result) && a->size == result->size);
    case IR_OP_CONJ:
      return is_uniform && a->shape == IR_COMPLEX;
    case IR_OP_SHL:
    case IR_OP_SHR:
    case IR_OP_ROL:
    case IR_OP_ROR:
      return a == result && has_integers (a) && controls (b, a);
    case IR_OP_ADD_OVERFLOW:
    case IR_OP_SUB_OVERFLOW:
    case IR_OP_MUL_OVERFLOW:
      return is_integer (a) && is_integer (b) && has_integers (result)
             && result->shape == IR_COMPLEX;
    case IR_OP_COMPARE:
      return compares (s) && controls (result, a);
    case IR_OP_SELECT:
      return controls (a, result) && b == result && c == result;
    case IR_OP_CONVERT:
      return same_shape (a, result);
    case IR_OP_EXTRACT:
      return lies_within (result, number, a);
    case IR_OP_INSERT:
      return a == result && lies_within (b, number, a);
    case IR_OP_COMPOSE:
      return composition_is_valid (s);
    case IR_OP_PERMUTE:
      return is_uniform && c->shape == IR_VECTOR && controls (c, a);
    case IR_OP_POINTER_ADD:
      return is_pointer (result) && is_pointer (a) && is_word (b);
    case IR_OP_POINTER_DIFF:
      return is_word (result) && is_pointer (a) && is_pointer (b);
    case IR_OP_LOCAL:
      return is_pointer (result) && index < s->function->locals.count;
    case IR_OP_END_LOCAL:
      return index < s->function->locals.count;
    case IR_OP_THREAD_LOCAL:
      return is_pointer (result) && index < unit->symbols.count
             && (unit->symbols.items[index].flags & IR_THREAD_LOCAL);
    case IR_OP_ALLOCA:
      return is_pointer (result) && is_word (a)
             && index < unit->variables.count;
    case IR_OP_STACK_SAVE:
      return is_pointer (result);
    case IR_OP_STACK_RESTORE:
    case IR_OP_LOAD:
    case IR_OP_STORE:
    case IR_OP_VA_START:
    case IR_OP_GOTO:
      return is_pointer (a);
    case IR_OP_LOAD_BITS:
      b = result;
      __attribute__ ((fallthrough));
    case IR_OP_STORE_BITS:
      return is_pointer (a) && is_integer (b) && index > 0
             && index <= b->size * 8;
    case IR_OP_COPY:
      return is_pointer (a) && is_pointer (b) && is_word (c);
    case IR_OP_ZERO:
      return is_pointer (a) && is_word (b);
    case IR_OP_CHECK_MEMBER:
      return is_word (a) && number >= 0 && index < unit->variables.count;
    case IR_OP_HINT_MEMBER:
      return is_pointer (a) && is_pointer (b) && index < unit->variables.count;
    case IR_OP_HINT_LOCATION:
      return is_pointer (a);
    case IR_OP_CALL:
      return call_is_valid (s);
    case IR_OP_VA_ARG:
      return is_pointer (result) && is_pointer (a) && is_word (b)
             && index < unit->types.count
             && unit->types.items[index].kind != IR_VOID;
    case IR_OP_BRANCH:
      return compares (s);
    case IR_OP_SWITCH:
      return switch_is_valid (s);
    case IR_OP_RETURN:
      return return_is_valid (s);
    case IR_OP_UNSUPPORTED:
      return index < unit->strings.count;
    case IR_OP_UNSET:
    case IR_OP_JUMP:
    case IR_OP_UNREACHABLE:
      return true;
    case IR_OPCODE_COUNT:
      break;
    }
  return false;
}

bool
ir_instruction_is_valid (const struct ir_unit *unit,
                         const struct ir_function *function,
                         const struct ir_instruction *instruction)
{
  if (instruction->opcode >= IR_OPCODE_COUNT)
    return false;
  const struct ir_opcode_info *info = &ir_opcodes[instruction->opcode];
  uint32_t count = instruction->operand_count;
  bool has_result = instruction->result != IR_NONE;
  if (count < info->min_operands || count > info->max_operands
      || (uint64_t)instruction->first_operand + count
             > function->operands.count
      || instruction->place >= unit->places.count
      || info->result == (has_result ? IR_RESULT_NO : IR_RESULT_YES)
      || (has_result && instruction->result >= function->registers.count))
    return false;

  struct subject s = { .unit = unit,
                       .function = function,
                       .instruction = instruction,
                       .operands = ir_operands (function, instruction),
                       .result = &no_type };
  if (!operands_exist (&s))
    return false;
  if (has_result)
    s.result
        = &unit->types
               .items[function->registers.items[instruction->result].type];
  s.a = operand_type (&s, 0);
  s.b = operand_type (&s, 1);
  s.c = operand_type (&s, 2);
  return fits_opcode (&s);
}
