/* One number: a scalar, a part of a complex number, or a lane of a vector.

   Whatever its type, a lane is 128 bits and a mask of those that are unset,
   both extended as the type's sign says.  A `signed char' whose top bit alone
   is unset is

       bits = 0x00...0005     unset = 0xff...ff80

   An unset bit still has a value, and BITS is always computed from those.  So
   a run that ignores unset bits does what the machine would.  */

#ifndef MEMCHECK_VM_LANE_H
#define MEMCHECK_VM_LANE_H

#include "vm/operate.h"

typedef unsigned __int128 vm_uint128;

#define VM_ALL_BITS (~(vm_uint128)0)

#define VM_SCALAR_TYPE(kind_, bits_) \
  { \
    .kind = kind_, .bits = bits_, .lanes = 1, .alignment = (bits_) / 8, \
    .size = (bits_) / 8 \
  }

struct vm_lane
{
  vm_uint128 bits;
  vm_uint128 unset;
};

/* COUNT is from 1 to 128.  */
static inline vm_uint128
vm_low_bits (unsigned count)
{
  return VM_ALL_BITS >> (128 - count);
}

/* Each bit that a number up to LIMIT can have.  */
static inline vm_uint128
vm_bits_up_to (vm_uint128 limit)
{
  for (unsigned step = 1; step < 128; step *= 2)
    limit |= limit >> step;
  return limit;
}

static inline vm_uint128
vm_fit_bits (vm_uint128 bits, const struct ir_type *type)
{
  bool is_signed = type->kind == IR_SIGNED;
  if (type->bits > 64)
    return (vm_uint128)vm_extend (bits >> 64, type->bits - 64, is_signed) << 64
           | (uint64_t)bits;
  uint64_t word = vm_extend (bits, type->bits, is_signed);
  return is_signed ? (vm_uint128)(int64_t)word : word;
}

/* LANE, cut to the precision of TYPE and extended again.  */
static inline struct vm_lane
vm_fit (struct vm_lane lane, const struct ir_type *type)
{
  return (struct vm_lane){ vm_fit_bits (lane.bits, type),
                           lane.unset ? vm_fit_bits (lane.unset, type) : 0 };
}

/* BITS, of which each may depend on each bit of UNSET.  */
static inline struct vm_lane
vm_spoiled_by (vm_uint128 bits, vm_uint128 unset)
{
  return (struct vm_lane){ bits, unset ? VM_ALL_BITS : 0 };
}

/* CONDITION is 0 or 1.  */
static inline struct vm_lane
vm_choose_lane (struct vm_lane condition, struct vm_lane a, struct vm_lane b)
{
  struct vm_lane chosen = condition.bits ? a : b;
  if (condition.unset)
    chosen.unset = a.unset | b.unset | (a.bits ^ b.bits);
  return chosen;
}

/* Whether OUTCOME is in RELATION, given that unset bits could have made it any
   of POSSIBLE.  */
static inline struct vm_lane
vm_judge (unsigned relation, unsigned outcome, unsigned possible)
{
  return (struct vm_lane){ (relation & outcome) != 0,
                           (possible & relation) && (possible & ~relation) };
}

/* WIDTH bits of SLOTS from BIT on, with zeros above.  For the first two they
   lie in one slot.  For the others, in lane.c, there are up to 128.  */

static inline struct vm_lane
vm_get_piece (const struct vm_value *slots, uint64_t bit, unsigned width)
{
  const struct vm_value *slot = slots + bit / 64;
  uint64_t mask = UINT64_MAX >> (64 - width);
  return (struct vm_lane){ slot->bits >> bit % 64 & mask,
                           slot->unset >> bit % 64 & mask };
}

static inline void
vm_put_piece (struct vm_value *slots, uint64_t bit, unsigned width,
              struct vm_lane lane)
{
  struct vm_value *slot = slots + bit / 64;
  uint64_t mask = UINT64_MAX >> (64 - width) << bit % 64;
  slot->bits ^= (slot->bits ^ (uint64_t)lane.bits << bit % 64) & mask;
  slot->unset ^= (slot->unset ^ (uint64_t)lane.unset << bit % 64) & mask;
}

struct vm_lane vm_get_bits (const struct vm_value *slots, uint64_t bit,
                            unsigned width);
void vm_put_bits (struct vm_value *slots, uint64_t bit, unsigned width,
                  struct vm_lane lane);

/* The distance between lanes, in bits.  Their count is a power of 2.  Masks
   pack several in a byte.  */
static inline unsigned
vm_lane_width (const struct ir_type *type)
{
  return type->size < type->lanes
             ? type->bits
             : type->size * 8 >> __builtin_ctz (type->lanes);
}

/* Lane I of OPERAND.  A scalar is the same in every lane.  */
static inline struct vm_lane
vm_get_lane (struct vm_operand operand, size_t i)
{
  const struct ir_type *type = operand.type;
  if (!vm_is_wide (type))
    return vm_fit (
        (struct vm_lane){ operand.slots->bits, operand.slots->unset }, type);
  unsigned width = vm_lane_width (type);
  uint64_t bit = type->shape == IR_SCALAR ? 0 : i * width;
  return vm_fit (width <= 64 ? vm_get_piece (operand.slots, bit, width)
                             : vm_get_bits (operand.slots, bit, width),
                 type);
}

/* Set lane I of SLOTS, which have TYPE.  A pointer's area is left alone.  */
static inline void
vm_put_lane (struct vm_value *slots, const struct ir_type *type, size_t i,
             struct vm_lane lane)
{
  lane = vm_fit (lane, type);
  if (vm_is_wide (type))
    vm_put_bits (slots, i * vm_lane_width (type), vm_lane_width (type), lane);
  else
    {
      slots->bits = lane.bits;
      slots->unset = lane.unset;
    }
}

/* integer.c.  These serve for pointers too.  */

/* From IR_OP_ADD to IR_OP_ABS.  B is 0 if OPCODE has one operand.  FLAGS are
   those of an instruction.  */
struct vm_lane vm_integer_operate (enum ir_opcode opcode, unsigned flags,
                                   const struct ir_type *type,
                                   struct vm_lane a, struct vm_lane b);
/* From IR_OP_SHL to IR_OP_ROR.  */
struct vm_lane vm_integer_shift (enum ir_opcode opcode,
                                 const struct ir_type *type, struct vm_lane a,
                                 const struct ir_type *count_type,
                                 struct vm_lane count);
struct vm_lane vm_integer_compare (unsigned relation,
                                   const struct ir_type *type,
                                   struct vm_lane a, struct vm_lane b);
/* Whether the exact sum, difference or product of two integers of any types
   lies outside TYPE.  */
struct vm_lane vm_integer_overflows (enum ir_opcode opcode,
                                     const struct ir_type *type,
                                     const struct vm_operand operands[2]);

/* real.c.  */

struct vm_lane vm_real_operate (enum ir_opcode opcode,
                                const struct ir_type *type, struct vm_lane a,
                                struct vm_lane b);
struct vm_lane vm_real_compare (unsigned relation, const struct ir_type *type,
                                struct vm_lane a, struct vm_lane b);
/* At least one of the types is a float.  */
struct vm_lane vm_real_convert (const struct ir_type *to,
                                const struct ir_type *from, struct vm_lane a);

/* packed.c.  Does what vm_operate would, or else nothing and returns false. */
bool vm_packed_operate (const struct ir_instruction *instruction,
                        const struct ir_type *type, struct vm_value *result,
                        const struct vm_operand *operands);

/* complex.c.  IR_OP_MUL or IR_OP_DIV: the rest work part by part.  */
void vm_complex_operate (const struct ir_instruction *instruction,
                         const struct ir_type *type, struct vm_lane result[2],
                         const struct vm_lane a[2], const struct vm_lane b[2]);

#endif
