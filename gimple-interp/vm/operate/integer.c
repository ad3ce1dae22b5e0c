/* Integers of 1 to 128 bits, and the rules for their unset bits.  */

#include "lane.h"
#include "vm/host.h"

static const struct vm_lane zero;

static vm_uint128
least (struct vm_lane a)
{
  return a.bits & ~a.unset;
}

static vm_uint128
greatest (struct vm_lane a)
{
  return a.bits | a.unset;
}

static bool
is_negative (const struct ir_type *type, vm_uint128 bits)
{
  return type->kind == IR_SIGNED && (__int128)bits < 0;
}

/* A number of any type, or an exact result of two.  */
struct exact
{
  vm_uint128 magnitude;
  bool is_negative;
};

static struct exact
exact (const struct ir_type *type, vm_uint128 bits)
{
  bool negative = is_negative (type, bits);
  return (struct exact){ negative ? -bits : bits, negative };
}

static bool
overflows (enum ir_opcode opcode, const struct ir_type *type, struct exact a,
           struct exact b)
{
  struct exact result = a;
  b.is_negative ^= opcode == IR_OP_SUB;
  if (opcode == IR_OP_MUL)
    {
      result.is_negative ^= b.is_negative;
      if (__builtin_mul_overflow (a.magnitude, b.magnitude, &result.magnitude))
        return true;
    }
  else if (a.is_negative == b.is_negative)
    {
      if (__builtin_add_overflow (a.magnitude, b.magnitude, &result.magnitude))
        return true;
    }
  else if (a.magnitude >= b.magnitude)
    result.magnitude = a.magnitude - b.magnitude;
  else
    result = (struct exact){ b.magnitude - a.magnitude, b.is_negative };

  vm_uint128 limit = vm_low_bits (type->bits);
  if (type->kind == IR_SIGNED)
    return result.magnitude > limit / 2 + result.is_negative;
  return result.magnitude > (result.is_negative ? 0 : limit);
}

struct vm_lane
vm_integer_overflows (enum ir_opcode opcode, const struct ir_type *type,
                      const struct vm_operand operands[2])
{
  struct vm_lane a = vm_get_lane (operands[0], 0);
  struct vm_lane b = vm_get_lane (operands[1], 0);
  bool is_zero = opcode == IR_OP_MUL && (!greatest (a) || !greatest (b));
  return (struct vm_lane){ overflows (opcode, type,
                                      exact (operands[0].type, a.bits),
                                      exact (operands[1].type, b.bits)),
                           (a.unset | b.unset) && !is_zero };
}

/* Reports.  */

/* A sign, 39 digits and a null.  */
#define DECIMAL_SIZE 41

static const char *
decimal (char buffer[DECIMAL_SIZE], const struct ir_type *type,
         vm_uint128 bits)
{
  struct exact number = exact (type, bits);
  char *text = buffer + DECIMAL_SIZE;
  *--text = 0;
  do
    *--text = '0' + number.magnitude % 10;
  while (number.magnitude /= 10);
  if (number.is_negative)
    *--text = '-';
  return text;
}

static __attribute__ ((cold)) void
report_overflow (const struct ir_type *type, vm_uint128 a, char sign,
                 vm_uint128 b)
{
  char first[DECIMAL_SIZE], second[DECIMAL_SIZE];
  vm_report (
      MC_ARITHMETIC, "signed overflow: %s %c %s does not fit in %u bits",
      decimal (first, type, a), sign, decimal (second, type, b), type->bits);
}

static bool
checks_overflow (unsigned flags, const struct ir_type *type)
{
  return vm_settings.strict && type->kind == IR_SIGNED && !(flags & IR_WRAPS);
}

static void
check_overflow (enum ir_opcode opcode, const struct ir_type *type,
                struct vm_lane a, char sign, struct vm_lane b)
{
  if (!(a.unset | b.unset)
      && overflows (opcode, type, exact (type, a.bits), exact (type, b.bits)))
    report_overflow (type, a.bits, sign, b.bits);
}

/* Arithmetic.  A carry is unset just where it differs between the least and
   the greatest result.  */

static struct vm_lane
add (struct vm_lane a, struct vm_lane b)
{
  vm_uint128 carries = (least (a) + least (b)) ^ (greatest (a) + greatest (b));
  return (struct vm_lane){ a.bits + b.bits, a.unset | b.unset | carries };
}

static struct vm_lane
subtract (struct vm_lane a, struct vm_lane b)
{
  vm_uint128 carries = (least (a) - greatest (b)) ^ (greatest (a) - least (b));
  return (struct vm_lane){ a.bits - b.bits, a.unset | b.unset | carries };
}

/* With unset bits, by long multiplication.  */
static struct vm_lane
multiply (const struct ir_type *type, struct vm_lane a, struct vm_lane b)
{
  if (!(a.unset | b.unset))
    return (struct vm_lane){ a.bits * b.bits, 0 };
  if (!a.unset)
    return multiply (type, b, a);
  struct vm_lane sum = zero;
  for (unsigned i = 0; i < type->bits; i++)
    {
      struct vm_lane bit = { b.bits >> i & 1, b.unset >> i & 1 };
      struct vm_lane row = { a.bits << i, a.unset << i };
      sum = add (sum, vm_choose_lane (bit, row, zero));
    }
  return sum;
}

/* For a set DIVISOR that is not 0.  */
static vm_uint128
unset_after_division (bool is_remainder, const struct ir_type *type,
                      struct vm_lane a, vm_uint128 divisor)
{
  if (is_negative (type, greatest (a) | divisor))
    return VM_ALL_BITS;
  if ((divisor & (divisor - 1)) == 0)
    return is_remainder ? a.unset % divisor : a.unset / divisor;
  return vm_bits_up_to (is_remainder
                            ? divisor - 1
                            : least (a) / divisor ^ greatest (a) / divisor);
}

static struct vm_lane
divide (bool is_remainder, unsigned flags, const struct ir_type *type,
        struct vm_lane a, struct vm_lane b)
{
  if (b.bits == 0)
    {
      if (!b.unset)
        vm_report (MC_ARITHMETIC, "division by zero");
      return vm_spoiled_by (0, b.unset);
    }

  struct exact x = exact (type, a.bits), y = exact (type, b.bits);
  vm_uint128 quotient = x.magnitude / y.magnitude;
  if (x.is_negative && y.is_negative && quotient >> (type->bits - 1)
      && !(a.unset | b.unset))
    {
      /* The machine widens what is narrower than an int or a bit-field.  */
      bool traps = type->bits >= 32 && type->bits == vm_lane_width (type);
      if (traps || checks_overflow (flags, type))
        report_overflow (type, a.bits, is_remainder ? '%' : '/', b.bits);
    }
  if (x.is_negative != y.is_negative)
    quotient = -quotient;

  struct vm_lane result = vm_spoiled_by (
      is_remainder ? a.bits - quotient * b.bits : quotient, b.unset);
  if (a.unset && !b.unset)
    result.unset = unset_after_division (is_remainder, type, a, b.bits);
  return result;
}

static struct vm_lane
absolute (unsigned flags, const struct ir_type *type, struct vm_lane a)
{
  if (type->kind != IR_SIGNED)
    return a;
  struct vm_lane sign = { a.bits >> 127, a.unset >> 127 };
  if (sign.bits && checks_overflow (flags, type))
    check_overflow (IR_OP_SUB, type, zero, '-', a);
  return vm_choose_lane (sign, subtract (zero, a), a);
}

struct vm_lane
vm_integer_operate (enum ir_opcode opcode, unsigned flags,
                    const struct ir_type *type, struct vm_lane a,
                    struct vm_lane b)
{
  vm_uint128 unset = a.unset | b.unset;
  switch (opcode)
    {
    case IR_OP_ADD:
      if (checks_overflow (flags, type))
        check_overflow (opcode, type, a, '+', b);
      return add (a, b);
    case IR_OP_NEG:
      return vm_integer_operate (IR_OP_SUB, flags, type, zero, a);
    case IR_OP_SUB:
      if (checks_overflow (flags, type))
        check_overflow (opcode, type, a, '-', b);
      return subtract (a, b);
    case IR_OP_MUL:
      if (checks_overflow (flags, type))
        check_overflow (opcode, type, a, '*', b);
      return multiply (type, a, b);
    case IR_OP_DIV:
    case IR_OP_MOD:
      return divide (opcode == IR_OP_MOD, flags, type, a, b);
    case IR_OP_MIN:
      return vm_choose_lane (vm_integer_compare (IR_LESS, type, a, b), a, b);
    case IR_OP_MAX:
      return vm_choose_lane (vm_integer_compare (IR_LESS, type, a, b), b, a);
    case IR_OP_AND:
      return (struct vm_lane){ a.bits & b.bits,
                               unset & greatest (a) & greatest (b) };
    case IR_OP_OR:
      return (struct vm_lane){ a.bits | b.bits,
                               unset & ~least (a) & ~least (b) };
    case IR_OP_XOR:
      return (struct vm_lane){ a.bits ^ b.bits, unset };
    case IR_OP_NOT:
      return (struct vm_lane){ ~a.bits, a.unset };
    case IR_OP_ABS:
      return absolute (flags, type, a);
    default:
      vm_unsupported ("this operation on integers");
    }
}

/* Shifts.  */

static vm_uint128
shift_bits (enum ir_opcode opcode, const struct ir_type *type, vm_uint128 bits,
            unsigned count)
{
  if (opcode == IR_OP_SHL)
    return bits << count;
  if (opcode == IR_OP_SHR)
    return is_negative (type, bits) ? ~(~bits >> count) : bits >> count;
  if (count == 0)
    return bits;
  if (opcode == IR_OP_ROR)
    count = type->bits - count;
  bits &= vm_low_bits (type->bits);
  return bits << count | bits >> (type->bits - count);
}

/* What the machine makes of a COUNT that is negative or too great.  */
static unsigned
reduce_count (enum ir_opcode opcode, const struct ir_type *type,
              const struct ir_type *count_type, struct vm_lane count)
{
  if (opcode == IR_OP_ROL || opcode == IR_OP_ROR)
    return count.bits % type->bits;
  if (vm_settings.strict && !count.unset)
    {
      char text[DECIMAL_SIZE];
      vm_report (MC_ARITHMETIC, "shift of a value of %u bits by %s",
                 type->bits, decimal (text, count_type, count.bits));
    }
  if (type->shape == IR_VECTOR && count_type->shape == IR_SCALAR)
    return 127;
  return count.bits & (type->bits > 64 ? 127 : type->bits > 32 ? 63 : 31);
}

struct vm_lane
vm_integer_shift (enum ir_opcode opcode, const struct ir_type *type,
                  struct vm_lane a, const struct ir_type *count_type,
                  struct vm_lane count)
{
  unsigned by = count.bits < type->bits
                    ? (unsigned)count.bits
                    : reduce_count (opcode, type, count_type, count);
  vm_uint128 bits = shift_bits (opcode, type, a.bits, by);
  if (count.unset)
    return vm_spoiled_by (bits, greatest (a));
  return (struct vm_lane){ bits, shift_bits (opcode, type, a.unset, by) };
}

/* Comparisons.  */

/* A as an unsigned number that has the same place in the order.  */
static struct vm_lane
rank (const struct ir_type *type, struct vm_lane a)
{
  vm_uint128 mask = vm_low_bits (type->bits);
  vm_uint128 sign = type->kind == IR_SIGNED ? mask - mask / 2 : 0;
  return (struct vm_lane){ (a.bits ^ sign) & mask, a.unset & mask };
}

struct vm_lane
vm_integer_compare (unsigned relation, const struct ir_type *type,
                    struct vm_lane a, struct vm_lane b)
{
  a = rank (type, a);
  b = rank (type, b);
  unsigned outcome = a.bits < b.bits    ? IR_LESS
                     : a.bits == b.bits ? IR_EQUAL
                                        : IR_GREATER;
  unsigned possible = 0;
  if (least (a) < greatest (b))
    possible |= IR_LESS;
  if (greatest (a) > least (b))
    possible |= IR_GREATER;
  if (((a.bits ^ b.bits) & ~(a.unset | b.unset)) == 0)
    possible |= IR_EQUAL;
  return vm_judge (relation, outcome, possible);
}
