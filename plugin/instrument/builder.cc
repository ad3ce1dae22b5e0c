/* Building a few statements, and inserting them.  */

#include "builder.h"

namespace memcheck
{

namespace
{

bool
has_place_p (const gimple *stmt)
{
  return LOCATION_LOCUS (gimple_location (stmt)) > BUILTINS_LOCATION;
}

/* The gimplifier gives some statements no place, such as the test of an
   `if' whose condition it rebuilt.  */
location_t
nearest_place (gimple *stmt)
{
  const int reach = 8;
  if (has_place_p (stmt) || is_a<gphi *> (stmt))
    return has_place_p (stmt) ? gimple_location (stmt)
                              : DECL_SOURCE_LOCATION (current_function_decl);
  for (auto step : { gsi_prev, gsi_next })
    {
      gimple_stmt_iterator gsi = gsi_for_stmt (stmt);
      for (int i = 0; i < reach && !gsi_end_p (gsi); i++, step (&gsi))
        if (has_place_p (gsi_stmt (gsi)) && !is_gimple_debug (gsi_stmt (gsi)))
          return gimple_location (gsi_stmt (gsi));
    }
  return DECL_SOURCE_LOCATION (current_function_decl);
}

bool
added_p (gimple *stmt)
{
  tree callee = is_gimple_call (stmt) ? gimple_call_fndecl (stmt) : NULL_TREE;
  return as_marker (stmt)
         || (callee && DECL_ARTIFICIAL (callee) && runtime_function_p (callee)
             && !annotation_function_p (callee));
}

}

builder::builder (gimple *stmt) : m_location (nearest_place (stmt)) {}

void
builder::add (gimple *stmt)
{
  gimple_seq_add_stmt_without_update (&m_seq, stmt);
}

tree
builder::value (tree expr)
{
  gimple_seq seq = nullptr;
  tree result
      = force_gimple_operand (unshare_expr (expr), &seq, true, nullptr);
  gimple_seq_add_seq_without_update (&m_seq, seq);
  return result;
}

tree
builder::convert (tree type, tree operand)
{
  if (useless_type_conversion_p (type, TREE_TYPE (operand)))
    return operand;
  /* GIMPLE converts a pointer only to an integer that is no wider.  */
  if (POINTER_TYPE_P (TREE_TYPE (operand)) && !POINTER_TYPE_P (type))
    operand = unary (NOP_EXPR, uint64_type_node, operand);
  return unary (NOP_EXPR, type, operand);
}

tree
builder::unary (tree_code code, tree type, tree operand)
{
  return value (fold_build1 (code, type, operand));
}

tree
builder::binary (tree_code code, tree type, tree left, tree right)
{
  return value (fold_build2 (code, type, left, right));
}

tree
builder::words (tree_code code, tree left, tree right)
{
  return binary (code, uint64_type_node, left, right);
}

tree
builder::address (tree ref)
{
  tree base = get_base_address (ref);
  if (DECL_P (base))
    TREE_ADDRESSABLE (base) = 1;
  return lasting (value (build_fold_addr_expr (unshare_expr (ref))));
}

/* The names that meet in an abnormal PHI must share one register, so their
   lives must not overlap.  */
tree
builder::lasting (tree value)
{
  if (!abnormal_p (value))
    return value;
  tree copy = make_ssa_name (TREE_TYPE (value));
  assign (copy, value);
  return copy;
}

void
builder::assign (tree lhs, tree rhs)
{
  add (gimple_build_assign (lhs, unshare_expr (rhs)));
}

tree
builder::call (runtime_function function,
               std::initializer_list<tree> arguments)
{
  tree decl = runtime_decl (function);
  tree parameter = TYPE_ARG_TYPES (TREE_TYPE (decl));
  auto_vec<tree, 8> converted;
  for (tree argument : arguments)
    {
      converted.safe_push (
          unshare_expr (convert (TREE_VALUE (parameter), argument)));
      parameter = TREE_CHAIN (parameter);
    }

  gcall *stmt = gimple_build_call_vec (decl, converted);
  tree type = TREE_TYPE (TREE_TYPE (decl));
  tree result = VOID_TYPE_P (type) ? NULL_TREE : make_ssa_name (type);
  if (result)
    gimple_call_set_lhs (stmt, result);
  add (stmt);
  return result;
}

tree
builder::mark (const marker &check, std::initializer_list<tree> operands,
               tree type)
{
  tree result = type ? make_ssa_name (type) : NULL_TREE;
  add (check.build (result, operands));
  return result;
}

tree
builder::site (unsigned flags, unsigned size)
{
  return mark (marker (MARK_SITE, flags, size), {}, ptr_type_node);
}

tree
builder::variable (const variable_info &info)
{
  marker record (MARK_VARIABLE);
  record.variable = info.text ();
  return mark (record, {}, ptr_type_node);
}

tree
builder::frame ()
{
  gcall *stmt
      = gimple_build_call (builtin_decl_explicit (BUILT_IN_DWARF_CFA), 0);
  tree result = make_ssa_name (ptr_type_node);
  gimple_call_set_lhs (stmt, result);
  gimple_call_set_nothrow (stmt, true);
  add (stmt);
  return convert (uint64_type_node, result);
}

gimple_seq
builder::release ()
{
  gimple_seq seq = m_seq;
  m_seq = nullptr;
  for (gimple_stmt_iterator gsi = gsi_start (seq); !gsi_end_p (gsi);
       gsi_next (&gsi))
    {
      gimple_set_location (gsi_stmt (gsi), m_location);
      /* A warning about the plugin's statement would repeat one about the
         program's, or be false.  */
      suppress_warnings (gsi_stmt (gsi));
    }
  return seq;
}

void
builder::insert_before (gimple *stmt)
{
  gimple_stmt_iterator gsi = gsi_for_stmt (stmt);
  gsi_insert_seq_before (&gsi, release (), GSI_SAME_STMT);
}

void
builder::insert_after (gimple *stmt)
{
  if (!m_seq)
    return;
  basic_block bb = gimple_bb (stmt);
  if (is_a<gphi *> (stmt))
    {
      gimple_stmt_iterator gsi = gsi_start_nondebug_after_labels_bb (bb);
      if (!gsi_end_p (gsi) && returns_twice_p (gsi_stmt (gsi)))
        return insert_after (gsi_stmt (gsi));
      gsi = gsi_after_labels (bb);
      gsi_insert_seq_before (&gsi, release (), GSI_SAME_STMT);
    }
  else if (!stmt_ends_bb_p (stmt))
    {
      gimple_stmt_iterator gsi = gsi_for_stmt (stmt);
      gsi_insert_seq_after (&gsi, release (), GSI_SAME_STMT);
    }
  else if (edge e = find_fallthru_edge (bb->succs))
    {
      if (!single_pred_p (e->dest) || phi_nodes (e->dest))
        e = single_pred_edge (split_edge (e));
      gimple_stmt_iterator gsi = gsi_after_labels (e->dest);
      gsi_insert_seq_before (&gsi, release (), GSI_SAME_STMT);
    }
  else
    gimple_seq_discard (release ());
}

void
builder::insert_at_entry ()
{
  if (!m_seq)
    return;
  edge e = single_succ_edge (ENTRY_BLOCK_PTR_FOR_FN (cfun));
  if (!single_pred_p (e->dest) || phi_nodes (e->dest))
    e = single_pred_edge (split_edge (e));
  gimple_stmt_iterator gsi = gsi_after_labels (e->dest);
  gsi_insert_seq_before (&gsi, release (), GSI_SAME_STMT);
}

void
builder::insert_at_end (basic_block bb)
{
  gimple *last = final_stmt (bb);
  if (last && stmt_ends_bb_p (last))
    return insert_before (last);
  gimple_stmt_iterator gsi = gsi_last_bb (bb);
  gsi_insert_seq_after (&gsi, release (), GSI_NEW_STMT);
}

void
builder::insert_after_definition (tree name)
{
  if (SSA_NAME_IS_DEFAULT_DEF (name))
    insert_at_entry ();
  else
    insert_after (SSA_NAME_DEF_STMT (name));
}

void
builder::insert_before_if (gimple *stmt, tree_code code, tree word)
{
  gimple_stmt_iterator gsi = gsi_for_stmt (stmt);
  gcond *test = gimple_build_cond (
      code, word, build_zero_cst (TREE_TYPE (word)), NULL_TREE, NULL_TREE);
  gimple_set_location (test, m_location);
  gsi_insert_before (&gsi, test, GSI_SAME_STMT);

  edge skip = split_block (gimple_bb (test), test);
  basic_block rest = skip->dest;
  basic_block guarded = split_edge (skip);
  edge take = single_pred_edge (guarded);
  take->flags = EDGE_TRUE_VALUE;
  take->probability = profile_probability::even ();
  skip = make_edge (take->src, rest, EDGE_FALSE_VALUE);
  skip->probability = profile_probability::even ();
  if (dom_info_available_p (CDI_DOMINATORS))
    set_immediate_dominator (CDI_DOMINATORS, rest, take->src);
  insert_at_end (guarded);
}

std::vector<basic_block>
blocks_in_order (function *fun)
{
  std::vector<int> order (n_basic_blocks_for_fn (fun));
  order.resize (
      pre_and_rev_post_order_compute_fn (fun, nullptr, order.data (), false));
  std::vector<basic_block> blocks;
  blocks.reserve (order.size ());
  for (int index : order)
    blocks.push_back (BASIC_BLOCK_FOR_FN (fun, index));
  return blocks;
}

std::vector<gimple *>
program_statements (function *fun)
{
  std::vector<gimple *> stmts;
  for (basic_block bb : blocks_in_order (fun))
    for (gimple_stmt_iterator gsi = gsi_start_nondebug_bb (bb);
         !gsi_end_p (gsi); gsi_next_nondebug (&gsi))
      if (!added_p (gsi_stmt (gsi)))
        stmts.push_back (gsi_stmt (gsi));
  return stmts;
}

std::vector<gasm *>
markers_in_order (function *fun)
{
  std::vector<gasm *> markers;
  for (basic_block bb : blocks_in_order (fun))
    for (gimple_stmt_iterator gsi = gsi_start_bb (bb); !gsi_end_p (gsi);
         gsi_next (&gsi))
      if (gasm *stmt = as_marker (gsi_stmt (gsi)))
        markers.push_back (stmt);
  return markers;
}

basic_block
defining_block (tree value)
{
  basic_block bb = TREE_CODE (value) == SSA_NAME
                       ? gimple_bb (SSA_NAME_DEF_STMT (value))
                       : nullptr;
  return bb ? bb : ENTRY_BLOCK_PTR_FOR_FN (cfun);
}

bool
abnormal_p (tree value)
{
  return TREE_CODE (value) == SSA_NAME
         && SSA_NAME_OCCURS_IN_ABNORMAL_PHI (value);
}

void
remove_statement (gimple *stmt)
{
  gimple_stmt_iterator gsi = gsi_for_stmt (stmt);
  unlink_stmt_vdef (stmt);
  gsi_remove (&gsi, true);
  release_defs (stmt);
}

bool
returns_twice_p (const gimple *stmt)
{
  return is_gimple_call (stmt)
         && (gimple_call_flags (stmt) & ECF_RETURNS_TWICE);
}

}
