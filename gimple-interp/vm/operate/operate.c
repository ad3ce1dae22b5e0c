/* Takes each operation apart into lanes, or into runs of bits.  */

#include <string.h>

#include "lane.h"

static const struct vm_lane zero;

/* Comparisons.  */

static struct vm_lane
compare_lane (unsigned relation, struct vm_operand a, struct vm_operand b,
              size_t i)
{
  return (a.type->kind == IR_FLOAT ? vm_real_compare : vm_integer_compare) (
      relation, a.type, vm_get_lane (a, i), vm_get_lane (b, i));
}

static struct vm_lane
compare_whole (unsigned relation, struct vm_operand a, struct vm_operand b)
{
  if (a.type->shape == IR_SCALAR)
    return compare_lane (relation, a, b, 0);
  unsigned outcome = IR_EQUAL, possible = IR_EQUAL;
  for (size_t i = 0; i < a.type->lanes; i++)
    {
      struct vm_lane equal = compare_lane (IR_EQUAL, a, b, i);
      if (!equal.bits && !equal.unset)
        return vm_judge (relation, IR_LESS, IR_LESS);
      if (!equal.bits)
        outcome = IR_LESS;
      if (equal.unset)
        possible |= IR_LESS;
    }
  return vm_judge (relation, outcome, possible);
}

struct vm_value
vm_compare (unsigned relation, struct vm_operand a, struct vm_operand b)
{
  struct vm_lane holds = compare_whole (relation, a, b);
  return (struct vm_value){ holds.bits, holds.unset, &vm_no_area };
}

static struct vm_lane
is_true (struct vm_operand condition, size_t i)
{
  return vm_integer_compare (IR_LESS | IR_GREATER, condition.type,
                             vm_get_lane (condition, i), zero);
}

/* Operations on lanes.  */

static struct vm_lane
calculate (enum ir_opcode opcode, unsigned flags, const struct ir_type *type,
           struct vm_lane a, struct vm_lane b)
{
  return type->kind == IR_FLOAT
             ? vm_real_operate (opcode, type, a, b)
             : vm_integer_operate (opcode, flags, type, a, b);
}

static struct vm_lane
permute (const struct vm_operand *operands, size_t i)
{
  size_t count = operands[0].type->lanes;
  struct vm_lane selector = vm_get_lane (operands[2], i);
  size_t from = (size_t)selector.bits % (2 * count);
  struct vm_lane lane = vm_get_lane (operands[from / count], from % count);
  if ((size_t)selector.unset % (2 * count))
    lane.unset = VM_ALL_BITS;
  return lane;
}

/* Lane I of the result, which is yet to be fitted to TYPE.  */
static struct vm_lane
operate_on_lane (const struct ir_instruction *instruction,
                 const struct ir_type *type, const struct vm_operand *operands,
                 size_t i)
{
  enum ir_opcode opcode = instruction->opcode;
  unsigned flags = instruction->flags;
  const struct ir_type *from = operands[0].type;
  struct vm_lane a;
  switch (opcode)
    {
    case IR_OP_COMPARE:
      if (type->shape == IR_SCALAR)
        return compare_whole (instruction->number, operands[0], operands[1]);
      a = compare_lane (instruction->number, operands[0], operands[1], i);
      return vm_spoiled_by (-a.bits, a.unset);
    case IR_OP_SELECT:
      return vm_choose_lane (is_true (operands[0], i),
                             vm_get_lane (operands[1], i),
                             vm_get_lane (operands[2], i));
    case IR_OP_PERMUTE:
      return permute (operands, i);
    default:
      break;
    }

  a = vm_get_lane (operands[0], i);
  switch (opcode)
    {
    case IR_OP_CONVERT:
      return type->kind == IR_FLOAT || from->kind == IR_FLOAT
                 ? vm_real_convert (type, from, a)
                 : a;
    case IR_OP_CONJ:
      return i == 0 ? a : calculate (IR_OP_NEG, flags, type, a, zero);
    case IR_OP_ABS:
      if (type->kind == IR_UNSIGNED)
        flags |= IR_WRAPS;
      return calculate (opcode, flags, from, a, zero);
    case IR_OP_NEG:
    case IR_OP_NOT:
      return calculate (opcode, flags, type, a, zero);
    case IR_OP_SHL ... IR_OP_ROR:
      return vm_integer_shift (opcode, type, a, operands[1].type,
                               vm_get_lane (operands[1], i));
    case IR_OP_ADD_OVERFLOW ... IR_OP_MUL_OVERFLOW:
      opcode = opcode - IR_OP_ADD_OVERFLOW + IR_OP_ADD;
      if (i == 1)
        return vm_integer_overflows (opcode, type, operands);
      flags |= IR_WRAPS;
      __attribute__ ((fallthrough));
    default:
      return calculate (opcode, flags, type, a, vm_get_lane (operands[1], i));
    }
}

static void
operate_on_complex (const struct ir_instruction *instruction,
                    const struct ir_type *type, struct vm_value *result,
                    const struct vm_operand *operands)
{
  struct vm_lane a[2], b[2], parts[2];
  for (size_t i = 0; i < 2; i++)
    {
      a[i] = vm_get_lane (operands[0], i);
      b[i] = vm_get_lane (operands[1], i);
    }
  vm_complex_operate (instruction, type, parts, a, b);
  for (size_t i = 0; i < 2; i++)
    vm_put_lane (result, type, i, parts[i]);
}

/* Operations on runs of bits.  */

static uint64_t
smaller (uint64_t a, uint64_t b)
{
  return a < b ? a : b;
}

/* Move COUNT bits, or as many as both sides have.  */
static void
move_bits (struct vm_value *to, const struct ir_type *to_type, uint64_t to_bit,
           struct vm_operand from, uint64_t from_bit, uint64_t count)
{
  uint64_t to_end = to_type->size * 8, from_end = from.type->size * 8;
  while (count > 0 && to_bit < to_end && from_bit < from_end)
    {
      uint64_t width
          = smaller (smaller (count, 64 - to_bit % 64), 64 - from_bit % 64);
      width = smaller (width, smaller (to_end - to_bit, from_end - from_bit));
      vm_put_piece (to, to_bit, width,
                    vm_get_piece (from.slots, from_bit, width));
      to_bit += width;
      from_bit += width;
      count -= width;
    }
}

static void
rearrange (const struct ir_instruction *instruction,
           const struct ir_type *type, struct vm_value *result,
           const struct vm_operand *operands)
{
  uint64_t bit = instruction->number;
  if (instruction->opcode == IR_OP_EXTRACT)
    move_bits (result, type, 0, operands[0], bit, UINT64_MAX);
  else if (instruction->opcode == IR_OP_INSERT)
    {
      const struct ir_type *part = operands[1].type;
      bool is_field = part->shape == IR_SCALAR && part->kind != IR_FLOAT;
      move_bits (result, type, 0, operands[0], 0, UINT64_MAX);
      move_bits (result, type, bit, operands[1], 0,
                 is_field ? part->bits : UINT64_MAX);
    }
  else
    {
      bit = 0;
      for (uint32_t i = 0; i < instruction->operand_count; i++)
        {
          move_bits (result, type, bit, operands[i], 0, UINT64_MAX);
          bit += operands[i].type->size * 8;
        }
    }
  if (type->shape == IR_SCALAR)
    vm_put_lane (result, type, 0,
                 vm_get_lane ((struct vm_operand){ type, result }, 0));
}

/* A pointer that is made from others keeps the area of the one that it equals,
   or else of the first that has one.  */
static struct mc_chunk *
area_of_result (const struct ir_instruction *instruction,
                struct vm_value result, const struct vm_operand *operands)
{
  if (result.unset)
    return &vm_no_area;
  if (instruction->opcode == IR_OP_SELECT)
    return operands[is_true (operands[0], 0).bits ? 1 : 2].slots->area;
  struct mc_chunk *area = NULL;
  for (uint32_t i = 0; i < instruction->operand_count; i++)
    if (operands[i].type->kind == IR_POINTER && !vm_is_wide (operands[i].type))
      {
        if (operands[i].slots->bits == result.bits)
          return operands[i].slots->area;
        if (!area && operands[i].slots->area != &vm_no_area)
          area = operands[i].slots->area;
      }
  return area ? area : vm_pointer (result.bits).area;
}

static bool
rearranges (enum ir_opcode opcode)
{
  return opcode >= IR_OP_EXTRACT && opcode <= IR_OP_COMPOSE;
}

static void
operate_wide (const struct ir_instruction *instruction,
              const struct ir_type *type, struct vm_value *result,
              const struct vm_operand *operands)
{
  enum ir_opcode opcode = instruction->opcode;
  size_t count = vm_slot_count (type);
  /* Intrinsics cast their vectors all the time.  */
  if (opcode == IR_OP_EXTRACT && type->shape == IR_VECTOR
      && instruction->number == 0 && operands[0].type->size == type->size)
    {
      for (size_t i = 0; i < count; i++)
        result[i] = operands[0].slots[i];
      return;
    }
  if (vm_packed_operate (instruction, type, result, operands))
    return;

  struct vm_value slots[count];
  for (size_t i = 0; i < count; i++)
    slots[i] = vm_integer (0);
  if (rearranges (opcode))
    rearrange (instruction, type, slots, operands);
  else if (type->shape == IR_COMPLEX
           && (opcode == IR_OP_MUL || opcode == IR_OP_DIV))
    operate_on_complex (instruction, type, slots, operands);
  else
    for (size_t i = 0; i < type->lanes; i++)
      vm_put_lane (slots, type, i,
                   operate_on_lane (instruction, type, operands, i));
  memcpy (result, slots, sizeof slots);
}

void
vm_operate (const struct ir_instruction *instruction,
            const struct ir_type *type, struct vm_value *result,
            const struct vm_operand *operands)
{
  if (vm_is_wide (type))
    {
      operate_wide (instruction, type, result, operands);
      return;
    }
  struct vm_value value = vm_integer (0);
  if (rearranges (instruction->opcode))
    rearrange (instruction, type, &value, operands);
  else
    vm_put_lane (&value, type, 0,
                 operate_on_lane (instruction, type, operands, 0));
  if (type->kind == IR_POINTER)
    value.area = area_of_result (instruction, value, operands);
  *result = value;
}
