/* Following the address of a local at compile time.  */

#include "forwarding.h"

#include "instrument/builder.h"

namespace memcheck
{

namespace
{

/* The block around STMT that declares DECL, or null.  */
tree
declaring_block (const gimple *stmt, tree decl)
{
  for (tree block = gimple_block (stmt); block && TREE_CODE (block) == BLOCK;
       block = BLOCK_SUPERCONTEXT (block))
    if (chain_member (decl, BLOCK_VARS (block)))
      return block;
  return NULL_TREE;
}

bool
within_p (const gimple *stmt, tree scope)
{
  tree block = gimple_block (stmt);
  while (block && block != scope && TREE_CODE (block) == BLOCK)
    block = BLOCK_SUPERCONTEXT (block);
  return block == scope;
}

/* Let the load or store USER name the object at ADDRESS.  */
void
forward_into_access (gimple *user, tree pointer, tree address)
{
  for (unsigned i = 0; i < gimple_num_ops (user); i++)
    {
      tree *base = gimple_op_ptr (user, i);
      while (handled_component_p (*base))
        base = &TREE_OPERAND (*base, 0);
      if (TREE_CODE (*base) == MEM_REF && TREE_OPERAND (*base, 0) == pointer)
        TREE_OPERAND (*base, 0) = unshare_expr (address);
    }
}

/* Outside SCOPE the pointer dangles, which its chunk must be there to tell. */
void
forward (gassign *stmt, tree scope)
{
  tree pointer = gimple_assign_lhs (stmt);
  tree address = gimple_assign_rhs1 (stmt);
  imm_use_iterator iterator;
  gimple *user;
  FOR_EACH_IMM_USE_STMT (user, iterator, pointer)
    {
      if (!gimple_assign_single_p (user) || !within_p (user, scope))
        continue;
      if (gimple_assign_ssa_name_copy_p (user))
        {
          gimple_assign_set_rhs_code (user, ADDR_EXPR);
          gimple_assign_set_rhs1 (user, unshare_expr (address));
        }
      else
        forward_into_access (user, pointer, address);
      update_stmt (user);
    }

  if (has_zero_uses (pointer))
    remove_statement (stmt);
}

}

void
forward_addresses_of_locals (function *fun)
{
  for (gimple *stmt : program_statements (fun))
    {
      if (!gimple_assign_single_p (stmt)
          || gimple_assign_rhs_code (stmt) != ADDR_EXPR
          || TREE_CODE (gimple_assign_lhs (stmt)) != SSA_NAME)
        continue;
      tree decl = TREE_OPERAND (gimple_assign_rhs1 (stmt), 0);
      if (!VAR_P (decl) || is_global_var (decl))
        continue;
      if (tree scope = declaring_block (stmt, decl))
        forward (as_a<gassign *> (stmt), scope);
    }
}

}
