/* C++'s new and delete.  */

#include "operators.h"

#include "cxx.h"
#include "instrument/builder.h"
#include "settings.h"

namespace memcheck
{

namespace
{

/* The family of FNDECL, by its mangled name, if it is one of the global
   operators that a program may replace.  Otherwise 0.  */
unsigned
family_of (tree fndecl)
{
  if (!fndecl || !DECL_IS_REPLACEABLE_OPERATOR (fndecl))
    return 0;
  const char *name = symbol_name (fndecl);
  if (starts_with (name, "_Znw") || starts_with (name, "_Zdl"))
    return MC_CALL_NEW;
  return starts_with (name, "_Zna") || starts_with (name, "_Zda")
             ? MC_CALL_NEW_ARRAY
             : 0;
}

void
instrument_operator (gcall *call, unsigned family)
{
  builder b (call);
  unsigned flags = family | (settings.uninit ? 0 : MC_CALL_NO_UNINIT);
  if (!DECL_IS_OPERATOR_NEW_P (gimple_call_fndecl (call)))
    {
      b.call (RT_delete, { b.site (flags), gimple_call_arg (call, 0) });
      b.insert_before (call);
    }
  else if (tree block = gimple_call_lhs (call))
    {
      b.call (RT_new, { b.site (flags), block });
      b.insert_after (call);
    }
}

}

void
instrument_operators (function *fun, const std::vector<gimple *> &stmts)
{
  for (gimple *stmt : stmts)
    if (gcall *call = dyn_cast<gcall *> (stmt))
      if (unsigned family = family_of (gimple_call_fndecl (call)))
        instrument_operator (call, family);

  if (family_of (fun->decl))
    {
      builder b (DECL_SOURCE_LOCATION (fun->decl));
      b.call (RT_new_is_replaced, {});
      b.insert_at_entry ();
    }
}

}
