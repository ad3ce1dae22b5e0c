/* Finding the chunk of each origin, as seldom as possible.  */

#include "lookups.h"

#include "emit.h"

namespace memcheck
{

namespace
{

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
