/* ISO C's rules for pointers that are computed and never followed.  */

#include "strict.h"

#include "instrument/libc.h"
#include "instrument/reference.h"

namespace memcheck
{

namespace
{

bool
pointer_value_p (tree t)
{
  return t && is_gimple_val (t) && POINTER_TYPE_P (TREE_TYPE (t))
         && TREE_CODE (t) != INTEGER_CST;
}

void
check_arithmetic (builder &b, tree pointer, origin_table &origins)
{
  tree origin = origins.origin (pointer);
  b.call (RT_strict_arithmetic, { b.site (), origin, origin, pointer });
}

void
check_value (builder &b, tree value, origin_table &origins)
{
  if (!pointer_value_p (value))
    return;
  if (TREE_CODE (value) == SSA_NAME)
    b.call (RT_strict_value, { b.site (), origins.origin (value) });
  else if (origins.may_be_outside_p (value))
    check_arithmetic (b, value, origins);
}

void
check_operation (builder &b, tree_code code, tree left, tree right,
                 origin_table &origins)
{
  bool relates = code == POINTER_DIFF_EXPR || code == LT_EXPR
                 || code == LE_EXPR || code == GT_EXPR || code == GE_EXPR;
  if (!relates && code != EQ_EXPR && code != NE_EXPR)
    return;
  check_value (b, left, origins);
  check_value (b, right, origins);
  if (relates && pointer_value_p (left) && pointer_value_p (right))
    b.call (RT_strict_pair,
            { b.site (), origins.origin (left), origins.origin (right) });
}

void
check_assignment (builder &b, gassign *stmt, origin_table &origins)
{
  tree result = gimple_assign_lhs (stmt);
  tree left = gimple_assign_rhs1 (stmt);
  tree_code code = gimple_assign_rhs_code (stmt);
  if (TREE_CODE (result) != SSA_NAME)
    {
      if (code == ADDR_EXPR)
        check_value (b, left, origins);
    }
  else if (code == POINTER_PLUS_EXPR || code == ADDR_EXPR)
    {
      if (only_followed_p (result)
          || (code == ADDR_EXPR && !origins.may_be_outside_p (left)))
        return;
      /* The sum with a distance is its own origin, but not for ISO C.  */
      tree start = code == ADDR_EXPR ? origins.origin (result) : left;
      builder after (stmt);
      after.call (RT_strict_arithmetic,
                  { after.site (), origins.origin (start), b.lasting (start),
                    result });
      after.insert_after (stmt);
    }
  else if (CONVERT_EXPR_CODE_P (code) && !POINTER_TYPE_P (TREE_TYPE (result)))
    check_value (b, left, origins);
  else if (gimple_num_ops (stmt) == 3)
    check_operation (b, code, left, gimple_assign_rhs2 (stmt), origins);
}

}

bool
only_followed_p (tree pointer)
{
  use_operand_p use;
  gimple *user;
  if (!single_imm_use (pointer, &use, &user) || SSA_NAME_VAR (pointer))
    return false;
  for (const reference &access : references_of (user))
    if (!DECL_P (access.base) && access.pointer () == pointer)
      return true;
  return false;
}

void
check_pointer_rules (gimple *stmt, origin_table &origins)
{
  builder b (stmt);
  if (gassign *assignment = dyn_cast<gassign *> (stmt))
    check_assignment (b, assignment, origins);
  else if (is_a<gcond *> (stmt))
    check_operation (b, gimple_cond_code (stmt), gimple_cond_lhs (stmt),
                     gimple_cond_rhs (stmt), origins);
  else if (is_gimple_call (stmt) && !returns_twice_p (stmt))
    {
      /* A wrapper has the better report: free's is double-free.  */
      tree callee = gimple_call_fndecl (stmt);
      if (classify_libc_function (callee) == LIBC_WRAPPED
          || (callee && runtime_function_p (callee)))
        return;
      for (unsigned i = 0; i < gimple_call_num_args (stmt); i++)
        check_value (b, gimple_call_arg (stmt, i), origins);
    }
  else if (greturn *exit = dyn_cast<greturn *> (stmt))
    check_value (b, gimple_return_retval (exit), origins);
  b.insert_before (stmt);
}

}
