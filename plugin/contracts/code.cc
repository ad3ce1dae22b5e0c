/* Building GENERIC as straight lines with jumps.  */

#include "code.h"

#include "tree-iterator.h"

#include "instrument/runtime.h"
#include "roots.h"

namespace memcheck
{

namespace
{

std::vector<tree> new_functions;

tree
abi_function (tree result, const char *name,
              const std::vector<tree> &arguments)
{
  static std::map<std::string, tree> decls;
  tree &decl = decls[name];
  if (decl)
    return decl;
  std::vector<tree> types;
  for (tree argument : arguments)
    types.push_back (TREE_TYPE (argument));
  decl = declare_runtime_function (
      name,
      build_function_type_array (result, (int)types.size (), types.data ()));
  DECL_ATTRIBUTES (decl)
      = tree_cons (get_identifier ("leaf"), NULL_TREE, DECL_ATTRIBUTES (decl));
  /* Every path on which a clause fails makes one of these calls.  */
  if (!strcmp (name, "contract_forget") || !strcmp (name, "contract_fail"))
    DECL_ATTRIBUTES (decl) = tree_cons (get_identifier ("cold"), NULL_TREE,
                                        DECL_ATTRIBUTES (decl));
  return decl;
}

tree
artificial_decl (tree_code kind, tree type, tree fndecl)
{
  tree decl
      = build_decl (DECL_SOURCE_LOCATION (fndecl), kind, NULL_TREE, type);
  DECL_CONTEXT (decl) = fndecl;
  DECL_ARTIFICIAL (decl) = DECL_IGNORED_P (decl) = TREE_USED (decl) = 1;
  return decl;
}

tree
goto_statement (location_t place, tree label)
{
  return build1_loc (place, GOTO_EXPR, void_type_node, label);
}

}

tree
routine::variable (tree type)
{
  tree made = artificial_decl (VAR_DECL, TYPE_MAIN_VARIANT (type), decl);
  suppress_warnings (made);
  DECL_CHAIN (made) = m_variables;
  return m_variables = made;
}

tree
routine::label () const
{
  tree made = artificial_decl (LABEL_DECL, void_type_node, decl);
  DECL_SOURCE_LOCATION (made) = UNKNOWN_LOCATION;
  return made;
}

void
routine::set_body (tree body) const
{
  tree scope = placeholder (UNKNOWN_LOCATION);
  BIND_EXPR_VARS (scope) = m_variables;
  BIND_EXPR_BODY (scope) = body;
  DECL_SAVED_TREE (decl) = scope;
}

code::code (routine &function, location_t place)
    : function (function), place (place), statement (placeholder (place))
{
}

void
code::add (tree stmt)
{
  append_to_statement_list_force (stmt, &BIND_EXPR_BODY (statement));
}

void
code::assign (tree variable, tree value)
{
  if (!AGGREGATE_TYPE_P (TREE_TYPE (variable)))
    value = fold_convert_loc (place, TREE_TYPE (variable), value);
  tree stmt
      = build2_loc (place, MODIFY_EXPR, TREE_TYPE (variable), variable, value);
  suppress_warnings (stmt);
  add (stmt);
}

tree
code::copy (tree value)
{
  tree variable = function.variable (TREE_TYPE (value));
  assign (variable, value);
  return variable;
}

tree
code::evaluate (tree expression)
{
  return CONSTANT_CLASS_P (expression) ? expression : copy (expression);
}

tree
code::integer (long value)
{
  return build_int_cst (long_integer_type_node, value);
}

tree
code::string (const char *text)
{
  if (!text)
    return null_pointer_node;
  return fold_convert (ptr_type_node,
                       build_string_literal ((int)strlen (text) + 1, text));
}

tree
code::convert (tree type, tree value)
{
  if (TREE_TYPE (value) == type)
    return value;
  if (INTEGRAL_TYPE_P (type) && SCALAR_FLOAT_TYPE_P (TREE_TYPE (value)))
    return evaluate (build1_loc (place, FIX_TRUNC_EXPR, type, value));
  tree converted = fold_convert_loc (place, type, value);
  return evaluate (TREE_OVERFLOW_P (converted) ? drop_tree_overflow (converted)
                                               : converted);
}

tree
code::operate (tree_code operation, tree left, tree right)
{
  return evaluate (
      fold_build2_loc (place, operation, TREE_TYPE (left), left, right));
}

tree
code::test (tree_code comparison, tree left, tree right)
{
  return evaluate (
      fold_build2_loc (place, comparison, boolean_type_node, left, right));
}

tree
code::select (tree condition, tree if_true, tree if_false)
{
  return evaluate (fold_build3_loc (place, COND_EXPR, TREE_TYPE (if_true),
                                    condition, if_true, if_false));
}

void
code::define (tree label)
{
  add (build1 (LABEL_EXPR, void_type_node, label));
}

void
code::jump (tree label)
{
  add (goto_statement (place, label));
}

void
code::jump_if (tree condition, tree label)
{
  if (!integer_zerop (condition))
    add (build3_loc (place, COND_EXPR, void_type_node, condition,
                     goto_statement (place, label), NULL_TREE));
}

void
code::jump_unless (tree condition, tree label)
{
  jump_if (invert_truthvalue_loc (place, condition), label);
}

void
code::leave (tree value)
{
  tree result = DECL_RESULT (function.decl);
  if (value)
    value = build2_loc (place, MODIFY_EXPR, TREE_TYPE (result), result, value);
  add (build1_loc (place, RETURN_EXPR, void_type_node, value));
}

tree
code::call (tree fndecl, std::vector<tree> arguments)
{
  tree type = TREE_TYPE (TREE_TYPE (fndecl));
  tree expression = build_call_array_loc (
      place, type,
      build1 (ADDR_EXPR, build_pointer_type (TREE_TYPE (fndecl)), fndecl),
      (int)arguments.size (), arguments.data ());
  suppress_warnings (expression);
  if (!VOID_TYPE_P (type))
    return copy (expression);
  add (expression);
  return NULL_TREE;
}

tree
code::call (tree type, const char *name, const std::vector<tree> &arguments)
{
  return call (abi_function (type, name, arguments), arguments);
}

void
code::call (const char *name, const std::vector<tree> &arguments)
{
  call (void_type_node, name, arguments);
}

tree
placeholder (location_t place)
{
  tree made = build3_loc (place, BIND_EXPR, void_type_node, NULL_TREE,
                          alloc_stmt_list (), NULL_TREE);
  TREE_SIDE_EFFECTS (made) = 1;
  return made;
}

tree
new_function (location_t place, tree name, const std::string &symbol,
              tree result, const std::vector<tree> &parameter_types)
{
  std::vector<tree> types = parameter_types;
  tree decl = keep (build_decl (
      place, FUNCTION_DECL, name,
      build_function_type_array (result, (int)types.size (), types.data ())));
  SET_DECL_ASSEMBLER_NAME (decl, get_identifier (symbol.c_str ()));
  TREE_STATIC (decl) = TREE_USED (decl) = DECL_ARTIFICIAL (decl) = 1;
  suppress_warnings (decl);
  DECL_RESULT (decl) = artificial_decl (RESULT_DECL, result, decl);
  DECL_INITIAL (decl) = make_node (BLOCK);
  BLOCK_SUPERCONTEXT (DECL_INITIAL (decl)) = decl;

  tree *link = &DECL_ARGUMENTS (decl);
  for (tree type : types)
    {
      *link = artificial_decl (PARM_DECL, type, decl);
      DECL_ARG_TYPE (*link) = type;
      link = &DECL_CHAIN (*link);
    }
  new_functions.push_back (decl);
  return decl;
}

std::vector<tree>
parameters_of (tree fndecl)
{
  std::vector<tree> parameters;
  for (tree each = DECL_ARGUMENTS (fndecl); each; each = DECL_CHAIN (each))
    parameters.push_back (each);
  return parameters;
}

void
finish_new_functions ()
{
  for (tree decl : new_functions)
    {
      BIND_EXPR_BLOCK (DECL_SAVED_TREE (decl)) = DECL_INITIAL (decl);
      push_struct_function (decl);
      cfun->function_start_locus = cfun->function_end_locus
          = DECL_SOURCE_LOCATION (decl);
      pop_cfun ();
      cgraph_node::finalize_function (decl, true);
    }
}

}
