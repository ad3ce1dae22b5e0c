/* VLAs and alloca blocks.  A variable holds the function's last block, and
   takes the part that the stack pointer had.  */

#include "allocas.h"

#include "calls.h"

#include "scopes.h"
#include "settings.h"

namespace memcheck
{

namespace
{

/* The VLA whose storage CALL allocates, or null.  */
tree
vla_of (gcall *call)
{
  tree lhs = gimple_call_lhs (call);
  tree block = gimple_block (call);
  if (!lhs || !block || !gimple_call_alloca_for_var_p (call))
    return NULL_TREE;
  if (TREE_CODE (lhs) == SSA_NAME)
    lhs = SSA_NAME_VAR (lhs);
  for (tree decl = BLOCK_VARS (block); decl; decl = DECL_CHAIN (decl))
    if (VAR_P (decl) && DECL_HAS_VALUE_EXPR_P (decl)
        && (INDIRECT_REF_P (DECL_VALUE_EXPR (decl))
            || TREE_CODE (DECL_VALUE_EXPR (decl)) == MEM_REF)
        && (TREE_OPERAND (DECL_VALUE_EXPR (decl), 0) == lhs
            || DECL_SOURCE_LOCATION (decl)
                   == LOCATION_LOCUS (gimple_location (call))))
      return decl;
  return NULL_TREE;
}

/* Put what B has built in the place of CALL, whose result becomes RESULT.  */
void
replace_call (gcall *call, builder &b, tree result)
{
  b.insert_before (call);
  tree lhs = gimple_call_lhs (call);
  gimple *copy = lhs ? gimple_build_assign (lhs, result) : gimple_build_nop ();
  gimple_stmt_iterator gsi = gsi_for_stmt (call);
  unlink_stmt_vdef (call);
  gsi_replace (&gsi, copy, true);
}

tree
load (builder &b, tree variable)
{
  tree value = make_ssa_name (ptr_type_node);
  b.assign (value, variable);
  return value;
}

void
rewrite (gcall *call, tree last)
{
  builder b (call);
  tree result = load (b, last);
  if (gimple_alloca_call_p (call))
    {
      result
          = b.call (RT_alloca, { b.variable (describe_alloca (call)),
                                 owning_frame (b), b.integer (settings.uninit),
                                 gimple_call_arg (call, 0), result });
      b.assign (last, result);
    }
  else if (gimple_call_builtin_p (call, BUILT_IN_STACK_RESTORE))
    {
      b.call (RT_leave_allocas, { result, gimple_call_arg (call, 0) });
      b.assign (last, gimple_call_arg (call, 0));
    }
  replace_call (call, b, result);
}

/* setjmp and its kin give 0 when they return for the first time.  */
tree
returned_again (const gimple *landing)
{
  tree result
      = is_gimple_call (landing) ? gimple_call_lhs (landing) : NULL_TREE;
  if (!result || TREE_CODE (result) != SSA_NAME
      || !INTEGRAL_TYPE_P (TREE_TYPE (result)))
    return builder::integer (1);
  return result;
}

}

variable_info
describe_alloca (gcall *call)
{
  variable_info info;
  if (tree vla = vla_of (call))
    info = variable_info (vla, MC_VARIABLE_VLA);
  else
    {
      info.kind = gimple_call_alloca_for_var_p (call) ? MC_VARIABLE_VLA
                                                      : MC_VARIABLE_ALLOCA;
      info.set_place (gimple_location (call));
    }
  uint64_t bits = gimple_call_builtin_p (call, BUILT_IN_ALLOCA)
                      ? BIGGEST_ALIGNMENT
                      : tree_to_uhwi (gimple_call_arg (call, 1));
  info.alignment_log2 = floor_log2 (bits / BITS_PER_UNIT);
  return info;
}

void
move_allocas (function *fun)
{
  std::vector<gcall *> calls;
  for (gimple *stmt : program_statements (fun))
    if (landing_p (stmt))
      {
        builder b (stmt);
        b.call (RT_unwound, { b.frame (), returned_again (stmt) });
        b.insert_after (stmt);
      }
    else if (gimple_call_builtin_p (stmt, BUILT_IN_NORMAL)
             && (gimple_alloca_call_p (stmt)
                 || gimple_call_builtin_p (stmt, BUILT_IN_STACK_SAVE)
                 || gimple_call_builtin_p (stmt, BUILT_IN_STACK_RESTORE)))
      calls.push_back (as_a<gcall *> (stmt));
  if (calls.empty ())
    return;

  /* It must keep its value across longjmp.  */
  tree last = create_tmp_var (
      build_qualified_type (ptr_type_node, TYPE_QUAL_VOLATILE));
  TREE_THIS_VOLATILE (last) = 1;
  for (gcall *call : calls)
    rewrite (call, last);
  for (gimple *exit : exit_statements (fun))
    {
      builder b (exit);
      b.call (RT_leave_allocas, { load (b, last), null_pointer_node });
      b.insert_before (exit);
    }
  builder b (DECL_SOURCE_LOCATION (fun->decl));
  b.assign (last, null_pointer_node);
  b.insert_at_entry ();
}

}
