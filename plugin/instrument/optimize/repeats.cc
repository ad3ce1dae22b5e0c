/* Markers that cannot fire, or that ask what a dominating one has answered. */

#include "repeats.h"

#include "instrument/lower/assembly.h"
#include "instrument/lower/emit.h"
#include "true-origins.h"

namespace memcheck
{

namespace
{

/* The answers that markers have given about SSA names.  */
class answer_table
{
public:
  /* The answer to QUESTION about NAME that holds in BB, or null.  */
  tree
  find (tree name, int64_t question, basic_block bb)
  {
    for (auto [answer, given_in] : m_answers[{ name, question }])
      if (dominated_by_p (CDI_DOMINATORS, bb, given_in))
        return answer;
    return NULL_TREE;
  }

  void
  add (tree name, int64_t question, basic_block bb, tree answer)
  {
    const size_t max_answers = 8;
    auto &answers = m_answers[{ name, question }];
    if (answers.size () == max_answers)
      answers.erase (answers.begin () + max_answers / 2);
    answers.insert (answers.begin (), { answer, bb });
  }

private:
  std::map<std::pair<tree, int64_t>, std::vector<std::pair<tree, basic_block>>>
      m_answers;
};

/* The questions other than a RANGE's, which is its largest offset.  */
enum question : int64_t
{
  IS_ZERO = INT64_MIN,
  SHADOW,
  /* A word that is 0 if the shadow is.  */
  GUARD
};

/* Let the load of STMT be tested only if GUARD is not 0.  */
void
add_guard (gasm *stmt, tree guard)
{
  gasm *guarded = marker::of (stmt).build (
      marker_result (stmt),
      { marker_operand (stmt, 0), marker_operand (stmt, 1), guard });
  builder b (gimple_location (stmt));
  b.add (guarded);
  replace_marker (stmt, b);
}

void
visit_load (gasm *stmt, const marker &check, answer_table &answers)
{
  basic_block bb = gimple_bb (stmt);
  tree value = marker_operand (stmt, 1), result = marker_result (stmt);
  tree shadow = answers.find (value, SHADOW, bb);
  if (shadow && (result || integer_zerop (shadow)))
    {
      builder b (gimple_location (stmt));
      if (result)
        b.assign (result, shadow);
      return replace_marker (stmt, b);
    }

  /* A byte or a pointer takes one instruction to test as it is.  */
  tree guard = shadow ? shadow : answers.find (value, GUARD, bb);
  if (guard && check.size > 1 && gimple_asm_ninputs (stmt) == 2
      && !(check.flags & (MARK_POINTER | MC_SITE_HELD)))
    add_guard (stmt, guard);
  if (!(check.flags & MC_SITE_MASKED))
    answers.add (value, SHADOW, bb, result ? result : builder::word (0));
}

/* Let the operands of STMT skip copies, such as removed markers leave.  */
void
forward_copies (gasm *stmt)
{
  use_operand_p use;
  ssa_op_iter iterator;
  FOR_EACH_SSA_USE_OPERAND (use, stmt, iterator, SSA_OP_USE)
    {
      gimple *copy = SSA_NAME_DEF_STMT (USE_FROM_PTR (use));
      tree source = gimple_assign_single_p (copy) ? gimple_assign_rhs1 (copy)
                                                  : NULL_TREE;
      if (source
          && (TREE_CODE (source) == SSA_NAME
                  ? !SSA_NAME_OCCURS_IN_ABNORMAL_PHI (source)
                  : TREE_CODE (source) == INTEGER_CST))
        SET_USE (use, source);
    }
  update_stmt (stmt);
}

/* A value that is set is stored as it is, so the optimizer may follow it.  */
gasm *
drop_result (gasm *stmt, const marker &check)
{
  tree value = marker_operand (stmt, 0);
  builder b (gimple_location (stmt));
  gasm *plain = check.build (
      NULL_TREE, { value, marker_operand (stmt, 1), builder::word (0) });
  b.add (plain);
  b.assign (marker_result (stmt), value);
  replace_marker (stmt, b);
  return plain;
}

void
visit (gasm *stmt, answer_table &answers)
{
  marker check = marker::of (stmt);
  forward_copies (stmt);
  if (needless_p (stmt, check))
    return remove_marker (stmt);
  if (check.kind == MARK_STORE && marker_result (stmt)
      && integer_zerop (marker_operand (stmt, 2)))
    stmt = drop_result (stmt, check);

  bool is_load = check.kind == MARK_LOAD || check.kind == MARK_LOAD_USE;
  if (!gimple_asm_ninputs (stmt))
    return;
  /* Equal constants come from different faults.  */
  tree subject = marker_operand (stmt, is_load);
  if (TREE_CODE (subject) != SSA_NAME)
    return;

  basic_block bb = gimple_bb (stmt);
  if (is_load)
    visit_load (stmt, check, answers);
  else if (check.kind == MARK_STORE
           && integer_zerop (marker_operand (stmt, 2)))
    answers.add (subject, SHADOW, bb, builder::word (0));
  else if (check.kind == MARK_STORE && !abnormal_p (marker_operand (stmt, 2)))
    answers.add (marker_result (stmt) ? marker_result (stmt) : subject, GUARD,
                 bb, marker_operand (stmt, 2));
  else if (check.kind == MARK_USE || check.kind == MARK_RANGE)
    {
      int64_t question
          = check.kind == MARK_USE ? IS_ZERO : check.offset - check.size;
      if (answers.find (subject, question, bb))
        remove_marker (stmt);
      else
        answers.add (subject, question, bb, boolean_true_node);
    }
}

}

unsigned
simplify_markers (function *fun)
{
  calculate_dominance_info (CDI_DOMINATORS);
  settle_origins (fun);
  answer_table answers;
  for (gasm *stmt : markers_in_order (fun))
    visit (stmt, answers);
  return 0;
}

}
