/* Copies of pointer variables, for the leak check.  */

#include "keep-alive.h"

#include "instrument/libc.h"
#include "scopes.h"

namespace memcheck
{

namespace
{

/* The program's pointer variable that STMT assigns, or null.  */
tree
assigned_variable (const gimple *stmt)
{
  tree lhs = gimple_get_lhs (stmt);
  if (!lhs || TREE_CODE (lhs) != SSA_NAME || !POINTER_TYPE_P (TREE_TYPE (lhs)))
    return NULL_TREE;
  tree variable = SSA_NAME_VAR (lhs);
  return variable && !DECL_ARTIFICIAL (variable) ? variable : NULL_TREE;
}

bool
may_allocate_p (const gimple *stmt)
{
  while (gimple_assign_ssa_name_copy_p (const_cast<gimple *> (stmt)))
    stmt = SSA_NAME_DEF_STMT (gimple_assign_rhs1 (stmt));
  return is_gimple_call (stmt)
         && !(gimple_call_flags (stmt) & (ECF_CONST | ECF_PURE));
}

}

bool
may_exit_p (const gimple *stmt)
{
  if (!is_gimple_call (stmt) || gimple_call_internal_p (stmt))
    return false;
  if (gimple_call_noreturn_p (stmt))
    return !gimple_call_builtin_p (stmt, BUILT_IN_UNREACHABLE)
           && !gimple_call_builtin_p (stmt, BUILT_IN_ABORT);
  return !(gimple_call_flags (stmt) & (ECF_CONST | ECF_PURE | ECF_LEAF))
         && classify_libc_function (gimple_call_fndecl (stmt)) == LIBC_UNKNOWN;
}

void
keep_pointers_alive (function *fun, const std::vector<gimple *> &stmts)
{
  /* STMTS is in reverse postorder, so only a loop leads back from here.  */
  auto last_exit = std::find_if (stmts.rbegin (), stmts.rend (), may_exit_p);
  if (last_exit == stmts.rend ())
    return;

  std::map<tree, tree> copy_of;
  std::vector<tree> copies;
  bool exit_follows = true;
  for (gimple *stmt : stmts)
    {
      exit_follows &= stmt != *last_exit;
      tree variable = assigned_variable (stmt);
      if (!variable || copy_of.count (variable) || !may_allocate_p (stmt)
          || !(exit_follows || loop_depth (gimple_bb (stmt)->loop_father)))
        continue;
      tree copy = create_tmp_var (
          build_qualified_type (ptr_type_node, TYPE_QUAL_VOLATILE));
      TREE_THIS_VOLATILE (copy) = 1;
      copies.push_back (copy_of[variable] = copy);
    }

  for (gimple *stmt : stmts)
    {
      auto found = copy_of.find (assigned_variable (stmt));
      if (found == copy_of.end ())
        continue;
      builder b (stmt);
      b.assign (found->second, gimple_get_lhs (stmt));
      b.insert_after (stmt);
    }
  /* Once the function is inlined, its frame outlives it.  */
  for (gimple *exit : exit_statements (fun))
    {
      builder b (exit);
      for (tree copy : copies)
        b.assign (copy, null_pointer_node);
      b.insert_before (exit);
    }
}

}
