/* Contracts of functions whose bodies are in other units.  */

#include "wrappers.h"

#include "calls.h"
#include "output.h"
#include "varasm.h"

#include "code.h"
#include "instrument/runtime.h"
#include "roots.h"

namespace memcheck
{

namespace
{

struct wrapped_function
{
  const specified_function *function;
  /* The wrapper that has the function's own type, once it is needed.  */
  tree wrapper;
};

/* By name, which the stand-in of a built-in function has too.  */
std::map<tree, wrapped_function> wrapped;

std::string
wrapper_symbol (const specified_function &function)
{
  unsigned sum = 0;
  for (const contract &each : function.contracts)
    if (each.on_prototype)
      {
        sum = crc32_string (sum, each.clauses.source->expanded.c_str ());
        for (tree parameter : each.parameters)
          if (tree name = DECL_NAME (parameter))
            sum = crc32_string (sum, IDENTIFIER_POINTER (name));
      }
  char suffix[sizeof ".contract.12345678"];
  snprintf (suffix, sizeof suffix, ".contract.%08x", sum);
  return symbol_name (function.decl) + std::string (suffix);
}

/* Whether the same contracts mean the same in other units.  */
bool
shared_p (const specified_function &function)
{
  return TREE_PUBLIC (function.decl) && !DECL_WEAK (function.decl)
         && !annotations_name_statics_p ();
}

void
share (tree decl)
{
  TREE_PUBLIC (decl) = DECL_VISIBILITY_SPECIFIED (decl) = 1;
  DECL_VISIBILITY (decl) = VISIBILITY_HIDDEN;
}

void
add_alias (const specified_function &function)
{
  tree target = function.decl;
  if (!shared_p (function) || DECL_EXTERNAL (target)
      || std::none_of (
          function.contracts.begin (), function.contracts.end (),
          [] (const contract &each) { return each.on_prototype; }))
    return;
  tree name = get_identifier (wrapper_symbol (function).c_str ());
  tree alias = build_decl (DECL_SOURCE_LOCATION (target), FUNCTION_DECL, name,
                           TREE_TYPE (target));
  SET_DECL_ASSEMBLER_NAME (alias, name);
  TREE_STATIC (alias) = DECL_ARTIFICIAL (alias) = DECL_IGNORED_P (alias) = 1;
  share (alias);
  cgraph_node::create_alias (alias, target);
}

tree
make_wrapper (const specified_function &function, const std::string &symbol,
              std::vector<tree> types)
{
  tree target = function.decl;
  location_t place = DECL_SOURCE_LOCATION (target);
  for (tree &type : types)
    if (variably_modified_type_p (type, NULL_TREE))
      type = ptr_type_node;
  routine made (new_function (place, DECL_NAME (target), symbol,
                              TREE_TYPE (TREE_TYPE (target)), types));
  TREE_THIS_VOLATILE (made.decl) = TREE_THIS_VOLATILE (target);
  code c (made, place);
  c.leave (c.call (target, parameters_of (made.decl)));
  made.set_body (c.statement);
  add_checks (made.decl, function.contracts);
  return made.decl;
}

bool
fixed_parameters_p (tree fndecl)
{
  return prototype_p (TREE_TYPE (fndecl)) && !stdarg_p (TREE_TYPE (fndecl));
}

tree
wrapper_of (wrapped_function &entry)
{
  if (entry.wrapper)
    return entry.wrapper;
  const specified_function &function = *entry.function;
  std::vector<tree> types;
  for (tree each = TYPE_ARG_TYPES (TREE_TYPE (function.decl));
       !VOID_TYPE_P (TREE_VALUE (each)); each = TREE_CHAIN (each))
    types.push_back (TREE_VALUE (each));
  entry.wrapper = make_wrapper (function, wrapper_symbol (function), types);
  /* With the attributes that choose a calling convention.  */
  TREE_TYPE (entry.wrapper) = build_type_attribute_variant (
      TREE_TYPE (entry.wrapper), TYPE_ATTRIBUTES (TREE_TYPE (function.decl)));
  if (shared_p (function))
    {
      share (entry.wrapper);
      DECL_WEAK (entry.wrapper) = 1;
    }
  return entry.wrapper;
}

/* Variable arguments cannot be passed on, so each call has a wrapper.  */
tree
wrapper_for_call (const specified_function &function, tree call)
{
  static unsigned count;
  std::vector<tree> types;
  for (int i = 0; i < call_expr_nargs (call); i++)
    types.push_back (TYPE_MAIN_VARIANT (TREE_TYPE (CALL_EXPR_ARG (call, i))));
  return make_wrapper (
      function, wrapper_symbol (function) + "." + std::to_string (count++),
      types);
}

wrapped_function *
function_at (tree address)
{
  if (!address || TREE_CODE (address) != ADDR_EXPR)
    return nullptr;
  tree decl = TREE_OPERAND (address, 0);
  if (TREE_CODE (decl) != FUNCTION_DECL || !TREE_PUBLIC (decl)
      || !DECL_EXTERNAL (decl))
    return nullptr;
  auto found = wrapped.find (DECL_NAME (decl));
  return found == wrapped.end () ? nullptr : &found->second;
}

tree
redirect (tree *node, int *, void *)
{
  if (TREE_CODE (*node) == CALL_EXPR)
    {
      if (wrapped_function *callee = function_at (CALL_EXPR_FN (*node)))
        CALL_EXPR_FN (*node) = build_fold_addr_expr (
            fixed_parameters_p (callee->function->decl)
                ? wrapper_of (*callee)
                : wrapper_for_call (*callee->function, *node));
    }
  else if (wrapped_function *entry = function_at (*node))
    {
      tree decl = entry->function->decl;
      /* The address of a weak function tells whether it exists.  */
      if (fixed_parameters_p (decl) && !DECL_WEAK (decl))
        {
          TREE_OPERAND (*node, 0) = wrapper_of (*entry);
          TREE_ADDRESSABLE (entry->wrapper) = 1;
        }
      else if (!DECL_WEAK (decl))
        warning_at (EXPR_LOC_OR_LOC (*node, DECL_SOURCE_LOCATION (decl)), 0,
                    "the contract of %qD is not checked in calls through "
                    "this pointer, as its arguments vary",
                    decl);
    }
  return NULL_TREE;
}

}

void
add_wrappers (const specified_functions &functions)
{
  for (const auto &[uid, function] : functions)
    if (function.has_body)
      add_alias (function);
    else if (flags_from_decl_or_type (function.decl) & ECF_RETURNS_TWICE)
      warning_at (DECL_SOURCE_LOCATION (function.decl), 0,
                  "the contract of %qD is not checked, as it returns twice",
                  function.decl);
    else
      wrapped[DECL_NAME (function.decl)] = { &function, NULL_TREE };
  if (wrapped.empty ())
    return;

  /* Making a wrapper can add to the symbol table.  */
  std::vector<tree *> trees;
  symtab_node *node;
  FOR_EACH_SYMBOL (node)
    trees.push_back (VAR_P (node->decl) ? &DECL_INITIAL (node->decl)
                                        : &DECL_SAVED_TREE (node->decl));
  for (tree *each : trees)
    walk_tree_without_duplicates (each, redirect, nullptr);
}

}
