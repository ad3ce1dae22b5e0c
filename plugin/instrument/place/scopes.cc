/* Where the life of each local in memory begins and ends.  */

#include "scopes.h"

#include "settings.h"

namespace memcheck
{

namespace
{

/* What may be true of a local at some point: a set of these.  */
enum life : unsigned char
{
  DEAD = 1,
  LIVE = 2
};

/* Beyond this many locals times blocks, scopes are not followed, and each
   local lives as long as its function.  */
const uint64_t max_work = 20000000;

bool
has_abnormal_edges_p (function *fun)
{
  basic_block bb;
  FOR_EACH_BB_FN (bb, fun)
    if (bb_has_abnormal_pred (bb))
      return true;
  return fun->calls_setjmp || fun->has_nonlocal_label;
}

/* Add the variables of BLOCK and of the blocks in it, but for those that
   HOLD_LANDINGS.  */
void
add_variables (tree block, const std::set<tree> &hold_landings,
               std::set<tree> &variables)
{
  if (!hold_landings.count (block))
    for (tree decl = BLOCK_VARS (block); decl; decl = DECL_CHAIN (decl))
      variables.insert (decl);
  for (tree inner = BLOCK_SUBBLOCKS (block); inner;
       inner = BLOCK_CHAIN (inner))
    add_variables (inner, hold_landings, variables);
}

/* The variables that are out of scope wherever a longjmp can land.  */
std::set<tree>
variables_without_landings (function *fun)
{
  std::set<tree> hold_landings, variables;
  for (gimple *stmt : program_statements (fun))
    if (landing_p (stmt))
      {
        tree block = gimple_block (stmt);
        if (!block)
          return variables;
        for (; block && TREE_CODE (block) == BLOCK;
             block = BLOCK_SUPERCONTEXT (block))
          hold_landings.insert (block);
      }
  add_variables (DECL_INITIAL (fun->decl), hold_landings, variables);
  return variables;
}

bool
ends_scope_of_p (const gimple *stmt, tree decl)
{
  return ends_scope_p (stmt) && gimple_assign_lhs (stmt) == decl;
}

/* Whether EACH needs the fill, if STMT is its first mention.  A small struct
   has it even if STMT overwrites it, as a copy into a slot that is tracked
   already has less to do.  */
bool
begins_unset_p (const gimple *stmt, const local &each)
{
  const int max_small_size = 2 * MC_GRANULE;
  tree type = TREE_TYPE (each.decl);
  return !is_gimple_assign (stmt) || gimple_clobber_p (stmt)
         || gimple_assign_lhs (stmt) != each.decl
         || get_base_address (gimple_assign_rhs1 (stmt)) == each.decl
         || (each.pointer && AGGREGATE_TYPE_P (type)
             && gimple_assign_load_p (stmt)
             && int_size_in_bytes (type) <= max_small_size);
}

void
build_begin (builder &b, const local &each, bool is_unset)
{
  is_unset &= settings.uninit;
  if (each.pointer)
    b.assign (
        each.pointer,
        b.call (RT_enter,
                { b.variable (variable_info (each.decl, MC_VARIABLE_LOCAL)),
                  owning_frame (b), b.integer (is_unset) }));
  else if (is_unset)
    b.call (RT_fresh, { b.address (each.decl), DECL_SIZE_UNIT (each.decl) });
}

void
live_throughout (local &each, const std::vector<gimple *> &exits)
{
  builder b (DECL_SOURCE_LOCATION (each.decl));
  build_begin (b, each, VAR_P (each.decl));
  if (each.pointer)
    b.add (each.entered = gimple_build_nop ());
  b.insert_at_entry ();
  if (!each.pointer)
    return;
  for (gimple *exit : exits)
    {
      builder end (exit);
      end.call (RT_leave, { each.pointer });
      end.insert_before (exit);
    }
}

/* Whether EACH, whose scope lies in DEPTH loops, is better begun only on the
   paths that mention it.  A scalar is not, as it may yet be promoted.  */
bool
can_wait_p (const local &each, unsigned depth)
{
  const size_t max_mentions = 8;
  return each.pointer && AGGREGATE_TYPE_P (TREE_TYPE (each.decl))
         && each.mentions.size () <= max_mentions
         && std::all_of (
             each.mentions.begin (), each.mentions.end (), [&] (gimple *stmt) {
               return loop_depth (gimple_bb (stmt)->loop_father) <= depth;
             });
}

/* The end of a block that comes before every mention of EACH, and outside
   the loops in which its scope does not end.  Beginning there leaves those
   loops free of tests.  Null if the first mention is as good.  */
basic_block
common_beginning (const local &each, bool allows_flags)
{
  basic_block common = nullptr;
  basic_block first = nullptr;
  class loop *scope = nullptr;
  for (gimple *stmt : each.mentions)
    {
      basic_block bb = gimple_bb (stmt);
      if (ends_scope_of_p (stmt, each.decl))
        continue;
      first = first ? first : bb;
      common = nearest_common_dominator (CDI_DOMINATORS, common, bb);
    }
  if (!common)
    return nullptr;

  for (gimple *stmt : each.mentions)
    if (ends_scope_of_p (stmt, each.decl))
      {
        class loop *shared = find_common_loop (common->loop_father,
                                               gimple_bb (stmt)->loop_father);
        if (!scope || loop_depth (shared) > loop_depth (scope))
          scope = shared;
      }
  unsigned depth = scope ? loop_depth (scope) : 0;
  if (allows_flags && can_wait_p (each, depth))
    return nullptr;
  while (loop_depth (common->loop_father) > depth)
    common = get_immediate_dominator (CDI_DOMINATORS,
                                      common->loop_father->header);
  return common == first ? nullptr : common;
}

/* A change of life that has been decided, and is not yet in the code.  */
struct change
{
  const local *subject;
  gimple *stmt;
  life to;
  /* Whether the local may be in that state already.  */
  bool is_conditional;
};

bool
dispatches_longjmps_p (basic_block bb)
{
  gimple *last = final_stmt (bb);
  return last && gimple_call_internal_p (last, IFN_ABNORMAL_DISPATCHER);
}

/* For each block, the lives that EACH may have on entering it.  */
std::vector<unsigned char>
solve (function *fun, const local &each)
{
  std::vector<unsigned char> on_entry (last_basic_block_for_fn (fun));
  std::vector<unsigned char> forced (on_entry.size ());
  for (gimple *stmt : each.mentions)
    forced[gimple_bb (stmt)->index]
        = ends_scope_of_p (stmt, each.decl) ? DEAD : LIVE;
  forced[ENTRY_BLOCK] = DEAD;

  std::vector<basic_block> work = { ENTRY_BLOCK_PTR_FOR_FN (fun) };
  while (!work.empty ())
    {
      basic_block bb = work.back ();
      work.pop_back ();
      unsigned char on_exit
          = forced[bb->index] ? forced[bb->index] : on_entry[bb->index];
      /* A longjmp leaves the scope of each local that is followed.  The
         runtime reclaims the slot.  */
      if (dispatches_longjmps_p (bb))
        on_exit = DEAD;
      edge e;
      edge_iterator ei;
      FOR_EACH_EDGE (e, ei, bb->succs)
        if (on_exit & ~on_entry[e->dest->index])
          {
            on_entry[e->dest->index] |= on_exit;
            work.push_back (e->dest);
          }
    }
  return on_entry;
}

/* STATE is the result of solve.  */
std::vector<change>
decide_changes (const local &each, std::vector<unsigned char> state,
                const std::vector<gimple *> &exits)
{
  std::vector<change> changes;
  auto reach = [&] (gimple *stmt, life to) {
    unsigned char &now = state[gimple_bb (stmt)->index];
    if (now != to)
      changes.push_back ({ &each, stmt, to, (now & to) != 0 });
    now = to;
  };
  for (gimple *stmt : each.mentions)
    reach (stmt, ends_scope_of_p (stmt, each.decl) ? DEAD : LIVE);
  for (gimple *exit : exits)
    reach (exit, DEAD);
  return changes;
}

bool
needs_flag_p (const change &what)
{
  return what.is_conditional && (what.to == LIVE || what.subject->pointer);
}

/* Whether a local's pointer or flag would have to keep its value along an
   abnormal edge.  After longjmp, a register may hold an older one.  */
bool
crosses_abnormal_edge_p (function *fun,
                         const std::vector<unsigned char> &state,
                         const std::vector<change> &changes)
{
  basic_block bb;
  FOR_EACH_BB_FN (bb, fun)
    if ((state[bb->index] & LIVE) && bb_has_abnormal_pred (bb)
        && !dispatches_longjmps_p (bb))
      return true;
  return std::any_of (changes.begin (), changes.end (), needs_flag_p);
}

/* Give EACH a mention at the end of BB.  */
void
begin_early (local &each, basic_block bb)
{
  if (bb == ENTRY_BLOCK_PTR_FOR_FN (cfun))
    bb = split_edge (single_succ_edge (bb));
  gimple *anchor = gimple_build_nop ();
  builder b (DECL_SOURCE_LOCATION (each.decl));
  b.add (anchor);
  b.insert_at_end (bb);
  /* Only the order within a block matters, and BB can hold only ends.  */
  each.mentions.push_back (anchor);
}

/* FLAG is nonzero while the local lives.  It is null if no test needs it.  */
void
apply (const change &what, tree flag)
{
  const local &each = *what.subject;
  builder b (what.stmt);
  if (what.to == LIVE)
    {
      build_begin (b, each, begins_unset_p (what.stmt, each));
      if (flag && !each.pointer)
        b.assign (flag, build_one_cst (TREE_TYPE (flag)));
    }
  else
    {
      if (each.pointer)
        b.call (RT_leave, { each.pointer });
      if (flag)
        b.assign (flag, build_zero_cst (TREE_TYPE (flag)));
    }
  if (what.to == LIVE && what.is_conditional)
    b.insert_before_if (what.stmt, EQ_EXPR, flag);
  else if (what.is_conditional && each.pointer && optimize)
    b.insert_before_if (what.stmt, NE_EXPR, flag);
  else
    b.insert_before (what.stmt);
}

void
apply_all (const std::vector<change> &changes)
{
  std::map<const local *, tree> flags;
  builder b (DECL_SOURCE_LOCATION (current_function_decl));
  for (const change &what : changes)
    {
      tree pointer = what.subject->pointer;
      if (!needs_flag_p (what) || flags.count (what.subject))
        continue;
      tree flag = pointer ? pointer : create_tmp_var (integer_type_node);
      flags[what.subject] = flag;
      b.assign (flag, build_zero_cst (TREE_TYPE (flag)));
    }
  for (const change &what : changes)
    apply (what, flags[what.subject]);
  b.insert_at_entry ();
}

}

std::vector<gimple *>
exit_statements (function *fun)
{
  std::vector<gimple *> exits;
  basic_block bb;
  FOR_EACH_BB_FN (bb, fun)
    {
      gimple *last = final_stmt (bb);
      if (last
          && (is_a<greturn *> (last)
              || (is_a<gresx *> (last) && EDGE_COUNT (bb->succs) == 0)))
        exits.push_back (last);
    }
  return exits;
}

bool
landing_p (const gimple *stmt)
{
  const glabel *label = dyn_cast<const glabel *> (stmt);
  return returns_twice_p (stmt)
         || gimple_call_builtin_p (stmt, BUILT_IN_SETJMP_RECEIVER)
         || (label && DECL_NONLOCAL (gimple_label_label (label))
             && (!stmt->next || !is_a<glabel *> (stmt->next)));
}

tree
owning_frame (builder &b)
{
  return b.words (PLUS_EXPR, b.frame (),
                  b.word (cfun->calls_setjmp || cfun->has_nonlocal_label));
}

void
place_scopes (function *fun, std::vector<local> &locals)
{
  bool is_small
      = locals.size () * (uint64_t)n_basic_blocks_for_fn (fun) <= max_work;
  bool is_abnormal = has_abnormal_edges_p (fun);
  std::set<tree> sheltered;
  if (is_abnormal)
    sheltered = variables_without_landings (fun);
  std::vector<gimple *> exits = exit_statements (fun);
  calculate_dominance_info (CDI_DOMINATORS);

  std::vector<local *> scoped;
  for (local &each : locals)
    if (!each.pointer && (!settings.uninit || !VAR_P (each.decl)))
      continue;
    else if (is_small && VAR_P (each.decl)
             && (!is_abnormal || sheltered.count (each.decl)))
      scoped.push_back (&each);
    else
      live_throughout (each, exits);

  for (local *each : scoped)
    if (basic_block bb = common_beginning (*each, !is_abnormal))
      begin_early (*each, bb);
  std::vector<change> changes;
  for (local *each : scoped)
    {
      std::vector<unsigned char> state = solve (fun, *each);
      std::vector<change> own = decide_changes (*each, state, exits);
      if (is_abnormal && crosses_abnormal_edge_p (fun, state, own))
        live_throughout (*each, exits);
      else
        changes.insert (changes.end (), own.begin (), own.end ());
    }
  apply_all (changes);
}

}
