/* The tables of a unit of the IR.  */

#include "unit-builder.h"

#include "file-prefix-map.h"
#include "toplev.h"

#include "initializer.h"
#include "instrument/globals.h"
#include "instrument/runtime.h"
#include "roots.h"
#include "types.h"

namespace memcheck
{

namespace
{

/* The bytes of ITEM, which has no padding.  */
template <typename plain>
std::string
key_of (const plain &item)
{
  return std::string ((const char *)&item, sizeof item);
}

/* What KNOWN has for KEY, or else what ADD gives.  */
template <typename adder>
ir_index
intern (std::map<std::string, ir_index> &known, const std::string &key,
        adder add)
{
  auto [entry, is_new] = known.try_emplace (key);
  if (is_new)
    entry->second = add ();
  return entry->second;
}

template <typename table, typename plain>
ir_index
intern_item (std::map<std::string, ir_index> &known, table &all,
             const plain &item)
{
  return intern (known, key_of (item), [&] { return IR_APPEND (all, item); });
}

uint32_t
flags_of (tree decl)
{
  bool is_function = TREE_CODE (decl) == FUNCTION_DECL;
  bool is_system = DECL_IN_SYSTEM_HEADER (decl)
                   || (is_function && fndecl_built_in_p (decl));
  uint32_t flags
      = (is_function ? IR_FUNCTION : 0) | (is_system ? IR_SYSTEM : 0);
  if (!is_function && DECL_THREAD_LOCAL_P (decl))
    flags |= IR_THREAD_LOCAL;
  if (!TREE_PUBLIC (decl))
    return flags;
  if (!is_function && DECL_COMMON (decl) && !DECL_INITIAL (decl)
      && !DECL_EXTERNAL (decl))
    flags |= IR_COMMON;
  return flags | IR_PUBLIC | (DECL_WEAK (decl) ? IR_WEAK : 0);
}

/* Whether DECL is another unit's function that cannot give just any result,
   like those of the system: it is pure, or a contract's wrapper calls it.  */
bool
makes_promises_p (tree decl)
{
  return TREE_CODE (decl) == FUNCTION_DECL && DECL_EXTERNAL (decl)
         && (TREE_READONLY (decl) || DECL_PURE_P (decl)
             || (cfun && DECL_ARTIFICIAL (cfun->decl)
                 && DECL_NAME (cfun->decl) == DECL_NAME (decl)));
}

}

ir_index
unit_builder::string (const std::string &text)
{
  return intern (m_strings, text,
                 [&] { return ir_add_string (&m_ir, text.c_str ()); });
}

ir_index
unit_builder::place (const char *file, unsigned line, unsigned column)
{
  ir_place place = { IR_NONE, 0, 0 };
  if (file && line)
    place = { string (remap_macro_filename (file)), line, column };
  return intern_item (m_places, m_ir.places, place);
}

ir_index
unit_builder::place (location_t location)
{
  expanded_location where = expand_location (location);
  ir_index index = place (where.file, where.line, where.column);
  /* The collector may free the block that a location has.  */
  if (where.line)
    m_locations.try_emplace (
        index, set_block (expansion_point_location (location), NULL_TREE));
  return index;
}

location_t
unit_builder::location_of (ir_index place) const
{
  auto found = m_locations.find (place);
  return found == m_locations.end () ? UNKNOWN_LOCATION : found->second;
}

tree
unit_builder::declaration_of (ir_index function) const
{
  return m_declarations[function];
}

/* Whether DECL is part of the unit only where the program refers to it.  */
bool
unit_builder::left_out_p (tree decl) const
{
  return for_analysis_p () && DECL_ARTIFICIAL (decl);
}

ir_index
unit_builder::variable (const variable_info &info)
{
  ir_variable variable = { info.name.empty () ? IR_NONE : string (info.name),
                           place (info.file.c_str (), info.line, info.column),
                           info.kind, 1U << info.alignment_log2, info.size };
  return intern_item (m_variables, m_ir.variables, variable);
}

ir_index
unit_builder::type (tree type)
{
  return intern_item (m_types, m_ir.types, describe_type (type));
}

ir_index
unit_builder::signature (ir_index result,
                         const std::vector<ir_index> &parameters,
                         size_t fixed_count, bool is_variadic)
{
  std::string key
      = key_of (result) + key_of (fixed_count) + key_of (is_variadic);
  for (ir_index each : parameters)
    key += key_of (each);
  return intern (m_signatures, key, [&] {
    ir_signature signature
        = { result, {}, (uint32_t)fixed_count, is_variadic };
    for (ir_index each : parameters)
      IR_APPEND (signature.parameters, each);
    return IR_APPEND (m_ir.signatures, signature);
  });
}

ir_index
unit_builder::constant (ir_index type, const void *bytes,
                        const ir_address &address)
{
  std::string data ((const char *)bytes, m_ir.types.items[type].size);
  return intern (m_constants, key_of (type) + data + key_of (address), [&] {
    ir_constant constant
        = { type, ir_add_data (&m_ir, bytes, data.size ()), address };
    return IR_APPEND (m_ir.constants, constant);
  });
}

ir_index
unit_builder::symbol (const char *name, uint32_t flags)
{
  return intern (m_symbols, name, [&] {
    ir_symbol symbol = { string (name), flags, IR_NONE };
    return IR_APPEND (m_ir.symbols, symbol);
  });
}

ir_index
unit_builder::symbol (tree decl)
{
  ir_index count = m_ir.symbols.count;
  ir_index index = symbol (symbol_name (decl), flags_of (decl));
  if (for_analysis_p () && makes_promises_p (decl))
    m_ir.symbols.items[index].flags |= IR_SYSTEM;
  if (index == count && VAR_P (decl))
    m_pending_variables.push_back (keep (decl));
  return index;
}

ir_index
unit_builder::literal (tree text, location_t location)
{
  variable_info info;
  info.kind = MC_VARIABLE_LITERAL;
  info.size = literal_size (text);
  info.alignment_log2
      = floor_log2 (TYPE_ALIGN_UNIT (TREE_TYPE (TREE_TYPE (text))));
  std::string bytes (TREE_STRING_POINTER (text),
                     MIN (info.size, (uint64_t)TREE_STRING_LENGTH (text)));
  std::string key = key_of (info.size) + key_of (info.alignment_log2) + bytes;
  return intern (m_literals, key, [&] {
    info.set_place (location);
    ir_global global = { variable (info),
                         ir_add_data (&m_ir, bytes.data (), bytes.size ()),
                         (uint32_t)bytes.size (),
                         IR_NONE,
                         {},
                         IR_NONE };
    std::string name = ".literal" + std::to_string (m_literals.size ());
    ir_index index = symbol (name.c_str (), 0);
    m_ir.symbols.items[index].definition = IR_APPEND (m_ir.globals, global);
    return index;
  });
}

ir_address
unit_builder::address (tree object, location_t location)
{
  if (TREE_CODE (object) == LABEL_DECL)
    return { IR_ADDRESS_LABEL, IR_NONE, DECL_UID (object) };
  return { IR_ADDRESS_SYMBOL,
           TREE_CODE (object) == STRING_CST ? literal (object, location)
                                            : symbol (object),
           IR_NONE };
}

void
unit_builder::define_function (tree fndecl, const ir_function &function)
{
  ir_index index = symbol (fndecl);
  ir_symbol &entry = m_ir.symbols.items[index];
  entry.flags
      = flags_of (fndecl) | (DECL_EXTERNAL (fndecl) ? IR_INLINE_ONLY : 0);
  if (left_out_p (fndecl))
    entry.flags &= ~(IR_PUBLIC | IR_WEAK);
  entry.definition = IR_APPEND (m_ir.functions, function);
  m_declarations.push_back (keep (fndecl));
}

void
unit_builder::define_label (tree label, tree fndecl, ir_index block)
{
  m_labels[DECL_UID (label)] = { IR_ADDRESS_LABEL, symbol (fndecl), block };
}

/* A variable whose initializer is no constant for the linker, which GCC would
   refuse to write out, stays undefined.  */
void
unit_builder::define_variable (tree decl)
{
  varpool_node *node = varpool_node::get (decl);
  ir_index index = symbol (decl);
  if (DECL_EXTERNAL (decl) || DECL_HARD_REGISTER (decl)
      || (node && node->alias)
      || m_ir.symbols.items[index].definition != IR_NONE)
    return;
  initializer contents (*this, decl);
  if (!contents.is_valid)
    return;

  variable_info info = describe_global (decl);
  info.size = MAX (info.size, contents.bytes.size ());
  size_t size = contents.bytes.find_last_not_of ('\0') + 1;
  bool has_section = node && node->get_section () && !node->implicit_section;
  ir_global global = { variable (info),
                       ir_add_data (&m_ir, contents.bytes.data (), size),
                       (uint32_t)size,
                       has_section ? string (node->get_section ()) : IR_NONE,
                       {},
                       layout (TREE_TYPE (decl)) };
  for (ir_relocation &each : contents.relocations)
    {
      resolve (each.address);
      if (each.address.kind != IR_ADDRESS_NONE)
        IR_APPEND (global.relocations, each);
    }
  m_ir.symbols.items[index].flags = flags_of (decl);
  m_ir.symbols.items[index].definition = IR_APPEND (m_ir.globals, global);
}

/* The target of a weakref is weak, unless the unit names it itself.  */
void
unit_builder::define_alias (symtab_node *node)
{
  const uint32_t sort = IR_FUNCTION | IR_THREAD_LOCAL;
  symtab_node *last = node;
  while (last->alias && last->analyzed)
    last = last->get_alias_target ();
  tree target = last->alias ? last->alias_target : last->decl;
  if (!target)
    return;
  const char *name
      = DECL_P (target)
            ? symbol_name (target)
            : targetm.strip_name_encoding (IDENTIFIER_POINTER (target));
  uint32_t flags = flags_of (node->decl);
  ir_index definition = symbol (name, (flags & sort) | IR_PUBLIC | IR_WEAK);
  ir_index index = symbol (node->decl);
  if (index != definition
      && (m_ir.symbols.items[definition].flags & sort) == (flags & sort))
    m_ir.symbols.items[index]
        = { m_ir.symbols.items[index].name, flags | IR_ALIAS, definition };
}

void
unit_builder::resolve (ir_address &address) const
{
  if (address.kind != IR_ADDRESS_LABEL)
    return;
  auto found = m_labels.find (address.label);
  address = found == m_labels.end () ? no_address : found->second;
}

const ir_unit &
unit_builder::finish ()
{
  m_ir.source = string (remap_macro_filename (main_input_filename));
  m_ir.directory = string (remap_debug_filename (get_src_pwd ()));

  /* In the order of the source, which is their order within a section.  */
  std::vector<varpool_node *> variables;
  varpool_node *variable;
  FOR_EACH_DEFINED_VARIABLE (variable)
    if (!left_out_p (variable->decl))
      variables.push_back (variable);
  std::sort (variables.begin (), variables.end (),
             [] (auto *a, auto *b) { return a->order < b->order; });
  for (varpool_node *each : variables)
    define_variable (each->decl);
  while (!m_pending_variables.empty ())
    {
      tree decl = m_pending_variables.back ();
      m_pending_variables.pop_back ();
      define_variable (decl);
    }

  for (ir_index i = 0; i < m_ir.layouts.count; i++)
    add_members (i, m_layout_types[i], "", 0);

  symtab_node *node;
  FOR_EACH_SYMBOL (node)
    if (node->alias && !node->ifunc_resolver && !left_out_p (node->decl))
      define_alias (node);
  for (ir_index i = 0; i < m_ir.constants.count; i++)
    resolve (m_ir.constants.items[i].address);
  return m_ir;
}

}
