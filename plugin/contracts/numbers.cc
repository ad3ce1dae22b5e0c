/* Arithmetic on long, __int128, the runtime's integers and long double.  */

#include "terms.h"

#include "contracts/abi.h"

namespace memcheck
{

namespace
{

const int word_bits = 64;

tree
integer_type (acsl_width width)
{
  return type_of (ACSL_INTEGER, width);
}

tree
int_constant (int value)
{
  return build_int_cst (integer_type_node, value);
}

/* VALUE has any C integer type.  */
tree
make_big (code &c, tree value)
{
  tree type = TREE_TYPE (value), big = integer_type (ACSL_BIG);
  if (TREE_CODE (value) == INTEGER_CST
      && int_fits_type_p (value, integer_type_node))
    return code::integer (MC_SMALL_INTEGER (tree_to_shwi (value)));
  if (TYPE_PRECISION (type) < word_bits - 1)
    return c.operate (MULT_EXPR, c.convert (big, value),
                      code::integer (MC_SMALL_INTEGER (1)));
  if (TYPE_PRECISION (type) < word_bits + !TYPE_UNSIGNED (type))
    return c.call (big, "integer_of_long",
                   { c.convert (long_integer_type_node, value) });
  tree wide = c.convert (integer_type (ACSL_INT128), value);
  tree high = c.operate (RSHIFT_EXPR, wide, int_constant (word_bits));
  return c.call (big, "integer_of_words",
                 { c.convert (long_unsigned_type_node, high),
                   c.convert (long_unsigned_type_node, wide),
                   int_constant (!TYPE_UNSIGNED (type)) });
}

struct operation_codes
{
  acsl_op op;
  tree_code machine;
  mc_integer_operation big;
};

const operation_codes operations[] = {
  { ACSL_ADD, PLUS_EXPR, MC_INTEGER_ADD },
  { ACSL_SUBTRACT, MINUS_EXPR, MC_INTEGER_SUBTRACT },
  { ACSL_MULTIPLY, MULT_EXPR, MC_INTEGER_MULTIPLY },
  { ACSL_DIVIDE, TRUNC_DIV_EXPR, MC_INTEGER_DIVIDE },
  { ACSL_REMAINDER, TRUNC_MOD_EXPR, MC_INTEGER_REMAINDER },
  { ACSL_SHIFT_LEFT, LSHIFT_EXPR, MC_INTEGER_SHIFT_LEFT },
  { ACSL_SHIFT_RIGHT, RSHIFT_EXPR, MC_INTEGER_SHIFT_RIGHT },
  { ACSL_BIT_AND, BIT_AND_EXPR, MC_INTEGER_AND },
  { ACSL_BIT_OR, BIT_IOR_EXPR, MC_INTEGER_OR },
  { ACSL_BIT_XOR, BIT_XOR_EXPR, MC_INTEGER_XOR },
};

}

tree
type_of (acsl_sort sort, acsl_width width)
{
  switch (sort)
    {
    case ACSL_BOOLEAN:
      return boolean_type_node;
    case ACSL_REAL:
      return long_double_type_node;
    case ACSL_POINTER:
      return ptr_type_node;
    default:
      return width == ACSL_INT128 ? int_n_trees[0].signed_type
                                  : long_integer_type_node;
    }
}

tree
integer_constant (code &c, acsl_width width, __int128 value)
{
  const HOST_WIDE_INT words[]
      = { (HOST_WIDE_INT)value, (HOST_WIDE_INT)(value >> word_bits) };
  tree wide
      = wide_int_to_tree (integer_type (ACSL_INT128),
                          wide_int::from_array (words, 2, 2 * word_bits));
  return change_width (c, wide, ACSL_INT128, width);
}

tree
change_width (code &c, tree value, acsl_width from, acsl_width to)
{
  if (from == to)
    return value;
  return to == ACSL_BIG ? make_big (c, value)
                        : wrap_around (c, value, from, integer_type (to));
}

tree
nearest_long (code &c, tree value, acsl_width width)
{
  tree type = long_integer_type_node;
  if (width == ACSL_BIG)
    return c.call (type, "integer_clamp", { value });
  if (width == ACSL_LONG)
    return value;
  value = c.operate (MIN_EXPR, value, integer_constant (c, width, LONG_MAX));
  value = c.operate (MAX_EXPR, value, integer_constant (c, width, LONG_MIN));
  return c.convert (type, value);
}

tree
integer_to_real (code &c, tree value, acsl_width width)
{
  return width == ACSL_BIG
             ? c.call (long_double_type_node, "integer_to_real", { value })
             : c.convert (long_double_type_node, value);
}

tree
real_to_integer (code &c, tree value, acsl_width width)
{
  return width == ACSL_BIG
             ? c.call (integer_type (width), "integer_of_real", { value })
             : c.convert (integer_type (width), value);
}

term_value
from_c (code &c, tree value, const acsl_term *term)
{
  if (width_of (term) == ACSL_BIG)
    return { make_big (c, value) };
  if (term->sort == ACSL_BOOLEAN)
    return { c.test (NE_EXPR, value, build_zero_cst (TREE_TYPE (value))) };
  return { c.convert (type_of (term->sort, term->width), value),
           term->sort == ACSL_POINTER ? code::integer (0) : NULL_TREE };
}

tree
wrap_around (code &c, tree value, acsl_width width, tree type)
{
  if (width != ACSL_BIG)
    return c.convert (type, value);
  auto word = [&] (int index) {
    return c.call (long_unsigned_type_node, "integer_word",
                   { value, int_constant (index) });
  };
  if (TYPE_PRECISION (type) <= word_bits)
    return c.convert (type, word (0));
  tree wide = int_n_trees[0].unsigned_type;
  tree high = c.operate (LSHIFT_EXPR, c.convert (wide, word (1)),
                         int_constant (word_bits));
  return c.convert (
      type, c.operate (BIT_IOR_EXPR, high, c.convert (wide, word (0))));
}

tree
arithmetic (code &c, acsl_op op, acsl_width width, tree left, tree right)
{
  const operation_codes &codes = *std::find_if (
      std::begin (operations), std::end (operations),
      [&] (const operation_codes &each) { return each.op == op; });
  tree type = TREE_TYPE (left);
  if (width == ACSL_BIG)
    return c.call (type, "integer_operate",
                   { int_constant (codes.big), left, right });
  if (op == ACSL_DIVIDE && SCALAR_FLOAT_TYPE_P (type))
    return c.operate (RDIV_EXPR, left, right);

  if (op == ACSL_SHIFT_LEFT || op == ACSL_SHIFT_RIGHT)
    right = c.convert (integer_type_node, right);
  /* C does not define this for a negative number.  */
  if (op == ACSL_SHIFT_LEFT)
    left = c.convert (unsigned_type_for (type), left);
  /* The processor refuses to divide the least number by -1.  */
  if (op == ACSL_REMAINDER)
    right = c.select (c.test (EQ_EXPR, right, build_minus_one_cst (type)),
                      build_one_cst (type), right);
  return c.convert (type, c.operate (codes.machine, left, right));
}

tree
compare (code &c, tree_code comparison, acsl_width width, tree left,
         tree right)
{
  if (width != ACSL_BIG)
    return c.test (comparison, left, right);
  return c.test (
      comparison,
      c.call (integer_type_node, "integer_compare", { left, right }),
      integer_zero_node);
}

}
