/* What must be done to a function before it is gimplified.  */

#include "front-end.h"

#include "c-family/c-pragma.h"
#include "langhooks.h"

#include "instrument/libc.h"
#include "roots.h"
#include "settings.h"

/* The link-time compiler has no preprocessor.  */
#pragma weak parse_in
#pragma weak cpp_define
#pragma weak cpp_get_callbacks
#pragma weak cpp_get_options

namespace memcheck
{

namespace
{

std::map<tree, tree> stand_in_of_builtin;
std::map<tree, tree> builtin_of_stand_in;
std::map<tree, tree> unset_source_of_type;
bool inspects_stack;

tree
stand_in_for (tree builtin)
{
  tree &stand_in = stand_in_of_builtin[builtin];
  if (!stand_in)
    {
      stand_in = keep (copy_node (keep (builtin)));
      set_decl_built_in_function (stand_in, NOT_BUILT_IN, 0);
      /* Leave behind the body of a fortified function, and the side effects
         that the gimplifier would assume absent.  */
      DECL_INITIAL (stand_in) = DECL_SAVED_TREE (stand_in) = NULL_TREE;
      DECL_STRUCT_FUNCTION (stand_in) = nullptr;
      DECL_DECLARED_INLINE_P (stand_in) = TREE_STATIC (stand_in) = 0;
      DECL_PURE_P (stand_in) = 0;
      SET_DECL_ASSEMBLER_NAME (
          stand_in,
          get_identifier (ACONCAT (("*.", symbol_name (builtin), nullptr))));
      builtin_of_stand_in[stand_in] = builtin;
    }
  return stand_in;
}

bool
scalar_address_p (tree argument)
{
  STRIP_NOPS (argument);
  return TREE_CODE (argument) == ADDR_EXPR
         && DECL_P (TREE_OPERAND (argument, 0))
         && is_gimple_reg_type (TREE_TYPE (TREE_OPERAND (argument, 0)));
}

/* `memcpy (&word, p, sizeof word)' is how C says an unaligned load.  Folded,
   it is checked as one.  */
bool
scalar_copy_p (tree call, tree callee)
{
  if (DECL_FUNCTION_CODE (callee) != BUILT_IN_MEMCPY
      || call_expr_nargs (call) != 3)
    return false;
  tree size = CALL_EXPR_ARG (call, 2);
  return tree_fits_uhwi_p (size) && pow2p_hwi (tree_to_uhwi (size))
         && tree_to_uhwi (size) <= sizeof (uint64_t)
         && scalar_address_p (CALL_EXPR_ARG (call, 0))
                != scalar_address_p (CALL_EXPR_ARG (call, 1));
}

tree
hide_builtin (tree *node, int *, void *)
{
  if (TREE_CODE (*node) != CALL_EXPR)
    return NULL_TREE;
  tree callee = get_callee_fndecl (*node);
  inspects_stack
      |= callee && fndecl_built_in_p (callee, BUILT_IN_FRAME_ADDRESS);
  if (callee && fndecl_built_in_p (callee, BUILT_IN_NORMAL)
      && classify_libc_function (callee) == LIBC_WRAPPED
      && !scalar_copy_p (*node, callee))
    CALL_EXPR_FN (*node) = build1 (ADDR_EXPR, TREE_TYPE (CALL_EXPR_FN (*node)),
                                   stand_in_for (callee));
  return NULL_TREE;
}

tree
unset_value (tree type)
{
  tree &source = unset_source_of_type[keep (TYPE_MAIN_VARIANT (type))];
  if (!source)
    {
      source = declare_runtime_function (
          "unset",
          build_function_type_list (TYPE_MAIN_VARIANT (type), NULL_TREE));
      DECL_IS_NOVOPS (source) = 1;
      DECL_ATTRIBUTES (source)
          = tree_cons (get_identifier ("leaf"), NULL_TREE, NULL_TREE);
    }
  return build_call_expr (source, 0);
}

tree
reset_scalar (tree *node, int *, void *)
{
  if (TREE_CODE (*node) != DECL_EXPR)
    return NULL_TREE;
  tree decl = DECL_EXPR_DECL (*node);
  if (VAR_P (decl) && !DECL_INITIAL (decl) && !is_global_var (decl)
      && !DECL_ARTIFICIAL (decl) && is_gimple_reg (decl)
      && (INTEGRAL_TYPE_P (TREE_TYPE (decl))
          || SCALAR_FLOAT_TYPE_P (TREE_TYPE (decl))
          || TREE_CODE (TREE_TYPE (decl)) == COMPLEX_TYPE
          || POINTER_TYPE_P (TREE_TYPE (decl)))
      && !variably_modified_type_p (TREE_TYPE (decl), NULL_TREE))
    DECL_INITIAL (decl) = unset_value (TREE_TYPE (decl));
  return NULL_TREE;
}

tree
reset_scalars_in_loop (tree *node, int *walk_subtrees, void *)
{
  tree_code code = TREE_CODE (*node);
  if (code == FOR_STMT || code == WHILE_STMT || code == DO_STMT)
    {
      walk_tree_without_duplicates (node, reset_scalar, nullptr);
      *walk_subtrees = 0;
    }
  return NULL_TREE;
}

void
change_function (void *event, void *)
{
  tree fndecl = (tree)event;
  walk_tree_without_duplicates (&DECL_SAVED_TREE (fndecl), hide_builtin,
                                nullptr);
  /* C++ initializes by statements that follow the declaration.  */
  if (settings.uninit && lang_GNU_C ())
    walk_tree_without_duplicates (&DECL_SAVED_TREE (fndecl),
                                  reset_scalars_in_loop, nullptr);
}

/* This event comes before the main file is read, with -E too.  */
void
define_macros (void *, void *)
{
  if (&parse_in && parse_in)
    predefine_macro ("__MEMCHECK__=1");
}

bool
unset_source_p (tree fndecl)
{
  auto found = unset_source_of_type.find (TREE_TYPE (TREE_TYPE (fndecl)));
  return found != unset_source_of_type.end () && found->second == fndecl;
}

/* Replace CALL by a copy of the value that its variable has on entry.  */
void
make_unset (gcall *call)
{
  tree lhs = gimple_call_lhs (call);
  gimple *copy = gimple_build_nop ();
  if (lhs)
    {
      tree variable
          = TREE_CODE (lhs) == SSA_NAME ? SSA_NAME_VAR (lhs) : nullptr;
      copy = gimple_build_assign (
          lhs, variable ? get_or_create_ssa_default_def (cfun, variable)
                        : build_zero_cst (TREE_TYPE (lhs)));
      if (variable && SSA_NAME_OCCURS_IN_ABNORMAL_PHI (lhs))
        gimple_assign_set_rhs1 (copy, build_zero_cst (TREE_TYPE (lhs)));
      suppress_warnings (copy);
    }
  gimple_stmt_iterator gsi = gsi_for_stmt (call);
  gsi_replace (&gsi, copy, false);
}

}

void
register_front_end_changes (const char *plugin_name)
{
  register_callback (plugin_name, PLUGIN_PRAGMAS, define_macros, nullptr);
  register_callback (plugin_name, PLUGIN_PRE_GENERICIZE, change_function,
                     nullptr);
}

void
predefine_macro (const char *definition)
{
  /* The first token of such a file may have been read and put back.  */
  if (cpp_get_options (parse_in)->preprocessed)
    return;
  /* With -g3 this would call the writer of debug information, which has not
     been set up.  */
  auto &on_define = cpp_get_callbacks (parse_in)->define;
  auto original = on_define;
  if (!flag_preprocess_only)
    on_define = nullptr;
  cpp_define (parse_in, definition);
  on_define = original;
}

bool
unit_inspects_its_stack_p ()
{
  return inspects_stack;
}

void
undo_front_end_changes (function *fun)
{
  basic_block bb;
  FOR_EACH_BB_FN (bb, fun)
    for (gimple_stmt_iterator gsi = gsi_start_bb (bb); !gsi_end_p (gsi);)
      {
        gcall *call = dyn_cast<gcall *> (gsi_stmt (gsi));
        gsi_next (&gsi);
        tree callee = call ? gimple_call_fndecl (call) : NULL_TREE;
        if (!callee)
          continue;
        auto found = builtin_of_stand_in.find (callee);
        if (found != builtin_of_stand_in.end ())
          {
            /* The statement's operands are brought up to date when it gets
               its wrapper.  */
            gimple_call_set_fndecl (call, found->second);
          }
        else if (unset_source_p (callee))
          make_unset (call);
      }
}

}
