/* Deciding where each local lives, and moving those that need a chunk.  */

#include "locals.h"

#include "allocas.h"
#include "contracts/monitor.h"
#include "forwarding.h"
#include "front-end.h"
#include "scopes.h"

namespace memcheck
{

namespace
{

bool
local_in_memory_p (tree t)
{
  return (VAR_P (t) || TREE_CODE (t) == PARM_DECL) && !is_global_var (t)
         && !is_gimple_reg (t) && !virtual_operand_p (t);
}

/* Whether DECL must stay on the machine's stack, unseen by the checks.  The
   frame of a nested function holds trampolines, and the compiler itself
   writes a va_list.  The vectorizer shrinks the array that has a copy of a
   variable for each lane of an OpenMP simd loop.  */
bool
pinned_p (tree decl)
{
  if (VAR_P (decl)
      && (DECL_HARD_REGISTER (decl) || DECL_NONLOCAL_FRAME (decl)
          || lookup_attribute ("omp simd array", DECL_ATTRIBUTES (decl))))
    return true;
  tree type = TYPE_MAIN_VARIANT (TREE_TYPE (decl));
  tree size = DECL_SIZE_UNIT (decl);
  return !size || !tree_fits_uhwi_p (size)
         || (TREE_CODE (type) == ARRAY_TYPE
             && TYPE_MAIN_VARIANT (TREE_TYPE (type))
                    == TYPE_MAIN_VARIANT (TREE_TYPE (va_list_type_node)))
         || (TREE_CODE (decl) == PARM_DECL && TREE_ADDRESSABLE (type));
}

/* The local in memory that OPERAND refers to, or takes the address of.  */
tree
local_of_operand (tree operand, bool *address_taken)
{
  if (TREE_CODE (operand) == TREE_LIST
      || TREE_CODE (operand) == WITH_SIZE_EXPR)
    operand = TREE_CODE (operand) == TREE_LIST ? TREE_VALUE (operand)
                                               : TREE_OPERAND (operand, 0);
  if (TREE_CODE (operand) == OBJ_TYPE_REF)
    operand = OBJ_TYPE_REF_OBJECT (operand);
  *address_taken = TREE_CODE (operand) == ADDR_EXPR;
  tree base = get_base_address (*address_taken ? TREE_OPERAND (operand, 0)
                                               : operand);
  return base && local_in_memory_p (base) ? base : NULL_TREE;
}

/* Whether EACH, whose address is taken, may be there to tell where the stack
   is.  Such a variable is a single byte in a unit that inspects its stack, or
   one that nothing is done with but to turn its address into a number.  */
bool
marks_stack_p (const local &each)
{
  tree type = TREE_TYPE (each.decl);
  if (!is_gimple_reg_type (type))
    return false;
  if (unit_inspects_its_stack_p () && int_size_in_bytes (type) == 1)
    return true;
  return std::all_of (
      each.mentions.begin (), each.mentions.end (), [] (gimple *stmt) {
        return gimple_clobber_p (stmt)
               || (gimple_assign_cast_p (stmt)
                   && INTEGRAL_TYPE_P (TREE_TYPE (gimple_assign_lhs (stmt)))
                   && TREE_CODE (gimple_assign_rhs1 (stmt)) == ADDR_EXPR)
               || (is_gimple_assign (stmt)
                   && gimple_assign_rhs_code (stmt) == POINTER_DIFF_EXPR);
      });
}

struct survey
{
  explicit survey (function *fun);

  /* In the order of their first mention, so that output is repeatable.  */
  std::vector<local> locals;
  std::set<tree> address_taken;
};

survey::survey (function *fun)
{
  std::map<tree, size_t> index;
  for (gimple *stmt : program_statements (fun))
    for (unsigned i = 0; i < gimple_num_ops (stmt); i++)
      {
        bool is_address;
        tree operand = gimple_op (stmt, i);
        tree decl
            = operand ? local_of_operand (operand, &is_address) : nullptr;
        if (!decl || pinned_p (decl) || !monitored_variable_p (decl))
          continue;
        if (index.emplace (decl, locals.size ()).second)
          locals.emplace_back (decl);
        std::vector<gimple *> &mentions = locals[index[decl]].mentions;
        if (mentions.empty () || mentions.back () != stmt)
          mentions.push_back (stmt);

        /* An asm, or a constructor of C++, sees the address too.  */
        gcall *call = dyn_cast<gcall *> (stmt);
        if (is_address || is_a<gasm *> (stmt)
            || (call && operand == gimple_call_lhs (call)
                && TREE_ADDRESSABLE (TREE_TYPE (operand))))
          address_taken.insert (decl);
      }
  locals.erase (std::remove_if (locals.begin (), locals.end (),
                                [&] (const local &each) {
                                  return address_taken.count (each.decl)
                                         && marks_stack_p (each);
                                }),
                locals.end ());
}

/* REF, with the variable at its base replaced by what POINTER points to.  */
tree
rebase (tree ref, tree pointer)
{
  ref = unshare_expr (ref);
  tree *base = &ref;
  while (handled_component_p (*base))
    base = &TREE_OPERAND (*base, 0);
  if (TREE_CODE (*base) == MEM_REF)
    TREE_OPERAND (*base, 0) = pointer;
  else
    {
      tree decl = *base;
      *base
          = build2 (MEM_REF, TREE_TYPE (decl), pointer,
                    build_int_cst (build_pointer_type (TREE_TYPE (decl)), 0));
      TREE_THIS_VOLATILE (*base) = TREE_SIDE_EFFECTS (*base)
          = TREE_THIS_VOLATILE (decl);
    }
  return ref;
}

/* Make *OPERAND of STMT, which mentions MOVED, go through its pointer.  */
void
rewrite_operand (gimple *stmt, tree *operand, const local &moved)
{
  if (TREE_CODE (*operand) == TREE_LIST)
    operand = &TREE_VALUE (*operand);
  else if (TREE_CODE (*operand) == WITH_SIZE_EXPR)
    operand = &TREE_OPERAND (*operand, 0);
  else if (TREE_CODE (*operand) == OBJ_TYPE_REF)
    operand = &OBJ_TYPE_REF_OBJECT (*operand);

  if (TREE_CODE (*operand) != ADDR_EXPR)
    {
      *operand = rebase (*operand, moved.pointer);
      return;
    }
  tree address = build1 (ADDR_EXPR, TREE_TYPE (*operand),
                         rebase (TREE_OPERAND (*operand, 0), moved.pointer));
  recompute_tree_invariant_for_addr_expr (address);
  *operand = make_ssa_name (TREE_TYPE (address));
  builder b (stmt);
  b.assign (*operand, address);
  if (returns_twice_p (stmt))
    b.insert_after (moved.entered);
  else
    b.insert_before (stmt);
}

void
rewrite_mentions (const local &moved)
{
  for (gimple *stmt : moved.mentions)
    {
      if (gimple_clobber_p (stmt))
        {
          remove_statement (stmt);
          continue;
        }
      for (unsigned i = 0; i < gimple_num_ops (stmt); i++)
        {
          bool is_address;
          tree *operand = gimple_op_ptr (stmt, i);
          if (*operand
              && local_of_operand (*operand, &is_address) == moved.decl)
            rewrite_operand (stmt, operand, moved);
        }
      if (gimple_assign_single_p (stmt))
        gimple_assign_set_rhs_code (stmt,
                                    TREE_CODE (gimple_assign_rhs1 (stmt)));
      update_stmt (stmt);
    }
}

/* Copy a parameter to its slot.  Nothing takes its address any more.  */
void
copy_parameter (const local &moved)
{
  builder b (DECL_SOURCE_LOCATION (moved.decl));
  TREE_ADDRESSABLE (moved.decl) = 0;
  tree value = moved.decl;
  if (is_gimple_reg (value))
    value = get_or_create_ssa_default_def (cfun, value);
  else if (is_gimple_reg_type (TREE_TYPE (value)))
    {
      value = make_ssa_name (TYPE_MAIN_VARIANT (TREE_TYPE (value)));
      b.assign (value, moved.decl);
    }
  b.assign (rebase (moved.decl, moved.pointer), value);
  b.insert_after (moved.entered);
}

/* GCC has warned of the uses that are plainly unset.  Its later search
   cannot follow conditions through the checks, and would give false alarms. */
void
quiet_late_warnings (function *fun)
{
  unsigned i;
  tree name;
  FOR_EACH_SSA_NAME (i, name, fun)
    if (SSA_NAME_IS_DEFAULT_DEF (name) && !virtual_operand_p (name)
        && VAR_P (SSA_NAME_VAR (name)))
      suppress_warnings (SSA_NAME_VAR (name));
}

/* A variable with the name of PARAMETER, which a debugger prefers to it.  */
tree
declare_namesake (tree parameter)
{
  tree variable = build_decl (DECL_SOURCE_LOCATION (parameter), VAR_DECL,
                              DECL_NAME (parameter), TREE_TYPE (parameter));
  DECL_CONTEXT (variable) = current_function_decl;
  TREE_USED (variable) = 1;
  tree scope = DECL_INITIAL (current_function_decl);
  BLOCK_VARS (scope) = chainon (BLOCK_VARS (scope), variable);
  return variable;
}

/* Let the debugger find a variable in its slot.  A parameter must keep its own
   place too, from which it is copied.  */
void
describe_for_debugger (const local &moved)
{
  tree decl = moved.decl;
  if (DECL_IGNORED_P (decl) || DECL_HAS_VALUE_EXPR_P (decl))
    return;
  if (!VAR_P (decl))
    {
      if (!DECL_NAME (decl) || DECL_BY_REFERENCE (decl))
        return;
      decl = declare_namesake (decl);
    }
  DECL_IGNORED_P (moved.pointer) = 0;
  SET_DECL_VALUE_EXPR (decl, build_simple_mem_ref (moved.pointer));
  DECL_HAS_VALUE_EXPR_P (decl) = 1;
}

}

local_table::local_table (function *fun)
{
  quiet_late_warnings (fun);
  if (optimize)
    forward_addresses_of_locals (fun);
  survey found (fun);
  for (local &each : found.locals)
    if (found.address_taken.count (each.decl))
      {
        each.pointer
            = create_tmp_var (build_pointer_type (TREE_TYPE (each.decl)));
        m_moved[each.pointer] = each.decl;
      }
    else
      m_direct.insert (each.decl);

  place_scopes (fun, found.locals);
  for (const local &each : found.locals)
    {
      if (!each.pointer)
        continue;
      rewrite_mentions (each);
      describe_for_debugger (each);
      if (!VAR_P (each.decl))
        {
          copy_parameter (each);
          m_direct.insert (each.decl);
        }
    }
  move_allocas (fun);

  mark_virtual_operands_for_renaming (fun);
  update_ssa (TODO_update_ssa);
}

bool
local_table::direct_p (tree decl) const
{
  return m_direct.count (decl);
}

tree
local_table::moved_local (tree pointer) const
{
  if (TREE_CODE (pointer) != SSA_NAME)
    return NULL_TREE;
  auto found = m_moved.find (SSA_NAME_VAR (pointer));
  return found == m_moved.end () ? NULL_TREE : found->second;
}

}
