/* Variables with static or thread storage.  */

#include "globals.h"

#include "instrument/place/literals.h"

namespace memcheck
{

bool
owned_global_p (tree decl)
{
  if (!VAR_P (decl) || !TREE_STATIC (decl) || DECL_EXTERNAL (decl)
      || DECL_HARD_REGISTER (decl) || DECL_WEAK (decl)
      || ((DECL_COMMON (decl) || DECL_COMDAT (decl)) && TREE_PUBLIC (decl))
      || DECL_IN_CONSTANT_POOL (decl) || DECL_VIRTUAL_P (decl)
      || !DECL_SIZE_UNIT (decl) || !tree_fits_uhwi_p (DECL_SIZE_UNIT (decl))
      || !ADDR_SPACE_GENERIC_P (TYPE_ADDR_SPACE (TREE_TYPE (decl))))
    return false;
  varpool_node *node = varpool_node::get (decl);
  return node && !node->alias
         && (!node->get_section () || node->implicit_section);
}

variable_info
describe_global (tree decl)
{
  if (literal_p (decl))
    return variable_info (decl, MC_VARIABLE_LITERAL);
  if (DECL_THREAD_LOCAL_P (decl))
    return variable_info (decl, MC_VARIABLE_THREAD_LOCAL);
  /* The optimizer sets TREE_READONLY on variables that it sees no store to,
     and C++ on those that a constructor writes.  */
  bool is_constant = TREE_READONLY (decl) && !TREE_THIS_VOLATILE (decl)
                     && TYPE_READONLY (strip_array_types (TREE_TYPE (decl)))
                     && DECL_INITIAL (decl);
  return variable_info (decl, is_constant ? MC_VARIABLE_CONSTANT
                                          : MC_VARIABLE_GLOBAL);
}

void
register_thread_locals (gimple *stmt)
{
  if (returns_twice_p (stmt))
    return;
  for (unsigned i = 0; i < gimple_num_ops (stmt); i++)
    {
      tree operand = gimple_op (stmt, i);
      if (!operand || TREE_CODE (operand) != ADDR_EXPR)
        continue;
      tree decl = get_base_address (TREE_OPERAND (operand, 0));
      if (!VAR_P (decl) || !DECL_THREAD_LOCAL_P (decl)
          || !owned_global_p (decl))
        continue;
      builder b (stmt);
      b.call (RT_thread_local,
              { b.address (decl), b.variable (describe_global (decl)) });
      b.insert_before (stmt);
    }
}

}
