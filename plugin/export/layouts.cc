/* The source's types, as lists of members.

       struct item { int key; struct list link; };
           =>   key at 0, link.next at 8, link.prev at 16  */

#include "unit-builder.h"

#include "roots.h"

namespace memcheck
{

namespace
{

/* An array of pointers is spelled out up to this length.  */
const int64_t short_array = 4;
/* Structs within structs can multiply without bound.  */
const ir_index many_members = 256;

bool
has_pointer_p (tree type, std::set<tree> &seen)
{
  while (TREE_CODE (type) == ARRAY_TYPE)
    type = TREE_TYPE (type);
  if (RECORD_OR_UNION_TYPE_P (type) && seen.insert (type).second)
    for (tree each = TYPE_FIELDS (type); each; each = DECL_CHAIN (each))
      if (TREE_CODE (each) == FIELD_DECL
          && has_pointer_p (TREE_TYPE (each), seen))
        return true;
  return POINTER_TYPE_P (type);
}

std::string
name_of (tree type)
{
  tree name = TYPE_IDENTIFIER (type);
  for (tree each = type; each && !name; each = TYPE_NEXT_VARIANT (each))
    if (RECORD_OR_UNION_TYPE_P (each) && TYPE_IDENTIFIER (each))
      return IDENTIFIER_POINTER (TYPE_IDENTIFIER (each));
  std::string tag = name ? IDENTIFIER_POINTER (name) : "{...}";
  switch (TREE_CODE (type))
    {
    case RECORD_TYPE:
      return "struct " + tag;
    case UNION_TYPE:
      return "union " + tag;
    case POINTER_TYPE:
      return name_of (TYPE_MAIN_VARIANT (TREE_TYPE (type)))
             + (POINTER_TYPE_P (TREE_TYPE (type)) ? "*" : " *");
    case ARRAY_TYPE:
      return name_of (TYPE_MAIN_VARIANT (TREE_TYPE (type))) + "[]";
    case FUNCTION_TYPE:
      return "function";
    default:
      return tag;
    }
}

std::string
member_path (const std::string &path, tree field)
{
  if (!DECL_NAME (field))
    return path;
  return (path.empty () ? path : path + ".")
         + IDENTIFIER_POINTER (DECL_NAME (field));
}

}

ir_index
unit_builder::layout (tree type)
{
  type = TYPE_MAIN_VARIANT (type);
  if (FUNC_OR_METHOD_TYPE_P (type) || int_size_in_bytes (type) <= 0)
    return IR_NONE;
  auto [entry, is_new] = m_layouts.try_emplace (TYPE_UID (type));
  if (is_new)
    {
      ir_layout added = { string (name_of (type)),
                          (uint64_t)int_size_in_bytes (type),
                          {} };
      entry->second = IR_APPEND (m_ir.layouts, added);
      m_layout_types.push_back (keep (type));
    }
  return entry->second;
}

ir_index
unit_builder::pointee (tree type)
{
  return POINTER_TYPE_P (type) ? layout (TREE_TYPE (type)) : IR_NONE;
}

/* Add the part of the layout OWNER that has TYPE, and lies at OFFSET.  */
void
unit_builder::add_members (ir_index owner, tree type, const std::string &path,
                           uint64_t offset)
{
  int64_t size = int_size_in_bytes (type);
  if (size <= 0)
    return;
  bool has_room = m_ir.layouts.items[owner].members.count < many_members;
  if (has_room && TREE_CODE (type) == RECORD_TYPE)
    {
      for (tree each = TYPE_FIELDS (type); each; each = DECL_CHAIN (each))
        if (TREE_CODE (each) == FIELD_DECL
            && (DECL_NAME (each) || !DECL_BIT_FIELD_TYPE (each)))
          add_members (owner, TREE_TYPE (each), member_path (path, each),
                       offset + int_byte_position (each));
      return;
    }

  std::set<tree> seen;
  bool has_pointer = has_pointer_p (type, seen);
  if (has_room && has_pointer && TREE_CODE (type) == ARRAY_TYPE)
    if (int64_t step = int_size_in_bytes (TREE_TYPE (type));
        size / step <= short_array)
      {
        for (int64_t i = 0; i < size / step; i++)
          add_members (owner, TREE_TYPE (type),
                       path + "[" + std::to_string (i) + "]",
                       offset + i * step);
        return;
      }

  /* The type of a bit-field may reach past the end of a packed struct.  */
  uint64_t room = m_ir.layouts.items[owner].size - offset;
  ir_member added = { path.empty () ? IR_NONE : string (path),
                      POINTER_TYPE_P (type) ? IR_MEMBER_POINTER
                      : has_pointer         ? IR_MEMBER_MIXED
                                            : IR_MEMBER_DATA,
                      pointee (type), offset, MIN ((uint64_t)size, room) };
  IR_APPEND (m_ir.layouts.items[owner].members, added);
}

}
