/* Which pointer parameters a function only borrows.  */

#include "captures.h"

#include "varasm.h"

namespace memcheck
{

namespace
{

/* The DECL_UID of a function, and the position of a parameter.  */
std::set<std::pair<unsigned, unsigned>> borrowed;

/* What may be done with a pointer, besides following and comparing it.  */
enum licence
{
  NOTHING_ELSE,
  /* It may have its chunk looked up, here and by callees that borrow it.  */
  LOOK_UP
};

bool
marker_contains_p (gasm *stmt, tree pointer, licence allowed)
{
  switch (marker::of (stmt).kind)
    {
    case MARK_EXPOSE:
    case MARK_CALLEE:
      return false;
    case MARK_STORE:
    case MARK_COPY:
      return marker_operand (stmt, 0) != pointer;
    case MARK_ESCAPE:
      if (allowed == LOOK_UP)
        return marker_operand (stmt, 2) != pointer;
      gcc_fallthrough ();
    case MARK_ACCESS:
    case MARK_SPAN:
      return allowed == LOOK_UP || marker_operand (stmt, 0) != pointer;
    default:
      return true;
    }
}

/* Whether STMT, which uses POINTER, lets its value go no further than to the
   names that it adds to DERIVED.  */
bool
contains_p (gimple *stmt, tree pointer, licence allowed,
            std::vector<tree> &derived)
{
  if (is_gimple_debug (stmt) || is_a<gcond *> (stmt))
    return true;
  if (gasm *check = as_marker (stmt))
    return marker_contains_p (check, pointer, allowed);
  if (gcall *call = dyn_cast<gcall *> (stmt))
    {
      for (unsigned i = 0; i < gimple_call_num_args (call); i++)
        if (gimple_call_arg (call, i) == pointer
            && !(allowed == LOOK_UP && borrows_p (call, i)))
          return false;
      tree result = gimple_call_lhs (call);
      return gimple_call_fn (call) != pointer
             && gimple_call_chain (call) != pointer
             && (!result || TREE_CODE (result) == SSA_NAME);
    }

  tree result = is_a<gphi *> (stmt)       ? gimple_phi_result (stmt)
                : is_gimple_assign (stmt) ? gimple_assign_lhs (stmt)
                                          : NULL_TREE;
  if (!result)
    return false;
  if (is_gimple_assign (stmt) && gimple_vuse (stmt))
    return gimple_assign_rhs1 (stmt) != pointer;
  if (is_gimple_assign (stmt)
      && (TREE_CODE_CLASS (gimple_assign_rhs_code (stmt)) == tcc_comparison
          || (allowed == NOTHING_ELSE
              && gimple_assign_rhs_code (stmt) == POINTER_DIFF_EXPR)))
    return true;
  derived.push_back (result);
  return POINTER_TYPE_P (TREE_TYPE (result));
}

bool
contained_p (tree name, licence allowed)
{
  const size_t max_names = 64;
  std::vector<tree> work = { name };
  std::set<tree> seen;
  while (!work.empty ())
    {
      tree pointer = work.back ();
      work.pop_back ();
      if (!seen.insert (pointer).second)
        continue;
      imm_use_iterator iterator;
      use_operand_p use;
      FOR_EACH_IMM_USE_FAST (use, iterator, pointer)
        if (seen.size () > max_names
            || !contains_p (USE_STMT (use), pointer, allowed, work))
          return false;
    }
  return true;
}

}

void
summarize_captures (function *fun)
{
  unsigned position = 0;
  for (tree parameter = DECL_ARGUMENTS (fun->decl); parameter;
       parameter = DECL_CHAIN (parameter), position++)
    if (POINTER_TYPE_P (TREE_TYPE (parameter)) && is_gimple_reg (parameter))
      {
        tree name = ssa_default_def (fun, parameter);
        if (!name || contained_p (name, LOOK_UP))
          borrowed.emplace (DECL_UID (fun->decl), position);
      }
}

bool
borrows_p (const gcall *call, unsigned position)
{
  for (runtime_function each :
       { RT_mark_set, RT_copy_state, RT_load_bits, RT_store_bits })
    if (runtime_call_p (call, each))
      return true;
  tree callee = gimple_call_fndecl (call);
  return callee && borrowed.count ({ DECL_UID (callee), position })
         && decl_binds_to_current_def_p (callee);
}

bool
never_looked_up_p (tree pointer)
{
  return contained_p (pointer, NOTHING_ELSE);
}

}
