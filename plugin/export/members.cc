/* The bounds of array members, which areas know nothing of.  The rules are
   those of the native checks.  */

#include "body.h"

#include "instrument/libc.h"
#include "instrument/place/bounds.h"

namespace memcheck
{

namespace
{

bool
wrapped_p (const gimple *stmt)
{
  return is_gimple_call (stmt)
         && classify_libc_function (gimple_call_fndecl (stmt)) == LIBC_WRAPPED;
}

tree
field_of (const member_origin &member)
{
  return TREE_OPERAND (member.ref, 1);
}

}

const body_exporter::member_anchor *
body_exporter::find_anchor (const member_origin &member) const
{
  auto [each, end] = m_anchors.equal_range (field_of (member));
  for (; each != end; ++each)
    if (each->second.member.stmt == member.stmt
        && operand_equal_p (each->second.member.ref, member.ref,
                            OEP_ADDRESS_OF))
      return &each->second;
  return nullptr;
}

/* By the time of the access, the registers that led to the member may have
   changed, and its local may have ended.  */
void
body_exporter::plan_anchors ()
{
  auto plan = [&] (const member_origin &member) {
    if (member.ref && !find_anchor (member))
      m_anchors.insert (
          { field_of (member), { member, temporary (m_pointer_type) } });
  };
  for (gimple *stmt : program_statements (m_fun))
    {
      for (const reference &ref : references_of (stmt))
        if (TREE_CODE (ref.base) == MEM_REF)
          plan (decayed_member (ref));
      for (unsigned i = 0; wrapped_p (stmt) && i < gimple_call_num_args (stmt);
           i++)
        if (TREE_CODE (gimple_call_arg (stmt, i)) == SSA_NAME)
          plan (member_of (gimple_call_arg (stmt, i)));
    }
}

void
body_exporter::set_anchor (gassign *stmt)
{
  tree pointer = gimple_assign_rhs1 (stmt);
  if (TREE_CODE (pointer) != ADDR_EXPR)
    return;
  member_origin member = member_of (pointer);
  member.stmt = is_gimple_min_invariant (pointer) ? nullptr : stmt;
  if (const member_anchor *anchor
      = member.ref ? find_anchor (member) : nullptr)
    emit (IR_OP_MOVE, { pointer_to (locate (reference (member.ref))) },
          anchor->start.index);
}

ir_operand
body_exporter::member_start (tree pointer, const member_origin &member)
{
  const member_anchor *anchor
      = TREE_CODE (pointer) == SSA_NAME ? find_anchor (member) : nullptr;
  return anchor ? anchor->start : pointer_to (locate (reference (member.ref)));
}

/* An access and its checks compute their offset once.  */
ir_operand
body_exporter::offset_value (tree offset)
{
  auto found = m_offsets.find (offset);
  if (found != m_offsets.end ())
    return found->second;
  ir_index first = m_ir.instructions.count;
  ir_operand result = word (offset);
  for (ir_index i = first; i < m_ir.instructions.count; i++)
    m_ir.instructions.items[i].flags |= IR_WRAPS;
  return m_offsets[offset] = result;
}

/* REF is at WHERE.  */
void
body_exporter::check_members (const reference &ref, address where)
{
  if (ref.variable_size || !ref.bit_size)
    return;
  auto check = [&] (tree member, ir_operand offset, int64_t more) {
    if (more)
      offset = compute (IR_OP_ADD, m_word_type,
                        { offset, integer (m_word_type, more) }, IR_WRAPS);
    ir_instruction &added = emit (IR_OP_CHECK_MEMBER, { offset });
    added.flags = ref.is_write ? IR_WRITES : 0;
    added.index = m_unit.variable (describe_member (member));
    added.number = (int64_t)ref.bytes ();
  };

  for (tree each = ref.ref; handled_component_p (each);
       each = TREE_OPERAND (each, 0))
    {
      tree member = TREE_OPERAND (each, 0);
      uint64_t extent
          = TREE_CODE (each) == ARRAY_REF ? member_extent (member) : 0;
      if (!extent)
        continue;
      reference start (member);
      int64_t fixed = ref.first_byte () - start.first_byte ();
      if (!ref.offset
          || (start.offset && operand_equal_p (ref.offset, start.offset)))
        {
          if (fixed < 0 || fixed + ref.bytes () > extent)
            check (member, integer (m_word_type, fixed), 0);
          continue;
        }
      ir_operand offset = offset_value (ref.offset);
      if (start.offset)
        offset = compute (IR_OP_SUB, m_word_type,
                          { offset, offset_value (start.offset) }, IR_WRAPS);
      check (member, offset, fixed);
    }

  if (TREE_CODE (ref.base) != MEM_REF)
    return;
  if (member_origin member = decayed_member (ref); member.ref)
    check (member.ref,
           compute (IR_OP_POINTER_DIFF, m_word_type,
                    { where.pointer, member_start (ref.pointer (), member) },
                    IR_ADDRESSING),
           where.offset);
}

/* POINTERS has the first operand for each argument of CALL.  */
void
body_exporter::hint_members (gcall *call, const operands &pointers)
{
  if (!wrapped_p (call))
    return;
  std::vector<std::pair<operands, tree>> hints;
  for (unsigned i = 0; i < pointers.size () && hints.size () < MC_MAX_HINTS;
       i++)
    {
      tree pointer = gimple_call_arg (call, i);
      if (member_origin member = member_of (pointer); member.ref)
        hints.push_back (
            { { pointers[i], member_start (pointer, member) }, member.ref });
    }
  for (const auto &[inputs, member] : hints)
    emit (IR_OP_HINT_MEMBER, inputs).index
        = m_unit.variable (describe_member (member));
}

}
