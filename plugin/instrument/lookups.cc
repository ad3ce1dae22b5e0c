/* Finding the chunk of each origin, as seldom as possible.  */

#include "lookups.h"

#include "emit.h"

namespace memcheck
{

namespace
{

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

/* The pointer that ORIGIN is the address of a member of, or null.  */
tree
container_of (tree origin)
{
  if (TREE_CODE (origin) == SSA_NAME)
    {
      gimple *stmt = SSA_NAME_DEF_STMT (origin);
      if (!gimple_assign_single_p (stmt))
        return NULL_TREE;
      origin = gimple_assign_rhs1 (stmt);
    }
  if (TREE_CODE (origin) != ADDR_EXPR || DECL_P (TREE_OPERAND (origin, 0)))
    return NULL_TREE;
  tree base = get_base_address (TREE_OPERAND (origin, 0));
  if (VAR_P (base))
    return build_fold_addr_expr (base);
  return TREE_CODE (base) == MEM_REF && integer_zerop (TREE_OPERAND (base, 1))
                 && TREE_CODE (TREE_OPERAND (origin, 0)) == COMPONENT_REF
             ? TREE_OPERAND (base, 0)
             : NULL_TREE;
}

/* The block at whose end ORIGIN can be looked up for USER with the fewest
   repeats, or null if that is right before USER.  */
basic_block
block_outside_loops (tree origin, gimple *user)
{
  /* A thread-local gets its chunk where its address is taken.  */
  if (abnormal_p (origin) || !current_loops
      || (TREE_CODE (origin) == ADDR_EXPR && VAR_P (TREE_OPERAND (origin, 0))
          && DECL_THREAD_LOCAL_P (TREE_OPERAND (origin, 0))))
    return nullptr;

  basic_block best = nullptr;
  for (basic_block bb = gimple_bb (user);
       loop_outer (bb->loop_father) && bb->loop_father->header;)
    {
      bb = get_immediate_dominator (CDI_DOMINATORS, bb->loop_father->header);
      gimple *last = bb->index == ENTRY_BLOCK ? nullptr : final_stmt (bb);
      if (bb->index == ENTRY_BLOCK
          || !dominated_by_p (CDI_DOMINATORS, bb, defining_block (origin))
          || !dominated_by_p (CDI_DOMINATORS, gimple_bb (user), bb)
          || (last && stmt_ends_bb_p (last) && !is_ctrl_stmt (last)))
        break;
      if (!(bb->count > (best ? best : gimple_bb (user))->count))
        best = bb;
    }
  return best;
}

}

lookup_table::lookup_table (const std::vector<dated_marker> &markers)
{
  renumber_gimple_stmt_uids (cfun);
  for (const dated_marker &each : markers)
    if (marker::of (each.stmt).kind == MARK_ESCAPE)
      m_escaped.emplace (marker_operand (each.stmt, 1),
                         marker_operand (each.stmt, 0));
}

tree
lookup_table::true_origin (tree origin, gimple *user) const
{
  const int max_steps = 8;
  for (int i = 0; i < max_steps; i++)
    {
      auto found = m_escaped.find (origin);
      tree earlier
          = found == m_escaped.end () ? container_of (origin) : found->second;
      /* EARLIER must have its value whenever ORIGIN gets one.  */
      if (!earlier || abnormal_p (earlier)
          || !dominated_by_p (CDI_DOMINATORS, defining_block (origin),
                              defining_block (earlier))
          || (defining_block (earlier) == gimple_bb (user)
              && found != m_escaped.end ()
              && gimple_uid (SSA_NAME_DEF_STMT (earlier)) > gimple_uid (user)))
        break;
      origin = earlier;
    }
  return origin;
}

tree
lookup_table::chunk_id (tree origin, gimple *user, uint32_t channel,
                        bool *is_own)
{
  const size_t max_candidates = 16;
  if (is_own)
    *is_own = false;
  auto &ids = m_ids[TREE_CODE (origin) == ADDR_EXPR ? TREE_OPERAND (origin, 0)
                                                    : origin];
  for (auto [id, bb] : ids)
    if (dominated_by_p (CDI_DOMINATORS, gimple_bb (user), bb))
      return id;

  tree id = make_ssa_name (uint64_type_node);
  basic_block bb = block_outside_loops (origin, user);
  if (is_own && !bb)
    *is_own = true;
  else
    emit_lookup (id, origin, channel, user, bb);
  if (ids.size () == max_candidates)
    ids.erase (ids.begin () + max_candidates / 2);
  ids.emplace_back (id, bb ? bb : gimple_bb (user));
  return id;
}

}
