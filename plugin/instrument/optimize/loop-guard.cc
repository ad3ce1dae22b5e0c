/* The test before a loop that has two copies.  */

#include "loop-guard.h"

#include "tree-scalar-evolution.h"
#include "tree-ssa-loop.h"
#include "tree-ssa-loop-niter.h"
#include "tree-eh.h"

#include "hoist.h"

namespace memcheck
{

namespace
{

/* So that the product of the two cannot overflow.  */
const uint64_t max_rounds = UINT32_MAX;
const int64_t max_step = 1 << 20;

/* Whether EXPR has a name whose life must not be made longer.  */
bool
has_abnormal_p (tree expr)
{
  auto find = [] (tree *node, int *, void *) {
    return abnormal_p (*node) ? *node : NULL_TREE;
  };
  return walk_tree (&expr, find, nullptr, nullptr);
}

tree
evaluate (builder &b, tree expr)
{
  return b.convert (uint64_type_node,
                    b.value (rewrite_to_non_trapping_overflow (expr)));
}

/* Move a constant that BASE ends with to OFFSET.  Nothing narrower than a word
   is taken apart, since a faulty program may overflow it.  */
void
split_constant (tree &base, int64_t &offset)
{
  STRIP_NOPS (base);
  if ((TREE_CODE (base) == POINTER_PLUS_EXPR || TREE_CODE (base) == PLUS_EXPR)
      && TYPE_PRECISION (TREE_TYPE (base)) == POINTER_SIZE
      && TREE_CODE (TREE_OPERAND (base, 1)) == INTEGER_CST
      && IN_RANGE (int_cst_value (TREE_OPERAND (base, 1)), -max_step,
                   max_step))
    {
      offset = int_cst_value (TREE_OPERAND (base, 1));
      base = TREE_OPERAND (base, 0);
    }
}

}

bool
loop_guard::invariant_p (tree value) const
{
  return invariant_in_p (value, guarded);
}

void
loop_guard::doubt (tree word)
{
  doubts = code.words (BIT_IOR_EXPR, doubts,
                       code.convert (uint64_type_node, word));
}

/* A loop that its data can end is mostly too short to pay for a test of its
   whole span.  */
tree
loop_guard::count_rounds ()
{
  std::vector<tree_niter_desc> counts;
  for (edge exit : get_loop_exit_edges (guarded))
    {
      tree_niter_desc &count = counts.emplace_back ();
      if (!number_of_iterations_exit (guarded, exit, &count, false)
          || TYPE_PRECISION (TREE_TYPE (count.niter)) > POINTER_SIZE
          || has_abnormal_p (count.niter)
          || has_abnormal_p (count.may_be_zero))
        return NULL_TREE;
    }

  tree least = NULL_TREE;
  for (const tree_niter_desc &count : counts)
    {
      /* That the loop ends at once is left to the checked copy.  */
      doubt (evaluate (code, count.may_be_zero));
      tree each = evaluate (code, count.niter);
      least = least ? code.words (MIN_EXPR, least, each) : each;
    }
  if (least)
    doubt (code.words (BIT_AND_EXPR, least, builder::word (~max_rounds)));
  return least;
}

tree
loop_guard::rounds ()
{
  if (!m_has_counted)
    m_rounds = count_rounds ();
  m_has_counted = true;
  return m_rounds;
}

/* The operand is analyzed where STMT is: seen from outside an inner loop, it
   would have only the value that it ends with.  */
bool
loop_guard::find_progression (gasm *stmt, unsigned operand, progression *found)
{
  affine_iv iv;
  if (!simple_iv (guarded, loop_containing_stmt (stmt),
                  marker_operand (stmt, operand), &iv, false)
      || has_abnormal_p (iv.base))
    return false;
  *found = { iv.base, 0, int_cst_value (iv.step) };
  split_constant (found->base, found->offset);
  return IN_RANGE (found->step, -max_step, max_step)
         && (!found->step || rounds ());
}

std::pair<tree, tree>
loop_guard::span (const progression &values)
{
  tree first = evaluate (code, values.base);
  if (!values.step)
    return { first, first };
  tree last = code.words (
      PLUS_EXPR, first,
      code.words (MULT_EXPR, rounds (), builder::word (values.step)));
  return values.step < 0 ? std::pair (last, first) : std::pair (first, last);
}

}
