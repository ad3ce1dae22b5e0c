/* Where a function's values live: registers, locals and parameters.  */

#include "body.h"

namespace memcheck
{

namespace
{

unsigned
find_leader (std::vector<unsigned> &leaders, unsigned version)
{
  while (leaders[version] != version)
    version = leaders[version] = leaders[leaders[version]];
  return version;
}

bool
scalar_in_memory_p (tree t)
{
  return t && VAR_P (t) && !is_global_var (t) && !TREE_THIS_VOLATILE (t)
         && is_gimple_reg_type (TREE_TYPE (t));
}

bool
fills_its_bytes_p (tree type)
{
  return !INTEGRAL_TYPE_P (type) || type_has_mode_precision_p (type);
}

/* The scalar variable that REF is, in its own type or another, or null.  */
tree
whole_variable (tree ref)
{
  if (TREE_CODE (ref) != MEM_REF)
    return scalar_in_memory_p (ref) ? ref : NULL_TREE;
  tree decl = get_base_address (ref);
  tree type = TREE_TYPE (ref);
  return scalar_in_memory_p (decl) && integer_zerop (TREE_OPERAND (ref, 1))
                 && is_gimple_reg_type (type) && !TREE_THIS_VOLATILE (ref)
                 && !REF_REVERSE_STORAGE_ORDER (ref)
                 && fills_its_bytes_p (type)
                 && fills_its_bytes_p (TREE_TYPE (decl))
                 && tree_int_cst_equal (TYPE_SIZE (type), DECL_SIZE (decl))
             ? decl
             : NULL_TREE;
}

tree
note_variable (tree *node, int *walk_subtrees, void *variables)
{
  *walk_subtrees = !IS_TYPE_OR_DECL_P (*node);
  if (VAR_P (*node))
    ((std::set<tree> *)variables)->insert (*node);
  return NULL_TREE;
}

/* Whether the value that NAME has on entry is used.  A copy to its own
   variable is not a use: it stands for a declaration in a loop.  */
bool
read_p (tree name)
{
  imm_use_iterator iterator;
  use_operand_p use;
  FOR_EACH_IMM_USE_FAST (use, iterator, name)
    {
      gimple *stmt = USE_STMT (use);
      if (!gimple_assign_ssa_name_copy_p (stmt)
          || SSA_NAME_VAR (gimple_assign_lhs (stmt)) != SSA_NAME_VAR (name))
        return true;
    }
  return false;
}

bool
precedes_p (tree a, tree b)
{
  return DECL_UID (a) < DECL_UID (b);
}

}

ir_operand
body_exporter::temporary (ir_index type)
{
  ir_register added = { type, IR_NONE, IR_NONE };
  return { IR_REGISTER, IR_APPEND (m_ir.registers, added) };
}

ir_operand
body_exporter::variable_register (tree decl)
{
  auto [entry, is_new] = m_variable_registers.try_emplace (decl);
  if (is_new)
    {
      entry->second = temporary (m_unit.type (TREE_TYPE (decl)));
      m_ir.registers.items[entry->second.index].pointee
          = m_unit.pointee (TREE_TYPE (decl));
      if (DECL_NAME (decl) && !DECL_ARTIFICIAL (decl))
        m_ir.registers.items[entry->second.index].variable
            = m_unit.variable (variable_info (decl, MC_VARIABLE_LOCAL));
    }
  return entry->second;
}

ir_operand
body_exporter::name_register (tree name)
{
  ir_index &index
      = m_name_registers[find_leader (m_leaders, SSA_NAME_VERSION (name))];
  if (index == IR_NONE)
    {
      index = temporary (m_unit.type (TREE_TYPE (name))).index;
      m_ir.registers.items[index].pointee = m_unit.pointee (TREE_TYPE (name));
    }
  return { IR_REGISTER, index };
}

/* The names of the gimplifier's temporaries have lost their variable, so the
   PHIs say which belong together.  */
void
body_exporter::join_names ()
{
  m_name_registers.assign (num_ssa_names, IR_NONE);
  for (unsigned i = 0; i < num_ssa_names; i++)
    m_leaders.push_back (i);

  unsigned version;
  tree name;
  FOR_EACH_SSA_NAME (version, name, m_fun)
    if (gphi *phi = safe_dyn_cast<gphi *> (SSA_NAME_DEF_STMT (name)))
      for (unsigned i = 0; i < gimple_phi_num_args (phi); i++)
        if (tree each = gimple_phi_arg_def (phi, i);
            TREE_CODE (each) == SSA_NAME)
          m_leaders[find_leader (m_leaders, SSA_NAME_VERSION (each))]
              = find_leader (m_leaders, version);
  FOR_EACH_SSA_NAME (version, name, m_fun)
    if (SSA_NAME_VAR (name) && !virtual_operand_p (name))
      m_name_registers[find_leader (m_leaders, version)]
          = variable_register (SSA_NAME_VAR (name)).index;
}

/* After `memcpy (&word, p, sizeof word)' is folded, WORD stays addressable. */
void
body_exporter::promote_locals ()
{
  std::set<tree> candidates, pinned;
  for (gimple *stmt : program_statements (m_fun))
    for (unsigned i = 0; i < gimple_num_ops (stmt); i++)
      {
        tree operand = gimple_op (stmt, i);
        if (tree decl = operand ? whole_variable (operand) : NULL_TREE)
          candidates.insert (decl);
        else
          walk_tree (&operand, note_variable, &pinned, nullptr);
      }
  for (tree decl : candidates)
    if (!pinned.count (decl))
      m_promoted.push_back (decl);
  std::sort (m_promoted.begin (), m_promoted.end (), precedes_p);
}

tree
body_exporter::promoted (tree ref) const
{
  tree decl = whole_variable (ref);
  return decl
                 && std::binary_search (m_promoted.begin (), m_promoted.end (),
                                        decl, precedes_p)
             ? decl
             : NULL_TREE;
}

ir_index
body_exporter::local (tree decl)
{
  auto [entry, is_new] = m_locals.try_emplace (decl);
  if (is_new)
    {
      variable_info info (decl, MC_VARIABLE_LOCAL);
      if (variable_size_p (TREE_TYPE (decl)))
        info.size = IR_VARIABLE_SIZE;
      ir_local added = { m_unit.variable (info), false,
                         m_unit.layout (TREE_TYPE (decl)) };
      entry->second = IR_APPEND (m_ir.locals, added);
    }
  return entry->second;
}

ir_operand
body_exporter::local_address (ir_index local)
{
  ir_operand pointer = temporary (m_pointer_type);
  emit (IR_OP_LOCAL, {}, pointer.index).index = local;
  return pointer;
}

/* A scalar arrives as callers pass it, which is promoted if it is narrow or
   has no prototype.  */
void
body_exporter::receive (tree parameter, std::vector<ir_index> &types)
{
  ir_index type = m_unit.type (TREE_TYPE (parameter));
  if (AGGREGATE_TYPE_P (TREE_TYPE (parameter)))
    {
      ir_index home = local (parameter);
      types.push_back (type);
      IR_APPEND (m_ir.parameters, home);
      return;
    }

  ir_index passed = m_unit.type (DECL_ARG_TYPE (parameter));
  bool in_register = is_gimple_reg (parameter);
  ir_operand given = in_register && passed == type
                         ? variable_register (parameter)
                         : temporary (passed);
  m_ir.registers.items[given.index].pointee
      = m_unit.pointee (TREE_TYPE (parameter));
  types.push_back (passed);
  IR_APPEND (m_ir.parameters, (ir_index)given.index);
  if (!in_register)
    assign (parameter, convert (given, type));
  else if (passed != type)
    emit (IR_OP_CONVERT, { given }, variable_register (parameter).index);
}

void
body_exporter::enter ()
{
  tree decl = m_fun->decl;
  tree result = TREE_TYPE (DECL_RESULT (decl));
  std::vector<ir_index> types;
  if (variable_size_p (result))
    {
      result = void_type_node;
      m_result_pointer = temporary (m_pointer_type);
      types.push_back (m_pointer_type);
      IR_APPEND (m_ir.parameters, (ir_index)m_result_pointer.index);
    }
  for (tree each = DECL_ARGUMENTS (decl); each; each = DECL_CHAIN (each))
    receive (each, types);
  m_ir.signature = m_unit.signature (
      m_unit.type (result), types, types.size (), stdarg_p (TREE_TYPE (decl)));
  m_ir.chain = m_fun->static_chain_decl
                   ? variable_register (m_fun->static_chain_decl).index
                   : IR_NONE;

  unsigned version;
  tree name;
  FOR_EACH_SSA_NAME (version, name, m_fun)
    if (SSA_NAME_IS_DEFAULT_DEF (name) && !virtual_operand_p (name)
        && TREE_CODE (SSA_NAME_VAR (name)) != PARM_DECL && read_p (name))
      emit (IR_OP_UNSET, {}, name_register (name).index);
  for (tree each : m_promoted)
    emit (IR_OP_UNSET, {}, variable_register (each).index);
  if (m_fun->nonlocal_goto_save_area)
    save_for_nonlocal_gotos ();
}

}
