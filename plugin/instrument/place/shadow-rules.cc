/* How each operation of GIMPLE passes on the unset bits of its operands.  */

#include "shadow-rules.h"

#include "shadows.h"

namespace memcheck
{

namespace
{

bool
discrete_p (tree type)
{
  return narrow_type_p (type) && !SCALAR_FLOAT_TYPE_P (type);
}

bool
scalar_p (tree type)
{
  return INTEGRAL_TYPE_P (type) || POINTER_TYPE_P (type)
         || SCALAR_FLOAT_TYPE_P (type);
}

/* Whether operations on bits may have set VALUE in part.  */
bool
may_be_masked_p (tree value)
{
  while (TREE_CODE (value) == SSA_NAME)
    {
      gimple *stmt = SSA_NAME_DEF_STMT (value);
      if (!is_gimple_assign (stmt))
        return is_a<gphi *> (stmt);
      tree_code code = gimple_assign_rhs_code (stmt);
      if (code != SSA_NAME && !CONVERT_EXPR_CODE_P (code))
        return code == BIT_AND_EXPR || code == BIT_IOR_EXPR
               || code == BIT_XOR_EXPR || code == LSHIFT_EXPR
               || code == BIT_FIELD_REF;
      value = gimple_assign_rhs1 (stmt);
    }
  return false;
}

/* Whether VALUE may stand for several operands of && or ||.  With -O, the
   front end turns `a || b' into `(a | b) != 0', and `p->a == 1 && p->b == 2'
   into one comparison of a word that holds both.  */
bool
may_be_merged_p (tree value)
{
  if (TREE_CODE (value) != SSA_NAME
      || !is_gimple_assign (SSA_NAME_DEF_STMT (value)))
    return false;
  gimple *stmt = SSA_NAME_DEF_STMT (value);
  switch (gimple_assign_rhs_code (stmt))
    {
    case BIT_AND_EXPR:
      return !integer_pow2p (gimple_assign_rhs2 (stmt));
    case BIT_IOR_EXPR:
    case BIT_FIELD_REF:
      return true;
    case SSA_NAME:
    CASE_CONVERT:
      return may_be_merged_p (gimple_assign_rhs1 (stmt));
    default:
      return false;
    }
}

/* How many low bits the comparison OP ignores.  The front end turns
   `flags & 0x80' into `(signed char) flags < 0', and `flags & ~7' into
   `flags > 7'.  */
unsigned
ignored_bits (const operation &op)
{
  bool includes_bound = op.code == GT_EXPR || op.code == LE_EXPR;
  if ((!includes_bound && op.code != LT_EXPR && op.code != GE_EXPR)
      || !discrete_p (TREE_TYPE (op.operands[0]))
      || TREE_CODE (op.operands[1]) != INTEGER_CST
      || !may_be_masked_p (op.operands[0]))
    return 0;
  wide_int bound = wi::to_wide (op.operands[1]) + (int)includes_bound;
  return MIN ((unsigned)wi::ctz (bound), bound.get_precision () - 1);
}

/* Whether OP takes a part of a wide value, or works on a complex one.  */
bool
bytewise_p (const operation &op)
{
  tree source = TREE_TYPE (op.operands[0]);
  switch (op.code)
    {
    case REALPART_EXPR:
    case IMAGPART_EXPR:
    case COMPLEX_EXPR:
      return true;
    case BIT_FIELD_REF:
      return VECTOR_TYPE_P (source) && !VECTOR_BOOLEAN_TYPE_P (source)
             && op.first_bit % BITS_PER_UNIT == 0;
    CASE_CONVERT:
      return INTEGRAL_TYPE_P (source) && !narrow_type_p (source)
             && narrow_type_p (op.type);
    case RSHIFT_EXPR:
      return INTEGRAL_TYPE_P (source) && !narrow_type_p (source)
             && tree_fits_uhwi_p (op.operands[1])
             && tree_to_uhwi (op.operands[1]) < TYPE_PRECISION (source)
             && tree_to_uhwi (op.operands[1]) % BITS_PER_UNIT == 0;
    case PLUS_EXPR:
    case MINUS_EXPR:
    case MULT_EXPR:
    case RDIV_EXPR:
    case NEGATE_EXPR:
    case CONJ_EXPR:
    case EQ_EXPR:
    case NE_EXPR:
      return TREE_CODE (source) == COMPLEX_TYPE;
    default:
      return false;
    }
}

shadow_rule
rule_of (const operation &op)
{
  if (bytewise_p (op))
    return RULE_BYTEWISE;
  tree source = TREE_TYPE (op.operands[0]);
  bool is_discrete = discrete_p (op.type) && discrete_p (source);
  switch (op.code)
    {
    case SSA_NAME:
    case PAREN_EXPR:
      return RULE_COPY;
    case VIEW_CONVERT_EXPR:
      return narrow_type_p (op.type) == narrow_type_p (source)
                     && all_unset (op.type) == all_unset (source)
                 ? RULE_COPY
                 : RULE_SET;
    CASE_CONVERT:
      if (SCALAR_FLOAT_TYPE_P (source))
        break;
      if (is_discrete && all_unset (op.type) == all_unset (source))
        return RULE_COPY;
      gcc_fallthrough ();
    case BIT_FIELD_REF:
    case BIT_AND_EXPR:
    case BIT_IOR_EXPR:
    case BIT_XOR_EXPR:
    case BIT_NOT_EXPR:
    case LSHIFT_EXPR:
    case RSHIFT_EXPR:
    case LROTATE_EXPR:
    case RROTATE_EXPR:
      return is_discrete ? RULE_BITWISE : RULE_SET;
    case EQ_EXPR:
    case NE_EXPR:
      if (is_discrete && may_be_merged_p (op.operands[0]))
        return RULE_BITWISE;
      break;
    case PLUS_EXPR:
    case MINUS_EXPR:
    case MULT_EXPR:
    case NEGATE_EXPR:
    case POINTER_PLUS_EXPR:
    case POINTER_DIFF_EXPR:
      if (is_discrete)
        return RULE_CARRY;
      break;
    default:
      break;
    }
  return scalar_p (op.type) && scalar_p (source) ? RULE_ALL : RULE_SET;
}

/* The bits of VALUE in a word, with anything above them.  */
tree
bits_of (builder &b, tree value)
{
  return b.convert (uint64_type_node, value);
}

/* SHADOW as a number of the width and signedness of TYPE.  */
tree
like (builder &b, tree shadow, tree type)
{
  return b.convert (build_nonstandard_integer_type (TYPE_PRECISION (type),
                                                    TYPE_UNSIGNED (type)),
                    shadow);
}

/* BITS if SHADOW is not 0.  */
tree
bits_if (builder &b, tree shadow, uint64_t bits)
{
  tree any = b.convert (uint64_type_node, b.binary (NE_EXPR, boolean_type_node,
                                                    shadow, b.word (0)));
  return b.words (BIT_AND_EXPR, b.unary (NEGATE_EXPR, uint64_type_node, any),
                  b.word (bits));
}

tree
all_if (builder &b, tree shadow, tree type)
{
  return bits_if (b, shadow, all_unset (type));
}

/* The shadow of the part of TYPE that lies FIRST bytes into a wide value.  */
tree
part_of (builder &b, tree shadow, unsigned first, tree type)
{
  shadow = b.words (RSHIFT_EXPR, shadow, b.word (first));
  if (narrow_type_p (type))
    {
      /* Leave bit I in byte I, carry it to the top, and fill the byte.  */
      const uint64_t ones = 0x0101010101010101;
      const std::pair<tree_code, uint64_t> steps[]
          = { { BIT_AND_EXPR, 0xff },
              { MULT_EXPR, ones },
              { BIT_AND_EXPR, 0x8040201008040201 },
              { PLUS_EXPR, 0x7f * ones },
              { RSHIFT_EXPR, 7 },
              { BIT_AND_EXPR, ones },
              { MULT_EXPR, 0xff } };
      for (auto [code, operand] : steps)
        shadow = b.words (code, shadow, b.word (operand));
    }
  return b.words (BIT_AND_EXPR, shadow, b.word (all_unset (type)));
}

/* The bytes of one half of the complex TYPE, less any padding.  */
uint64_t
half_of (tree type, unsigned index)
{
  tree part = TREE_TYPE (type);
  return (((uint64_t)1 << value_size (part)) - 1)
         << index * int_size_in_bytes (part);
}

tree
apply_bytewise (builder &b, const operation &op, const tree *shadows)
{
  switch (op.code)
    {
    case IMAGPART_EXPR:
      return part_of (b, shadows[0], int_size_in_bytes (op.type), op.type);
    case RSHIFT_EXPR:
      return part_of (b, shadows[0],
                      tree_to_uhwi (op.operands[1]) / BITS_PER_UNIT, op.type);
    case REALPART_EXPR:
    case BIT_FIELD_REF:
    CASE_CONVERT:
      return part_of (b, shadows[0], op.first_bit / BITS_PER_UNIT, op.type);
    case COMPLEX_EXPR:
      return b.words (BIT_IOR_EXPR,
                      bits_if (b, shadows[0], half_of (op.type, 0)),
                      bits_if (b, shadows[1], half_of (op.type, 1)));
    case NEGATE_EXPR:
    case CONJ_EXPR:
      return shadows[0];
    default:
      break;
    }
  tree source = TREE_TYPE (op.operands[0]);
  tree any
      = b.words (BIT_AND_EXPR, b.words (BIT_IOR_EXPR, shadows[0], shadows[1]),
                 b.word (half_of (source, 0) | half_of (source, 1)));
  return op.code == PLUS_EXPR || op.code == MINUS_EXPR
             ? any
             : all_if (b, any, op.type);
}

/* In `a & b' a set 0 decides its bit, and in `a | b' a set 1.  */
tree
apply_mask (builder &b, const operation &op, const tree *shadows)
{
  tree result = b.words (BIT_AND_EXPR, shadows[0], shadows[1]);
  for (int i = 0; i < 2; i++)
    {
      if (integer_zerop (shadows[i]))
        continue;
      tree open = bits_of (b, op.operands[1 - i]);
      if (op.code == BIT_IOR_EXPR)
        open = b.unary (BIT_NOT_EXPR, uint64_type_node, open);
      result = b.words (BIT_IOR_EXPR, result,
                        b.words (BIT_AND_EXPR, shadows[i], open));
    }
  return result;
}

/* One pair of set bits that differ decides `a == b'.  */
tree
apply_equality (builder &b, const operation &op, const tree *shadows)
{
  tree any = b.words (BIT_IOR_EXPR, shadows[0], shadows[1]);
  tree type = unsigned_type_for (TREE_TYPE (op.operands[0]));
  tree differing
      = b.binary (BIT_XOR_EXPR, type, b.convert (type, op.operands[0]),
                  b.convert (type, op.operands[1]));
  tree deciding = b.words (BIT_AND_EXPR, bits_of (b, differing),
                           b.unary (BIT_NOT_EXPR, uint64_type_node, any));
  tree is_open
      = b.binary (BIT_AND_EXPR, boolean_type_node,
                  b.binary (NE_EXPR, boolean_type_node, any, b.word (0)),
                  b.binary (EQ_EXPR, boolean_type_node, deciding, b.word (0)));
  return bits_of (b, is_open);
}

tree
apply_bitwise (builder &b, const operation &op, const tree *shadows)
{
  tree result;
  switch (op.code)
    {
    case BIT_AND_EXPR:
    case BIT_IOR_EXPR:
      return apply_mask (b, op, shadows);
    case BIT_XOR_EXPR:
      return b.words (BIT_IOR_EXPR, shadows[0], shadows[1]);
    case BIT_NOT_EXPR:
      return shadows[0];
    case EQ_EXPR:
    case NE_EXPR:
      return apply_equality (b, op, shadows);
    case LT_EXPR:
    case LE_EXPR:
    case GT_EXPR:
    case GE_EXPR:
      return all_if (b,
                     b.words (RSHIFT_EXPR, shadows[0], b.word (op.first_bit)),
                     op.type);
    case BIT_FIELD_REF:
      result = b.words (RSHIFT_EXPR, shadows[0], b.word (op.first_bit));
      break;
    CASE_CONVERT:
      result = like (b, shadows[0], TREE_TYPE (op.operands[0]));
      break;
    default:
      result = like (b, shadows[0], op.type);
      result = b.binary (op.code, TREE_TYPE (result), result, op.operands[1]);
      result = b.words (BIT_IOR_EXPR, bits_of (b, result),
                        all_if (b, shadows[1], op.type));
      break;
    }
  return b.words (BIT_AND_EXPR, bits_of (b, result),
                  b.word (all_unset (op.type)));
}

}

operation::operation (gimple *stmt)
{
  if (gimple_call_builtin_p (stmt, BUILT_IN_EXPECT))
    {
      code = SSA_NAME;
      type = long_integer_type_node;
      operands[count++] = gimple_call_arg (stmt, 0);
    }
  else if (is_a<gcond *> (stmt))
    {
      code = gimple_cond_code (stmt);
      type = boolean_type_node;
      operands[count++] = gimple_cond_lhs (stmt);
      operands[count++] = gimple_cond_rhs (stmt);
    }
  else if (is_gimple_assign (stmt) && !gimple_vuse (stmt))
    {
      code = gimple_assign_rhs_code (stmt);
      type = TREE_TYPE (gimple_assign_lhs (stmt));
      for (; count + 1 < gimple_num_ops (stmt); count++)
        operands[count] = gimple_op (stmt, count + 1);
    }
  else
    return;

  if (code == ADDR_EXPR)
    {
      /* `&p->a[i]' is a sum.  */
      tree ref = TREE_OPERAND (operands[0], 0);
      for (count = 0; handled_component_p (ref); ref = TREE_OPERAND (ref, 0))
        if (TREE_CODE (ref) == ARRAY_REF && count < ARRAY_SIZE (operands) - 1
            && narrow_type_p (TREE_TYPE (TREE_OPERAND (ref, 1))))
          operands[count++] = TREE_OPERAND (ref, 1);
      if (TREE_CODE (ref) == MEM_REF)
        operands[count++] = TREE_OPERAND (ref, 0);
      rule = RULE_CARRY;
      return;
    }
  if (code == BIT_FIELD_REF)
    first_bit = tree_to_uhwi (TREE_OPERAND (operands[0], 2));
  if (REFERENCE_CLASS_P (operands[0]))
    operands[0] = TREE_OPERAND (operands[0], 0);
  if (count == 2 && (first_bit = ignored_bits (*this)))
    {
      rule = RULE_BITWISE;
      return;
    }
  rule = rule_of (*this);
}

bool
operation::loses_nothing_p () const
{
  if (rule != RULE_BITWISE)
    return rule != RULE_SET && rule != RULE_BYTEWISE;
  return code == BIT_XOR_EXPR || code == BIT_NOT_EXPR
         || (CONVERT_EXPR_CODE_P (code)
             && (TYPE_PRECISION (type)
                     >= TYPE_PRECISION (TREE_TYPE (operands[0]))
                 || (TREE_CODE (operands[0]) == SSA_NAME
                     && operation (SSA_NAME_DEF_STMT (operands[0])).rule
                            == RULE_ALL)));
}

tree
operation::apply (builder &b, const tree *shadows) const
{
  if (rule == RULE_BITWISE)
    return apply_bitwise (b, *this, shadows);
  if (rule == RULE_BYTEWISE)
    return apply_bytewise (b, *this, shadows);

  tree any = b.word (0);
  for (unsigned i = 0; i < count; i++)
    any = b.words (BIT_IOR_EXPR, any, shadows[i]);
  /* The low bits of `x * 256' are set, whatever X is.  */
  if (rule == RULE_CARRY && code == MULT_EXPR
      && TREE_CODE (operands[1]) == INTEGER_CST
      && !integer_zerop (operands[1]))
    return b.words (LSHIFT_EXPR, any, b.word (tree_ctz (operands[1])));
  return rule == RULE_ALL ? all_if (b, any, type) : any;
}

tree
smear (builder &b, tree shadow, tree type)
{
  tree above = b.unary (NEGATE_EXPR, uint64_type_node, shadow);
  return b.words (BIT_AND_EXPR, b.words (BIT_IOR_EXPR, shadow, above),
                  b.word (all_unset (type)));
}

}
