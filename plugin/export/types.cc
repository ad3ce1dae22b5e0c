/* GCC's types as the IR's.  */

#include "types.h"

namespace memcheck
{

namespace
{

/* The ABI passes an aggregate in at most two words.  */
const unsigned max_register_bits = 128;

tree
lane_of (tree type)
{
  return VECTOR_TYPE_P (type) || TREE_CODE (type) == COMPLEX_TYPE
             ? TREE_TYPE (type)
             : type;
}

void
merge_class (uint8_t &known, ir_class added)
{
  if (known == IR_CLASS_NONE || known == added)
    known = added;
  else if (known != IR_CLASS_MEMORY && added != IR_CLASS_MEMORY
           && (known == IR_CLASS_INTEGER || added == IR_CLASS_INTEGER))
    known = IR_CLASS_INTEGER;
  else if (known < IR_CLASS_X87 && added < IR_CLASS_X87)
    known = IR_CLASS_SSE;
  else
    known = IR_CLASS_MEMORY;
}

void
merge_bits (ir_type &whole, uint64_t first, uint64_t count, ir_class added)
{
  for (unsigned word = 0; word < 2; word++)
    if (count && first < (word + 1) * 64 && first + count > word * 64)
      merge_class (whole.classes[word], added);
}

/* Merge in the classes of a member of TYPE that starts at BIT.  */
void
classify (ir_type &whole, tree type, uint64_t bit)
{
  if (int_size_in_bytes (type) <= 0)
    return;
  uint64_t bits = int_size_in_bytes (type) * BITS_PER_UNIT;
  if (RECORD_OR_UNION_TYPE_P (type))
    {
      for (tree field = TYPE_FIELDS (type); field; field = DECL_CHAIN (field))
        if (TREE_CODE (field) != FIELD_DECL)
          continue;
        else if (DECL_BIT_FIELD_TYPE (field))
          merge_bits (whole, bit + int_bit_position (field),
                      tree_to_uhwi (DECL_SIZE (field)), IR_CLASS_INTEGER);
        else
          classify (whole, TREE_TYPE (field), bit + int_bit_position (field));
    }
  else if (TREE_CODE (type) == ARRAY_TYPE || TREE_CODE (type) == COMPLEX_TYPE)
    for (uint64_t at = 0; at < bits;
         at += tree_to_uhwi (TYPE_SIZE (TREE_TYPE (type))))
      classify (whole, TREE_TYPE (type), bit + at);
  else if (bit % bits != 0)
    merge_bits (whole, bit, bits, IR_CLASS_MEMORY);
  else if (SCALAR_FLOAT_TYPE_P (type) && TYPE_MODE (type) == XFmode)
    merge_bits (whole, bit, bits, IR_CLASS_X87);
  else if (bits == max_register_bits && !INTEGRAL_TYPE_P (type))
    {
      merge_class (whole.classes[0], IR_CLASS_SSE);
      merge_class (whole.classes[1], IR_CLASS_SSE_UPPER);
    }
  else
    merge_bits (whole, bit, bits,
                FLOAT_TYPE_P (type) || (VECTOR_TYPE_P (type) && bits >= 64)
                    ? IR_CLASS_SSE
                    : IR_CLASS_INTEGER);
}

ir_type
describe_aggregate (tree type)
{
  ir_type result = {};
  result.kind = IR_AGGREGATE;
  result.lanes = 1;
  result.alignment = MAX (TYPE_ALIGN_UNIT (TYPE_MAIN_VARIANT (type)), 1);
  result.size
      = variable_size_p (type) ? IR_VARIABLE_SIZE : int_size_in_bytes (type);
  bool is_small = result.size <= max_register_bits / BITS_PER_UNIT;
  if (is_small)
    classify (result, type, 0);
  uint8_t *classes = result.classes;
  if (classes[1] == IR_CLASS_SSE_UPPER && classes[0] != IR_CLASS_SSE)
    classes[1] = IR_CLASS_SSE;
  if (!is_small || classes[0] == IR_CLASS_MEMORY
      || classes[1] == IR_CLASS_MEMORY
      || (classes[0] == IR_CLASS_X87) != (classes[1] == IR_CLASS_X87))
    classes[0] = classes[1] = IR_CLASS_MEMORY;
  return result;
}

}

const char *
missing_type (tree type)
{
  if (VOID_TYPE_P (type) || AGGREGATE_TYPE_P (type) || POINTER_TYPE_P (type))
    return nullptr;
  tree lane = lane_of (type);
  HOST_WIDE_INT size = int_size_in_bytes (type);
  if (size > IR_MAX_VALUE_SIZE)
    return "a vector of more than 4096 bytes";
  if (VECTOR_TYPE_P (type)
      && known_ne (TYPE_VECTOR_SUBPARTS (type) * int_size_in_bytes (lane),
                   (uint64_t)size))
    return "a vector of single bits";
  if (DECIMAL_FLOAT_TYPE_P (lane))
    return "decimal floating point";
  if (SCALAR_FLOAT_TYPE_P (lane))
    return TYPE_PRECISION (lane) == 16
                   && REAL_MODE_FORMAT (TYPE_MODE (lane)) != &ieee_half_format
               ? "the type __bf16"
               : nullptr;
  return INTEGRAL_TYPE_P (lane) && TYPE_PRECISION (lane) <= max_register_bits
             ? nullptr
             : "a value of this type";
}

ir_type
describe_type (tree type)
{
  if (AGGREGATE_TYPE_P (type))
    return describe_aggregate (type);
  if (VOID_TYPE_P (type))
    return { IR_VOID, IR_SCALAR, {}, 0, 1, 1, 0 };
  uint64_t size
      = std::clamp<int64_t> (int_size_in_bytes (type), 1, IR_MAX_VALUE_SIZE);
  if (missing_type (type))
    return { IR_UNSIGNED, IR_VECTOR, {}, 8, (uint32_t)size, 1, size };

  tree lane = lane_of (type);
  uint32_t lane_size = int_size_in_bytes (lane);
  ir_type result = {};
  result.kind = POINTER_TYPE_P (lane)        ? IR_POINTER
                : SCALAR_FLOAT_TYPE_P (lane) ? IR_FLOAT
                : TYPE_UNSIGNED (lane)       ? IR_UNSIGNED
                                             : IR_SIGNED;
  result.shape = lane == type           ? IR_SCALAR
                 : VECTOR_TYPE_P (type) ? IR_VECTOR
                                        : IR_COMPLEX;
  result.bits = TYPE_PRECISION (lane);
  result.lanes = size / lane_size;
  result.alignment = VECTOR_TYPE_P (type) ? size : lane_size;
  result.size = size;
  return result;
}

}
