/* What inlining shows of origins.  */

#include "true-origins.h"

#include "captures.h"
#include "direction.h"
#include "instrument/lower/assembly.h"
#include "instrument/lower/emit.h"

namespace memcheck
{

namespace
{

/* The pointer that ORIGIN is the address of a member of, or null.  */
tree
container_of (tree origin)
{
  if (TREE_CODE (origin) == SSA_NAME)
    {
      gimple *stmt = SSA_NAME_DEF_STMT (origin);
      if (!gimple_assign_single_p (stmt))
        return NULL_TREE;
      origin = gimple_assign_rhs1 (stmt);
    }
  if (TREE_CODE (origin) != ADDR_EXPR || DECL_P (TREE_OPERAND (origin, 0)))
    return NULL_TREE;
  tree base = get_base_address (TREE_OPERAND (origin, 0));
  if (VAR_P (base))
    return build_fold_addr_expr (base);
  return TREE_CODE (base) == MEM_REF && integer_zerop (TREE_OPERAND (base, 1))
                 && TREE_CODE (TREE_OPERAND (origin, 0)) == COMPONENT_REF
             ? TREE_OPERAND (base, 0)
             : NULL_TREE;
}

/* Whether VALUE is known where USER is.  */
bool
available_p (tree value, gimple *user)
{
  basic_block bb = defining_block (value);
  if (bb != gimple_bb (user))
    return dominated_by_p (CDI_DOMINATORS, gimple_bb (user), bb);
  gimple *definition = SSA_NAME_DEF_STMT (value);
  return is_a<gphi *> (definition)
         || gimple_uid (definition) < gimple_uid (user);
}

/* ESCAPED has the origin of each pointer that escapes.  */
tree
true_origin (tree origin, gimple *user, const std::map<tree, tree> &escaped)
{
  const int max_steps = 8;
  for (int i = 0; i < max_steps; i++)
    {
      auto found = escaped.find (origin);
      tree earlier
          = found == escaped.end () ? container_of (origin) : found->second;
      /* EARLIER must have its value whenever ORIGIN gets one.  */
      if (!earlier || abnormal_p (earlier) || !available_p (earlier, user)
          || !dominated_by_p (CDI_DOMINATORS, defining_block (origin),
                              defining_block (earlier)))
        break;
      origin = earlier;
    }
  return origin;
}

void
settle (gasm *stmt, tree origin)
{
  marker check = marker::of (stmt);
  unsigned flags = check.flags;
  if (!operand_equal_p (origin, marker_operand (stmt, 0)))
    {
      TREE_VALUE (gimple_asm_input_op (stmt, 0)) = unshare_expr (origin);
      update_stmt (stmt);
      check.flags &= ~MARK_FORWARD;
    }
  if (check.kind != MARK_ACCESS)
    return;
  tree base = marker_operand (stmt, 1);
  if (base != origin && check.offset >= 0 && not_below_p (base, origin))
    check.flags |= MARK_FORWARD;
  if (check.flags == flags)
    return;
  builder b (gimple_location (stmt));
  b.mark (check, { origin, base });
  replace_marker (stmt, b);
}

}

void
settle_origins (function *fun)
{
  std::vector<gasm *> users, escapes;
  std::map<tree, tree> escaped;
  renumber_gimple_stmt_uids (fun);
  for (gasm *stmt : markers_in_order (fun))
    {
      marker_kind kind = marker::of (stmt).kind;
      if (kind == MARK_ACCESS || kind == MARK_SPAN || kind == MARK_ESCAPE)
        users.push_back (stmt);
      if (kind != MARK_ESCAPE)
        continue;
      escapes.push_back (stmt);
      escaped.emplace (marker_operand (stmt, 1), marker_operand (stmt, 0));
    }

  for (gasm *stmt : users)
    settle (stmt, true_origin (marker_operand (stmt, 0), stmt, escaped));
  for (gasm *stmt : escapes)
    if (tree pointer = marker_operand (stmt, 1);
        integer_zerop (marker_operand (stmt, 2))
        && TREE_CODE (pointer) == SSA_NAME && never_looked_up_p (pointer))
      remove_marker (stmt);
}

}
