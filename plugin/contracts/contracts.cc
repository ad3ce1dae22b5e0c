/* Attaching annotations to what the C parser reads.  */

#include "contracts.h"

#include "langhooks.h"

#include "code.h"
#include "roots.h"
#include "settings.h"
#include "wrappers.h"

MEMCHECK_WEAK (add_stmt);

namespace memcheck
{

namespace
{

/* Contracts that wait for a declaration, and the parameters read since.  */
std::vector<part> waiting;
std::vector<tree> parameters_read;
/* The contracts before the definition that is being read.  */
std::vector<part> defining;
specified_functions functions;
void (*parse_file) ();

void
handle_annotation (const annotation &source)
{
  for (const part &each : parse_annotation (source))
    if (each.syntax->kind == ACSL_PART_CONTRACT)
      waiting.push_back (each);
    else
      add_stmt (marker_for (each));
}

void
drop_waiting ()
{
  for (const part &each : waiting)
    warning_at (each.place (each.syntax->span), 0,
                "contract is not followed by a function");
  waiting.clear ();
}

/* A header can be read twice.  */
bool
same_part_p (const part &a, const part &b)
{
  expanded_location first = expand_location (a.place (a.syntax->span));
  expanded_location second = expand_location (b.place (b.syntax->span));
  return first.line == second.line && first.column == second.column
         && !strcmp (first.file, second.file)
         && a.source->expanded == b.source->expanded;
}

/* Move PARTS to FNDECL, and give those that are new to it.  */
std::vector<contract>
attach (std::vector<part> &parts, tree fndecl,
        const std::vector<tree> &parameters, bool on_prototype)
{
  std::vector<contract> added;
  for (const part &each : parts)
    {
      specified_function &function = functions[DECL_UID (fndecl)];
      function.decl = keep (fndecl);
      if (std::any_of (function.contracts.begin (), function.contracts.end (),
                       [&] (const contract &known) {
                         return same_part_p (known.clauses, each);
                       }))
        continue;
      added.push_back ({ each, parameters, on_prototype });
      function.contracts.push_back (added.back ());
    }
  parts.clear ();
  return added;
}

/* Whether the list that begins with PARAMETER has the types of FNDECL's.  */
bool
parameters_fit_p (tree parameter, tree fndecl)
{
  tree type = TYPE_ARG_TYPES (TREE_TYPE (fndecl));
  for (; parameter && type;
       parameter = DECL_CHAIN (parameter), type = TREE_CHAIN (type))
    if (TREE_TYPE (parameter) == error_mark_node
        || TREE_VALUE (type) == error_mark_node
        || !lang_hooks.types_compatible_p (TREE_TYPE (parameter),
                                           TREE_VALUE (type)))
      return false;
  return !parameter && (!type || VOID_TYPE_P (TREE_VALUE (type)));
}

/* The parameters of the prototype of FNDECL that was just read.  GCC keeps
   only those of the first, and the declarator may have held other lists, for
   pointers to functions.  */
std::vector<tree>
prototype_parameters (tree fndecl)
{
  std::set<tree> followers;
  for (tree each : parameters_read)
    followers.insert (DECL_CHAIN (each));
  tree first = NULL_TREE;
  for (tree each : parameters_read)
    if (each == DECL_ARGUMENTS (fndecl))
      return parameters_of (fndecl);
    else if (!first && !followers.count (each)
             && parameters_fit_p (each, fndecl))
      first = each;

  std::vector<tree> parameters;
  for (; first; first = DECL_CHAIN (first))
    parameters.push_back (first);
  return parameters;
}

void
finish_declaration (void *event, void *)
{
  tree decl = (tree)event;
  if (waiting.empty ())
    return;
  if (TREE_CODE (decl) == PARM_DECL)
    return parameters_read.push_back (keep (decl));

  if (TREE_CODE (decl) != FUNCTION_DECL)
    drop_waiting ();
  else
    {
      std::vector<contract> added
          = attach (waiting, decl, prototype_parameters (decl), true);
      if (DECL_SAVED_TREE (decl))
        {
          functions[DECL_UID (decl)].has_body = true;
          add_checks (decl, added);
        }
      else
        for (const contract &each : added)
          diagnose_contract (decl, each);
    }
  parameters_read.clear ();
}

void
start_definition (void *, void *)
{
  if (current_function_decl)
    return;
  defining = std::move (waiting);
  waiting.clear ();
  parameters_read.clear ();
}

void
finish_definition (void *event, void *)
{
  tree fndecl = (tree)event;
  attach (defining, fndecl, parameters_of (fndecl), false);
  auto found = functions.find (DECL_UID (fndecl));
  if (found == functions.end ())
    return add_checks (fndecl, {});
  found->second.has_body = true;
  add_checks (fndecl, found->second.contracts);
}

/* A nested function has no PLUGIN_PRE_GENERICIZE.  */
void
finish_nested_definition (void *event, void *)
{
  if (decl_function_context ((tree)event))
    add_checks ((tree)event, {});
}

/* No event comes between the parser's end and the first gimplification.  */
void
parse_file_and_finish ()
{
  parse_file ();
  drop_waiting ();
  if (seen_error ())
    return;
  add_wrappers (functions);
  finish_new_functions ();
}

void
start_reading (void *, void *)
{
  read_annotations (settings.contracts ? handle_annotation : nullptr);
}

}

void
register_contracts (const char *plugin_name)
{
  if (!lang_GNU_C ())
    return;
  register_callback (plugin_name, PLUGIN_PRAGMAS, start_reading, nullptr);
  register_callback (plugin_name, PLUGIN_FINISH_DECL, finish_declaration,
                     nullptr);
  register_callback (plugin_name, PLUGIN_START_PARSE_FUNCTION,
                     start_definition, nullptr);
  register_callback (plugin_name, PLUGIN_PRE_GENERICIZE, finish_definition,
                     nullptr);
  register_callback (plugin_name, PLUGIN_FINISH_PARSE_FUNCTION,
                     finish_nested_definition, nullptr);
  parse_file = lang_hooks.parse_file;
  lang_hooks.parse_file = parse_file_and_finish;
}

}
