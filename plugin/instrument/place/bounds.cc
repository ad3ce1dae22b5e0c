/* Checks of bounds and lifetimes.  */

#include "bounds.h"

#include "instrument/globals.h"

namespace memcheck
{

namespace
{

/* Larger constants do not fit an instruction.  */
bool
small_p (int64_t value)
{
  return IN_RANGE (value, -(INT32_MAX / 2), INT32_MAX / 2);
}

unsigned
access_flags (const reference &access)
{
  return access.is_write ? MC_SITE_WRITE : 0;
}

/* The distance of ACCESS from its base, in bytes.  */
tree
offset_of (const reference &access)
{
  tree constant = size_int (access.first_byte ());
  return access.offset ? size_binop (PLUS_EXPR, access.offset, constant)
                       : constant;
}

/* Check that ACCESS lies within OBJECT, when it starts OFFSET bytes in.  */
void
check_range (builder &b, const reference &access, tree offset,
             const variable_info &object)
{
  offset = fold_convert (uint64_type_node, offset);
  if (tree_fits_uhwi_p (offset) && access.bytes () <= object.size
      && tree_to_uhwi (offset) <= object.size - access.bytes ())
    return;
  marker check (MARK_RANGE, access_flags (access), access.bytes ());
  check.offset = (int64_t)object.size;
  check.variable = object.text ();
  b.mark (check, { b.value (offset) });
}

/* `s->name[i]'.  */
void
check_indexed_members (builder &b, const reference &access)
{
  for (tree ref = access.ref; handled_component_p (ref);
       ref = TREE_OPERAND (ref, 0))
    {
      tree member = TREE_OPERAND (ref, 0);
      if (TREE_CODE (ref) == ARRAY_REF && member_extent (member))
        check_range (b, access,
                     size_binop (MINUS_EXPR, offset_of (access),
                                 offset_of (reference (member))),
                     describe_member (member));
    }
}

void
check_decayed_member (builder &b, const reference &access)
{
  member_origin member = decayed_member (access);
  if (!member.ref)
    return;
  tree offset
      = b.words (MINUS_EXPR, b.convert (uint64_type_node, access.address (b)),
                 b.convert (uint64_type_node, member_address (member)));
  check_range (b, access, offset, describe_member (member.ref));
}

/* Where the scalar member that holds bit BIT of TYPE ends, in bits.  */
uint64_t
end_of_member (tree type, uint64_t bit)
{
  if (TREE_CODE (type) == RECORD_TYPE)
    for (tree field = TYPE_FIELDS (type); field; field = DECL_CHAIN (field))
      {
        if (TREE_CODE (field) != FIELD_DECL
            || !tree_fits_uhwi_p (DECL_SIZE (field))
            || !tree_fits_uhwi_p (bit_position (field)))
          continue;
        uint64_t start = int_bit_position (field),
                 size = tree_to_uhwi (DECL_SIZE (field));
        if (bit - start < size)
          return start
                 + (AGGREGATE_TYPE_P (TREE_TYPE (field))
                        ? end_of_member (TREE_TYPE (field), bit - start)
                        : size);
      }
  return bit + 1;
}

/* Cut ACCESS to the bytes that the program is sure to touch.  With -O, the
   front end reads the members in `p->a == 1 && p->b == 2' as one word, which
   it may then mask.  A block that ends after A is no error if A is not 1.  */
void
drop_merged_members (reference &access, gimple *stmt)
{
  if (TREE_CODE (access.ref) != BIT_FIELD_REF || access.is_write
      || !is_gimple_assign (stmt))
    return;
  tree type = TREE_TYPE (TREE_OPERAND (access.ref, 0));
  if (!AGGREGATE_TYPE_P (type))
    return;

  uint64_t first = tree_to_uhwi (TREE_OPERAND (access.ref, 2));
  uint64_t lowest = first;
  imm_use_iterator iterator;
  use_operand_p use;
  if (TREE_CODE (gimple_assign_lhs (stmt)) == SSA_NAME)
    FOR_EACH_IMM_USE_FAST (use, iterator, gimple_assign_lhs (stmt))
      if (gassign *mask = dyn_cast<gassign *> (USE_STMT (use)))
        if (gimple_assign_rhs_code (mask) == BIT_AND_EXPR
            && TREE_CODE (gimple_assign_rhs2 (mask)) == INTEGER_CST)
          lowest = first + tree_ctz (gimple_assign_rhs2 (mask));
  access.bit_size
      = MIN (access.bit_size, end_of_member (type, lowest) - first);
}

void
check_chunk (builder &b, const reference &access, origin_table &origins)
{
  tree pointer = b.value (access.pointer ());
  marker check (MARK_ACCESS, access_flags (access));
  origins.describe (pointer, check);
  tree origin = origins.origin (pointer);
  if (access.variable_size || !small_p ((int64_t)access.bytes ()))
    {
      b.call (RT_check_range, { b.site (check.flags), origin,
                                access.address (b), access.size () });
      return;
    }

  check.size = access.bytes ();
  if (access.offset || !small_p (access.first_byte ()))
    pointer = access.address (b);
  else
    check.offset = access.first_byte ();
  b.mark (check, { origin, pointer });
}

/* Whether ACCESS stays within the type that its variable was declared with
   here, although the definition may be elsewhere.  */
bool
within_declaration_p (const reference &access)
{
  HOST_WIDE_INT size = int_size_in_bytes (TREE_TYPE (access.base));
  return !access.offset && access.first_byte () >= 0
         && access.first_byte () + (int64_t)access.bytes () <= size;
}

void
check_reference (builder &b, const reference &access, origin_table &origins,
                 const local_table &locals)
{
  tree decl = DECL_P (access.base) ? access.base
                                   : locals.moved_local (access.pointer ());
  if (access.variable_size || !small_p ((int64_t)access.bytes ()))
    {
      if (!decl)
        check_chunk (b, access, origins);
      return;
    }

  check_indexed_members (b, access);
  if (!decl)
    {
      check_decayed_member (b, access);
      check_chunk (b, access, origins);
    }
  else if (!is_global_var (decl))
    {
      if (DECL_SIZE_UNIT (decl) && tree_fits_uhwi_p (DECL_SIZE_UNIT (decl)))
        check_range (b, access, offset_of (access),
                     variable_info (decl, MC_VARIABLE_LOCAL));
    }
  else if (access.is_write && TREE_READONLY (decl))
    check_chunk (b, access, origins);
  else if (owned_global_p (decl))
    check_range (b, access, offset_of (access), describe_global (decl));
  else if (!within_declaration_p (access))
    check_chunk (b, access, origins);
}

}

member_origin
decayed_member (const reference &access)
{
  member_origin member = member_of (access.pointer ());
  if (!member.ref
      || TYPE_MAIN_VARIANT (strip_array_types (TREE_TYPE (member.ref)))
             != TYPE_MAIN_VARIANT (TREE_TYPE (access.base))
      || access.first_byte () < 0)
    return {};
  return member;
}

variable_info
describe_member (tree member)
{
  variable_info info (TREE_OPERAND (member, 1), MC_VARIABLE_MEMBER);
  info.size = member_extent (member);
  return info;
}

void
check_bounds (gimple *stmt, origin_table &origins, const local_table &locals)
{
  register_thread_locals (stmt);
  for (reference &access : references_of (stmt))
    {
      drop_merged_members (access, stmt);
      builder b (stmt);
      check_reference (b, access, origins, locals);
      b.insert_before (stmt);
    }
}

void
check_pointed_to (builder &b, tree pointer, unsigned size, bool is_write,
                  origin_table &origins)
{
  marker check (MARK_ACCESS, is_write ? MC_SITE_WRITE : 0, size);
  origins.describe (pointer, check);
  b.mark (check, { origins.origin (pointer), pointer });
}

}
