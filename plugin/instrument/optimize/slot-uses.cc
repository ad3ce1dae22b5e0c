/* What a function does with the slot of a local.  */

#include "slot-uses.h"

#include "captures.h"

namespace memcheck
{

namespace
{

const int64_t nowhere = -1;

/* Whether STMT defines a pointer as another plus a constant DISTANCE.  */
bool
steps_p (gimple *stmt, int64_t *distance)
{
  if (!is_gimple_assign (stmt) || gimple_vuse (stmt)
      || !POINTER_TYPE_P (TREE_TYPE (gimple_assign_lhs (stmt))))
    return false;
  tree operand = gimple_assign_rhs1 (stmt);
  *distance = 0;
  if (gimple_assign_rhs_code (stmt) == POINTER_PLUS_EXPR)
    {
      if (TREE_CODE (gimple_assign_rhs2 (stmt)) != INTEGER_CST)
        return false;
      *distance = int_cst_value (gimple_assign_rhs2 (stmt));
      return true;
    }
  if (TREE_CODE (operand) != ADDR_EXPR)
    return gimple_assign_ssa_name_copy_p (stmt) || gimple_assign_cast_p (stmt);
  poly_int64 offset;
  tree base
      = get_addr_base_and_unit_offset (TREE_OPERAND (operand, 0), &offset);
  if (!base || TREE_CODE (base) != MEM_REF)
    return false;
  *distance = offset.to_constant () + int_cst_value (TREE_OPERAND (base, 1));
  return true;
}

}

slot_uses::slot_uses (gcall *entry, uint64_t size, size_t &budget)
    : entry (entry), size (size), m_budget (budget)
{
  find_names ();
  for (gimple *stmt : m_users)
    if (!visit (stmt))
      {
        is_confined = false;
        has_hidden_end |= is_a<gphi *> (stmt);
      }
}

void
slot_uses::find_names ()
{
  std::set<gimple *> seen;
  std::vector<tree> work = { gimple_call_lhs (entry) };
  m_offsets[work[0]] = 0;
  while (!work.empty ())
    {
      tree name = work.back ();
      work.pop_back ();
      imm_use_iterator iterator;
      use_operand_p use;
      FOR_EACH_IMM_USE_FAST (use, iterator, name)
        {
          gimple *stmt = USE_STMT (use);
          int64_t offset = m_offsets[name], distance;
          if (is_gimple_debug (stmt) || !seen.insert (stmt).second)
            continue;
          if (steps_p (stmt, &distance)
              && IN_RANGE (distance, -offset, (int64_t)size - offset))
            {
              work.push_back (gimple_assign_lhs (stmt));
              m_offsets[work.back ()] = offset + distance;
            }
          else
            m_users.push_back (stmt);
        }
    }
}

int64_t
slot_uses::offset_of (tree pointer) const
{
  auto found = m_offsets.find (pointer);
  return found == m_offsets.end () ? nowhere : found->second;
}

bool
slot_uses::within_p (tree pointer, int64_t offset, uint64_t count) const
{
  int64_t start = offset_of (pointer);
  return start != nowhere && count <= size
         && IN_RANGE (offset, -start, (int64_t)(size - count) - start);
}

int64_t
slot_uses::offset_of_memory (tree ref) const
{
  poly_int64 inner;
  tree base = get_addr_base_and_unit_offset (ref, &inner);
  if (!base || TREE_CODE (base) != MEM_REF || TREE_THIS_VOLATILE (ref)
      || contains_bitfld_component_ref_p (ref)
      || TREE_CODE (ref) == BIT_FIELD_REF
      || reverse_storage_order_for_component_p (ref))
    return nowhere;
  int64_t offset
      = inner.to_constant () + int_cst_value (TREE_OPERAND (base, 1));
  return within_p (TREE_OPERAND (base, 0), offset,
                   int_size_in_bytes (TREE_TYPE (ref)))
             ? offset_of (TREE_OPERAND (base, 0)) + offset
             : nowhere;
}

bool
slot_uses::visit_marker (gasm *stmt)
{
  marker check = marker::of (stmt);
  auto names_p = [&] (unsigned i) {
    return offset_of (marker_operand (stmt, i)) != nowhere;
  };
  auto fits_p = [&] (unsigned i, uint64_t count) {
    return !names_p (i) || within_p (marker_operand (stmt, i), 0, count);
  };

  bool is_plain = false;
  switch (check.kind)
    {
    case MARK_ACCESS:
      if (!names_p (0)
          || !within_p (marker_operand (stmt, 1), check.offset, check.size))
        return false;
      proved.push_back (stmt);
      return true;
    case MARK_ESCAPE:
      if (names_p (0) && names_p (1))
        {
          proved.push_back (stmt);
          return true;
        }
      is_plain = !names_p (0) && !names_p (1) && fits_p (2, sizeof (void *));
      break;
    case MARK_LOAD:
    case MARK_LOAD_USE:
      is_plain = !names_p (1) && fits_p (0, check.size);
      break;
    case MARK_STORE:
    case MARK_COPY:
      is_plain
          = !names_p (0) && fits_p (1, check.size) && fits_p (2, check.size);
      break;
    default:
      break;
    }
  markers.push_back (stmt);
  return is_plain;
}

bool
slot_uses::visit_call (gcall *call)
{
  if (runtime_call_p (call, RT_leave))
    {
      ends.push_back (call);
      return true;
    }
  tree result = gimple_call_lhs (call), callee = gimple_call_fndecl (call);
  if (stmt_ends_bb_p (call) || (result && TREE_CODE (result) != SSA_NAME)
      || gimple_call_chain (call) || !callee || runtime_function_p (callee))
    return false;
  for (unsigned i = 0; i < gimple_call_num_args (call); i++)
    {
      tree argument = gimple_call_arg (call, i);
      if (!is_gimple_val (argument)
          || (offset_of (argument) != nowhere && !borrows_p (call, i)))
        return false;
    }
  loans.push_back (call);
  return true;
}

/* Gives whether the local can be confined, for all that STMT does.  */
bool
slot_uses::visit (gimple *stmt)
{
  if (gasm *check = as_marker (stmt))
    return visit_marker (check);
  if (gcall *call = dyn_cast<gcall *> (stmt))
    return visit_call (call);
  if (!gimple_assign_single_p (stmt) || stmt_ends_bb_p (stmt))
    return false;

  for (tree operand : { gimple_assign_lhs (stmt), gimple_assign_rhs1 (stmt) })
    {
      tree base = get_base_address (operand);
      if (offset_of (operand) != nowhere || TREE_CODE (operand) == ADDR_EXPR
              ? !is_gimple_min_invariant (operand)
              : base && TREE_CODE (base) == MEM_REF
                    && offset_of (TREE_OPERAND (base, 0)) != nowhere
                    && offset_of_memory (operand) == nowhere)
        return false;
    }
  accesses.push_back (stmt);
  return gimple_vuse (stmt);
}

/* Whether a path from one of SOURCES gets to one of TARGETS before one of
   BARRIERS.  One that leaves the blocks that the entry dominates comes back
   through the entry, if at all.  */
bool
slot_uses::search (const std::vector<gimple *> &sources,
                   const std::vector<gimple *> &targets,
                   const std::vector<gimple *> &barriers) const
{
  /* Whether each is a target.  */
  std::map<gimple *, bool> stops;
  std::set<basic_block> stopping, seen = { gimple_bb (entry) };
  for (const auto *list : { &targets, &barriers })
    for (gimple *stmt : *list)
      {
        stops.emplace (stmt, list == &targets);
        stopping.insert (gimple_bb (stmt));
      }
  m_budget -= MIN (m_budget, stops.size ());

  std::vector<std::pair<basic_block, gimple *>> work;
  for (gimple *source : sources)
    work.emplace_back (gimple_bb (source), source->next);
  while (!work.empty () && !targets.empty ())
    {
      auto [bb, stmt] = work.back ();
      work.pop_back ();
      size_t cost = 1;
      for (stmt = stopping.count (bb) ? stmt : nullptr;
           stmt && !stops.count (stmt); stmt = stmt->next)
        cost++;
      m_budget -= MIN (m_budget, cost);
      if (!m_budget || (stmt && stops[stmt]))
        return true;
      edge e;
      edge_iterator ei;
      FOR_EACH_EDGE (e, ei, bb->succs)
        if (!stmt && e->dest->index != EXIT_BLOCK
            && dominated_by_p (CDI_DOMINATORS, e->dest, gimple_bb (entry))
            && seen.insert (e->dest).second)
          work.emplace_back (e->dest, gsi_stmt (gsi_start_bb (e->dest)));
    }
  return false;
}

bool
slot_uses::leads_p (const std::vector<gimple *> &sources,
                    const std::vector<gimple *> &targets) const
{
  return search (sources, targets, {});
}

bool
slot_uses::spans_p (const std::vector<gimple *> &stmts) const
{
  return !m_budget || search ({ entry }, stmts, ends);
}

}
