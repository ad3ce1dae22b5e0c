/* The unset bits of values in registers.  */

#include "shadows.h"

#include "contracts/source.h"
#include "shadow-rules.h"

namespace memcheck
{

namespace
{

const unsigned word_bits = 64;

/* Whether a shadow can describe a value of TYPE.  */
bool
shadowed_type_p (tree type)
{
  return IN_RANGE (int_size_in_bytes (type), 1, word_bits);
}

gassign *
defining_load (tree name)
{
  gimple *stmt = SSA_NAME_DEF_STMT (name);
  return gimple_assign_single_p (stmt) && memory_p (gimple_assign_rhs1 (stmt))
             ? as_a<gassign *> (stmt)
             : nullptr;
}

/* Whether a LOAD marker can follow the load of NAME from ACCESS.  */
bool
plain_load_p (const reference &access, tree name)
{
  return narrow_type_p (TREE_TYPE (name)) && !access.is_bit_field;
}

/* A pointer that is stored may be any word that is being copied.  */
bool
stored_p (tree name)
{
  imm_use_iterator iterator;
  use_operand_p use;
  FOR_EACH_IMM_USE_FAST (use, iterator, name)
    if (gimple_store_p (USE_STMT (use)) && is_gimple_assign (USE_STMT (use))
        && gimple_assign_rhs1 (USE_STMT (use)) == name)
      return true;
  return false;
}

marker
load_marker (marker_kind kind, const reference &access, residence where)
{
  marker check (kind, 0, access.bytes ());
  if (where == DIRECT)
    {
      check.flags = MC_SITE_DIRECT;
      check.variable = variable_info (access.base, MC_VARIABLE_LOCAL).text ();
    }
  return check;
}

}

bool
narrow_type_p (tree type)
{
  return (INTEGRAL_TYPE_P (type) || POINTER_TYPE_P (type)
          || SCALAR_FLOAT_TYPE_P (type))
         && IN_RANGE (int_size_in_bytes (type), 1, sizeof (uint64_t));
}

unsigned
value_size (tree type)
{
  return SCALAR_FLOAT_TYPE_P (type) ? TYPE_PRECISION (type) / BITS_PER_UNIT
                                    : int_size_in_bytes (type);
}

uint64_t
all_unset (tree type)
{
  unsigned bits
      = narrow_type_p (type) ? TYPE_PRECISION (type) : value_size (type);
  return bits >= word_bits ? UINT64_MAX : ((uint64_t)1 << bits) - 1;
}

residence
residence_of (const reference &access, const local_table &locals)
{
  if (!DECL_P (access.base))
    return IN_CHUNK;
  if (is_global_var (access.base))
    return TREE_READONLY (access.base) ? UNTRACKED : IN_CHUNK;
  return locals.direct_p (access.base) ? DIRECT : UNTRACKED;
}

shadow_table::shadow_table (const local_table &locals)
    : m_locals (locals), m_checked_at_load (num_ssa_names)
{
  for (std::vector<tree> &shadows : m_shadows)
    shadows.resize (num_ssa_names);
  propagate ();
}

/* Whether NAME can be unset although no operand is.  */
bool
shadow_table::source_p (tree name) const
{
  if (virtual_operand_p (name) || !shadowed_type_p (TREE_TYPE (name))
      || m_checked_at_load[SSA_NAME_VERSION (name)])
    return false;
  if (SSA_NAME_IS_DEFAULT_DEF (name))
    return VAR_P (SSA_NAME_VAR (name))
           && !DECL_ARTIFICIAL (SSA_NAME_VAR (name));
  gassign *load = defining_load (name);
  if (!load || guarded_load_p (load))
    return false;
  reference access (gimple_assign_rhs1 (load));
  return residence_of (access, m_locals) != UNTRACKED && !access.is_reversed
         && (!access.is_bit_field || narrow_type_p (TREE_TYPE (name)));
}

void
shadow_table::propagate ()
{
  m_may_be_unset.assign (m_checked_at_load.size (), false);
  std::vector<tree> work;
  auto reach = [&] (tree name) {
    if (name && TREE_CODE (name) == SSA_NAME
        && SSA_NAME_VERSION (name) < m_may_be_unset.size ()
        && !m_checked_at_load[SSA_NAME_VERSION (name)]
        && !may_be_unset_p (name) && shadowed_type_p (TREE_TYPE (name)))
      {
        m_may_be_unset[SSA_NAME_VERSION (name)] = true;
        work.push_back (name);
      }
  };
  for (unsigned i = 1; i < m_may_be_unset.size (); i++)
    if (ssa_name (i) && source_p (ssa_name (i)))
      reach (ssa_name (i));

  while (!work.empty ())
    {
      tree name = work.back ();
      work.pop_back ();
      imm_use_iterator iterator;
      use_operand_p use;
      FOR_EACH_IMM_USE_FAST (use, iterator, name)
        {
          gimple *user = USE_STMT (use);
          if (is_a<gphi *> (user))
            {
              /* No PHI can be added to a block with an abnormal edge.  */
              if (!bb_has_abnormal_pred (gimple_bb (user)))
                reach (gimple_phi_result (user));
            }
          else if (operation (user).rule != RULE_SET)
            reach (gimple_get_lhs (user));
        }
    }
}

bool
shadow_table::may_be_unset_p (tree value) const
{
  return TREE_CODE (value) == SSA_NAME
         && SSA_NAME_VERSION (value) < m_may_be_unset.size ()
         && m_may_be_unset[SSA_NAME_VERSION (value)];
}

void
shadow_table::note_checked (tree name, basic_block bb)
{
  /* The bound keeps a name that is used in many arms from costing n^2.  */
  const size_t max_places = 8;
  if (m_checked.count (name) < max_places)
    m_checked.emplace (name, bb);
}

bool
shadow_table::checked_p (tree name, basic_block bb) const
{
  auto [first, last] = m_checked.equal_range (name);
  return std::any_of (first, last, [&] (const auto &each) {
    return dominated_by_p (CDI_DOMINATORS, bb, each.second);
  });
}

bool
shadow_table::check_at_load (tree name, mc_use use, location_t place)
{
  return check_bits_at_load (name, name, UINT64_MAX, use, place);
}

bool
shadow_table::check_bits_at_load (tree name, tree loaded, uint64_t mask,
                                  mc_use use, location_t place)
{
  if (m_checked_at_load[SSA_NAME_VERSION (name)]
      || m_checked_at_load[SSA_NAME_VERSION (loaded)])
    return true;
  gassign *load = defining_load (loaded);
  if (!load)
    return false;
  reference access (gimple_assign_rhs1 (load));
  if (!plain_load_p (access, loaded))
    return false;

  marker check
      = load_marker (MARK_LOAD_USE, access, residence_of (access, m_locals));
  check.flags |= use;
  if (name != loaded)
    {
      check.flags |= MC_SITE_MASKED;
      check.offset = (int64_t)mask;
    }
  else if (POINTER_TYPE_P (TREE_TYPE (name)))
    check.flags |= MARK_POINTER;
  builder before (load), after (place);
  after.mark (check, { access.address (before), loaded });
  before.insert_before (load);
  after.insert_after (load);
  m_checked_at_load[SSA_NAME_VERSION (name)] = true;
  return true;
}

tree
shadow_table::build_load (gassign *stmt)
{
  tree name = gimple_assign_lhs (stmt);
  reference access (gimple_assign_rhs1 (stmt));
  residence where = residence_of (access, m_locals);
  builder before (stmt), b (stmt);
  tree address = access.address (before);
  tree is_direct = b.integer (where == DIRECT);

  tree result;
  if (plain_load_p (access, name))
    {
      marker check = load_marker (MARK_LOAD, access, where);
      if (POINTER_TYPE_P (TREE_TYPE (name)) && !stored_p (name))
        check.flags |= MARK_POINTER;
      result = b.mark (check, { address, name }, uint64_type_node);
    }
  else if (access.is_bit_field)
    result = b.call (RT_load_bits,
                     { address, b.integer ((int)access.first_bit ()),
                       b.integer ((int)access.bit_size), is_direct });
  else
    result = b.call (
        RT_load_wide,
        { address, b.word (value_size (TREE_TYPE (name))), is_direct });
  before.insert_before (stmt);
  b.insert_after (stmt);
  return result;
}

/* Build the shadow of NAME, after those of its operands.  Chains of
   arithmetic can be too long for recursion.  */
void
shadow_table::build (tree name, precision wanted)
{
  work_list work = { { name, wanted } };
  while (!work.empty ())
    {
      auto [each, needed] = work.back ();
      unsigned version = SSA_NAME_VERSION (each);
      gimple *stmt = SSA_NAME_DEF_STMT (each);
      tree &result = m_shadows[needed][version];
      if (result)
        work.pop_back ();
      else if (SSA_NAME_IS_DEFAULT_DEF (each))
        result = builder::word (all_unset (TREE_TYPE (each)));
      else if (gassign *load = defining_load (each))
        m_shadows[EXACT][version] = m_shadows[ROUGH][version]
            = build_load (load);
      else if (gphi *phi = dyn_cast<gphi *> (stmt))
        {
          result = make_ssa_name (uint64_type_node);
          m_unfinished.push_back (
              { phi, create_phi_node (result, gimple_bb (phi)), needed });
        }
      else
        build_operation (each, needed, work);
    }
}

/* Either build the shadow of NAME, or add to WORK what it waits for.  */
void
shadow_table::build_operation (tree name, precision wanted, work_list &work)
{
  gimple *stmt = SSA_NAME_DEF_STMT (name);
  operation op (stmt);
  precision needed = op.rule == RULE_COPY ? wanted
                     : op.rule == RULE_BITWISE || op.rule == RULE_BYTEWISE
                         ? EXACT
                         : ROUGH;
  size_t waiting = work.size ();
  tree shadows[ARRAY_SIZE (op.operands)];
  for (unsigned i = 0; i < op.count; i++)
    if (!(shadows[i]
          = known_shadow (op.operands[i], gimple_bb (stmt), needed)))
      work.emplace_back (op.operands[i], needed);
  if (work.size () > waiting)
    return;

  /* Before STMT, since its result may share a register with an operand.  */
  builder b (stmt);
  tree &other
      = m_shadows[wanted == EXACT ? ROUGH : EXACT][SSA_NAME_VERSION (name)];
  tree result = op.rule == RULE_CARRY && wanted == EXACT && other
                    ? other
                    : op.apply (b, shadows);
  if (op.rule == RULE_CARRY && wanted == EXACT)
    {
      other = result;
      result = smear (b, result, op.type);
    }
  else if (op.rule != RULE_CARRY && op.rule != RULE_COPY)
    other = result;
  m_shadows[wanted][SSA_NAME_VERSION (name)] = result;
  b.insert_before (stmt);
}

/* Null if it has yet to be built.  */
tree
shadow_table::known_shadow (tree value, basic_block bb, precision wanted) const
{
  if (!may_be_unset_p (value) || (bb && checked_p (value, bb)))
    return builder::word (0);
  return m_shadows[wanted][SSA_NAME_VERSION (value)];
}

tree
shadow_table::shadow (tree value, basic_block bb, precision wanted)
{
  if (!known_shadow (value, bb, wanted))
    build (value, wanted);
  while (!m_unfinished.empty ())
    {
      unfinished_phi each = m_unfinished.back ();
      m_unfinished.pop_back ();
      for (unsigned i = 0; i < gimple_phi_num_args (each.phi); i++)
        {
          tree argument = gimple_phi_arg_def (each.phi, i);
          basic_block source = gimple_phi_arg_edge (each.phi, i)->src;
          if (!known_shadow (argument, source, each.wanted))
            build (argument, each.wanted);
          add_phi_arg (each.twin, known_shadow (argument, source, each.wanted),
                       gimple_phi_arg_edge (each.phi, i), UNKNOWN_LOCATION);
        }
    }
  return known_shadow (value, bb, wanted);
}

tree
shadow_table::exact (tree value, basic_block bb)
{
  return shadow (value, bb, EXACT);
}

tree
shadow_table::rough (tree value, basic_block bb)
{
  return shadow (value, bb, ROUGH);
}

}
