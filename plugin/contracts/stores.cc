/* Placing the calls that announce stores.  */

#include "contracts/stores.h"

#include "calls.h"

#include "instrument/instrument.h"
#include "instrument/place/known-calls.h"
#include "instrument/reference.h"
#include "pass.h"
#include "settings.h"

namespace memcheck
{

namespace
{

/* Put the calls that B holds before STMT.  The interpreter has no view of
   the runtime's thread-locals, and always makes them.  */
void
insert_if_open (builder &b, gimple *stmt)
{
  if (settings.interpret)
    return b.insert_before (stmt);
  builder test (stmt);
  tree is_closed = test.binary (EQ_EXPR, boolean_type_node,
                                test.value (assigns_open_count ()),
                                build_zero_cst (unsigned_type_node));
  test.insert_before (stmt);
  b.insert_before_if (stmt, EQ_EXPR, is_closed);

  edge skip
      = find_edge (get_immediate_dominator (CDI_DOMINATORS, gimple_bb (stmt)),
                   gimple_bb (stmt));
  for (edge each : skip->src->succs)
    each->probability = each == skip ? profile_probability::likely ()
                                     : profile_probability::unlikely ();
}

/* The local whose address OPERAND is, or null.  */
tree
addressed_local (tree operand)
{
  if (!operand || TREE_CODE (operand) != ADDR_EXPR)
    return NULL_TREE;
  tree base = get_base_address (TREE_OPERAND (operand, 0));
  return (VAR_P (base) || TREE_CODE (base) == PARM_DECL)
                 && !is_global_var (base)
             ? base
             : NULL_TREE;
}

std::vector<reference>
watched_stores (gimple *stmt)
{
  std::vector<reference> stores;
  auto add = [&] (tree operand) {
    if (operand && memory_p (operand) && watched_store_p (operand))
      stores.emplace_back (operand, true);
  };
  add (gimple_get_lhs (stmt));
  if (gasm *asm_stmt = dyn_cast<gasm *> (stmt))
    for (unsigned i = 0; i < gimple_asm_noutputs (asm_stmt); i++)
      add (TREE_VALUE (gimple_asm_output_op (asm_stmt, i)));
  return stores;
}

void
announce_statement (gimple *stmt)
{
  gcall *call = dyn_cast<gcall *> (stmt);
  tree callee = call ? gimple_call_fndecl (call) : NULL_TREE;
  /* Annotations only read.  */
  if (gimple_clobber_p (stmt) || returns_twice_p (stmt)
      || (callee && annotation_function_p (callee)))
    return;

  builder b (stmt);
  bool has_call = false;
  auto announce = [&] (runtime_function function,
                       std::initializer_list<tree> arguments) {
    b.call (function, arguments);
    has_call = true;
  };
  for (unsigned i = 0; i < gimple_num_ops (stmt); i++)
    if (tree local = addressed_local (gimple_op (stmt, i)))
      announce (RT_assigns_fresh, { b.address (local) });
  for (const reference &to : watched_stores (stmt))
    {
      /* So that a static variable gets a chunk.  */
      if (DECL_P (to.base))
        TREE_ADDRESSABLE (to.base) = 1;
      announce (RT_assigns_store, { to.address (b), to.size () });
    }
  atomic_access atomic (call);
  for (unsigned i = 0; atomic.is_write && i < atomic.pointers; i++)
    announce (RT_assigns_store,
              { gimple_call_arg (call, i), b.word (atomic.size) });
  if (has_call)
    insert_if_open (b, stmt);
}

unsigned
announce_stores (function *fun)
{
  if (!unit_has_assigns_p () || !checked_function_p (fun->decl))
    return 0;
  calculate_dominance_info (CDI_DOMINATORS);
  for (gimple *stmt : evaluated_statements (fun))
    {
      announce_statement (stmt);
      tree block = gimple_get_lhs (stmt);
      if (block && is_gimple_val (block) && gimple_alloca_call_p (stmt))
        {
          builder b (stmt);
          b.call (RT_assigns_fresh, { block });
          b.insert_after (stmt);
        }
    }
  mark_virtual_operands_for_renaming (fun);
  cgraph_edge::rebuild_edges ();
  return TODO_update_ssa;
}

bool
find_assigns ()
{
  cgraph_node *node;
  FOR_EACH_FUNCTION (node)
    if (annotation_function_p (node->decl)
        && strcmp (symbol_name (node->decl), "__memcheck_assigns_begin") == 0)
      return true;
  return false;
}

}

bool
unit_has_assigns_p ()
{
  static const bool has_assigns = find_assigns ();
  return has_assigns;
}

bool
watched_store_p (tree ref)
{
  tree base = get_base_address (ref);
  return !DECL_P (base) || is_global_var (base);
}

void
register_store_hooks (const char *plugin_name)
{
  add_pass (plugin_name, "memcheck_stores", announce_stores,
            PASS_POS_INSERT_BEFORE, "ubsan");
}

}
