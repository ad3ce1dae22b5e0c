/* Where each pointer came from.  */

#include "origins.h"

#include "tree-ssa.h"

#include "instrument/reference.h"

namespace memcheck
{

namespace
{

bool
pointer_p (tree t)
{
  return POINTER_TYPE_P (TREE_TYPE (t));
}

gassign *
defining_assignment (tree t)
{
  return TREE_CODE (t) == SSA_NAME
             ? dyn_cast<gassign *> (SSA_NAME_DEF_STMT (t))
             : nullptr;
}

bool
converted_pointer_p (tree t)
{
  gassign *stmt = defining_assignment (t);
  if (!stmt || !gimple_assign_cast_p (stmt))
    return false;
  tree operand = gimple_assign_rhs1 (stmt);
  return pointer_p (operand) || converted_pointer_p (operand);
}

/* The object that the ADDR_EXPR ADDRESS points into.  */
tree
base_of_address (tree address)
{
  return get_base_address (TREE_OPERAND (address, 0));
}

uint32_t
name_channel (tree decl, unsigned salt)
{
  if (!decl || !DECL_NAME (decl))
    return 0;
  return iterative_hash_hashval_t (IDENTIFIER_HASH_VALUE (DECL_NAME (decl)),
                                   salt)
         | 1;
}

uint32_t
channel_of_root (tree root)
{
  if (TREE_CODE (root) != SSA_NAME)
    return 0;
  if (SSA_NAME_IS_DEFAULT_DEF (root))
    {
      unsigned position = 0;
      for (tree parameter = DECL_ARGUMENTS (current_function_decl); parameter;
           parameter = DECL_CHAIN (parameter), position++)
        if (parameter == SSA_NAME_VAR (root))
          return call_channel (current_function_decl, position);
      return 0;
    }
  gimple *stmt = SSA_NAME_DEF_STMT (root);
  if (is_gimple_call (stmt))
    return call_channel (gimple_call_fndecl (stmt), MC_RESULT_POSITION);
  return gimple_assign_load_p (stmt)
             ? memory_channel (gimple_assign_rhs1 (stmt))
             : 0;
}

/* The innermost bounded member along the ADDR_EXPR ADDRESS, if only indices
   follow it.  */
tree
member_in_address (tree address)
{
  tree ref = TREE_OPERAND (address, 0);
  while (TREE_CODE (ref) == ARRAY_REF)
    ref = TREE_OPERAND (ref, 0);
  return member_extent (ref) ? ref : NULL_TREE;
}

/* Find the one member behind POINTER, defined by STMT if it is no name.  */
bool
find_member (tree pointer, gimple *stmt, member_origin &found,
             std::set<tree> &seen)
{
  const size_t max_names = 32;
  if (TREE_CODE (pointer) == ADDR_EXPR)
    {
      tree ref = member_in_address (pointer);
      if (is_gimple_min_invariant (pointer))
        stmt = nullptr;
      if (!ref
          || (found.ref
              && (found.stmt != stmt || !operand_equal_p (found.ref, ref))))
        return false;
      found = { ref, stmt };
      return true;
    }
  if (TREE_CODE (pointer) != SSA_NAME || !pointer_p (pointer)
      || seen.size () > max_names)
    return false;
  if (!seen.insert (pointer).second)
    return true;

  stmt = SSA_NAME_DEF_STMT (pointer);
  if (gphi *phi = dyn_cast<gphi *> (stmt))
    {
      for (unsigned i = 0; i < gimple_phi_num_args (phi); i++)
        if (!find_member (gimple_phi_arg_def (phi, i), phi, found, seen))
          return false;
      return true;
    }
  if (!is_gimple_assign (stmt))
    return false;
  tree_code code = gimple_assign_rhs_code (stmt);
  if (code == POINTER_PLUS_EXPR)
    {
      /* A constant step back is how a member leads to its struct.  */
      tree step = gimple_assign_rhs2 (stmt);
      if (distance_p (step)
          || (TREE_CODE (step) == INTEGER_CST && tree_int_cst_sign_bit (step)))
        return false;
    }
  else if (code != SSA_NAME && code != ADDR_EXPR
           && !CONVERT_EXPR_CODE_P (code))
    return false;
  return find_member (gimple_assign_rhs1 (stmt), stmt, found, seen);
}

}

bool
within_type_p (tree address)
{
  poly_int64 offset;
  tree base
      = get_addr_base_and_unit_offset (TREE_OPERAND (address, 0), &offset);
  if (!base)
    return false;
  if (TREE_CODE (base) == MEM_REF && !integer_zerop (TREE_OPERAND (base, 1)))
    return false;
  HOST_WIDE_INT size = int_size_in_bytes (TREE_TYPE (base));
  return IN_RANGE (offset.to_constant (), 0, MAX (size, 0));
}

bool
distance_p (tree offset, int depth)
{
  const int max_depth = 6;
  gassign *stmt = defining_assignment (offset);
  if (!stmt || depth > max_depth)
    return false;
  tree left = gimple_assign_rhs1 (stmt);
  switch (gimple_assign_rhs_code (stmt))
    {
    case POINTER_DIFF_EXPR:
      return true;
    case MINUS_EXPR:
      if (converted_pointer_p (gimple_assign_rhs2 (stmt)))
        return true;
      gcc_fallthrough ();
    case PLUS_EXPR:
      return distance_p (left, depth + 1)
             || distance_p (gimple_assign_rhs2 (stmt), depth + 1);
    CASE_CONVERT:
    case SSA_NAME:
    case NEGATE_EXPR:
    case MULT_EXPR:
    case EXACT_DIV_EXPR:
      return distance_p (left, depth + 1);
    default:
      return false;
    }
}

/* Optimistic, like value numbering: a loop's PHI has the origin of its first
   argument until a round shows otherwise.  Then all roots are found again,
   since those that depended on the guess may disagree for no other reason.  */
origin_table::origin_table (function *fun)
    : m_roots (num_ssa_names), m_traits (num_ssa_names)
{
  std::vector<basic_block> blocks = blocks_in_order (fun);
  for (bool changed = true; changed;)
    {
      changed = false;
      std::fill (m_roots.begin (), m_roots.end (), NULL_TREE);
      for (basic_block bb : blocks)
        {
          for (gphi_iterator gsi = gsi_start_phis (bb); !gsi_end_p (gsi);
               gsi_next (&gsi))
            visit_phi (gsi.phi ());
          for (gimple_stmt_iterator gsi = gsi_start_bb (bb); !gsi_end_p (gsi);
               gsi_next (&gsi))
            if (gassign *stmt = dyn_cast<gassign *> (gsi_stmt (gsi)))
              visit_assignment (stmt);
        }
      for (basic_block bb : blocks)
        for (gphi_iterator gsi = gsi_start_phis (bb); !gsi_end_p (gsi);
             gsi_next (&gsi))
          changed |= visit_phi (gsi.phi ());
    }
}

/* Gives whether NAME has a new trait.  */
bool
origin_table::set (tree name, tree root, unsigned char traits)
{
  unsigned version = SSA_NAME_VERSION (name);
  bool changed = traits & ~m_traits[version];
  m_roots[version] = root;
  m_traits[version] |= traits;
  return changed;
}

tree
origin_table::root (tree pointer) const
{
  if (TREE_CODE (pointer) == ADDR_EXPR)
    {
      tree base = base_of_address (pointer);
      if (TREE_CODE (base) == MEM_REF)
        return root (TREE_OPERAND (base, 0));
      return base == TREE_OPERAND (pointer, 0) ? pointer
                                               : build_fold_addr_expr (base);
    }
  if (TREE_CODE (pointer) != SSA_NAME
      || SSA_NAME_VERSION (pointer) >= m_roots.size ())
    return pointer;
  gimple *stmt = SSA_NAME_DEF_STMT (pointer);
  return is_gimple_assign (stmt) || is_a<gphi *> (stmt)
             ? m_roots[SSA_NAME_VERSION (pointer)]
             : pointer;
}

unsigned char
origin_table::traits (tree pointer) const
{
  if (TREE_CODE (pointer) == ADDR_EXPR)
    {
      tree base = base_of_address (pointer);
      if (DECL_P (TREE_OPERAND (pointer, 0)))
        return 0;
      unsigned char own
          = MOVED | (within_type_p (pointer) ? 0 : MAY_BE_OUTSIDE);
      return TREE_CODE (base) == MEM_REF
                 ? own | traits (TREE_OPERAND (base, 0))
                 : own;
    }
  if (TREE_CODE (pointer) != SSA_NAME
      || SSA_NAME_VERSION (pointer) >= m_traits.size ())
    return 0;
  return m_traits[SSA_NAME_VERSION (pointer)] & ~MERGED;
}

bool
origin_table::visit_assignment (gassign *stmt)
{
  tree name = gimple_assign_lhs (stmt);
  if (TREE_CODE (name) != SSA_NAME || !pointer_p (name))
    return false;

  tree source = gimple_assign_rhs1 (stmt);
  switch (gimple_assign_rhs_code (stmt))
    {
    case POINTER_PLUS_EXPR:
      if (TREE_CODE (source) == INTEGER_CST
          || distance_p (gimple_assign_rhs2 (stmt)))
        return set (name, name, FROM_INTEGER);
      gcc_fallthrough ();
    case BIT_AND_EXPR:
      return set (name, root (source),
                  traits (source) | MOVED | MAY_BE_OUTSIDE);
    CASE_CONVERT:
      if (!pointer_p (source))
        return set (name, name, FROM_INTEGER);
      gcc_fallthrough ();
    case SSA_NAME:
    case ADDR_EXPR:
    case INTEGER_CST:
      return set (name, root (source), traits (source));
    default:
      return set (name, name, 0);
    }
}

bool
origin_table::visit_phi (gphi *phi)
{
  tree name = gimple_phi_result (phi);
  if (virtual_operand_p (name) || !pointer_p (name))
    return false;

  tree common = NULL_TREE;
  unsigned char all = m_traits[SSA_NAME_VERSION (name)];
  for (unsigned i = 0; i < gimple_phi_num_args (phi); i++)
    {
      tree argument = gimple_phi_arg_def (phi, i);
      tree each = root (argument);
      if (each && common && !operand_equal_p (each, common))
        all |= MERGED;
      common = common ? common : each;
      all |= traits (argument);
    }
  /* No PHI can be added here, so the pointer is looked up as it is.  */
  if ((all & MERGED) && bb_has_abnormal_pred (gimple_bb (phi)))
    all |= FROM_INTEGER;
  return set (name, all & MERGED ? name : common, all);
}

tree
origin_table::materialize (tree root)
{
  if (TREE_CODE (root) != SSA_NAME)
    return root;
  if (ssa_undefined_value_p (root, false) && SSA_NAME_IS_DEFAULT_DEF (root))
    return null_pointer_node;
  tree &result = m_materialized[root];
  if (result)
    return result;

  gphi *phi = dyn_cast<gphi *> (SSA_NAME_DEF_STMT (root));
  if (phi && moved_p (root) && !bb_has_abnormal_pred (gimple_bb (phi)))
    {
      result = make_ssa_name (ptr_type_node);
      m_unfinished.emplace_back (phi,
                                 create_phi_node (result, gimple_bb (phi)));
      return result;
    }
  builder b (UNKNOWN_LOCATION);
  result = b.lasting (root);
  b.insert_after_definition (root);
  return result;
}

tree
origin_table::origin (tree pointer)
{
  tree result = materialize (root (pointer));
  while (!m_unfinished.empty ())
    {
      auto [phi, twin] = m_unfinished.back ();
      m_unfinished.pop_back ();
      for (unsigned i = 0; i < gimple_phi_num_args (phi); i++)
        {
          tree each = root (gimple_phi_arg_def (phi, i));
          each = each ? materialize (each) : null_pointer_node;
          add_phi_arg (twin, unshare_expr (each), gimple_phi_arg_edge (phi, i),
                       UNKNOWN_LOCATION);
        }
    }
  return result;
}

bool
origin_table::moved_p (tree pointer) const
{
  return traits (pointer) & MOVED;
}

bool
origin_table::may_be_outside_p (tree pointer) const
{
  return traits (pointer) & MAY_BE_OUTSIDE;
}

void
origin_table::describe (tree pointer, marker &check) const
{
  tree source = root (pointer);
  check.channel = channel_of_root (source);
  if (traits (pointer) & FROM_INTEGER)
    check.flags |= MC_SITE_CAST;
  if (TREE_CODE (source) == ADDR_EXPR)
    check.flags |= MC_SITE_NAMED;
}

member_origin
member_of (tree pointer)
{
  member_origin found;
  std::set<tree> seen;
  return find_member (pointer, nullptr, found, seen) ? found
                                                     : member_origin ();
}

tree
member_address (const member_origin &member)
{
  builder b (UNKNOWN_LOCATION);
  tree address = b.address (member.ref);
  if (member.stmt)
    b.insert_before (member.stmt);
  return address;
}

uint32_t
memory_channel (tree ref)
{
  while (TREE_CODE (ref) == ARRAY_REF)
    ref = TREE_OPERAND (ref, 0);
  if (TREE_CODE (ref) == COMPONENT_REF)
    ref = TREE_OPERAND (ref, 1);
  return DECL_P (ref) ? name_channel (ref, 0) : 0;
}

uint32_t
call_channel (tree fndecl, unsigned position)
{
  return name_channel (fndecl, position + 1);
}

}
