/* Which pointers are known not to lie below their origin.  */

#include "direction.h"

namespace memcheck
{

namespace
{

/* Proves facts of a sum from its terms.  A PHI is taken on trust while its own
   arguments are looked at, which is induction over the rounds of its loop.  */
class prover
{
public:
  /* VALUE is ORIGIN, or 0 if that is null, plus a small distance.  */
  bool offset_from_p (tree value, tree origin);

private:
  bool operation_p (gassign *stmt, tree origin);
  bool address_p (tree address, tree origin);
  bool factor_p (tree value);

  std::set<std::pair<tree, tree>> m_trusted;
  int m_budget = 40;
};

/* GCC's ranges assume that no int overflows, so one that comes near INT_MAX
   may hide a negative number.  */
const uint64_t max_distance = ((uint64_t)1 << 30) - 1;

bool
small_p (tree value)
{
  tree type = TREE_TYPE (value);
  if (!INTEGRAL_TYPE_P (type) || TYPE_PRECISION (type) > POINTER_SIZE)
    return false;
  if (TYPE_UNSIGNED (type)
      && TYPE_PRECISION (type) <= TYPE_PRECISION (unsigned_type_node))
    return true;
  uint64_t most = upper_bound (value);
  return most <= max_distance
         && (TYPE_UNSIGNED (type) || !(most >> (TYPE_PRECISION (type) - 1)));
}

bool
prover::address_p (tree address, tree origin)
{
  tree ref = TREE_OPERAND (address, 0);
  for (; handled_component_p (ref); ref = TREE_OPERAND (ref, 0))
    if (TREE_CODE (ref) == ARRAY_REF
            ? !offset_from_p (TREE_OPERAND (ref, 1), NULL_TREE)
            : TREE_CODE (ref) != COMPONENT_REF)
      return false;
  if (TREE_CODE (ref) != MEM_REF)
    return TREE_CODE (origin) == ADDR_EXPR && TREE_OPERAND (origin, 0) == ref;
  return !tree_int_cst_sign_bit (TREE_OPERAND (ref, 1))
         && offset_from_p (TREE_OPERAND (ref, 0), origin);
}

/* A loop that multiplies soon wraps, so no PHI around a product is taken on
   trust within it.  */
bool
prover::factor_p (tree value)
{
  decltype (m_trusted) outer;
  outer.swap (m_trusted);
  bool holds = offset_from_p (value, NULL_TREE);
  outer.swap (m_trusted);
  return holds;
}

bool
prover::operation_p (gassign *stmt, tree origin)
{
  tree left = gimple_assign_rhs1 (stmt);
  tree type = TREE_TYPE (gimple_assign_lhs (stmt));
  /* Narrow arithmetic can wrap, even where that is undefined.  A counter would
     first have to pass through all of its range.  */
  if (TYPE_PRECISION (type) < POINTER_SIZE
      && !(TYPE_OVERFLOW_UNDEFINED (type)
           && gimple_assign_rhs_code (stmt) == PLUS_EXPR
           && TREE_CODE (gimple_assign_rhs2 (stmt)) == INTEGER_CST))
    return false;
  switch (gimple_assign_rhs_code (stmt))
    {
    CASE_CONVERT:
    case SSA_NAME:
    case ADDR_EXPR:
      return offset_from_p (left, origin);
    case MULT_EXPR:
      /* The factors are those of an index and the size of an element.  */
      return !origin && TREE_CODE (gimple_assign_rhs2 (stmt)) == INTEGER_CST
             && upper_bound (gimple_assign_rhs2 (stmt)) <= UINT16_MAX
             && factor_p (left);
    case PLUS_EXPR:
    case POINTER_PLUS_EXPR:
      {
        tree right = gimple_assign_rhs2 (stmt);
        if (origin && gimple_assign_rhs_code (stmt) == PLUS_EXPR
            && offset_from_p (left, NULL_TREE))
          return offset_from_p (right, origin);
        return offset_from_p (right, NULL_TREE)
               && offset_from_p (left, origin);
      }
    default:
      return false;
    }
}

bool
prover::offset_from_p (tree value, tree origin)
{
  if (origin ? operand_equal_p (value, origin) : small_p (value))
    return true;
  if (TREE_CODE (value) == ADDR_EXPR)
    return origin && address_p (value, origin);
  if (TREE_CODE (value) != SSA_NAME || --m_budget < 0)
    return false;

  gimple *stmt = SSA_NAME_DEF_STMT (value);
  if (gassign *assignment = dyn_cast<gassign *> (stmt))
    return (INTEGRAL_TYPE_P (TREE_TYPE (value))
            || POINTER_TYPE_P (TREE_TYPE (value)))
           && operation_p (assignment, origin);
  gphi *phi = dyn_cast<gphi *> (stmt);
  if (!phi)
    return false;
  if (!m_trusted.emplace (value, origin).second)
    return true;
  bool holds = true;
  for (unsigned i = 0; holds && i < gimple_phi_num_args (phi); i++)
    holds = offset_from_p (gimple_phi_arg_def (phi, i), origin);
  m_trusted.erase ({ value, origin });
  return holds;
}

}

bool
not_below_p (tree pointer, tree origin)
{
  return prover ().offset_from_p (pointer, origin);
}

}
