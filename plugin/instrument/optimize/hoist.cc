/* Moving markers out of loops.  */

#include "hoist.h"

#include "epochs.h"

namespace memcheck
{

namespace
{

struct loop_summary
{
  bool ends_epoch = false;
  /* The last block that each round reaches before it can leave.  */
  basic_block last_sure = nullptr;
};

std::vector<loop_summary>
summarize_loops (function *fun, const std::vector<basic_block> &blocks)
{
  std::vector<loop_summary> loops (number_of_loops (fun));
  for (basic_block bb : blocks)
    for (gimple_stmt_iterator gsi = gsi_start_bb (bb); !gsi_end_p (gsi);
         gsi_next (&gsi))
      if (ends_epoch_p (gsi_stmt (gsi)))
        {
          for (class loop *each = bb->loop_father;
               each && !loops[each->num].ends_epoch; each = loop_outer (each))
            loops[each->num].ends_epoch = true;
          break;
        }

  for (class loop *each : *get_loops (fun))
    {
      if (!each || !loop_outer (each) || loops[each->num].ends_epoch)
        continue;
      basic_block last = each->latch;
      for (edge exit : get_loop_exit_edges (each))
        last = nearest_common_dominator (CDI_DOMINATORS, last, exit->src);
      loops[each->num].last_sure = last;
    }
  return loops;
}

bool
invariant_p (const gasm *stmt, const class loop *within)
{
  for (unsigned i = 0; i < gimple_asm_ninputs (stmt); i++)
    if (!invariant_in_p (marker_operand (stmt, i), within))
      return false;
  return true;
}

/* The others change what the runtime knows, and must keep their order.  */
bool
only_asks_p (marker_kind kind)
{
  return kind == MARK_ACCESS || kind == MARK_RANGE || kind == MARK_USE
         || kind == MARK_LOAD || kind == MARK_LOAD_USE;
}

/* The markers so far that stay in each loop, by kind and first operand.  One
   fault, such as a dead origin, fails all that agree in these, and the first
   must report it.  */
using staying_set
    = std::set<std::tuple<const class loop *, marker_kind, tree>>;

void
hoist (gasm *stmt, const std::vector<loop_summary> &loops,
       const std::set<const class loop *> &storing, staying_set &staying)
{
  marker_kind kind = marker::of (stmt).kind;
  if (!only_asks_p (kind))
    return;
  tree subject = marker_operand (stmt, 0);
  basic_block target = gimple_bb (stmt);
  for (;;)
    {
      class loop *around = target->loop_father;
      basic_block last = loops[around->num].last_sure;
      if (!last || !dominated_by_p (CDI_DOMINATORS, last, target)
          || !invariant_p (stmt, around)
          || staying.count ({ around, kind, subject })
          || ((kind == MARK_LOAD || kind == MARK_LOAD_USE)
              && storing.count (around)))
        break;
      target = loop_preheader_edge (around)->src;
    }
  for (class loop *each = target->loop_father; each; each = loop_outer (each))
    staying.emplace (each, kind, subject);
  if (target == gimple_bb (stmt))
    return;
  gimple_stmt_iterator gsi = gsi_for_stmt (stmt);
  gsi_move_to_bb_end (&gsi, target);
}

}

bool
invariant_in_p (tree value, const class loop *within)
{
  return TREE_CODE (value) != SSA_NAME || SSA_NAME_IS_DEFAULT_DEF (value)
         || (!abnormal_p (value)
             && !flow_bb_inside_loop_p (within, defining_block (value)));
}

void
hoist_markers (function *fun)
{
  std::vector<basic_block> blocks = blocks_in_order (fun);
  std::vector<loop_summary> loops = summarize_loops (fun, blocks);
  /* The loops so far that store an invariant value that they may load.  */
  std::set<const class loop *> storing;
  staying_set staying;
  for (basic_block bb : blocks)
    for (gimple_stmt_iterator gsi = gsi_start_bb (bb); !gsi_end_p (gsi);)
      {
        gasm *stmt = as_marker (gsi_stmt (gsi));
        gsi_next (&gsi);
        if (!stmt || !loop_outer (bb->loop_father))
          continue;
        marker_kind kind = marker::of (stmt).kind;
        if (kind == MARK_STORE || kind == MARK_COPY)
          for (class loop *each = bb->loop_father; each;
               each = loop_outer (each))
            storing.insert (each);
        hoist (stmt, loops, storing, staying);
      }
}

}
