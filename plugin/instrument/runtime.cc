/* Declarations of the runtime's functions and variables.  */

#include "runtime.h"

#include "varasm.h"

#include "abi.h"
#include "libc-names.h"
#include "roots.h"

namespace memcheck
{

namespace
{

const char prefix[] = "__memcheck_";

struct description
{
  const char *name;
  const char *signature;
};

const description descriptions[] = {
#define RUNTIME(name, signature) { #name, signature },
#include "runtime.def"
#undef RUNTIME
};

tree
type_of_letter (char letter)
{
  switch (letter)
    {
    case 'v':
      return void_type_node;
    case 'p':
      return ptr_type_node;
    case 'w':
      return uint64_type_node;
    default:
      return integer_type_node;
    }
}

void
add_attribute (tree decl, const char *name)
{
  DECL_ATTRIBUTES (decl)
      = tree_cons (get_identifier (name), NULL_TREE, DECL_ATTRIBUTES (decl));
}

/* Keep -fvisibility and its pragma from applying to DECL.  */
void
make_external (tree decl)
{
  TREE_PUBLIC (decl) = DECL_EXTERNAL (decl) = DECL_ARTIFICIAL (decl) = 1;
  DECL_VISIBILITY (decl) = VISIBILITY_DEFAULT;
  DECL_VISIBILITY_SPECIFIED (decl) = 1;
  SET_DECL_ASSEMBLER_NAME (decl, DECL_NAME (decl));
}

/* Make DECL, unless it has been made.  */
void
declare_thread_local (tree &decl, const char *name, tree type)
{
  if (!decl)
    {
      decl = keep (build_decl (UNKNOWN_LOCATION, VAR_DECL,
                               get_identifier (name), type));
      make_external (decl);
      DECL_IGNORED_P (decl) = 1;
    }
  /* The symbol table forgets this when it drops an unused variable.  */
  set_decl_tls_model (decl, TLS_MODEL_INITIAL_EXEC);
}

}

tree
declare_runtime_function (const char *name, tree type)
{
  tree decl = build_fn_decl ((std::string (prefix) + name).c_str (), type);
  make_external (decl);
  add_attribute (decl, "noplt");
  return keep (decl);
}

tree
runtime_decl (runtime_function function)
{
  static tree decls[RT_COUNT];
  if (decls[function])
    return decls[function];

  const char *signature = descriptions[function].signature;
  std::vector<tree> parameters;
  for (const char *letter = signature + 1; *letter; letter++)
    parameters.push_back (type_of_letter (*letter));
  tree type = build_function_type_array (type_of_letter (signature[0]),
                                         (int)parameters.size (),
                                         parameters.data ());
  bool gives_slot = function == RT_enter || function == RT_alloca;
  if (gives_slot)
    type = build_type_attribute_variant (
        type,
        tree_cons (get_identifier ("returns_nonnull"), NULL_TREE, NULL_TREE));
  tree decl = declare_runtime_function (descriptions[function].name, type);
  add_attribute (decl, "leaf");
  DECL_IS_MALLOC (decl) = gives_slot;
  return decls[function] = decl;
}

/* By name, since a link-time compiler has read its own declarations.  */
bool
runtime_call_p (const gimple *stmt, runtime_function function)
{
  tree callee = is_gimple_call (stmt) ? gimple_call_fndecl (stmt) : NULL_TREE;
  const char *name = callee ? symbol_name (callee) : "";
  return starts_with (name, prefix)
         && strcmp (name + strlen (prefix), descriptions[function].name) == 0;
}

tree
call_word (size_t offset)
{
  static tree decl;
  declare_thread_local (
      decl, "__memcheck_call",
      build_array_type_nelts (uint64_type_node,
                              sizeof (mc_call) / sizeof (uint64_t)));
  return build4 (ARRAY_REF, uint64_type_node, decl,
                 size_int (offset / sizeof (uint64_t)), NULL_TREE, NULL_TREE);
}

bool
runtime_function_p (tree fndecl)
{
  const char *name = symbol_name (fndecl);
  return starts_with (name, prefix) || starts_with (name, "memcheck_");
}

bool
annotation_function_p (tree fndecl)
{
  const char *name
      = DECL_NAME (fndecl) ? IDENTIFIER_POINTER (DECL_NAME (fndecl)) : "";
  if (starts_with (name, prefix) && DECL_EXTERNAL (fndecl))
    for (const char *group : { "contract_", "integer_", "snapshot_",
                               "assigns_", "show_", "explain_" })
      if (starts_with (name + strlen (prefix), group))
        return true;
  return false;
}

tree
assigns_open_count ()
{
  static tree decl;
  declare_thread_local (decl, "__memcheck_assigns_open", unsigned_type_node);
  return decl;
}

bool
keeps_blocks_alive_p (tree fndecl)
{
  const char *name = symbol_name (fndecl);
  if (!starts_with (name, prefix))
    return false;
  for (int i = 0; i < RT_COUNT; i++)
    if (strcmp (name + strlen (prefix), descriptions[i].name) == 0)
      return i != RT_leave && i != RT_leave_allocas && i != RT_unwound;
  return quiet_libc_name_p (name + strlen (prefix));
}

const char *
symbol_name (tree decl)
{
  return targetm.strip_name_encoding (
      IDENTIFIER_POINTER (DECL_ASSEMBLER_NAME (decl)));
}

}
