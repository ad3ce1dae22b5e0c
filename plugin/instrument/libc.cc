/* Calls to the C library.  */

#include "libc.h"

#include "calls.h"

#include "settings.h"

namespace memcheck
{

namespace
{

tree
wrapper_of (tree fndecl)
{
  static std::map<std::string, tree> wrappers;
  tree &wrapper = wrappers[symbol_name (fndecl)];
  if (wrapper)
    return wrapper;

  wrapper
      = declare_runtime_function (symbol_name (fndecl), TREE_TYPE (fndecl));
  TREE_NOTHROW (wrapper) = TREE_NOTHROW (fndecl);
  TREE_THIS_VOLATILE (wrapper) = TREE_THIS_VOLATILE (fndecl);
  DECL_IS_MALLOC (wrapper) = DECL_IS_MALLOC (fndecl);
  if (flags_from_decl_or_type (fndecl) & (ECF_LEAF | ECF_CONST | ECF_PURE))
    DECL_ATTRIBUTES (wrapper) = tree_cons (get_identifier ("leaf"), NULL_TREE,
                                           DECL_ATTRIBUTES (wrapper));
  return wrapper;
}

}

libc_class
classify_libc_function (tree fndecl)
{
  if (!fndecl || !DECL_EXTERNAL (fndecl) || !TREE_PUBLIC (fndecl)
      || !(fndecl_built_in_p (fndecl, BUILT_IN_NORMAL)
           || DECL_IN_SYSTEM_HEADER (fndecl)))
    return LIBC_UNKNOWN;
  return classify_libc_name (symbol_name (fndecl));
}

void
call_wrapper (gcall *call, builder &b, unsigned hint_count)
{
  tree site = b.site (settings.uninit ? 0 : MC_CALL_NO_UNINIT, hint_count);
  b.assign (call_word (offsetof (mc_call, site)),
            b.convert (uint64_type_node, site));
  b.insert_before (call);
  gimple_call_set_fndecl (call, wrapper_of (gimple_call_fndecl (call)));
  /* The original's summary says that it does not read __memcheck_call.  */
  pt_solution_reset (gimple_call_use_set (call));
  pt_solution_reset (gimple_call_clobber_set (call));
  update_stmt (call);
}

}
