/* A statement's references to memory, taken apart.  */

#include "reference.h"

namespace memcheck
{

namespace
{

uint64_t
constant_size (tree size)
{
  return size && tree_fits_uhwi_p (size) ? tree_to_uhwi (size) : 0;
}

/* Zero-length markers after FIELD do not count.  */
bool
followed_by_data_p (tree field)
{
  if (TREE_CODE (DECL_CONTEXT (field)) != RECORD_TYPE)
    return false;
  for (tree next = DECL_CHAIN (field); next; next = DECL_CHAIN (next))
    if (TREE_CODE (next) == FIELD_DECL && !DECL_PADDING_P (next)
        && (!DECL_SIZE (next) || !integer_zerop (DECL_SIZE (next))))
      return true;
  return false;
}

}

reference::reference (tree operand, bool is_write)
    : ref (operand), is_write (is_write)
{
  if (TREE_CODE (ref) == WITH_SIZE_EXPR)
    {
      variable_size = TREE_OPERAND (ref, 1);
      ref = TREE_OPERAND (ref, 0);
    }

  poly_int64 size, position;
  machine_mode mode;
  int is_unsigned, reversed, is_volatile = 0;
  base = get_inner_reference (ref, &size, &position, &offset, &mode,
                              &is_unsigned, &reversed, &is_volatile);
  bit_position = position.to_constant ();
  bit_size = MAX (size.to_constant (), 0);
  is_reversed = reversed;
  is_bit_field
      = (TREE_CODE (ref) == BIT_FIELD_REF && INTEGRAL_TYPE_P (TREE_TYPE (ref)))
        || (TREE_CODE (ref) == COMPONENT_REF
            && DECL_BIT_FIELD (TREE_OPERAND (ref, 1))
            && INTEGRAL_TYPE_P (TREE_TYPE (ref)));

  if (TREE_CODE (base) != MEM_REF)
    return;
  tree displacement = fold_convert (ssizetype, TREE_OPERAND (base, 1));
  int64_t bytes = tree_to_shwi (displacement);
  if (IN_RANGE (bytes, INT32_MIN, INT32_MAX))
    bit_position += bytes * BITS_PER_UNIT;
  else
    offset = size_binop (PLUS_EXPR, offset ? offset : size_zero_node,
                         fold_convert (sizetype, displacement));
}

tree
reference::pointer () const
{
  if (TREE_CODE (base) == MEM_REF)
    return TREE_OPERAND (base, 0);
  TREE_ADDRESSABLE (base) = 1;
  return build_fold_addr_expr (base);
}

tree
reference::address (builder &b) const
{
  tree result = fold_convert (ptr_type_node, b.value (pointer ()));
  if (offset)
    result = fold_build_pointer_plus (result, offset);
  return b.lasting (
      b.value (fold_build_pointer_plus_hwi (result, first_byte ())));
}

bool
memory_p (tree operand)
{
  if (TREE_CODE (operand) == WITH_SIZE_EXPR)
    operand = TREE_OPERAND (operand, 0);
  if (!REFERENCE_CLASS_P (operand) && !DECL_P (operand))
    return false;
  tree base = get_base_address (operand);
  if (!base || !ADDR_SPACE_GENERIC_P (TYPE_ADDR_SPACE (TREE_TYPE (base))))
    return false;
  if (TREE_CODE (base) == MEM_REF)
    return true;
  return SSA_VAR_P (base) && !is_gimple_reg (base)
         && !(VAR_P (base) && DECL_HARD_REGISTER (base));
}

std::vector<reference>
references_of (gimple *stmt)
{
  std::vector<reference> found;
  auto add = [&] (tree operand, bool is_write) {
    if (operand && memory_p (operand))
      {
        reference each (operand, is_write);
        if (each.variable_size || each.bit_size)
          found.push_back (each);
      }
  };
  if (gimple_assign_single_p (stmt) && !gimple_clobber_p (stmt))
    {
      add (gimple_assign_rhs1 (stmt), false);
      add (gimple_assign_lhs (stmt), true);
    }
  else if (is_gimple_call (stmt) && !returns_twice_p (stmt))
    {
      for (unsigned i = 0; i < gimple_call_num_args (stmt); i++)
        add (gimple_call_arg (stmt, i), false);
      add (gimple_call_lhs (stmt), true);
    }
  return found;
}

uint64_t
member_extent (tree ref)
{
  if (TREE_CODE (ref) != COMPONENT_REF
      || TREE_CODE (TREE_TYPE (ref)) != ARRAY_TYPE)
    return 0;

  /* Climb for as long as REF ends where its container does.  */
  uint64_t extent = constant_size (TYPE_SIZE_UNIT (TREE_TYPE (ref)));
  for (; TREE_CODE (ref) == COMPONENT_REF; ref = TREE_OPERAND (ref, 0))
    {
      tree field = TREE_OPERAND (ref, 1);
      if (followed_by_data_p (field))
        return extent;
      /* A union's array may fill the whole union.  */
      if (TREE_CODE (DECL_CONTEXT (field)) == RECORD_TYPE)
        break;
      extent = constant_size (TYPE_SIZE_UNIT (DECL_CONTEXT (field)));
    }
  return 0;
}

}
