/* Pointers as a base and a constant offset.  */

#include "offsets.h"

namespace memcheck
{

void
strip_offset (tree &base, int64_t &offset, tree stop)
{
  const int64_t max_offset = 1 << 24;
  while (base != stop && TREE_CODE (base) == SSA_NAME)
    {
      gimple *stmt = SSA_NAME_DEF_STMT (base);
      if (!is_gimple_assign (stmt))
        return;
      tree inner = gimple_assign_rhs1 (stmt);
      poly_int64 distance = 0;
      if (gimple_assign_rhs_code (stmt) == POINTER_PLUS_EXPR
          && TREE_CODE (gimple_assign_rhs2 (stmt)) == INTEGER_CST)
        distance = int_cst_value (gimple_assign_rhs2 (stmt));
      else if (TREE_CODE (inner) == ADDR_EXPR)
        {
          inner = get_addr_base_and_unit_offset (TREE_OPERAND (inner, 0),
                                                 &distance);
          if (!inner || TREE_CODE (inner) != MEM_REF)
            return;
          distance += int_cst_value (TREE_OPERAND (inner, 1));
          inner = TREE_OPERAND (inner, 0);
        }
      else
        return;

      int64_t step = distance.to_constant ();
      if (TREE_CODE (inner) != SSA_NAME
          || SSA_NAME_OCCURS_IN_ABNORMAL_PHI (inner)
          || !IN_RANGE (step, -max_offset, max_offset)
          || !IN_RANGE (offset, -max_offset, max_offset))
        return;
      offset += step;
      base = inner;
    }
}

}
