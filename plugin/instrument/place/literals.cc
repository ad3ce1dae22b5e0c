/* String literals become variables.  */

#include "literals.h"

#include "instrument/libc.h"
#include "roots.h"

namespace memcheck
{

namespace
{

/* The space keeps programs from naming it.  */
const char attribute[] = "memcheck literal";

/* Equal literals share a variable, as they share storage without the
   plugin.  */
tree
variable_for (tree literal, location_t location)
{
  static std::map<std::pair<tree, std::string>, tree> variables;
  static unsigned count;
  tree element = keep (TYPE_MAIN_VARIANT (TREE_TYPE (TREE_TYPE (literal))));
  tree &decl
      = variables[{ element, std::string (TREE_STRING_POINTER (literal),
                                          TREE_STRING_LENGTH (literal)) }];
  varpool_node *node = decl ? varpool_node::get (decl) : nullptr;
  if (node && node->definition
      && tree_int_cst_equal (TYPE_SIZE_UNIT (TREE_TYPE (decl)),
                             TYPE_SIZE_UNIT (TREE_TYPE (literal))))
    return decl;

  tree name = get_identifier (
      ("*.Lmemcheck_literal" + std::to_string (count++)).c_str ());
  decl = keep (build_decl (LOCATION_LOCUS (location), VAR_DECL, name,
                           TREE_TYPE (literal)));
  SET_DECL_ASSEMBLER_NAME (decl, name);
  TREE_STATIC (decl) = TREE_READONLY (decl) = TREE_ADDRESSABLE (decl) = 1;
  DECL_ARTIFICIAL (decl) = DECL_IGNORED_P (decl) = TREE_USED (decl) = 1;
  DECL_INITIAL (decl) = literal;
  DECL_ATTRIBUTES (decl)
      = tree_cons (get_identifier (attribute), NULL_TREE, NULL_TREE);
  varpool_node::add (decl);
  varpool_node::get (decl)->analyze ();
  return decl;
}

/* A literal whose bytes are only copied, as in `char s[] = "text"', is not
   an operand of anything, and stays.  */
bool
refers_to_literal_p (tree t)
{
  return (TREE_CODE (t) == ADDR_EXPR || handled_component_p (t))
         && TREE_CODE (TREE_OPERAND (t, 0)) == STRING_CST
         && TREE_TYPE (TREE_OPERAND (t, 0))
         && COMPLETE_TYPE_P (TREE_TYPE (TREE_OPERAND (t, 0)));
}

tree
find_literal (tree *node, int *walk_subtrees, void *)
{
  *walk_subtrees = !IS_TYPE_OR_DECL_P (*node);
  return refers_to_literal_p (*node) ? *node : NULL_TREE;
}

tree
replace_literal (tree *node, int *walk_subtrees, void *location)
{
  *walk_subtrees = !IS_TYPE_OR_DECL_P (*node);
  if (refers_to_literal_p (*node))
    TREE_OPERAND (*node, 0)
        = variable_for (TREE_OPERAND (*node, 0), *(location_t *)location);
  return NULL_TREE;
}

bool
replace_in (tree *operand, location_t location)
{
  if (!walk_tree (operand, find_literal, nullptr, nullptr))
    return false;
  *operand = unshare_expr (*operand);
  walk_tree (operand, replace_literal, &location, nullptr);
  return true;
}

/* Built-in functions such as __builtin_nan need to see the literal.  */
bool
needs_its_literals_p (const gimple *stmt)
{
  if (is_a<const gasm *> (stmt))
    return true;
  tree callee = is_gimple_call (stmt) ? gimple_call_fndecl (stmt) : NULL_TREE;
  return callee && fndecl_built_in_p (callee)
         && classify_libc_function (callee) != LIBC_WRAPPED;
}

}

void
replace_literals (function *fun)
{
  for (gimple *stmt : program_statements (fun))
    {
      if (needs_its_literals_p (stmt))
        continue;
      bool changed = false;
      for (unsigned i = 0; i < gimple_num_ops (stmt); i++)
        changed
            |= replace_in (gimple_op_ptr (stmt, i), gimple_location (stmt));
      if (changed)
        update_stmt (stmt);
    }
}

void
replace_literals_in_initializers ()
{
  std::vector<varpool_node *> nodes;
  varpool_node *node;
  FOR_EACH_DEFINED_VARIABLE (node)
    if (!in_lto_p && !node->alias && DECL_INITIAL (node->decl))
      nodes.push_back (node);

  for (varpool_node *node : nodes)
    if (replace_in (&DECL_INITIAL (node->decl),
                    DECL_SOURCE_LOCATION (node->decl)))
      {
        node->remove_all_references ();
        record_references_in_initializer (node->decl, false);
      }
}

bool
literal_p (tree decl)
{
  return lookup_attribute (attribute, DECL_ATTRIBUTES (decl));
}

}
