/* A second copy of a small loop, for when its checks can be made in advance.
 */

#include "versions.h"

#include "tree-scalar-evolution.h"
#include "tree-ssa-loop.h"
#include "tree-ssa-loop-manip.h"
#include "tree-ssa-loop-niter.h"
#include "tree-eh.h"
#include "cfgloopmanip.h"

#include "emit.h"
#include "epochs.h"
#include "hoist.h"

namespace memcheck
{

namespace
{

/* A larger loop gains less from it than its copy costs to compile.  */
const unsigned max_statements = 600;

/* So that the product of the two cannot overflow.  */
const uint64_t max_rounds = UINT32_MAX;
const int64_t max_step = 1 << 20;

/* Whether EXPR has a name whose life must not be made longer.  */
bool
abnormal_p (tree expr)
{
  auto find = [] (tree *node, int *, void *) {
    return TREE_CODE (*node) == SSA_NAME
                   && SSA_NAME_OCCURS_IN_ABNORMAL_PHI (*node)
               ? *node
               : NULL_TREE;
  };
  return walk_tree (&expr, find, nullptr, nullptr);
}

/* Whether NAME is the result of a LOAD, or is made of such results and of
   constants.  Those are nearly always 0, unlike the program's values that they
   are combined with.  */
bool
shadow_p (tree name, int depth = 0)
{
  const int max_depth = 6;
  if (TREE_CODE (name) != SSA_NAME || depth > max_depth)
    return false;
  gimple *stmt = SSA_NAME_DEF_STMT (name);
  if (gasm *check = as_marker (stmt))
    return marker::of (check).kind == MARK_LOAD;
  if (gphi *phi = dyn_cast<gphi *> (stmt))
    {
      for (unsigned i = 0; i < gimple_phi_num_args (phi) && i < max_depth; i++)
        if (shadow_p (gimple_phi_arg_def (phi, i), depth + 2))
          return true;
      return false;
    }
  if (!is_gimple_assign (stmt) || gimple_vuse (stmt)
      || gimple_assign_rhs_code (stmt) == BIT_NOT_EXPR)
    return false;
  return shadow_p (gimple_assign_rhs1 (stmt), depth + 1)
         || (gimple_num_ops (stmt) > 2
             && shadow_p (gimple_assign_rhs2 (stmt), depth + 1));
}

class loop_versioner
{
public:
  explicit loop_versioner (class loop *each)
      : m_loop (each), m_before (DECL_SOURCE_LOCATION (current_function_decl))
  {
  }

  /* Gives whether the loop was copied.  */
  bool run ();

private:
  bool find_markers ();
  bool invariant_p (tree value) const;
  tree rounds ();
  void plan_access (gasm *stmt, const marker &check);
  void plan_range (gasm *stmt, const marker &check);
  void plan_shadow (tree shadow, int depth);
  bool find_span (gasm *stmt, unsigned operand, tree *low, tree *high);
  void doubt (tree word);
  void assume_zero (tree shadow);

  class loop *m_loop;
  builder m_before;
  std::vector<gasm *> m_markers;
  /* What the fast copy does without, and the words that are 0 in it.  */
  std::vector<gasm *> m_dropped;
  std::vector<tree> m_zeros;
  std::set<tree> m_seen;
  /* Nonzero if the checked copy must run.  */
  tree m_doubts = builder::word (0);
  tree m_rounds = NULL_TREE;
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

bool
loop_versioner::invariant_p (tree value) const
{
  return TREE_CODE (value) != SSA_NAME || SSA_NAME_IS_DEFAULT_DEF (value)
         || (!SSA_NAME_OCCURS_IN_ABNORMAL_PHI (value)
             && !flow_bb_inside_loop_p (
                 m_loop, gimple_bb (SSA_NAME_DEF_STMT (value))));
}

void
loop_versioner::doubt (tree word)
{
  m_doubts = m_before.words (BIT_IOR_EXPR, m_doubts,
                             m_before.convert (uint64_type_node, word));
}

/* How often the latch can run at the most, or error_mark_node.  A loop that
   its data can end is mostly too short to pay for a test of its whole span. */
tree
loop_versioner::rounds ()
{
  if (m_rounds)
    return m_rounds;
  for (edge exit : get_loop_exit_edges (m_loop))
    {
      tree_niter_desc count;
      if (!number_of_iterations_exit (m_loop, exit, &count, false)
          || TYPE_PRECISION (TREE_TYPE (count.niter)) > POINTER_SIZE
          || abnormal_p (count.niter) || abnormal_p (count.may_be_zero))
        return m_rounds = error_mark_node;
      /* That the loop ends at once is left to the checked copy.  */
      doubt (m_before.value (
          rewrite_to_non_trapping_overflow (count.may_be_zero)));
      tree each = m_before.convert (
          uint64_type_node,
          m_before.value (rewrite_to_non_trapping_overflow (count.niter)));
      m_rounds = m_rounds ? m_before.words (MIN_EXPR, m_rounds, each) : each;
    }
  if (!m_rounds)
    return m_rounds = error_mark_node;
  doubt (m_before.words (BIT_AND_EXPR, m_rounds, builder::word (~max_rounds)));
  return m_rounds;
}

/* The least and the greatest that an OPERAND of STMT can be in the loop, as
   words.  It is analyzed where STMT is: seen from outside an inner loop, it
   would have only the value that it ends with.  */
bool
loop_versioner::find_span (gasm *stmt, unsigned operand, tree *low, tree *high)
{
  affine_iv iv;
  if (!simple_iv (m_loop, loop_containing_stmt (stmt),
                  marker_operand (stmt, operand), &iv, false)
      || abnormal_p (iv.base))
    return false;
  int64_t step = int_cst_value (iv.step);
  if (!IN_RANGE (step, -max_step, max_step)
      || (step && rounds () == error_mark_node))
    return false;
  tree first = m_before.convert (
      uint64_type_node,
      m_before.value (rewrite_to_non_trapping_overflow (iv.base)));
  tree last = step ? m_before.words (
                  PLUS_EXPR, first,
                  m_before.words (MULT_EXPR, rounds (), builder::word (step)))
                   : first;
  *low = step < 0 ? last : first;
  *high = step < 0 ? first : last;
  return true;
}

void
loop_versioner::plan_access (gasm *stmt, const marker &check)
{
  tree origin = marker_operand (stmt, 0), low, high;
  if (!invariant_p (origin) || !find_span (stmt, 1, &low, &high))
    return;
  marker question = check;
  question.kind = MARK_SPAN;
  doubt (m_before.mark (question, { origin, low, high }, uint64_type_node));
  m_dropped.push_back (stmt);
}

void
loop_versioner::plan_range (gasm *stmt, const marker &check)
{
  tree low, high;
  if (check.size > (uint64_t)check.offset || !find_span (stmt, 0, &low, &high))
    return;
  doubt (m_before.binary (GT_EXPR, boolean_type_node,
                          m_before.words (MAX_EXPR, low, high),
                          builder::word (check.offset - check.size)));
  m_dropped.push_back (stmt);
}

/* Let the fast copy assume that whatever SHADOW owes to the code before the
   loop is 0.  */
void
loop_versioner::plan_shadow (tree shadow, int depth)
{
  const int max_depth = 12;
  if (TREE_CODE (shadow) != SSA_NAME || depth > max_depth
      || !m_seen.insert (shadow).second)
    return;
  gimple *stmt = SSA_NAME_DEF_STMT (shadow);
  if (invariant_p (shadow))
    {
      if (shadow_p (shadow))
        {
          doubt (shadow);
          m_zeros.push_back (shadow);
        }
    }
  else if (is_a<gphi *> (stmt)
           || (is_gimple_assign (stmt) && !gimple_vuse (stmt)))
    {
      use_operand_p operand;
      ssa_op_iter iterator;
      FOR_EACH_PHI_OR_STMT_USE (operand, stmt, iterator, SSA_OP_USE)
      plan_shadow (USE_FROM_PTR (operand), depth + 1);
    }
}

void
loop_versioner::assume_zero (tree shadow)
{
  imm_use_iterator iterator;
  gimple *user;
  FOR_EACH_IMM_USE_STMT (user, iterator, shadow)
    if (gimple_bb (user) && flow_bb_inside_loop_p (m_loop, gimple_bb (user)))
      {
        use_operand_p operand;
        FOR_EACH_IMM_USE_ON_STMT (operand, iterator)
        SET_USE (operand, build_zero_cst (TREE_TYPE (shadow)));
        if (!is_a<gphi *> (user))
          update_stmt (user);
      }
}

bool
loop_versioner::run ()
{
  if (!find_markers ())
    return false;
  for (gasm *stmt : m_markers)
    {
      marker check = marker::of (stmt);
      if (check.kind == MARK_ACCESS)
        plan_access (stmt, check);
      else if (check.kind == MARK_RANGE)
        plan_range (stmt, check);
      else if (check.kind == MARK_USE || check.kind == MARK_STORE)
        plan_shadow (marker_operand (stmt, check.kind == MARK_USE ? 0 : 2), 0);
    }
  m_before.insert_at_end (loop_preheader_edge (m_loop)->src);
  if (m_dropped.empty () && m_zeros.empty ())
    return false;

  /* The original becomes the fast copy.  */
  profile_probability likely = profile_probability::very_likely ();
  initialize_original_copy_tables ();
  class loop *checked = loop_version (
      m_loop, build2 (EQ_EXPR, boolean_type_node, m_doubts, builder::word (0)),
      nullptr, likely, likely.invert (), likely, likely.invert (), true);
  free_original_copy_tables ();
  if (!checked)
    return false;
  checked->dont_vectorize = true;
  update_ssa (TODO_update_ssa);

  for (gasm *stmt : m_dropped)
    remove_marker (stmt);
  for (tree shadow : m_zeros)
    assume_zero (shadow);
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
  for (class loop *each : candidates)
    if (loop_versioner (each).run ())
      {
        changed = true;
        scev_reset ();
      }
  return changed ? TODO_cleanup_cfg : 0;
}

}
