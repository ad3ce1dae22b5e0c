/* Markers, to and from asm statements.  */

#include "marker.h"

namespace memcheck
{

namespace
{

/* Only a link-time compiler without the plugin lets the assembler see it.  */
const char prefix[] = ".error \"link with memcheck\" #";

/* Skip the separator at *TEXT, and read the number after it.  */
uint64_t
read_number (const char **text)
{
  char *end;
  uint64_t number = strtoull (*text + 1, &end, 10);
  *text = end;
  return number;
}

void
write_numbers (std::string &text, std::initializer_list<uint64_t> numbers)
{
  for (uint64_t number : numbers)
    {
      text += ' ';
      text += std::to_string (number);
    }
}

}

variable_info::variable_info (tree decl, mc_variable_kind kind) : kind (kind)
{
  if (DECL_SIZE_UNIT (decl) && tree_fits_uhwi_p (DECL_SIZE_UNIT (decl)))
    size = tree_to_uhwi (DECL_SIZE_UNIT (decl));
  alignment_log2 = floor_log2 (MAX (DECL_ALIGN_UNIT (decl), 1));
  if (DECL_NAME (decl) && !DECL_ARTIFICIAL (decl))
    name = IDENTIFIER_POINTER (DECL_NAME (decl));
  set_place (DECL_SOURCE_LOCATION (decl));
}

void
variable_info::set_place (location_t location)
{
  expanded_location place = expand_location (location);
  if (place.file && place.line > 0)
    {
      file = place.file;
      line = place.line;
      column = place.column;
    }
}

std::string
variable_info::text () const
{
  std::string text;
  write_numbers (text,
                 { size, kind, alignment_log2, line, column, name.size () });
  return text + ' ' + name + file;
}

variable_info
variable_info::parse (const char *text)
{
  variable_info info;
  info.size = read_number (&text);
  info.kind = read_number (&text);
  info.alignment_log2 = read_number (&text);
  info.line = read_number (&text);
  info.column = read_number (&text);
  size_t name_length = read_number (&text);
  info.name.assign (text + 1, name_length);
  info.file = text + 1 + name_length;
  return info;
}

gasm *
marker::build (tree result, std::initializer_list<tree> operands) const
{
  std::string text = prefix;
  write_numbers (text, { kind, flags, size, (uint64_t)offset, channel });
  text += variable;

  vec<tree, va_gc> *inputs = nullptr;
  vec<tree, va_gc> *outputs = nullptr;
  for (tree operand : operands)
    vec_safe_push (inputs, asm_operand ("g", unshare_expr (operand)));
  if (result)
    vec_safe_push (outputs, asm_operand ("=r", result));

  gasm *stmt = gimple_build_asm_vec (text.c_str (), inputs, outputs, nullptr,
                                     nullptr);
  gimple_asm_set_volatile (stmt, true);
  gimple_asm_set_inline (stmt, true);
  if (result)
    SSA_NAME_DEF_STMT (result) = stmt;
  vec_free (inputs);
  vec_free (outputs);
  return stmt;
}

marker
marker::of (const gasm *stmt)
{
  const char *text = gimple_asm_string (stmt) + strlen (prefix);
  marker result ((marker_kind)read_number (&text));
  result.flags = read_number (&text);
  result.size = read_number (&text);
  result.offset = (int64_t)read_number (&text);
  result.channel = read_number (&text);
  result.variable = text;
  return result;
}

gasm *
as_marker (gimple *stmt)
{
  gasm *asm_stmt = dyn_cast<gasm *> (stmt);
  return asm_stmt && starts_with (gimple_asm_string (asm_stmt), prefix)
             ? asm_stmt
             : nullptr;
}

tree
marker_operand (const gasm *stmt, unsigned i)
{
  return TREE_VALUE (gimple_asm_input_op (stmt, i));
}

tree
marker_result (const gasm *stmt)
{
  return gimple_asm_noutputs (stmt)
             ? TREE_VALUE (gimple_asm_output_op (stmt, 0))
             : NULL_TREE;
}

tree
asm_operand (const char *constraint, tree value)
{
  tree text = build_string ((int)strlen (constraint) + 1, constraint);
  return build_tree_list (build_tree_list (NULL_TREE, text), value);
}

}
