/* The first value of a static variable.  */

#include "initializer.h"

namespace memcheck
{

namespace
{

/* The data of a unit is counted in 32 bits.  */
const uint64_t max_size = INT32_MAX;

/* The size of a flexible array member.  */
const uint64_t unbounded = UINT64_MAX;

uint64_t
size_or_unbounded (tree size)
{
  return size && tree_fits_uhwi_p (size) ? tree_to_uhwi (size) : unbounded;
}

}

uint64_t
literal_size (tree text)
{
  HOST_WIDE_INT size = int_size_in_bytes (TREE_TYPE (text));
  return size < 0 ? TREE_STRING_LENGTH (text) : size;
}

initializer::initializer (unit_builder &unit, tree decl)
    : m_unit (unit), m_location (DECL_SOURCE_LOCATION (decl))
{
  if (DECL_INITIAL (decl) && DECL_INITIAL (decl) != error_mark_node)
    add (DECL_INITIAL (decl), 0, size_or_unbounded (DECL_SIZE_UNIT (decl)),
         false);
}

unsigned char *
initializer::room (uint64_t offset, uint64_t size)
{
  if (offset + size > max_size)
    {
      sorry_at (m_location, "memcheck cannot interpret an initializer of "
                            "2 GiB or more");
      offset = 0;
    }
  if (bytes.size () < offset + size)
    bytes.resize (offset + size);
  return (unsigned char *)&bytes[offset];
}

/* Make a relocation like WHERE for each address in VALUE.  Gives the rest.  */
uint64_t
initializer::add_addresses (tree value, const ir_relocation &where)
{
  ir_relocation other = where;
  switch (TREE_CODE (value))
    {
    case INTEGER_CST:
      return wi::to_widest (value).to_uhwi ();
    CASE_CONVERT:
    case VIEW_CONVERT_EXPR:
    case NON_LVALUE_EXPR:
      return add_addresses (TREE_OPERAND (value, 0), where);
    case PLUS_EXPR:
    case POINTER_PLUS_EXPR:
    case MEM_REF:
      return add_addresses (TREE_OPERAND (value, 0), where)
             + add_addresses (TREE_OPERAND (value, 1), where);
    case MINUS_EXPR:
    case POINTER_DIFF_EXPR:
      other.subtracts = !where.subtracts;
      return add_addresses (TREE_OPERAND (value, 0), where)
             - add_addresses (TREE_OPERAND (value, 1), other);
    case ADDR_EXPR:
      break;
    default:
      is_valid = false;
      return 0;
    }

  tree base = TREE_OPERAND (value, 0);
  uint64_t rest = 0;
  if (handled_component_p (base))
    {
      poly_int64 size, position;
      tree offset;
      machine_mode mode;
      int is_unsigned, is_reversed, is_volatile = 0;
      base = get_inner_reference (base, &size, &position, &offset, &mode,
                                  &is_unsigned, &is_reversed, &is_volatile);
      rest = position.to_constant () / BITS_PER_UNIT
             + (offset ? add_addresses (offset, where) : 0);
    }
  if (TREE_CODE (base) == COMPOUND_LITERAL_EXPR)
    base = COMPOUND_LITERAL_EXPR_DECL (base);
  if (INDIRECT_REF_P (base))
    return rest + add_addresses (TREE_OPERAND (base, 0), where);
  if (!VAR_OR_FUNCTION_DECL_P (base) && TREE_CODE (base) != LABEL_DECL
      && TREE_CODE (base) != STRING_CST)
    return rest + add_addresses (base, where);
  other.address = m_unit.address (base, m_location);
  relocations.push_back (other);
  return rest;
}

/* In reverse storage order, bits are numbered from the top of each byte.  */
void
initializer::add_bit_field (tree value, uint64_t bit, unsigned width,
                            bool is_reversed)
{
  value = fold (value);
  STRIP_NOPS (value);
  is_valid &= TREE_CODE (value) == INTEGER_CST;
  for (unsigned i = 0; is_valid && i < width; i++)
    {
      uint64_t at = is_reversed ? (bit + width - 1 - i) ^ 7 : bit + i;
      *room (at / BITS_PER_UNIT, 1)
          |= wi::extract_uhwi (wi::to_widest (value), i, 1)
             << at % BITS_PER_UNIT;
    }
}

void
initializer::add_fields (tree constructor, uint64_t offset)
{
  bool is_reversed = TYPE_REVERSE_STORAGE_ORDER (TREE_TYPE (constructor));
  unsigned i;
  tree field, value;
  FOR_EACH_CONSTRUCTOR_ELT (CONSTRUCTOR_ELTS (constructor), i, field, value)
  if (!field)
    is_valid = false;
  else if (DECL_BIT_FIELD (field) && INTEGRAL_TYPE_P (TREE_TYPE (field)))
    add_bit_field (value, offset * BITS_PER_UNIT + int_bit_position (field),
                   tree_to_uhwi (DECL_SIZE (field)), is_reversed);
  else
    add (value, offset + int_byte_position (field),
         size_or_unbounded (DECL_SIZE_UNIT (field)), is_reversed);
}

void
initializer::add_elements (tree constructor, uint64_t offset, uint64_t size)
{
  tree type = TREE_TYPE (constructor);
  bool is_array = TREE_CODE (type) == ARRAY_TYPE;
  uint64_t step = int_size_in_bytes (TREE_TYPE (type));
  uint64_t next = 0;
  unsigned i;
  tree index, value;
  FOR_EACH_CONSTRUCTOR_ELT (CONSTRUCTOR_ELTS (constructor), i, index, value)
  {
    bool is_range = index && TREE_CODE (index) == RANGE_EXPR;
    if (index)
      next = TREE_INT_CST_LOW (is_range ? TREE_OPERAND (index, 0) : index);
    uint64_t last
        = is_range ? TREE_INT_CST_LOW (TREE_OPERAND (index, 1)) : next;
    for (; next <= last && next * step < size; next++)
      add (value, offset + next * step, step,
           is_array && TYPE_REVERSE_STORAGE_ORDER (type));
  }
}

void
initializer::add (tree value, uint64_t offset, uint64_t size, bool is_reversed)
{
  tree type = TREE_TYPE (value);
  if (TREE_CODE (value) == COMPOUND_LITERAL_EXPR)
    return add (DECL_INITIAL (COMPOUND_LITERAL_EXPR_DECL (value)), offset,
                size, is_reversed);
  if (TREE_CODE (value) == CONSTRUCTOR)
    return RECORD_OR_UNION_TYPE_P (type) ? add_fields (value, offset)
                                         : add_elements (value, offset, size);
  if (TREE_CODE (value) == STRING_CST)
    {
      size = MIN (size, (uint64_t)TREE_STRING_LENGTH (value));
      memcpy (room (offset, size), TREE_STRING_POINTER (value), size);
      return;
    }
  if (!CONSTANT_CLASS_P (value) && !INTEGRAL_TYPE_P (type)
      && !POINTER_TYPE_P (type))
    {
      if (CONVERT_EXPR_P (value) || TREE_CODE (value) == VIEW_CONVERT_EXPR
          || TREE_CODE (value) == NON_LVALUE_EXPR)
        return add (TREE_OPERAND (value, 0), offset, size, is_reversed);
      is_valid = false;
      return;
    }

  size = int_size_in_bytes (type);
  if (!CONSTANT_CLASS_P (value))
    {
      uint32_t width = MIN (size, sizeof (uint64_t));
      value = build_int_cst (
          type, add_addresses (value, { offset, width, false, no_address }));
    }
  unsigned char *target = room (offset, size);
  is_valid &= native_encode_expr (value, target, size) != 0;
  if (!is_reversed || POINTER_TYPE_P (type) || VECTOR_TYPE_P (type))
    return;
  uint64_t part = TREE_CODE (type) == COMPLEX_TYPE ? size / 2 : size;
  for (uint64_t at = 0; at < size; at += part)
    std::reverse (target + at, target + at + part);
}

}
