/* Telling the checks of annotations from the program.  */

#include "annotations.h"

#include "contracts/source.h"
#include "instrument/runtime.h"

namespace memcheck
{

namespace
{

bool
has_program_statement_p (basic_block bb)
{
  for (gimple_stmt_iterator gsi = gsi_start_nondebug_after_labels_bb (bb);
       !gsi_end_p (gsi); gsi_next_nondebug (&gsi))
    if (!part_of_check_p (gsi_stmt (gsi)))
      return true;
  return bb->index == EXIT_BLOCK;
}

}

bool
part_of_check_p (const gimple *stmt)
{
  tree callee = is_gimple_call (stmt) ? gimple_call_fndecl (stmt) : NULL_TREE;
  if (callee && annotation_function_p (callee))
    return true;
  return annotation_code_p (stmt) && gimple_code (stmt) != GIMPLE_RETURN
         && !gimple_clobber_p (stmt);
}

bool
depends_on_check_p (gimple *stmt)
{
  ssa_op_iter iterator;
  tree name;
  FOR_EACH_SSA_TREE_OPERAND (name, stmt, iterator, SSA_OP_USE)
  if (gimple *definition = SSA_NAME_DEF_STMT (name);
      !is_a<gphi *> (definition) && part_of_check_p (definition))
    return true;
  return false;
}

basic_block
block_after_check (basic_block bb)
{
  std::vector<basic_block> pending = { bb };
  std::set<basic_block> seen;
  basic_block found = nullptr;
  while (!pending.empty ())
    {
      basic_block from = pending.back ();
      pending.pop_back ();
      for (edge each : from->succs)
        {
          if (each->flags & EDGE_COMPLEX || !seen.insert (each->dest).second)
            continue;
          if (!has_program_statement_p (each->dest))
            pending.push_back (each->dest);
          else if (found || each->dest->index == EXIT_BLOCK)
            return nullptr;
          else
            found = each->dest;
        }
    }
  return found;
}

}
