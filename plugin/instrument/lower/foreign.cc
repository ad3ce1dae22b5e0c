/* Calls that may reach unchecked code.  */

#include "foreign.h"

#include "instrument/instrument.h"
#include "instrument/libc.h"
#include "instrument/place/literals.h"
#include "instrument/reference.h"
#include "settings.h"

namespace memcheck
{

namespace
{

struct exposed_word
{
  tree value;
  bool points_to_const;
};

/* How many pointers of an aggregate argument are exposed, at the most.  */
const size_t max_words = 16;

bool
points_to_const_p (tree type)
{
  return POINTER_TYPE_P (type) && TYPE_READONLY (TREE_TYPE (type));
}

void
add_members (builder &b, tree ref, std::vector<exposed_word> &words)
{
  tree type = TREE_TYPE (ref);
  if (words.size () >= max_words)
    return;
  if (POINTER_TYPE_P (type))
    words.push_back ({ b.value (ref), points_to_const_p (type) });
  else if (RECORD_OR_UNION_TYPE_P (type))
    for (tree field = TYPE_FIELDS (type); field; field = DECL_CHAIN (field))
      if (TREE_CODE (field) == FIELD_DECL
          && TREE_CODE (DECL_FIELD_OFFSET (field)) == INTEGER_CST)
        add_members (
            b,
            build3 (COMPONENT_REF, TREE_TYPE (field), ref, field, NULL_TREE),
            words);
}

void
expose_arguments (builder &b, gcall *call, tree function)
{
  std::vector<exposed_word> words;
  tree parameter = TYPE_ARG_TYPES (gimple_call_fntype (call));
  for (unsigned i = 0; i < gimple_call_num_args (call); i++)
    {
      tree argument = gimple_call_arg (call, i);
      if (!is_gimple_val (argument))
        {
          if (TREE_CODE (argument) != WITH_SIZE_EXPR && memory_p (argument))
            add_members (b, argument, words);
        }
      else if (may_hold_address_p (argument))
        words.push_back (
            { argument,
              parameter && points_to_const_p (TREE_VALUE (parameter)) });
      parameter = parameter ? TREE_CHAIN (parameter) : NULL_TREE;
    }

  if (words.size () % 2)
    words.push_back ({ null_pointer_node, false });
  for (size_t i = 0; i < words.size (); i += 2)
    b.mark (
        marker (MARK_EXPOSE,
                (words[i].points_to_const ? MC_SITE_CONST_1 : 0)
                    | (words[i + 1].points_to_const ? MC_SITE_CONST_2 : 0)),
        { function, words[i].value, words[i + 1].value });
}

bool
known_to_be_checked_p (tree fndecl)
{
  cgraph_node *node = cgraph_node::get (fndecl);
  /* The linker may take another unit's copy of a COMDAT function.  */
  if (!node || DECL_EXTERNAL (fndecl)
      || (DECL_COMDAT (fndecl) && TREE_PUBLIC (fndecl)))
    return false;
  node = node->ultimate_alias_target ();
  return (node->definition || TREE_ASM_WRITTEN (node->decl))
         && checked_function_p (node->decl);
}

void
guard_direct_call (gcall *call, tree callee)
{
  builder b (call);
  libc_class known = classify_libc_function (callee);
  /* The optimizer has made this call, or made it direct.  */
  if (known == LIBC_WRAPPED)
    return call_wrapper (call, b, 0);
  if (!settings.uninit || known == LIBC_HARMLESS
      || DECL_IS_REPLACEABLE_OPERATOR (callee) || runtime_function_p (callee)
      || known_to_be_checked_p (callee)
      || (gimple_call_flags (call) & (ECF_CONST | ECF_PURE))
      || (fndecl_built_in_p (callee) && !has_library_function_p (callee)))
    return;
  expose_arguments (b, call, build_fold_addr_expr (callee));
  b.insert_before (call);
}

void
guard_indirect_call (gcall *call)
{
  builder b (call);
  tree function = gimple_call_fn (call);
  bool is_virtual = TREE_CODE (function) == OBJ_TYPE_REF;
  if (is_virtual)
    function = OBJ_TYPE_REF_EXPR (function);
  if (settings.uninit)
    expose_arguments (b, call, function);
  if (!is_virtual)
    gimple_call_set_fn (
        call,
        b.mark (marker (MARK_CALLEE, settings.uninit ? 0 : MC_CALL_NO_UNINIT),
                { function }, TREE_TYPE (function)));
  b.insert_before (call);
  update_stmt (call);
}

}

void
guard_foreign_calls (function *fun)
{
  for (gimple *stmt : program_statements (fun))
    {
      gcall *call = dyn_cast<gcall *> (stmt);
      if (!call || gimple_call_internal_p (call) || returns_twice_p (call))
        continue;
      if (tree callee = gimple_call_fndecl (call))
        guard_direct_call (call, callee);
      else
        guard_indirect_call (call);
    }
}

void
expose (builder &b, tree word)
{
  b.mark (marker (MARK_EXPOSE),
          { null_pointer_node, word, null_pointer_node });
}

bool
may_hold_address_p (tree value)
{
  tree type = TREE_TYPE (value);
  if (CONSTANT_CLASS_P (value))
    return false;
  if (TREE_CODE (value) == ADDR_EXPR)
    {
      tree base = get_base_address (TREE_OPERAND (value, 0));
      return DECL_P (base) && !literal_p (base);
    }
  return POINTER_TYPE_P (type)
         || (INTEGRAL_TYPE_P (type) && TYPE_PRECISION (type) == POINTER_SIZE);
}

bool
has_library_function_p (tree fndecl)
{
  const char *name = symbol_name (fndecl);
  return fndecl_built_in_p (fndecl, BUILT_IN_NORMAL)
         && !starts_with (name, "__builtin_") && !starts_with (name, "__sync_")
         && !starts_with (name, "__atomic_");
}

}
