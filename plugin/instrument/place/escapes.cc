/* Pointers that leave their function.  */

#include "escapes.h"

#include "instrument/libc.h"
#include "instrument/reference.h"

namespace memcheck
{

namespace
{

bool
needs_note_p (tree value, const origin_table &origins)
{
  return value && is_gimple_val (value) && POINTER_TYPE_P (TREE_TYPE (value))
         && origins.may_be_outside_p (value);
}

/* Gives the token, for an argument.  */
tree
note (builder &b, tree pointer, tree slot, uint32_t channel, unsigned flags,
      origin_table &origins)
{
  marker check (MARK_ESCAPE, flags);
  check.channel = channel;
  return b.mark (check, { origins.origin (pointer), pointer, slot },
                 flags & MC_SITE_ARGUMENT ? uint64_type_node : NULL_TREE);
}

void
note_arguments (gcall *call, origin_table &origins)
{
  /* A wrapper is given the origins themselves.  */
  tree callee = gimple_call_fndecl (call);
  if (gimple_call_internal_p (call) || returns_twice_p (call)
      || (callee && fndecl_built_in_p (callee))
      || classify_libc_function (callee) != LIBC_UNKNOWN)
    return;

  builder before (call), after (call);
  for (unsigned i = 0; i < gimple_call_num_args (call); i++)
    {
      tree argument = gimple_call_arg (call, i);
      if (needs_note_p (argument, origins))
        after.mark (
            marker (MARK_ESCAPE_END),
            { note (before, argument, null_pointer_node,
                    call_channel (callee, i), MC_SITE_ARGUMENT, origins) });
    }
  before.insert_before (call);
  after.insert_after (call);
}

}

void
note_escapes (gimple *stmt, origin_table &origins)
{
  if (gcall *call = dyn_cast<gcall *> (stmt))
    note_arguments (call, origins);
  else if (greturn *exit = dyn_cast<greturn *> (stmt))
    {
      if (!needs_note_p (gimple_return_retval (exit), origins))
        return;
      builder b (stmt);
      note (b, gimple_return_retval (exit), null_pointer_node,
            call_channel (current_function_decl, MC_RESULT_POSITION), 0,
            origins);
      b.insert_before (stmt);
    }
  else if (gimple_assign_single_p (stmt) && memory_p (gimple_assign_lhs (stmt))
           && needs_note_p (gimple_assign_rhs1 (stmt), origins))
    {
      builder b (stmt);
      tree slot = gimple_assign_lhs (stmt);
      note (b, gimple_assign_rhs1 (stmt), reference (slot).address (b),
            memory_channel (slot), 0, origins);
      b.insert_before (stmt);
    }
}

}
