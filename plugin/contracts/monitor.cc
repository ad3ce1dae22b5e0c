/* From the statements of a unit to its graph of places.  To this analysis, the
   functions that annotations call are just functions of another unit.  */

#include "contracts/monitor.h"

#include "calls.h"

#include "contracts/places.h"
#include "contracts/stores.h"
#include "instrument/reference.h"
#include "pass.h"

namespace memcheck
{

namespace
{

using place = place_graph::place;
const place outside = place_graph::outside;

/* A declaration, or a temporary of a function.  Trees would not do: the
   collector may give one's address to another.  */
using variable_key = std::pair<unsigned, unsigned>;

place_graph graph;
std::map<variable_key, place> variables;

variable_key
key_of (tree variable)
{
  if (TREE_CODE (variable) != SSA_NAME)
    return { DECL_UID (variable), 0 };
  if (SSA_NAME_VAR (variable))
    return key_of (SSA_NAME_VAR (variable));
  return { DECL_UID (current_function_decl), SSA_NAME_VERSION (variable) };
}

/* Whether code that this unit does not show may name SYMBOL.  */
bool
visible_p (symtab_node *symbol)
{
  return !symbol || !symbol->definition || TREE_PUBLIC (symbol->decl)
         || DECL_EXTERNAL (symbol->decl) || DECL_PRESERVE_P (symbol->decl)
         || symbol->alias || symbol->has_aliases_p ()
         || symbol->get_section ();
}

/* Whether each call of FNDECL is a direct one in this unit.  */
bool
private_function_p (tree fndecl)
{
  cgraph_node *node = fndecl ? cgraph_node::get (fndecl) : nullptr;
  return !visible_p (node) && !node->address_taken
         && node->has_gimple_body_p () && !DECL_STATIC_CONSTRUCTOR (fndecl)
         && !DECL_STATIC_DESTRUCTOR (fndecl);
}

place
place_of_variable (tree variable)
{
  if (VAR_P (variable) && is_global_var (variable)
      && visible_p (varpool_node::get (variable)))
    return outside;
  auto [entry, is_new] = variables.emplace (key_of (variable), outside);
  if (is_new)
    entry->second = graph.add ();
  return entry->second;
}

bool
variable_p (tree t)
{
  return TREE_CODE (t) == SSA_NAME || VAR_P (t) || TREE_CODE (t) == PARM_DECL
         || TREE_CODE (t) == RESULT_DECL;
}

void copy (place to, tree value);

/* Where OPERAND lies.  A value that lies nowhere gets a place of its own.  */
place
place_of (tree operand)
{
  while (handled_component_p (operand)
         || TREE_CODE (operand) == WITH_SIZE_EXPR)
    operand = TREE_OPERAND (operand, 0);
  if (variable_p (operand))
    return place_of_variable (operand);
  if (TREE_CODE (operand) == MEM_REF)
    return graph.target (place_of (TREE_OPERAND (operand, 0)));

  place value = graph.add ();
  if (TREE_CODE (operand) == ADDR_EXPR)
    graph.unite (graph.target (value), place_of (TREE_OPERAND (operand, 0)));
  else if (TREE_CODE (operand) == CONSTRUCTOR)
    for (unsigned i = 0; i < CONSTRUCTOR_NELTS (operand); i++)
      copy (value, CONSTRUCTOR_ELT (operand, i)->value);
  else if (EXPR_P (operand))
    for (int i = 0; i < TREE_OPERAND_LENGTH (operand); i++)
      copy (value, TREE_OPERAND (operand, i));
  else if (POINTER_TYPE_P (TREE_TYPE (operand)) && !integer_zerop (operand))
    graph.unite (graph.target (value), outside);
  return value;
}

/* Any type may carry a pointer, as when it is copied byte by byte.  */
void
share_targets (place left, place right)
{
  graph.unite (graph.target (left), graph.target (right));
}

void
copy (place to, place from)
{
  share_targets (to, from);
  graph.add_source (to, from);
}

void
copy (place to, tree value)
{
  if (value)
    copy (to, place_of (value));
}

/* For arguments and results.  Only an aggregate takes unset bytes along.  */
void
pass (place to, tree value)
{
  if (is_gimple_reg_type (TREE_TYPE (value)))
    share_targets (to, place_of (value));
  else
    copy (to, value);
}

void
read_assignment (gassign *stmt)
{
  place to = place_of (gimple_assign_lhs (stmt));
  tree first = gimple_assign_rhs1 (stmt);
  tree_code code = gimple_assign_rhs_code (stmt);
  if (code == POINTER_DIFF_EXPR)
    {
      /* p + (q - r) leads from the block of R to that of Q.  */
      place left = place_of (first);
      place right = place_of (gimple_assign_rhs2 (stmt));
      share_targets (left, right);
      graph.add_source (to, left);
      graph.add_source (to, right);
      return;
    }

  /* An address that becomes a number can come back by any way.  */
  if (CONVERT_EXPR_CODE_P (code)
      && POINTER_TYPE_P (TREE_TYPE (first))
             != POINTER_TYPE_P (TREE_TYPE (gimple_assign_lhs (stmt))))
    share_targets (to, outside);
  for (unsigned i = 1; i < gimple_num_ops (stmt); i++)
    if (TREE_CODE_CLASS (code) == tcc_comparison
        || (code == POINTER_PLUS_EXPR && i == 2))
      graph.add_source (to, place_of (gimple_op (stmt, i)));
    else
      copy (to, gimple_op (stmt, i));
}

/* Functions of the C library that keep no pointer, and call nothing.  False
   for any other.  */
bool
read_library_call (gcall *call, place result)
{
  tree callee = gimple_call_fndecl (call);
  if (gimple_alloca_call_p (call))
    return true;
  if (!callee || !DECL_EXTERNAL (callee))
    return false;
  /* A stand-in of front-end.h has the name of its built-in function.  */
  std::string name = IDENTIFIER_POINTER (DECL_NAME (callee));
  if (name == "malloc" || name == "calloc" || name == "free")
    return true;
  bool copies = name == "memcpy" || name == "memmove";
  if (!(copies || name == "memset" || name == "realloc")
      || gimple_call_num_args (call) < 2)
    return false;

  place first = place_of (gimple_call_arg (call, 0));
  share_targets (result, first);
  if (copies)
    copy (graph.target (first),
          graph.target (place_of (gimple_call_arg (call, 1))));
  if (unit_has_assigns_p ())
    graph.add_source (outside, graph.target (first));
  return true;
}

void
read_call (gcall *call)
{
  tree lhs = gimple_call_lhs (call), callee = gimple_call_fndecl (call);
  place result = lhs ? place_of (lhs) : graph.add ();
  if (read_library_call (call, result))
    return;

  bool is_private = private_function_p (callee);
  /* Such as __builtin_expect, through which unset bits can pass.  */
  bool is_operation
      = (gimple_call_flags (call) & ECF_CONST)
        && (gimple_call_internal_p (call) || gimple_call_builtin_p (call));
  tree parameter = is_private ? DECL_ARGUMENTS (callee) : NULL_TREE;
  for (unsigned i = 0; i < gimple_call_num_args (call); i++)
    {
      tree argument = gimple_call_arg (call, i);
      if (is_operation)
        copy (result, argument);
      else
        pass (parameter ? place_of (parameter) : outside, argument);
      parameter = parameter ? DECL_CHAIN (parameter) : NULL_TREE;
    }
  if (gimple_call_chain (call))
    pass (outside, gimple_call_chain (call));
  if (lhs && is_private)
    pass (result, DECL_RESULT (callee));
  else if (lhs && !is_operation)
    share_targets (result, outside);
}

void
read_statement (gimple *stmt)
{
  if (gimple_clobber_p (stmt))
    return;
  if (gassign *assignment = dyn_cast<gassign *> (stmt))
    read_assignment (assignment);
  else if (gcall *call = dyn_cast<gcall *> (stmt))
    read_call (call);
  else if (greturn *exit = dyn_cast<greturn *> (stmt))
    {
      if (gimple_return_retval (exit))
        pass (place_of (DECL_RESULT (current_function_decl)),
              gimple_return_retval (exit));
    }
  else if (is_a<gasm *> (stmt))
    for (unsigned i = 0; i < gimple_num_ops (stmt); i++)
      graph.unite (outside, place_of (TREE_VALUE (gimple_op (stmt, i))));

  /* An `assigns' clause is about every store that its function may make.  */
  tree lhs = gimple_get_lhs (stmt);
  if (lhs && memory_p (lhs) && watched_store_p (lhs) && unit_has_assigns_p ())
    graph.add_source (outside, place_of (lhs));
}

void
read_function (function *fun)
{
  push_cfun (fun);
  if (!private_function_p (fun->decl))
    {
      for (tree parameter = DECL_ARGUMENTS (fun->decl); parameter;
           parameter = DECL_CHAIN (parameter))
        share_targets (place_of (parameter), outside);
      pass (outside, DECL_RESULT (fun->decl));
    }
  if (fun->static_chain_decl)
    share_targets (place_of (fun->static_chain_decl), outside);
  basic_block bb;
  FOR_EACH_BB_FN (bb, fun)
    for (gimple_stmt_iterator gsi = gsi_start_nondebug_bb (bb);
         !gsi_end_p (gsi); gsi_next_nondebug (&gsi))
      read_statement (gsi_stmt (gsi));
  pop_cfun ();
}

unsigned
analyze_unit (function *)
{
  cgraph_node *node;
  FOR_EACH_FUNCTION_WITH_GIMPLE_BODY (node)
    read_function (DECL_STRUCT_FUNCTION (node->decl));
  varpool_node *global;
  FOR_EACH_DEFINED_VARIABLE (global)
    if (DECL_INITIAL (global->decl) != error_mark_node)
      copy (place_of (global->decl), DECL_INITIAL (global->decl));
  graph.propagate ();
  return 0;
}

/* The place of VARIABLE, or OUTSIDE if the analysis did not meet it.  */
place
known_place (tree variable)
{
  auto found = variable_p (variable) ? variables.find (key_of (variable))
                                     : variables.end ();
  return found == variables.end () ? outside : found->second;
}

}

bool
monitored_variable_p (tree decl)
{
  return graph.marked_p (known_place (decl));
}

bool
monitored_store_p (gimple *stmt)
{
  tree base = get_base_address (gimple_assign_lhs (stmt));
  if (TREE_CODE (base) != MEM_REF)
    return monitored_variable_p (base);
  return graph.marked_p (graph.target (known_place (TREE_OPERAND (base, 0))));
}

void
register_monitor_analysis (const char *plugin_name)
{
  add_unit_pass (plugin_name, "*memcheck_monitor", analyze_unit,
                 PASS_POS_INSERT_BEFORE, "build_ssa_passes");
}

}
