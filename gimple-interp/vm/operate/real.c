/* Floating arithmetic.  One unset bit spoils a whole result, except in the
   operations that touch only the sign.  */

#include "real.h"
#include "vm/host.h"

static vm_uint128
calculate (enum ir_opcode opcode, const struct ir_type *type, struct vm_lane a,
           struct vm_lane b)
{
  VM_WITH_REAL (real, type, {
    real x = VM_REAL (real, a);
    real y = VM_REAL (real, b);
    if (opcode == IR_OP_ADD)
      x += y;
    else if (opcode == IR_OP_SUB)
      x -= y;
    else if (opcode == IR_OP_MUL)
      x *= y;
    else
      x /= y;
    return VM_BITS_OF (x);
  })
}

struct vm_lane
vm_real_operate (enum ir_opcode opcode, const struct ir_type *type,
                 struct vm_lane a, struct vm_lane b)
{
  vm_uint128 sign = vm_sign_bit (type);
  switch (opcode)
    {
    case IR_OP_ADD:
    case IR_OP_SUB:
    case IR_OP_MUL:
    case IR_OP_DIV:
      return vm_spoiled_by (calculate (opcode, type, a, b), a.unset | b.unset);
    case IR_OP_MIN:
      return vm_choose_lane (vm_real_compare (IR_LESS, type, a, b), a, b);
    case IR_OP_MAX:
      return vm_choose_lane (vm_real_compare (IR_GREATER, type, a, b), a, b);
    case IR_OP_NEG:
      return (struct vm_lane){ a.bits ^ sign, a.unset };
    case IR_OP_ABS:
      return (struct vm_lane){ a.bits & ~sign, a.unset & ~sign };
    default:
      vm_unsupported ("this operation on floating numbers");
    }
}

static unsigned
order (const struct ir_type *type, struct vm_lane a, struct vm_lane b)
{
  VM_WITH_REAL (real, type, {
    real x = VM_REAL (real, a);
    real y = VM_REAL (real, b);
    if (__builtin_isunordered (x, y))
      return IR_UNORDERED;
    return x == y ? IR_EQUAL : __builtin_isless (x, y) ? IR_LESS : IR_GREATER;
  })
}

static bool
is_set_nan (const struct ir_type *type, struct vm_lane a)
{
  return !a.unset && order (type, a, a) == IR_UNORDERED;
}

struct vm_lane
vm_real_compare (unsigned relation, const struct ir_type *type,
                 struct vm_lane a, struct vm_lane b)
{
  unsigned outcome = order (type, a, b), possible = outcome;
  if ((a.unset | b.unset) && !is_set_nan (type, a) && !is_set_nan (type, b))
    possible = IR_LESS | IR_EQUAL | IR_GREATER | IR_UNORDERED;
  return vm_judge (relation, outcome, possible);
}

/* What a number out of range gives depends on the instruction, so this uses
   the cast that the program has.  */
static vm_uint128
to_integer (const struct ir_type *to, const struct ir_type *from,
            struct vm_lane a)
{
#define CAST(bits_, signed_type, unsigned_type) \
  if (to->bits <= bits_) \
    return to->kind == IR_SIGNED ? (vm_uint128)(signed_type)x \
                                 : (vm_uint128)(unsigned_type)x;

  VM_WITH_REAL (real, from, {
    /* Or else GCC could make several of the casts, and raise their flags.  */
    volatile real x = VM_REAL (real, a);
    CAST (8, int8_t, uint8_t)
    CAST (16, int16_t, uint16_t)
    CAST (32, int32_t, uint32_t)
    CAST (64, int64_t, uint64_t)
    return to->kind == IR_SIGNED ? (vm_uint128)(__int128)x : (vm_uint128)x;
  })
#undef CAST
}

static vm_uint128
from_integer (const struct ir_type *to, const struct ir_type *from,
              vm_uint128 bits)
{
  bool is_signed = from->kind == IR_SIGNED;
  VM_WITH_REAL (real, to, {
    if (from->bits - is_signed < 64)
      return VM_BITS_OF ((real)(int64_t)bits);
    return VM_BITS_OF (is_signed ? (real)(__int128)bits : (real)bits);
  })
}

static vm_uint128
between_reals (const struct ir_type *to, const struct ir_type *from,
               struct vm_lane a)
{
  VM_WITH_REAL (source, from, {
    source x = VM_REAL (source, a);
    VM_WITH_REAL (target, to, return VM_BITS_OF ((target)x))
  })
}

struct vm_lane
vm_real_convert (const struct ir_type *to, const struct ir_type *from,
                 struct vm_lane a)
{
  if (to->kind != IR_FLOAT)
    return vm_spoiled_by (to_integer (to, from, a), a.unset);
  if (from->kind != IR_FLOAT)
    return vm_spoiled_by (from_integer (to, from, a.bits), a.unset);
  if (from->bits == to->bits)
    return a;
  return vm_spoiled_by (between_reals (to, from, a), a.unset);
}
