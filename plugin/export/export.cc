/* Compiling for the interpreter.  */

#include "unit-builder.h"

#include "langhooks.h"
#include "output.h"

#include "export.h"
#include "instrument/place/forwarding.h"
#include "instrument/place/front-end.h"
#include "namesakes.h"
#include "pass.h"

namespace memcheck
{

namespace
{

unit_builder unit (unit_builder::FOR_RUNNING);

void
require_c_on_x86_64 (void *, void *)
{
  if (!TARGET_LP64)
    fatal_error (UNKNOWN_LOCATION, "memcheck supports %<-m64%> only");
  if (!lang_GNU_C ())
    fatal_error (UNKNOWN_LOCATION, "%<--interpret%> supports C only");
}

/* Without -O, GCC drops the body of an inline function that has no external
   definition here.  A program that is only ever optimized may have none.  */
void
keep_inline_body (void *event, void *)
{
  tree fndecl = (tree)event;
  if (DECL_DECLARED_INLINE_P (fndecl) && DECL_EXTERNAL (fndecl))
    DECL_ATTRIBUTES (fndecl) = tree_cons (get_identifier ("always_inline"),
                                          NULL_TREE, DECL_ATTRIBUTES (fndecl));
}

unsigned
export_body (function *fun)
{
  undo_front_end_changes (fun);
  forward_addresses_of_locals (fun);
  export_function (unit, fun);
  return update_calls (fun);
}

void
write_section (const ir_unit &ir)
{
  size_t size;
  uint8_t *bytes = ir_write (&ir, &size);
  switch_to_section (get_section (IR_SECTION, SECTION_DEBUG, NULL_TREE));
  std::string all = with_namesakes (std::string ((const char *)bytes, size));
  assemble_string (all.data (), (int)all.size ());
  free (bytes);
}

unsigned
write_unit (function *)
{
  const ir_unit &ir = unit.finish ();
  if (const char *part = ir_validate (&ir))
    sorry ("memcheck cannot interpret this file: its IR has an invalid %s",
           part);
  else if (asm_out_file)
    write_section (ir);
  while (symtab_node *node = symtab->first_symbol ())
    node->remove ();
  return 0;
}

}

void
register_export (const char *plugin_name)
{
  /* Scopes end at the clobbers that this asks for.  */
  flag_stack_reuse = SR_ALL;
  /* This would make one of two objects.  */
  flag_merge_constants = MIN (flag_merge_constants, 1);
  /* The interpreter makes its own checks, and knows no sanitizer's.  */
  flag_sanitize = 0;

  register_callback (plugin_name, PLUGIN_START_UNIT, require_c_on_x86_64,
                     nullptr);
  register_callback (plugin_name, PLUGIN_PRE_GENERICIZE, keep_inline_body,
                     nullptr);
  register_front_end_changes (plugin_name);
  add_pass (plugin_name, "interpret", export_body, PASS_POS_INSERT_AFTER,
            "ubsan");
  add_unit_pass (plugin_name, "*interpret_unit", write_unit,
                 PASS_POS_INSERT_AFTER, "build_ssa_passes");
}

}
