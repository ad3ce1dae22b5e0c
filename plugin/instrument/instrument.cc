/* The two passes, and what they need from the rest of the compiler.  */

#include "instrument.h"

#include "contracts/monitor.h"
#include "contracts/source.h"
#include "globals.h"
#include "ignore.h"
#include "instrument/lower/emit.h"
#include "instrument/lower/foreign.h"
#include "instrument/lower/merge.h"
#include "instrument/lower/unit.h"
#include "instrument/optimize/captures.h"
#include "instrument/optimize/promises.h"
#include "instrument/optimize/promote.h"
#include "instrument/optimize/repeats.h"
#include "instrument/optimize/versions.h"
#include "instrument/place/bounds.h"
#include "instrument/place/escapes.h"
#include "instrument/place/front-end.h"
#include "instrument/place/keep-alive.h"
#include "instrument/place/known-calls.h"
#include "instrument/place/literals.h"
#include "instrument/place/locals.h"
#include "instrument/place/memory-state.h"
#include "instrument/place/operators.h"
#include "instrument/place/strict.h"
#include "instrument/place/uses.h"
#include "pass.h"
#include "settings.h"

namespace memcheck
{

namespace
{

/* Whether STMT only computes the operand of __builtin_constant_p or of its
   kin, given the later statements that do.  */
bool
unevaluated_p (gimple *stmt, const std::set<gimple *> &unevaluated)
{
  if (gimple_call_builtin_p (stmt, BUILT_IN_CONSTANT_P)
      || gimple_call_builtin_p (stmt, BUILT_IN_OBJECT_SIZE))
    return true;
  tree name = is_gimple_assign (stmt) ? gimple_assign_lhs (stmt) : NULL_TREE;
  use_operand_p use;
  gimple *user;
  return name && TREE_CODE (name) == SSA_NAME && !SSA_NAME_VAR (name)
         && single_imm_use (name, &use, &user) && unevaluated.count (user);
}

void
instrument_calls (const std::vector<gimple *> &stmts, origin_table &origins)
{
  for (gimple *stmt : stmts)
    if (gcall *call = dyn_cast<gcall *> (stmt))
      instrument_call (call, origins);
    else if (gasm *asm_stmt = dyn_cast<gasm *> (stmt))
      instrument_asm (asm_stmt);
}

/* The stores of FUN to memory that no annotation can reach.  */
std::set<gimple *>
unmonitored_stores (function *fun)
{
  std::set<gimple *> stores;
  for (gimple *stmt : program_statements (fun))
    if (is_gimple_assign (stmt) && gimple_store_p (stmt)
        && !gimple_clobber_p (stmt) && !monitored_store_p (stmt))
      stores.insert (stmt);
  return stores;
}

/* For contracts-only: keep what annotations ask about, and check nothing.  */
void
place_monitoring (function *fun)
{
  std::set<gimple *> unmonitored = unmonitored_stores (fun);
  replace_literals (fun);
  local_table locals (fun);
  std::vector<gimple *> stmts;
  for (gimple *stmt : evaluated_statements (fun))
    if (!unmonitored.count (stmt))
      stmts.push_back (stmt);

  origin_table origins (fun);
  shadow_table shadows (locals);
  for (gimple *stmt : stmts)
    {
      register_thread_locals (stmt);
      note_escapes (stmt, origins);
    }
  if (settings.uninit)
    track_memory_state (fun, stmts, shadows, locals);
  instrument_calls (stmts, origins);
}

unsigned
place_checks (function *fun)
{
  undo_front_end_changes (fun);
  if (checked_function_p (fun->decl) && settings.contracts_only)
    place_monitoring (fun);
  else if (checked_function_p (fun->decl))
    {
      replace_literals (fun);
      local_table locals (fun);

      /* Each step inserts next to the program's own statements, so the order
         here is the order of the checks at run time.  */
      std::vector<gimple *> stmts = evaluated_statements (fun);
      origin_table origins (fun);
      shadow_table shadows (locals);
      if (settings.uninit)
        check_uses (shadows, stmts);
      for (gimple *stmt : stmts)
        {
          if (settings.strict && !annotation_code_p (stmt))
            check_pointer_rules (stmt, origins);
          if (!guarded_load_p (stmt))
            check_bounds (stmt, origins, locals);
          note_escapes (stmt, origins);
        }
      keep_pointers_alive (fun, stmts);
      if (settings.uninit)
        track_memory_state (fun, stmts, shadows, locals);
      instrument_calls (stmts, origins);
      instrument_operators (fun, stmts);
    }
  mark_virtual_operands_for_renaming (fun);
  return TODO_update_ssa;
}

unsigned
lower_checks (function *fun)
{
  if (checked_function_p (fun->decl))
    {
      guard_foreign_calls (fun);
      add_checked_function (fun->decl);
    }
  if (optimize)
    summarize_captures (fun);
  /* Even an unchecked function has markers once it inlines a checked one.  */
  merge_and_emit_markers (fun);
  mark_virtual_operands_for_renaming (fun);
  return TODO_update_ssa_only_virtuals;
}

/* Markers count as statements, so that checked functions look about this
   many times larger to the inliner.  */
const int inlining_allowance = 2;

#define ALLOW_FOR_MARKERS(field) \
  (global_options.field *= global_options_set.field ? 1 : inlining_allowance)

void
adjust_options ()
{
  /* Traces of allocations follow frame pointers, and begin in no leaf.  */
  flag_omit_frame_pointer = 0;
  global_options_set.x_flag_omit_frame_pointer = 1;
  target_flags |= MASK_OMIT_LEAF_FRAME_POINTER;
  global_options_set.x_target_flags |= MASK_OMIT_LEAF_FRAME_POINTER;
  /* These would make one of two functions, or of two objects.  */
  flag_ipa_icf = flag_ipa_icf_functions = flag_ipa_icf_variables = 0;
  flag_merge_constants = MIN (flag_merge_constants, 1);
  /* This would drop the iteration that goes out of bounds.  */
  flag_aggressive_loop_optimizations = 0;
  /* Scopes end at the clobbers that this asks for.  */
  flag_stack_reuse = SR_ALL;

  ALLOW_FOR_MARKERS (x_param_early_inlining_insns);
  ALLOW_FOR_MARKERS (x_param_max_inline_insns_auto);
  ALLOW_FOR_MARKERS (x_param_max_inline_insns_single);
}

void
start_unit (void *, void *)
{
  if (!TARGET_LP64)
    fatal_error (UNKNOWN_LOCATION, "memcheck supports %<-m64%> only");
  if (ASSEMBLER_DIALECT != ASM_ATT)
    fatal_error (UNKNOWN_LOCATION, "memcheck cannot be used with "
                                   "%<-masm=intel%>");
  if (flag_sanitize & (SANITIZE_ADDRESS | SANITIZE_THREAD | SANITIZE_LEAK))
    fatal_error (UNKNOWN_LOCATION,
                 "memcheck cannot be used with %<-fsanitize=address%>, "
                 "%<thread%> or %<leak%>, which replace %<malloc%> too");
}

bool
resolves_ifunc_p (cgraph_node *node, void *)
{
  return node->ifunc_resolver;
}

}

std::vector<gimple *>
evaluated_statements (function *fun)
{
  std::vector<gimple *> stmts = program_statements (fun);
  std::set<gimple *> unevaluated;
  for (auto each = stmts.rbegin (); each != stmts.rend (); ++each)
    if (unevaluated_p (*each, unevaluated))
      unevaluated.insert (*each);
  stmts.erase (
      std::remove_if (stmts.begin (), stmts.end (),
                      [&] (gimple *stmt) { return unevaluated.count (stmt); }),
      stmts.end ());
  return stmts;
}

bool
checked_function_p (tree fndecl)
{
  if (ignored_function_p (fndecl)
      || lookup_attribute ("naked", DECL_ATTRIBUTES (fndecl)))
    return false;
  /* A resolver runs before the runtime has its address space.  */
  cgraph_node *node = cgraph_node::get (fndecl);
  return !node
         || !node->call_for_symbol_and_aliases (resolves_ifunc_p, nullptr,
                                                true);
}

void
register_instrumentation (const char *plugin_name)
{
  adjust_options ();
  register_callback (plugin_name, PLUGIN_START_UNIT, start_unit, nullptr);
  register_front_end_changes (plugin_name);
  register_callback (
      plugin_name, PLUGIN_ALL_IPA_PASSES_START,
      [] (void *, void *) { replace_literals_in_initializers (); }, nullptr);
  if (settings.contracts_only)
    register_monitor_analysis (plugin_name);
  add_pass (plugin_name, "memcheck", place_checks, PASS_POS_INSERT_AFTER,
            "ubsan");
  add_unit_pass (plugin_name, "memcheck_promises", remove_promised_checks,
                 PASS_POS_INSERT_AFTER, "opt_local_passes");
  add_pass (plugin_name, "memcheck_promote", promote_locals,
            PASS_POS_INSERT_BEFORE, "cdce");
  add_pass (plugin_name, "memcheck_simplify", simplify_markers,
            PASS_POS_INSERT_BEFORE, "pre");
  add_pass (plugin_name, "memcheck_version", version_loops,
            PASS_POS_INSERT_BEFORE, "unswitch");
  add_pass (plugin_name, "memcheck_lower", lower_checks,
            PASS_POS_INSERT_BEFORE, "optimized");
  register_unit_table (plugin_name);
}

}
