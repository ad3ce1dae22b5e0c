/* Keeping the initialization bitmap right.  */

#include "memory-state.h"

#include "instrument/libc.h"
#include "shadow-rules.h"

namespace memcheck
{

namespace
{

bool
has_bit_fields_p (tree type)
{
  type = strip_array_types (type);
  if (RECORD_OR_UNION_TYPE_P (type))
    for (tree field = TYPE_FIELDS (type); field; field = DECL_CHAIN (field))
      if (TREE_CODE (field) == FIELD_DECL
          && (DECL_BIT_FIELD (field) || has_bit_fields_p (TREE_TYPE (field))))
        return true;
  return false;
}

/* Whether REF may overwrite bytes that bit-fields have set in part.  A plain
   store does not tell the runtime, which would go on believing its table.  */
bool
overlays_bit_fields_p (tree ref)
{
  if (has_bit_fields_p (TREE_TYPE (ref)))
    return true;
  for (; handled_component_p (ref); ref = TREE_OPERAND (ref, 0))
    {
      tree container = TREE_TYPE (TREE_OPERAND (ref, 0));
      if (TREE_CODE (container) == UNION_TYPE && has_bit_fields_p (container))
        return true;
    }
  return false;
}

/* Whether each byte of TYPE belongs to a scalar, and so is usually set.  */
bool
full_p (tree type)
{
  type = strip_array_types (type);
  if (TREE_CODE (type) != RECORD_TYPE)
    return narrow_type_p (type) && !TYPE_VOLATILE (type);
  HOST_WIDE_INT rest = int_size_in_bytes (type);
  for (tree field = TYPE_FIELDS (type); field; field = DECL_CHAIN (field))
    if (TREE_CODE (field) != FIELD_DECL)
      continue;
    else if (DECL_BIT_FIELD (field) || !full_p (TREE_TYPE (field)))
      return false;
    else
      rest -= int_size_in_bytes (TREE_TYPE (field));
  return rest == 0;
}

/* Whether testing a copy of TYPE for the fill inline is worth more than a
   call.  */
bool
few_full_words_p (tree type)
{
  const int max_words = 3;
  HOST_WIDE_INT size = int_size_in_bytes (type);
  return size > 0
         && size <= max_words
                        * (HOST_WIDE_INT)MIN (least_bit_hwi (size),
                                              sizeof (uint64_t))
         && !TYPE_VOLATILE (type) && full_p (type);
}

/* The statement that made VALUE, past any copies.  */
gimple *
source_of (tree value)
{
  gimple *stmt = SSA_NAME_DEF_STMT (value);
  for (operation op (stmt);
       op.rule == RULE_COPY && TREE_CODE (op.operands[0]) == SSA_NAME;
       op = operation (stmt))
    stmt = SSA_NAME_DEF_STMT (op.operands[0]);
  return stmt;
}

class state_tracker
{
public:
  state_tracker (gimple *stmt, shadow_table &shadows,
                 const local_table &locals)
      : m_stmt (stmt), m_shadows (shadows), m_locals (locals), m_before (stmt),
        m_after (stmt)
  {
  }

  void run ();

private:
  void assign ();
  void call ();
  void store_narrow (const reference &to, tree value);
  void store_bits (const reference &to, tree value);
  void copy (const reference &to, tree source);
  void copy_words (const reference &to, const reference &from);
  marker copy_marker (const reference &to, const reference &from,
                      unsigned size) const;
  void mark_set (const reference &to);
  void send (tree value, unsigned position);
  void replace_value (tree value);

  bool
  tracked_p (const reference &access) const
  {
    return residence_of (access, m_locals) != UNTRACKED;
  }

  int
  direct_p (const reference &access) const
  {
    return residence_of (access, m_locals) == DIRECT;
  }

  gimple *m_stmt;
  shadow_table &m_shadows;
  const local_table &m_locals;
  builder m_before;
  builder m_after;
};

void
state_tracker::replace_value (tree value)
{
  gimple_stmt_iterator gsi = gsi_for_stmt (m_stmt);
  m_before.insert_before (m_stmt);
  gimple_assign_set_rhs_from_tree (&gsi, value);
  update_stmt (m_stmt);
}

void
state_tracker::store_narrow (const reference &to, tree value)
{
  builder &b = m_before;
  marker check (MARK_STORE, direct_p (to) ? MC_SITE_DIRECT : 0, to.bytes ());
  if (!m_shadows.may_be_unset_p (value))
    {
      if (may_hold_fill_p (value))
        b.mark (check, { value, to.address (b), b.word (0) });
      return;
    }

  basic_block bb = gimple_bb (m_stmt);
  gimple *source = source_of (value);
  if (gimple_assign_load_p (source)
      && gimple_vuse (source) == gimple_vuse (m_stmt))
    {
      /* Nothing has been stored since, so the state is still at the source. */
      reference from (gimple_assign_rhs1 (source));
      if (!from.is_bit_field && from.bit_size == to.bit_size)
        {
          builder early (source);
          tree address = from.address (early);
          early.insert_before (source);
          b.mark (copy_marker (to, from, to.bytes ()),
                  { value, to.address (b), address });
          return;
        }
    }
  bool is_sum = operation (source).rule == RULE_CARRY;
  tree shadow
      = is_sum ? m_shadows.rough (value, bb) : m_shadows.exact (value, bb);
  if (is_sum || all_unset (TREE_TYPE (value)) == 1)
    check.flags |= MC_SITE_SMEAR;
  bool holds_fill = integer_zerop (shadow)
                    || (gimple_assign_load_p (source)
                        && TYPE_PRECISION (TREE_TYPE (value)) == to.bit_size);
  tree filled = b.mark (check, { value, to.address (b), shadow },
                        holds_fill ? NULL_TREE : TREE_TYPE (value));
  if (filled)
    replace_value (filled);
}

void
state_tracker::store_bits (const reference &to, tree value)
{
  builder &b = m_before;
  tree shadow = m_shadows.exact (value, gimple_bb (m_stmt));
  tree filled = b.call (RT_store_bits,
                        { to.address (b), b.integer ((int)to.first_bit ()),
                          b.integer ((int)to.bit_size),
                          b.integer (direct_p (to)), shadow, value });
  if (!integer_zerop (shadow))
    replace_value (b.convert (TREE_TYPE (value), filled));
}

void
state_tracker::mark_set (const reference &to)
{
  m_after.call (RT_mark_set, { to.address (m_before), to.size (),
                               m_after.integer (direct_p (to)) });
}

marker
state_tracker::copy_marker (const reference &to, const reference &from,
                            unsigned size) const
{
  return marker (MARK_COPY,
                 (direct_p (to) ? MC_SITE_DIRECT : 0)
                     | (direct_p (from) ? MC_SITE_DIRECT_SOURCE : 0),
                 size);
}

void
state_tracker::copy_words (const reference &to, const reference &from)
{
  builder &b = m_before;
  tree target = to.address (b), source = from.address (b);
  unsigned size = MIN (least_bit_hwi (to.bytes ()), sizeof (uint64_t));
  tree type = build_aligned_type (
      build_nonstandard_integer_type (size * BITS_PER_UNIT, true),
      BITS_PER_UNIT);
  for (unsigned at = 0; at < to.bytes (); at += size)
    b.mark (copy_marker (to, from, size),
            { b.value (build2 (
                  MEM_REF, type, source,
                  build_int_cst (build_pointer_type (char_type_node), at))),
              b.value (fold_build_pointer_plus_hwi (target, at)),
              b.value (fold_build_pointer_plus_hwi (source, at)) });
}

void
state_tracker::copy (const reference &to, tree source)
{
  if (!memory_p (source))
    {
      if (may_hold_fill_p (source) || overlays_bit_fields_p (to.ref))
        mark_set (to);
      return;
    }
  reference from (source);
  if (!tracked_p (from))
    return mark_set (to);
  if (few_full_words_p (TREE_TYPE (source)) && from.bit_size == to.bit_size)
    return copy_words (to, from);
  m_after.call (RT_copy_state,
                { to.address (m_before), from.address (m_before),
                  m_before.lasting (from.size ()),
                  m_after.integer (direct_p (to) | direct_p (from) << 1) });
}

void
state_tracker::send (tree value, unsigned position)
{
  if (!value || !memory_p (value) || position > MC_RESULT_POSITION)
    return;
  builder &b = m_before;
  reference from (value);
  if (tracked_p (from) && (from.variable_size || from.bit_size))
    b.call (RT_send_state,
            { from.address (b), from.size (), b.integer (direct_p (from)),
              b.integer ((int)position) });
}

void
state_tracker::assign ()
{
  tree value = gimple_assign_rhs1 (m_stmt);
  if (TREE_CODE (gimple_assign_lhs (m_stmt)) == RESULT_DECL)
    return send (value, MC_RESULT_POSITION);
  std::vector<reference> accesses = references_of (m_stmt);
  if (accesses.empty () || !accesses.back ().is_write
      || !tracked_p (accesses.back ()))
    return;

  const reference &to = accesses.back ();
  tree type = TREE_TYPE (value);
  if (!is_gimple_reg_type (type))
    copy (to, value);
  else if (to.is_reversed || (to.is_bit_field && !narrow_type_p (type)))
    mark_set (to);
  else if (to.is_bit_field)
    store_bits (to, value);
  else if (m_shadows.may_be_unset_p (value) && !narrow_type_p (type))
    m_after.call (RT_store_wide,
                  { to.address (m_before), m_after.word (value_size (type)),
                    m_after.integer (direct_p (to)),
                    m_shadows.exact (value, gimple_bb (m_stmt)) });
  else if (!m_shadows.may_be_unset_p (value) && overlays_bit_fields_p (to.ref))
    mark_set (to);
  else if (narrow_type_p (type))
    store_narrow (to, value);
  else if (may_hold_fill_p (value))
    mark_set (to);
}

void
state_tracker::call ()
{
  tree callee = gimple_call_fndecl (m_stmt);
  bool may_be_checked = !gimple_call_internal_p (m_stmt)
                        && classify_libc_function (callee) == LIBC_UNKNOWN;
  for (unsigned i = 0; may_be_checked && i < gimple_call_num_args (m_stmt);
       i++)
    if (i < MC_RESULT_POSITION)
      send (gimple_call_arg (m_stmt, i), i);

  for (const reference &to : references_of (m_stmt))
    if (!to.is_write || !tracked_p (to))
      continue;
    else if (may_be_checked)
      m_after.call (RT_receive_state,
                    { to.address (m_before), to.size (),
                      m_after.integer (direct_p (to)),
                      m_after.integer (MC_RESULT_POSITION) });
    else
      mark_set (to);
}

void
state_tracker::run ()
{
  if (gimple_assign_single_p (m_stmt) && !gimple_clobber_p (m_stmt))
    assign ();
  else if (is_gimple_call (m_stmt) && !returns_twice_p (m_stmt))
    call ();
  else if (greturn *exit = dyn_cast<greturn *> (m_stmt))
    send (gimple_return_retval (exit), MC_RESULT_POSITION);
  m_before.insert_before (m_stmt);
  m_after.insert_after (m_stmt);
}

void
receive_parameters (function *fun, const local_table &locals)
{
  builder b (DECL_SOURCE_LOCATION (fun->decl));
  int position = 0;
  for (tree parameter = DECL_ARGUMENTS (fun->decl); parameter;
       parameter = DECL_CHAIN (parameter), position++)
    if (!locals.direct_p (parameter) || is_gimple_reg (parameter))
      continue;
    else if (position < MC_RESULT_POSITION
             && AGGREGATE_TYPE_P (TREE_TYPE (parameter)))
      b.call (RT_receive_state,
              { b.address (parameter), DECL_SIZE_UNIT (parameter),
                b.integer (1), b.integer (position) });
    else
      b.call (RT_mark_set, { b.address (parameter), DECL_SIZE_UNIT (parameter),
                             b.integer (1) });
  b.insert_at_entry ();
}

}

void
track_memory_state (function *fun, const std::vector<gimple *> &stmts,
                    shadow_table &shadows, const local_table &locals)
{
  for (gimple *stmt : stmts)
    if (gimple_vuse (stmt))
      state_tracker (stmt, shadows, locals).run ();
  receive_parameters (fun, locals);
}

bool
may_hold_fill_p (tree value)
{
  if (TREE_CODE (value) == CONSTRUCTOR)
    return CONSTRUCTOR_NELTS (value) != 0;
  if (TREE_CODE (value) == STRING_CST)
    return memchr (TREE_STRING_POINTER (value), MC_FILL,
                   TREE_STRING_LENGTH (value));
  if (TREE_CODE (TREE_TYPE (value)) == BOOLEAN_TYPE)
    return false;
  unsigned char bytes[64];
  int length = CONSTANT_CLASS_P (value)
                   ? native_encode_expr (value, bytes, sizeof bytes)
                   : 0;
  return length == 0 || memchr (bytes, MC_FILL, length);
}

}
