/* What the ACSL front end is told of C's names and types.  */

#include "scope.h"

#include "c-tree.h"

#include "roots.h"

MEMCHECK_WEAK (lookup_name);
MEMCHECK_WEAK (tag_exists_p);
MEMCHECK_WEAK (xref_tag);

namespace memcheck
{

namespace
{

/* The annotation that diagnostics are about.  */
const annotation *current;
bool names_statics;

acsl_c_name
find_name (void *, const char *name)
{
  acsl_c_name found = {};
  tree decl = lookup_name (get_identifier (name));
  if (!decl || !DECL_P (decl) || TREE_TYPE (decl) == error_mark_node)
    return found;
  found.type = keep (TREE_TYPE (decl));
  if (TREE_CODE (decl) == TYPE_DECL)
    found.kind = ACSL_NAME_TYPEDEF;
  else if (TREE_CODE (decl) != CONST_DECL)
    {
      found.kind = ACSL_NAME_VARIABLE;
      found.variable = keep (decl);
      names_statics |= !current_function_decl && !TREE_PUBLIC (decl);
    }
  else if (tree value = DECL_INITIAL (decl); tree_fits_shwi_p (value))
    found.kind = ACSL_NAME_ENUMERATOR, found.value = tree_to_shwi (value);
  else if (tree_fits_uhwi_p (value))
    found.kind = ACSL_NAME_ENUMERATOR, found.value = tree_to_uhwi (value);
  return found;
}

acsl_handle
find_tag (void *, const char *keyword, const char *name)
{
  tree_code code = !strcmp (keyword, "struct")  ? RECORD_TYPE
                   : !strcmp (keyword, "union") ? UNION_TYPE
                                                : ENUMERAL_TYPE;
  tree tag = get_identifier (name);
  return tag_exists_p (code, tag) ? keep (xref_tag (code, tag)) : nullptr;
}

acsl_handle
basic_type (void *, acsl_c_kind kind, unsigned bits, bool is_signed)
{
  if (kind == ACSL_C_VOID)
    return void_type_node;
  if (kind == ACSL_C_FLOAT)
    return bits == 32   ? float_type_node
           : bits == 64 ? double_type_node
                        : long_double_type_node;
  if (bits == 1)
    return boolean_type_node;
  for (tree type :
       { char_type_node, signed_char_type_node, unsigned_char_type_node,
         short_integer_type_node, short_unsigned_type_node, integer_type_node,
         unsigned_type_node, long_integer_type_node, long_unsigned_type_node })
    if (TYPE_PRECISION (type) == bits && !TYPE_UNSIGNED (type) == is_signed)
      return type;
  return is_signed ? int_n_trees[0].signed_type : int_n_trees[0].unsigned_type;
}

acsl_handle
pointer_to (void *, acsl_handle type)
{
  return keep (build_pointer_type ((tree)type));
}

acsl_c_kind
kind_of (tree type)
{
  switch (TREE_CODE (type))
    {
    case VOID_TYPE:
      return ACSL_C_VOID;
    case BOOLEAN_TYPE:
    case ENUMERAL_TYPE:
    case INTEGER_TYPE:
      return COMPLETE_TYPE_P (type) ? ACSL_C_INTEGER : ACSL_C_OTHER;
    case REAL_TYPE:
      return DECIMAL_FLOAT_TYPE_P (type) ? ACSL_C_OTHER : ACSL_C_FLOAT;
    case POINTER_TYPE:
      return ACSL_C_POINTER;
    case ARRAY_TYPE:
      return ACSL_C_ARRAY;
    case RECORD_TYPE:
      return TYPE_REVERSE_STORAGE_ORDER (type) ? ACSL_C_OTHER : ACSL_C_STRUCT;
    case UNION_TYPE:
      return TYPE_REVERSE_STORAGE_ORDER (type) ? ACSL_C_OTHER : ACSL_C_UNION;
    case FUNCTION_TYPE:
      return ACSL_C_FUNCTION;
    default:
      return ACSL_C_OTHER;
    }
}

acsl_c_type
describe (void *, acsl_handle handle)
{
  tree type = (tree)handle;
  acsl_c_type described = {};
  described.kind = kind_of (type);
  described.size = -1;
  described.main_variant = type;
  if (type == error_mark_node)
    return described;
  described.size = int_size_in_bytes (type);
  described.main_variant = TYPE_MAIN_VARIANT (type);
  if (described.kind == ACSL_C_INTEGER || described.kind == ACSL_C_FLOAT)
    {
      described.bits = TYPE_PRECISION (type);
      described.is_signed = !TYPE_UNSIGNED (type);
    }
  else if (described.kind == ACSL_C_POINTER || described.kind == ACSL_C_ARRAY)
    described.target = TREE_TYPE (type);
  return described;
}

bool
find_member (void *, acsl_handle record, unsigned index, acsl_c_member *member)
{
  tree field = chain_index ((int)index, TYPE_FIELDS ((tree)record));
  /* Nothing after an array of variable length has a fixed place.  */
  if (!field || !DECL_FIELD_OFFSET (field)
      || !tree_fits_uhwi_p (bit_position (field)))
    return false;
  tree declared = DECL_BIT_FIELD_TYPE (field);
  member->name
      = DECL_NAME (field) ? IDENTIFIER_POINTER (DECL_NAME (field)) : nullptr;
  member->type = declared ? declared : TREE_TYPE (field);
  member->bit_offset = int_bit_position (field);
  member->bit_count = declared ? tree_to_uhwi (DECL_SIZE (field)) : 0;
  return true;
}

void
diagnose (void *, acsl_severity, unsigned line, unsigned column,
          const char *message)
{
  warning_at (current->lines.at (line, column), 0, "%s", message);
}

acsl_c_name
find_in_site (void *data, const char *name)
{
  tree identifier = get_identifier (name);
  for (const part_site::name &each : static_cast<part_site *> (data)->names)
    if (each.identifier == identifier)
      return { each.kind, each.type, each.variable, 0 };
  return {};
}

acsl_unit *
unit ()
{
  static acsl_unit *only;
  if (!only)
    {
      acsl_scope scope = {};
      scope.lookup = find_name;
      scope.lookup_tag = find_tag;
      scope.basic_type = basic_type;
      scope.pointer_to = pointer_to;
      scope.describe = describe;
      scope.member = find_member;
      scope.diagnose = diagnose;
      scope.unsigned_char = TYPE_UNSIGNED (char_type_node);
      only = acsl_unit_new (&scope);
    }
  return only;
}

}

std::vector<part>
parse_annotation (const annotation &source)
{
  current = &source;
  acsl_pragma pragma
      = { source.line, source.column, source.raw.c_str (),
          source.expanded.c_str (), current_function_decl != NULL_TREE };
  std::vector<part> parts;
  for (acsl_part *each = acsl_parse (unit (), &pragma); each;
       each = each->next)
    parts.push_back ({ &source, each });
  return parts;
}

acsl_clause *
type_part (const part &typed, part_site &site)
{
  current = typed.source;
  acsl_site given = {};
  given.lookup = find_in_site;
  given.data = &site;
  given.result = site.result;
  given.result_type = site.result ? TREE_TYPE (site.result) : nullptr;
  given.behaviors = site.behaviors;
  acsl_clause *clauses = acsl_check (unit (), typed.syntax, &given);
  site.behaviors = given.behaviors;
  return clauses;
}

const char *
text_of (const acsl_span &span)
{
  return acsl_span_text (unit (), span);
}

bool
annotations_name_statics_p ()
{
  return names_statics;
}

}
