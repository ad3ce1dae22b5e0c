/* Spans in which no block's life can end.  */

#include "epochs.h"

#include "varasm.h"

namespace memcheck
{

namespace
{

/* The functions that end no epoch, by DECL_UID.  */
std::set<unsigned> harmless_functions;

/* The epoch in which control enters BB, if all the predecessors that have one
   agree, and otherwise 0.  */
unsigned
common_epoch (basic_block bb, const std::vector<unsigned> &on_exit)
{
  unsigned common = 0;
  edge e;
  edge_iterator ei;
  FOR_EACH_EDGE (e, ei, bb->preds)
    {
      unsigned each = on_exit[e->src->index];
      if (each && common && each != common)
        return 0;
      common = each ? each : common;
    }
  return common;
}

}

bool
ends_epoch_p (gimple *stmt)
{
  if (gasm *asm_stmt = dyn_cast<gasm *> (stmt))
    return !as_marker (asm_stmt);
  if (!is_gimple_call (stmt)
      || gimple_call_builtin_p (stmt, BUILT_IN_DWARF_CFA)
      || !gimple_has_side_effects (stmt))
    return false;
  tree callee = gimple_call_fndecl (stmt);
  return !callee
         || !(keeps_blocks_alive_p (callee)
              || (harmless_functions.count (DECL_UID (callee))
                  && decl_binds_to_current_def_p (callee)));
}

void
summarize_epochs (function *fun)
{
  basic_block bb;
  FOR_EACH_BB_FN (bb, fun)
    for (gimple_stmt_iterator gsi = gsi_start_bb (bb); !gsi_end_p (gsi);
         gsi_next (&gsi))
      {
        /* No caller has checked a pointer to a local that begins in here.  */
        gimple *stmt = gsi_stmt (gsi);
        tree callee
            = is_gimple_call (stmt) ? gimple_call_fndecl (stmt) : NULL_TREE;
        if (ends_epoch_p (stmt) && callee != fun->decl
            && !runtime_call_p (stmt, RT_leave))
          return;
      }
  harmless_functions.insert (DECL_UID (fun->decl));
}

/* Optimistic: a loop is taken to stay in its epoch until its latch shows
   otherwise.  */
std::vector<dated_statement>
date_statements (function *fun)
{
  std::vector<basic_block> blocks = blocks_in_order (fun);
  std::vector<bool> starts_epoch (last_basic_block_for_fn (fun));
  std::vector<dated_statement> dated;
  for (bool changed = true; changed;)
    {
      std::vector<unsigned> on_exit (starts_epoch.size ());
      unsigned last = on_exit[ENTRY_BLOCK] = first_epoch;
      dated.clear ();
      for (basic_block bb : blocks)
        {
          unsigned epoch
              = starts_epoch[bb->index] ? 0 : common_epoch (bb, on_exit);
          starts_epoch[bb->index] = !epoch;
          epoch = epoch ? epoch : ++last;
          for (gimple_stmt_iterator gsi = gsi_start_bb (bb); !gsi_end_p (gsi);
               gsi_next (&gsi))
            {
              gimple *stmt = gsi_stmt (gsi);
              if (as_marker (stmt) || is_gimple_call (stmt))
                dated.push_back ({ stmt, epoch });
              if (ends_epoch_p (stmt))
                epoch = ++last;
            }
          on_exit[bb->index] = epoch;
        }

      changed = false;
      for (basic_block bb : blocks)
        if (!starts_epoch[bb->index] && !common_epoch (bb, on_exit))
          changed = starts_epoch[bb->index] = true;
    }
  return dated;
}

}
