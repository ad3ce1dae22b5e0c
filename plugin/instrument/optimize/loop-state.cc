/* Keeping the state of arrays outside the fast copy of a loop.  */

#include "loop-state.h"

#include "tree-ssa-loop-manip.h"

#include "instrument/lower/emit.h"

namespace memcheck
{

namespace
{

/* Each array costs a call, which a shorter loop does not repay.  */
const uint64_t min_rounds = 15;
const size_t max_arrays = 6;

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

bool
loads_p (const marker &check)
{
  return (check.kind == MARK_LOAD || check.kind == MARK_LOAD_USE
          || check.kind == MARK_COPY)
         && !(check.flags & MC_SITE_HELD);
}

bool
stores_p (const marker &check)
{
  return (check.kind == MARK_STORE || check.kind == MARK_COPY)
         && !(check.flags & MC_SITE_HELD);
}

/* Whether the loop has a call of the runtime, which may read or change any
   state.  */
bool
calls_p (class loop *each)
{
  bool found = false;
  basic_block *blocks = get_loop_body (each);
  for (unsigned i = 0; i < each->num_nodes; i++)
    for (gimple_stmt_iterator gsi = gsi_start_bb (blocks[i]); !gsi_end_p (gsi);
         gsi_next (&gsi))
      found |= is_gimple_call (gsi_stmt (gsi)) && gimple_vuse (gsi_stmt (gsi));
  free (blocks);
  return found;
}

/* Whether STMT runs in each round of a loop that has one way out, the last
   round too.  */
bool
in_each_round_p (class loop *each, const gimple *stmt)
{
  edge exit = single_exit (each);
  return exit && dominated_by_p (CDI_DOMINATORS, exit->src, gimple_bb (stmt));
}

void
assume_zero (class loop *within, tree shadow)
{
  imm_use_iterator iterator;
  gimple *user;
  FOR_EACH_IMM_USE_STMT (user, iterator, shadow)
    if (gimple_bb (user) && flow_bb_inside_loop_p (within, gimple_bb (user)))
      {
        use_operand_p operand;
        FOR_EACH_IMM_USE_ON_STMT (operand, iterator)
          SET_USE (operand, build_zero_cst (TREE_TYPE (shadow)));
        if (!is_a<gphi *> (user))
          update_stmt (user);
      }
}

}

/* Let the fast copy assume that whatever SHADOW owes to the code before the
   loop is 0.  */
void
loop_state::plan_shadow (tree shadow, int depth)
{
  const int max_depth = 12;
  if (TREE_CODE (shadow) != SSA_NAME || depth > max_depth
      || !m_seen.insert (shadow).second)
    return;
  gimple *stmt = SSA_NAME_DEF_STMT (shadow);
  if (m_guard.invariant_p (shadow))
    {
      if (shadow_p (shadow))
        {
          m_guard.doubt (shadow);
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

/* Whether SHADOW is 0 in the fast copy.  A name is TRUSTED while its own
   operands are looked at, which is induction over the rounds, and after it has
   been proved.  */
bool
loop_state::zero_p (tree shadow, std::set<tree> &trusted) const
{
  const size_t max_names = 200;
  if (TREE_CODE (shadow) != SSA_NAME || m_guard.invariant_p (shadow))
    return integer_zerop (shadow)
           || std::count (m_zeros.begin (), m_zeros.end (), shadow);
  if (trusted.count (shadow) || trusted.size () > max_names)
    return trusted.count (shadow);
  gimple *stmt = SSA_NAME_DEF_STMT (shadow);
  if (as_marker (stmt))
    return m_loads.count (stmt);

  trusted.insert (shadow);
  if (gphi *phi = dyn_cast<gphi *> (stmt))
    {
      for (unsigned i = 0; i < gimple_phi_num_args (phi); i++)
        if (!zero_p (gimple_phi_arg_def (phi, i), trusted))
          return false;
      return true;
    }
  if (!is_gimple_assign (stmt) || gimple_vuse (stmt))
    return false;
  tree left = gimple_assign_rhs1 (stmt);
  switch (gimple_assign_rhs_code (stmt))
    {
    case BIT_AND_EXPR:
    case MULT_EXPR:
      /* One failure ends the proof, so the likelier operand is the only one
         that is tried.  */
      return zero_p (shadow_p (left) ? left : gimple_assign_rhs2 (stmt),
                     trusted);
    case BIT_IOR_EXPR:
    case BIT_XOR_EXPR:
    case PLUS_EXPR:
    case NE_EXPR:
      return zero_p (left, trusted)
             && zero_p (gimple_assign_rhs2 (stmt), trusted);
    CASE_CONVERT:
    case SSA_NAME:
    case NEGATE_EXPR:
    case LSHIFT_EXPR:
    case RSHIFT_EXPR:
    case LROTATE_EXPR:
    case RROTATE_EXPR:
      return zero_p (left, trusted);
    default:
      return false;
    }
}

/* Let one of ARRAYS take in the address that is an OPERAND of STMT.  */
bool
loop_state::add_array (std::vector<array> &arrays, gasm *stmt,
                       unsigned operand, bool is_direct)
{
  progression values;
  if ((is_direct && !m_has_all_ranges)
      || !m_guard.find_progression (stmt, operand, &values) || !values.step)
    return false;
  int64_t start = values.offset, end = start + marker::of (stmt).size;
  for (array &each : arrays)
    if (each.values.parallel_p (values) && start <= each.end
        && end >= each.start)
      {
        each.start = MIN (each.start, start);
        each.end = MAX (each.end, end);
        return true;
      }
  if (m_loaded.size () + m_stored.size () == max_arrays)
    return false;
  arrays.push_back ({ values, start, end, is_direct });
  return true;
}

/* Gives whether each load needs no test.  */
bool
loop_state::plan_loads ()
{
  bool has_all = true;
  for (gasm *stmt : m_markers)
    if (marker check = marker::of (stmt); loads_p (check))
      {
        bool is_copy = check.kind == MARK_COPY;
        /* A pointer's test costs less than a look at its bytes.  A load that
           some rounds skip may be of a page that is protected.  */
        if (!(check.flags & MARK_POINTER)
            && in_each_round_p (m_guard.guarded, stmt)
            && add_array (
                m_loaded, stmt, is_copy ? 2 : 0,
                check.flags
                    & (is_copy ? MC_SITE_DIRECT_SOURCE : MC_SITE_DIRECT)))
          m_loads.insert (stmt);
        else
          has_all = false;
      }
  return has_all;
}

/* Gives whether each store can wait for the end of the loop.  */
bool
loop_state::plan_stores ()
{
  for (gasm *stmt : m_markers)
    if (marker check = marker::of (stmt); stores_p (check))
      {
        if (!in_each_round_p (m_guard.guarded, stmt)
            || !add_array (m_stored, stmt, 1, check.flags & MC_SITE_DIRECT))
          return false;
        m_stores.insert (stmt);
      }
  return true;
}

void
loop_state::plan_arrays ()
{
  /* Bytes between the elements may be unset, and must stay so.  */
  auto dense_p = [] (const std::vector<array> &arrays) {
    return std::all_of (
        arrays.begin (), arrays.end (), [] (const array &each) {
          return each.end - each.start >= abs_hwi (each.values.step);
        });
  };
  auto stores_set_p = [&] (gasm *stmt) {
    marker check = marker::of (stmt);
    std::set<tree> trusted;
    return !stores_p (check)
           || (check.kind == MARK_COPY
                   ? m_loads.count (stmt)
                   : zero_p (marker_operand (stmt, 2), trusted));
  };

  bool has_all_loads = plan_loads ();
  if (!dense_p (m_loaded)
      || !std::all_of (m_markers.begin (), m_markers.end (), stores_set_p))
    {
      m_loaded.clear ();
      m_loads.clear ();
      return;
    }
  if (!has_all_loads || !plan_stores () || !dense_p (m_stored))
    {
      m_stored.clear ();
      m_stores.clear ();
    }

  builder &b = m_guard.code;
  for (std::vector<array> *arrays : { &m_loaded, &m_stored })
    for (array &each : *arrays)
      {
        auto [low, high] = m_guard.span (each.values);
        each.address = b.words (PLUS_EXPR, low, b.word (each.start));
        each.size = b.words (PLUS_EXPR, b.words (MINUS_EXPR, high, low),
                             b.word (each.end - each.start));
      }
  if (has_calls ())
    m_guard.doubt (b.binary (LT_EXPR, boolean_type_node, m_guard.rounds (),
                             b.word (min_rounds)));
}

bool
loop_state::plan (bool may_call, bool has_all_ranges)
{
  m_has_all_ranges = has_all_ranges;
  for (gasm *stmt : m_markers)
    if (marker_kind kind = marker::of (stmt).kind;
        kind == MARK_USE || kind == MARK_STORE)
      plan_shadow (marker_operand (stmt, kind == MARK_USE ? 0 : 2), 0);

  class loop *guarded = m_guard.guarded;
  if (may_call && !guarded->inner && !calls_p (guarded)
      && (uint64_t)get_likely_max_loop_iterations_int (guarded) >= min_rounds)
    plan_arrays ();
  for (gasm *stmt : m_markers)
    if (std::set<tree> trusted; marker::of (stmt).kind == MARK_USE
                                && zero_p (marker_operand (stmt, 0), trusted))
      m_uses.insert (stmt);
  return has_calls () || !m_zeros.empty ();
}

tree
loop_state::test_arrays ()
{
  if (m_loaded.empty ())
    return m_guard.doubts;
  builder &b = m_guard.code;
  tree doubts = create_tmp_var (uint64_type_node);
  tree result = make_ssa_name (uint64_type_node);
  b.assign (doubts, m_guard.doubts);
  b.assign (result, doubts);
  b.insert_at_end (loop_preheader_edge (m_guard.guarded)->src);

  /* The arrays can be read only if their bounds are not in doubt.  */
  tree unset = builder::word (0);
  for (const array &each : m_loaded)
    unset = b.words (BIT_IOR_EXPR, unset,
                     b.call (RT_may_be_unset, { each.address, each.size,
                                                b.integer (each.is_direct) }));
  b.assign (doubts, unset);
  b.insert_before_if (SSA_NAME_DEF_STMT (result), EQ_EXPR, m_guard.doubts);
  return result;
}

void
loop_state::apply ()
{
  builder b (m_guard.code.location ());
  for (gasm *stmt : m_markers)
    if (m_loads.count (stmt) || m_stores.count (stmt) || m_uses.count (stmt))
      {
        marker check = marker::of (stmt);
        if (check.kind == MARK_COPY && !m_stores.count (stmt))
          {
            builder store (gimple_location (stmt));
            store.mark (
                marker (MARK_STORE, check.flags & MC_SITE_DIRECT, check.size),
                { marker_operand (stmt, 0), marker_operand (stmt, 1),
                  b.word (0) });
            store.insert_before (stmt);
          }
        remove_marker (stmt);
      }
  for (tree shadow : m_zeros)
    assume_zero (m_guard.guarded, shadow);

  for (const array &each : m_stored)
    b.call (RT_mark_set,
            { each.address, each.size, b.integer (each.is_direct) });
  if (!m_stored.empty ())
    b.insert_at_end (split_loop_exit_edge (single_exit (m_guard.guarded)));
}

}
