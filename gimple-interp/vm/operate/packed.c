/* A quick way for SSE's vectors when all their bits are set: the host works on
   all the lanes at once.  */

#include "lane.h"
#include "vm/machine.h"

#define PACKED_SIZE 16

typedef uint64_t packed __attribute__ ((vector_size (PACKED_SIZE)));

#define AS(lane, vector) \
  ((lane __attribute__ ((vector_size (PACKED_SIZE)))) (vector))

#define ON_INTEGERS(prefix, a, sign, b) \
  (type->bits == 8 ? (packed)(AS (prefix##8_t, a) sign AS (prefix##8_t, b)) \
   : type->bits == 16 \
       ? (packed)(AS (prefix##16_t, a) sign AS (prefix##16_t, b)) \
   : type->bits == 32 \
       ? (packed)(AS (prefix##32_t, a) sign AS (prefix##32_t, b)) \
       : (packed)(AS (prefix##64_t, a) sign AS (prefix##64_t, b)))
#define ON_REALS(a, sign, b) \
  (type->bits == 32 ? (packed)(AS (float, a) sign AS (float, b)) \
                    : (packed)(AS (double, a) sign AS (double, b)))

/* A SIGN B, in lanes of TYPE.  Integers are taken as unsigned, and so wrap. */
#define APPLY(a, sign, b) \
  (type->kind == IR_FLOAT ? ON_REALS (a, sign, b) \
                          : ON_INTEGERS (uint, a, sign, b))

static packed
less (const struct ir_type *type, packed a, packed b)
{
  return type->kind == IR_SIGNED ? ON_INTEGERS (int, a, <, b)
                                 : APPLY (a, <, b);
}

static packed
compare (unsigned relation, const struct ir_type *type, packed a, packed b)
{
  if (relation & IR_UNORDERED)
    return ~compare (~relation, type, a, b);
  packed holds = { 0, 0 };
  if (relation & IR_LESS)
    holds |= less (type, a, b);
  if (relation & IR_GREATER)
    holds |= less (type, b, a);
  if (relation & IR_EQUAL)
    holds |= APPLY (a, ==, b);
  return holds;
}

/* TYPE is that of the first operand.  */
static bool
calculate (const struct ir_instruction *instruction,
           const struct ir_type *type, packed *result, const packed *operands)
{
  packed a = operands[0], b = operands[1];
  switch (instruction->opcode)
    {
    case IR_OP_ADD:
      *result = APPLY (a, +, b);
      break;
    case IR_OP_SUB:
      *result = APPLY (a, -, b);
      break;
    case IR_OP_MUL:
      *result = APPLY (a, *, b);
      break;
    case IR_OP_AND:
      *result = a & b;
      return true;
    case IR_OP_OR:
      *result = a | b;
      return true;
    case IR_OP_XOR:
      *result = a ^ b;
      return true;
    case IR_OP_COMPARE:
      *result = compare (instruction->number, type, a, b);
      return true;
    case IR_OP_SELECT:
      a = ON_INTEGERS (uint, a, ==, (packed){ 0 });
      *result = (b & ~a) | (operands[2] & a);
      return true;
    default:
      return false;
    }
  /* Overflow is looked for lane by lane.  */
  return !(vm_settings.strict && type->kind == IR_SIGNED);
}

static bool
is_packed (const struct ir_type *type)
{
  return type->shape == IR_VECTOR && type->size == PACKED_SIZE
         && type->bits * type->lanes == PACKED_SIZE * 8 && type->bits <= 64
         && (type->kind != IR_FLOAT || type->bits >= 32);
}

bool
vm_packed_operate (const struct ir_instruction *instruction,
                   const struct ir_type *type, struct vm_value *result,
                   const struct vm_operand *operands)
{
  packed words[3] = { 0 }, value;
  if (!is_packed (type) || instruction->opcode > IR_OP_SELECT)
    return false;
  for (uint32_t i = 0; i < instruction->operand_count; i++)
    {
      const struct vm_value *slots = operands[i].slots;
      if (!is_packed (operands[i].type) || slots[0].unset || slots[1].unset)
        return false;
      words[i] = (packed){ slots[0].bits, slots[1].bits };
    }
  if (!calculate (instruction, operands[0].type, &value, words))
    return false;
  result[0] = vm_integer (value[0]);
  result[1] = vm_integer (value[1]);
  return true;
}
