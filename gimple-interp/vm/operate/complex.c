/* Complex products and quotients, as GCC's C makes them.  */

#include "real.h"

typedef _Complex float __attribute__ ((mode (TC))) complex_quad;

/* The integers that an instruction works on.  */
struct ring
{
  const struct ir_type *type;
  unsigned flags;
};

static struct vm_lane
apply (struct ring ring, struct vm_lane a, enum ir_opcode opcode,
       struct vm_lane b)
{
  return vm_fit (vm_integer_operate (opcode, ring.flags, ring.type, a, b),
                 ring.type);
}

static void
multiply_integers (struct ring ring, struct vm_lane result[2],
                   const struct vm_lane a[2], const struct vm_lane b[2])
{
  result[0] = apply (ring, apply (ring, a[0], IR_OP_MUL, b[0]), IR_OP_SUB,
                     apply (ring, a[1], IR_OP_MUL, b[1]));
  result[1] = apply (ring, apply (ring, a[0], IR_OP_MUL, b[1]), IR_OP_ADD,
                     apply (ring, a[1], IR_OP_MUL, b[0]));
}

/* GCC scales by the greater part of the divisor even for integers, so the
   result is not always the exact quotient, truncated.  */
static void
divide_integers (struct ring ring, struct vm_lane result[2],
                 const struct vm_lane a[2], const struct vm_lane b[2])
{
  /* An unset part leaves open which steps are taken, so none may report.  */
  struct vm_lane parts[2] = { b[0], b[1] };
  if (b[0].unset | b[1].unset)
    parts[0].unset = parts[1].unset = vm_fit_bits (VM_ALL_BITS, ring.type);

  struct vm_lane none = { 0, 0 };
  bool major = vm_integer_compare (IR_LESS, ring.type,
                                   apply (ring, parts[0], IR_OP_ABS, none),
                                   apply (ring, parts[1], IR_OP_ABS, none))
                   .bits;
  struct vm_lane ratio = apply (ring, parts[!major], IR_OP_DIV, parts[major]);
  struct vm_lane divisor
      = apply (ring, apply (ring, parts[!major], IR_OP_MUL, ratio), IR_OP_ADD,
               parts[major]);
  struct vm_lane scaled[2] = { apply (ring, a[0], IR_OP_MUL, ratio),
                               apply (ring, a[1], IR_OP_MUL, ratio) };
  result[0] = apply (ring, scaled[!major], IR_OP_ADD, a[major]);
  result[1] = major ? apply (ring, scaled[1], IR_OP_SUB, a[0])
                    : apply (ring, a[1], IR_OP_SUB, scaled[0]);
  for (unsigned i = 0; i < 2; i++)
    result[i] = apply (ring, result[i], IR_OP_DIV, divisor);
}

/* In WHOLE, the host's complex type for parts of type PART.  */
#define CALCULATE(whole, part) \
  ({ \
    whole x, y; \
    __real__ x = VM_REAL (part, a[0]); \
    __imag__ x = VM_REAL (part, a[1]); \
    __real__ y = VM_REAL (part, b[0]); \
    __imag__ y = VM_REAL (part, b[1]); \
    x = divides ? x / y : x * y; \
    result[0] = vm_spoiled_by (VM_BITS_OF ((part) __real__ x), unset); \
    result[1] = vm_spoiled_by (VM_BITS_OF ((part) __imag__ x), unset); \
  })

static void
operate_on_reals (bool divides, const struct ir_type *type,
                  struct vm_lane result[2], const struct vm_lane a[2],
                  const struct vm_lane b[2])
{
  vm_uint128 unset = a[0].unset | a[1].unset | b[0].unset | b[1].unset;
  if (type->bits == 16)
    CALCULATE (_Complex float, vm_half);
  else if (type->bits == 32)
    CALCULATE (_Complex float, float);
  else if (type->bits == 64)
    CALCULATE (_Complex double, double);
  else if (type->bits == IR_X87_BITS)
    CALCULATE (_Complex long double, long double);
  else
    CALCULATE (complex_quad, __float128);
}

void
vm_complex_operate (const struct ir_instruction *instruction,
                    const struct ir_type *type, struct vm_lane result[2],
                    const struct vm_lane a[2], const struct vm_lane b[2])
{
  bool divides = instruction->opcode == IR_OP_DIV;
  struct ring ring = { type, instruction->flags };
  if (type->kind == IR_FLOAT)
    operate_on_reals (divides, type, result, a, b);
  else if (divides)
    divide_integers (ring, result, a, b);
  else
    multiply_integers (ring, result, a, b);
}
