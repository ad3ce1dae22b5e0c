/* The uses of a value that are errors if it is unset.  */

#include "uses.h"

#include "shadow-rules.h"

namespace memcheck
{

namespace
{

struct use
{
  tree value;
  mc_use kind;
  /* The check goes before this, and is reported at PLACE.  */
  gimple *stmt;
  location_t place;
};

/* How far a use is traced back.  */
const int max_depth = 12;

bool
scalar_p (tree value)
{
  tree type = TREE_TYPE (value);
  return TREE_CODE (value) == SSA_NAME
         && (INTEGRAL_TYPE_P (type) || POINTER_TYPE_P (type)
             || SCALAR_FLOAT_TYPE_P (type));
}

/* Whether the program never looks at the arguments of CALL.  */
bool
ignores_arguments_p (const gcall *call)
{
  if (gimple_call_builtin_p (call, BUILT_IN_NORMAL))
    switch (DECL_FUNCTION_CODE (gimple_call_fndecl (call)))
      {
      case BUILT_IN_EXPECT:
      case BUILT_IN_PREFETCH:
      case BUILT_IN_VA_START:
        return true;
      default:
        break;
      }
  return returns_twice_p (call);
}

/* An atomic store of a struct passes it as an integer, padding and all.  That
   is a copy, so only the address is used.  */
unsigned
used_argument_count (const gcall *call)
{
  if (gimple_call_builtin_p (call, BUILT_IN_NORMAL))
    for (const char *prefix : { "__atomic_store", "__atomic_exchange",
                                "__atomic_compare_exchange" })
      if (starts_with (symbol_name (gimple_call_fndecl (call)), prefix))
        return 1;
  return gimple_call_num_args (call);
}

class use_finder
{
public:
  use_finder (const shadow_table &shadows, std::vector<use> &uses)
      : m_shadows (shadows), m_uses (uses)
  {
  }

  void visit (gimple *stmt);

private:
  void add (tree value, mc_use kind, gimple *stmt);
  void add_address (tree ref, gimple *stmt);
  void add_result (tree value, gimple *exit, int depth);

  const shadow_table &m_shadows;
  std::vector<use> &m_uses;
};

void
use_finder::add (tree value, mc_use kind, gimple *stmt)
{
  if (value && m_shadows.may_be_unset_p (value)
      && (scalar_p (value)
          || (kind == MC_USE_BRANCH
              && TREE_CODE (TREE_TYPE (value)) == COMPLEX_TYPE)))
    m_uses.push_back ({ value, kind, stmt, builder (stmt).location () });
}

void
use_finder::add_address (tree ref, gimple *stmt)
{
  for (; handled_component_p (ref); ref = TREE_OPERAND (ref, 0))
    if (TREE_CODE (ref) == ARRAY_REF)
      add (TREE_OPERAND (ref, 1), MC_USE_ADDRESS, stmt);
  if (TREE_CODE (ref) == MEM_REF)
    add (TREE_OPERAND (ref, 0), MC_USE_ADDRESS, stmt);
}

/* Returns share one statement, which has the place of none of them.  So look
   at each assignment to the temporary that it returns.  */
void
use_finder::add_result (tree value, gimple *exit, int depth)
{
  if (!value || !m_shadows.may_be_unset_p (value))
    return;
  gimple *stmt = SSA_NAME_DEF_STMT (value);
  if (depth > max_depth || SSA_NAME_IS_DEFAULT_DEF (value)
      || (SSA_NAME_VAR (value) && !DECL_ARTIFICIAL (SSA_NAME_VAR (value))))
    {
      if (exit)
        add (value, MC_USE_RESULT, exit);
    }
  else if (gphi *phi = dyn_cast<gphi *> (stmt))
    for (unsigned i = 0; i < gimple_phi_num_args (phi); i++)
      add_result (gimple_phi_arg_def (phi, i), nullptr, depth + 1);
  else
    {
      builder b (stmt);
      gimple *anchor = gimple_build_nop ();
      b.add (anchor);
      b.insert_after (stmt);
      gimple_set_uid (anchor, gimple_uid (stmt));
      add (value, MC_USE_RESULT, anchor);
    }
}

void
use_finder::visit (gimple *stmt)
{
  for (const reference &access : references_of (stmt))
    add_address (access.ref, stmt);

  if (is_a<gcond *> (stmt))
    {
      add (gimple_cond_lhs (stmt), MC_USE_BRANCH, stmt);
      add (gimple_cond_rhs (stmt), MC_USE_BRANCH, stmt);
    }
  else if (gswitch *choice = dyn_cast<gswitch *> (stmt))
    add (gimple_switch_index (choice), MC_USE_BRANCH, stmt);
  else if (is_a<ggoto *> (stmt))
    add (gimple_goto_dest (stmt), MC_USE_BRANCH, stmt);
  else if (greturn *exit = dyn_cast<greturn *> (stmt))
    add_result (gimple_return_retval (exit), exit, 0);
  else if (gcall *call = dyn_cast<gcall *> (stmt))
    {
      if (ignores_arguments_p (call))
        return;
      add (gimple_call_fn (call), MC_USE_ADDRESS, stmt);
      for (unsigned i = 0; i < used_argument_count (call); i++)
        add (gimple_call_arg (call, i), MC_USE_ARGUMENT, stmt);
    }
}

/* Whether EACH is by a branch that looks at only some of the bits.  */
bool
partial_p (const use &each)
{
  return is_a<gcond *> (each.stmt)
         && !operation (each.stmt).loses_nothing_p ();
}

/* Give each statement a uid that it shares with the others in its stretch: a
   run of statements that, once begun, is finished.  */
void
number_stretches (const std::vector<gimple *> &stmts,
                  std::map<basic_block, std::pair<unsigned, unsigned>> &ends)
{
  unsigned stretch = 0;
  for (gimple *stmt : stmts)
    {
      auto [entry, is_new] = ends.try_emplace (gimple_bb (stmt));
      if (is_new)
        entry->second.first = ++stretch;
      gimple_set_uid (stmt, stretch);
      if ((is_gimple_call (stmt) && gimple_has_side_effects (stmt))
          || is_a<gasm *> (stmt))
        stretch++;
      entry->second.second = stretch;
    }
}

class use_checker
{
public:
  use_checker (shadow_table &shadows, const std::vector<gimple *> &stmts)
      : m_shadows (shadows)
  {
    number_stretches (stmts, m_stretches);
  }

  void fuse (const use &each, tree value, unsigned stretch, int depth);
  void collect (const use &each, tree value, int depth);

  std::vector<use> checks;

private:
  void fuse_bits (const use &each, tree value, tree whole, uint64_t mask,
                  unsigned stretch);

  shadow_table &m_shadows;
  /* The first and the last stretch of each block.  */
  std::map<basic_block, std::pair<unsigned, unsigned>> m_stretches;
  std::set<std::pair<tree, unsigned>> m_fused;
};

/* Hand the check of VALUE to the loads in STRETCH that it depends on.  */
void
use_checker::fuse (const use &each, tree value, unsigned stretch, int depth)
{
  if (!m_shadows.may_be_unset_p (value) || SSA_NAME_IS_DEFAULT_DEF (value)
      || depth > max_depth || !m_fused.emplace (value, stretch).second)
    return;
  gimple *stmt = SSA_NAME_DEF_STMT (value);
  if (gphi *phi = dyn_cast<gphi *> (stmt))
    {
      /* As in `for (; p; p = p->next)'.  */
      if (m_stretches[gimple_bb (phi)].first != stretch)
        return;
      for (unsigned i = 0; i < gimple_phi_num_args (phi); i++)
        {
          basic_block source = gimple_phi_arg_edge (phi, i)->src;
          if (single_succ_p (source) && m_stretches[source].second)
            fuse (each, gimple_phi_arg_def (phi, i),
                  m_stretches[source].second, depth + max_depth / 2);
        }
    }
  else if (operation op (stmt); op.loses_nothing_p ())
    for (unsigned i = 0; i < op.count; i++)
      fuse (each, op.operands[i], stretch, depth + 1);
  else if (op.code == BIT_AND_EXPR && tree_fits_uhwi_p (op.operands[1]))
    fuse_bits (each, value, op.operands[0], tree_to_uhwi (op.operands[1]),
               stretch);
  else if (gimple_uid (stmt) == stretch)
    m_shadows.check_at_load (value, each.kind, each.place);
}

/* VALUE is the bits MASK of WHOLE, as in `if (p->flags & READY)'.  */
void
use_checker::fuse_bits (const use &each, tree value, tree whole, uint64_t mask,
                        unsigned stretch)
{
  while (m_shadows.may_be_unset_p (whole) && !SSA_NAME_IS_DEFAULT_DEF (whole)
         && INTEGRAL_TYPE_P (TREE_TYPE (whole))
         && narrow_type_p (TREE_TYPE (whole))
         && !(mask & ~all_unset (TREE_TYPE (whole))))
    {
      gimple *stmt = SSA_NAME_DEF_STMT (whole);
      operation op (stmt);
      if (op.rule != RULE_COPY && !CONVERT_EXPR_CODE_P (op.code))
        {
          if (!is_a<gphi *> (stmt) && gimple_uid (stmt) == stretch)
            m_shadows.check_bits_at_load (value, whole, mask, each.kind,
                                          each.place);
          return;
        }
      whole = op.operands[0];
    }
}

/* Plan a check of each name behind VALUE that has had none.  */
void
use_checker::collect (const use &each, tree value, int depth)
{
  basic_block bb = gimple_bb (each.stmt);
  if (!m_shadows.may_be_unset_p (value) || m_shadows.checked_p (value, bb))
    return;
  gimple *stmt = SSA_NAME_DEF_STMT (value);
  operation op (stmt);
  if (op.loses_nothing_p () && depth < max_depth)
    for (unsigned i = 0; i < op.count; i++)
      collect (each, op.operands[i], depth + 1);
  else
    checks.push_back ({ value, each.kind, each.stmt, each.place });
  m_shadows.note_checked (value, bb);
}

/* The variable whose lack of a value can reach NAME, if one is near.  */
tree
unset_variable (tree name, int depth)
{
  if (TREE_CODE (name) != SSA_NAME || depth > max_depth / 3)
    return NULL_TREE;
  if (SSA_NAME_IS_DEFAULT_DEF (name))
    return VAR_P (SSA_NAME_VAR (name)) ? SSA_NAME_VAR (name) : NULL_TREE;
  gimple *stmt = SSA_NAME_DEF_STMT (name);
  if (is_gimple_call (stmt) || gimple_vuse (stmt))
    return NULL_TREE;
  use_operand_p operand;
  ssa_op_iter iterator;
  int breadth = 0;
  FOR_EACH_PHI_OR_STMT_USE (operand, stmt, iterator, SSA_OP_USE)
    {
      if (tree variable = unset_variable (USE_FROM_PTR (operand), depth + 1))
        return variable;
      if (++breadth > max_depth / 2)
        break;
    }
  return NULL_TREE;
}

void
emit_check (const use &each, shadow_table &shadows)
{
  builder b (each.place);
  tree shadow;
  if (partial_p (each))
    {
      operation test (each.stmt);
      tree operands[]
          = { shadows.exact (test.operands[0], gimple_bb (each.stmt)),
              shadows.exact (test.operands[1], gimple_bb (each.stmt)) };
      shadow = test.apply (b, operands);
    }
  else
    shadow = shadows.rough (each.value, nullptr);

  marker check (MARK_USE, each.kind);
  if (tree variable = unset_variable (each.value, 0))
    check.variable = variable_info (variable, MC_VARIABLE_LOCAL).text ();
  if (!integer_zerop (shadow))
    b.mark (check, { shadow });
  b.insert_before (each.stmt);
}

}

void
check_uses (shadow_table &shadows, const std::vector<gimple *> &stmts)
{
  calculate_dominance_info (CDI_DOMINATORS);
  use_checker checker (shadows, stmts);
  std::vector<use> uses;
  use_finder finder (shadows, uses);
  for (gimple *stmt : stmts)
    finder.visit (stmt);

  for (const use &each : uses)
    if (!partial_p (each))
      checker.fuse (each, each.value, gimple_uid (each.stmt), 0);
  shadows.propagate ();

  for (const use &each : uses)
    if (!partial_p (each))
      checker.collect (each, each.value, 0);
    else if (checker.checks.empty ()
             || checker.checks.back ().stmt != each.stmt)
      checker.checks.push_back (each);
  for (const use &each : checker.checks)
    emit_check (each, shadows);
}

}
