/* The passes of shape analysis.  */

#include "shape/verdicts.h"

#include "langhooks.h"

#include "instrument/place/front-end.h"
#include "pass.h"
#include "settings.h"
#include "shape/analysis.h"
#include "shape/pictures.h"

namespace memcheck
{

namespace
{

unit_builder unit (unit_builder::FOR_ANALYSIS);

/* GCC keeps the body of an inline function that has no external definition
   here only with -O, and the C library's headers have more of them then.  */
bool
same_at_each_level_p (tree fndecl)
{
  return !DECL_EXTERNAL (fndecl)
         || (lookup_attribute ("always_inline", DECL_ATTRIBUTES (fndecl))
             && !DECL_IN_SYSTEM_HEADER (fndecl));
}

unsigned
copy_function (function *fun)
{
  if (!same_at_each_level_p (fun->decl))
    return 0;
  undo_front_end_changes (fun);
  export_function (unit, fun);
  return update_calls (fun);
}

void
receive (const shape_result *result, void *pictures)
{
  give_verdict (unit, *result);
  if (pictures)
    static_cast<picture_folder *> (pictures)->draw (*result);
}

unsigned
analyze_unit (function *)
{
  const ir_unit &ir = unit.finish ();
  if (const char *part = ir_validate (&ir))
    {
      give_up_on_unit (std::string ("its IR has an invalid ") + part);
      return 0;
    }
  shape_settings wanted = {};
  wanted.is_strict = settings.strict;
  wanted.wants_invariants = settings.shape_graphs;
  if (!settings.shape_graphs)
    shape_analyze (&ir, &wanted, receive, nullptr);
  else
    {
      picture_folder pictures (unit, settings.shape_graphs);
      shape_analyze (&ir, &wanted, receive, &pictures);
    }
  return 0;
}

unsigned
refuse_unit (function *)
{
  if (!in_lto_p)
    give_up_on_unit ("it supports C only");
  return 0;
}

}

void
register_shape_analysis (const char *plugin_name)
{
  if (lang_GNU_C ())
    add_pass (plugin_name, "memcheck_shape", copy_function,
              PASS_POS_INSERT_BEFORE, "memcheck_stores");
  add_unit_pass (plugin_name, "*memcheck_shape_unit",
                 lang_GNU_C () ? analyze_unit : refuse_unit,
                 PASS_POS_INSERT_AFTER, "build_ssa_passes");
}

}
