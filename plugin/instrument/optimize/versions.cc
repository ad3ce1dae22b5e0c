/* A second copy of a small loop, for when its checks can be made in advance.
 */

#include "versions.h"

#include "tree-scalar-evolution.h"
#include "tree-ssa-loop-manip.h"
#include "cfgloopmanip.h"

#include "epochs.h"
#include "hoist.h"
#include "instrument/lower/emit.h"
#include "loop-state.h"

namespace memcheck
{

namespace
{

/* A larger loop gains less from it than its copy costs to compile.  */
const unsigned max_statements = 600;

/* Calls before a loop have all of its function's memory renamed.  This bounds
   the blocks that are visited for that.  */
const int max_renamed_blocks = 50000;

class loop_versioner
{
public:
  explicit loop_versioner (class loop *each) : m_loop (each), m_guard (each) {}

  /* Gives whether the function has changed.  */
  bool run (int &renaming_budget);

private:
  /* The accesses of one origin that move together.  */
  struct stream
  {
    tree origin;
    progression bases;
    marker question;
  };

  bool find_markers ();
  void plan_access (gasm *stmt, marker check);
  bool plan_range (gasm *stmt, const marker &check);
  bool copy_loop (tree doubts);

  class loop *m_loop;
  loop_guard m_guard;
  std::vector<gasm *> m_markers;
  std::vector<stream> m_streams;
  /* The checks of bounds that the fast copy does without.  */
  std::vector<gasm *> m_dropped;
};

bool
loop_versioner::find_markers ()
{
  unsigned count = 0;
  basic_block *blocks = get_loop_body (m_loop);
  for (unsigned i = 0; i < m_loop->num_nodes && count <= max_statements; i++)
    for (gimple_stmt_iterator gsi = gsi_start_nondebug_bb (blocks[i]);
         !gsi_end_p (gsi); gsi_next_nondebug (&gsi))
      {
        count += ends_epoch_p (gsi_stmt (gsi)) ? max_statements + 1 : 1;
        if (gasm *stmt = as_marker (gsi_stmt (gsi)))
          m_markers.push_back (stmt);
      }
  bool can_copy
      = count <= max_statements && can_copy_bbs_p (blocks, m_loop->num_nodes);
  free (blocks);
  return can_copy;
}

void
loop_versioner::plan_access (gasm *stmt, marker check)
{
  const int64_t max_reach = 1 << 12;
  tree origin = marker_operand (stmt, 0);
  progression bases;
  if (!m_guard.invariant_p (origin)
      || !m_guard.find_progression (stmt, 1, &bases))
    return;
  m_dropped.push_back (stmt);
  check.kind = MARK_SPAN;
  check.offset += bases.offset;

  for (stream &each : m_streams)
    if (marker &known = each.question;
        operand_equal_p (each.origin, origin) && each.bases.parallel_p (bases)
        && abs_hwi (check.offset - known.offset) < max_reach)
      {
        int64_t end
            = MAX (known.offset + known.size, check.offset + check.size);
        known.offset = MIN (known.offset, check.offset);
        known.size = end - known.offset;
        known.flags |= check.flags & MC_SITE_WRITE;
        return;
      }
  m_streams.push_back ({ origin, bases, check });
}

bool
loop_versioner::plan_range (gasm *stmt, const marker &check)
{
  progression offsets;
  if (check.size > (uint64_t)check.offset
      || !m_guard.find_progression (stmt, 0, &offsets))
    return false;
  builder &b = m_guard.code;
  auto [low, high] = m_guard.span (offsets);
  tree greatest
      = b.words (MAX_EXPR, b.words (PLUS_EXPR, low, b.word (offsets.offset)),
                 b.words (PLUS_EXPR, high, b.word (offsets.offset)));
  m_guard.doubt (b.binary (GT_EXPR, boolean_type_node, greatest,
                           b.word (check.offset - check.size)));
  m_dropped.push_back (stmt);
  return true;
}

/* The original becomes the fast copy.  */
bool
loop_versioner::copy_loop (tree doubts)
{
  profile_probability likely = profile_probability::very_likely ();
  initialize_original_copy_tables ();
  class loop *checked = loop_version (
      m_loop, build2 (EQ_EXPR, boolean_type_node, doubts, builder::word (0)),
      nullptr, likely, likely.invert (), likely, likely.invert (), true);
  free_original_copy_tables ();
  if (!checked)
    return false;
  checked->dont_vectorize = true;
  update_ssa (TODO_update_ssa);
  return true;
}

bool
loop_versioner::run (int &renaming_budget)
{
  if (!find_markers ())
    return false;
  bool has_all_ranges = true;
  for (gasm *stmt : m_markers)
    if (marker check = marker::of (stmt); check.kind == MARK_ACCESS)
      plan_access (stmt, check);
    else if (check.kind == MARK_RANGE)
      has_all_ranges &= plan_range (stmt, check);
  for (const stream &each : m_streams)
    {
      auto [low, high] = m_guard.span (each.bases);
      m_guard.doubt (m_guard.code.mark (
          each.question, { each.origin, low, high }, uint64_type_node));
    }

  loop_state state (m_guard, m_markers);
  bool gains = state.plan (renaming_budget > 0, has_all_ranges)
               || !m_dropped.empty ();
  m_guard.code.insert_at_end (loop_preheader_edge (m_loop)->src);
  if (!gains)
    return false;
  tree doubts = state.test_arrays ();
  if (state.has_calls ())
    {
      renaming_budget -= n_basic_blocks_for_fn (cfun);
      update_ssa (TODO_update_ssa);
      rewrite_into_loop_closed_ssa (nullptr, TODO_update_ssa);
    }
  if (!copy_loop (doubts))
    return true;

  state.apply ();
  for (gasm *stmt : m_dropped)
    remove_marker (stmt);
  if (state.has_calls ())
    rewrite_into_loop_closed_ssa (nullptr, TODO_update_ssa);
  return true;
}

}

unsigned
version_loops (function *fun)
{
  hoist_markers (fun);
  rewrite_into_loop_closed_ssa (nullptr, TODO_update_ssa);
  std::vector<class loop *> candidates;
  for (class loop *each : *get_loops (fun))
    if (each && loop_outer (each) && (!each->inner || !each->inner->inner)
        && optimize_loop_for_speed_p (each))
      candidates.push_back (each);
  /* Inner loops first.  One that has grown too large stops its outer one.  */
  std::stable_partition (candidates.begin (), candidates.end (),
                         [] (const class loop *each) { return !each->inner; });

  bool changed = false;
  int renaming_budget = max_renamed_blocks;
  for (class loop *each : candidates)
    if (loop_versioner (each).run (renaming_budget))
      {
        changed = true;
        scev_reset ();
      }
  return changed ? TODO_cleanup_cfg : 0;
}

}
