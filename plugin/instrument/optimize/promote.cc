/* Locals that need their slot no longer.  */

#include "promote.h"

#include "instrument/lower/assembly.h"
#include "instrument/lower/emit.h"
#include "instrument/lower/slots.h"
#include "instrument/place/keep-alive.h"
#include "instrument/place/memory-state.h"
#include "slot-uses.h"

namespace memcheck
{

namespace
{

/* GCC would not take a larger one apart.  */
const uint64_t max_size = 64;
const size_t max_loans = 4;
const int64_t word_size = sizeof (uint64_t);

tree
unsigned_type (uint64_t size)
{
  return build_nonstandard_integer_type (size * BITS_PER_UNIT, true);
}

/* A variable of SIZE bytes, which is only ever accessed in pieces.  */
tree
declare_bytes (uint64_t size, int qualifiers = 0)
{
  tree decl = create_tmp_var (build_array_type_nelts (
      build_qualified_type (unsigned_char_type_node, qualifiers), size));
  SET_DECL_ALIGN (decl, MC_GRANULE * BITS_PER_UNIT);
  TREE_THIS_VOLATILE (decl) = (qualifiers & TYPE_QUAL_VOLATILE) != 0;
  suppress_warnings (decl);
  return decl;
}

tree
memory (tree type, tree pointer, int64_t offset)
{
  return build2 (MEM_REF, type, pointer,
                 build_int_cst (build_pointer_type (char_type_node), offset));
}

tree
piece (tree type, tree decl, int64_t offset)
{
  tree ref = memory (type, build_fold_addr_expr (decl), offset);
  TREE_THIS_VOLATILE (ref) = TREE_SIDE_EFFECTS (ref)
      = TREE_THIS_VOLATILE (decl);
  return ref;
}

tree
load (builder &b, tree ref)
{
  tree value = make_ssa_name (TYPE_MAIN_VARIANT (TREE_TYPE (ref)));
  b.assign (value, ref);
  return value;
}

/* A value of TYPE, or of its size, that holds the fill.  */
tree
fill_constant (tree type)
{
  unsigned char bytes[word_size];
  memset (bytes, MC_FILL, sizeof bytes);
  int size = (int)int_size_in_bytes (type);
  tree value = type_has_mode_precision_p (type)
                   ? native_interpret_expr (type, bytes, size)
                   : NULL_TREE;
  return value ? value
               : native_interpret_expr (unsigned_type (size), bytes, size);
}

class promoter
{
public:
  promoter (const slot_uses &uses, const marker &record, bool may_exit)
      : m_uses (uses), m_record (record), m_value (declare_bytes (uses.size)),
        m_unset (declare_bytes (uses.size)), m_needs_copy (may_exit)
  {
  }

  /* LENT_TYPE is that of the whole local, if there are loans.  */
  void run (tree lent_type);

private:
  tree state (builder &b, int64_t offset, tree value, unsigned size);
  tree held_load (builder &b, marker check, int64_t offset, tree value,
                  tree type);
  void set_state (builder &b, int64_t offset, unsigned size, tree shadow);
  void rewrite_marker (gasm *stmt);
  void rewrite_store (builder &b, gasm *stmt, marker check);
  void rewrite_copy (builder &b, gasm *stmt, const marker &check);
  bool marked_p (gimple *store, int64_t offset) const;
  void note_store (gimple *stmt);
  void rewrite_access (gimple *stmt);
  void copy_words (builder &b, int64_t offset, int64_t size);
  void lend (gcall *call, tree type, bool has_value);
  void begin ();

  const slot_uses &m_uses;
  marker m_record;
  tree m_value;
  /* A 1 for each bit of the value that may be unset.  */
  tree m_unset;
  /* A volatile copy of the words that can be pointers.  Scans find them there,
     as they would have in the slot.  */
  tree m_copy = NULL_TREE;
  bool m_needs_copy;
  std::set<int64_t> m_copied_words;
  /* The type of each piece whose state is asked for, by offset and size.  */
  std::map<std::pair<int64_t, unsigned>, tree> m_pieces;
};

tree
promoter::state (builder &b, int64_t offset, tree value, unsigned size)
{
  m_pieces.emplace (std::pair (offset, size), TREE_TYPE (value));
  return b.convert (uint64_type_node,
                    load (b, piece (unsigned_type (size), m_unset, offset)));
}

tree
promoter::held_load (builder &b, marker check, int64_t offset, tree value,
                     tree type)
{
  check.flags |= MC_SITE_HELD;
  check.variable = m_record.variable;
  return b.mark (check, { state (b, offset, value, check.size), value }, type);
}

void
promoter::set_state (builder &b, int64_t offset, unsigned size, tree shadow)
{
  tree type = unsigned_type (size);
  b.assign (piece (type, m_unset, offset), b.convert (type, shadow));
}

void
promoter::rewrite_store (builder &b, gasm *stmt, marker check)
{
  tree value = marker_operand (stmt, 0), shadow = marker_operand (stmt, 2);
  if (check.flags & MC_SITE_SMEAR)
    shadow = b.words (BIT_IOR_EXPR, shadow,
                      b.unary (NEGATE_EXPR, uint64_type_node, shadow));
  set_state (b, m_uses.offset_of (marker_operand (stmt, 1)), check.size,
             shadow);
  check.flags = MC_SITE_HELD;
  if (tree result = marker_result (stmt))
    b.assign (result, b.mark (check, { value, null_pointer_node, shadow },
                              TREE_TYPE (result)));
}

void
promoter::rewrite_copy (builder &b, gasm *stmt, const marker &check)
{
  tree value = marker_operand (stmt, 0), to = marker_operand (stmt, 1),
       from = marker_operand (stmt, 2);
  marker load (MARK_LOAD,
               check.flags & MC_SITE_DIRECT_SOURCE ? MC_SITE_DIRECT : 0,
               check.size);
  tree shadow = m_uses.offset_of (from) < 0
                    ? b.mark (load, { from, value }, uint64_type_node)
                    : held_load (b, load, m_uses.offset_of (from), value,
                                 uint64_type_node);
  if (m_uses.offset_of (to) < 0)
    b.mark (marker (MARK_STORE, check.flags & MC_SITE_DIRECT, check.size),
            { value, to, shadow });
  else
    set_state (b, m_uses.offset_of (to), check.size, shadow);
}

void
promoter::rewrite_marker (gasm *stmt)
{
  marker check = marker::of (stmt);
  tree result = marker_result (stmt);
  builder b (gimple_location (stmt));
  if (check.kind == MARK_STORE)
    rewrite_store (b, stmt, check);
  else if (check.kind == MARK_COPY)
    rewrite_copy (b, stmt, check);
  else if (check.kind == MARK_ESCAPE)
    b.mark (
        check,
        { marker_operand (stmt, 0), marker_operand (stmt, 1),
          b.address (piece (ptr_type_node, m_copy,
                            m_uses.offset_of (marker_operand (stmt, 2)))) });
  else if (tree shadow
           = held_load (b, check, m_uses.offset_of (marker_operand (stmt, 0)),
                        marker_operand (stmt, 1),
                        result ? uint64_type_node : NULL_TREE))
    b.assign (result, shadow);
  replace_marker (stmt, b);
}

/* Whether a marker says what STORE does to the state at OFFSET.  Markers come
   shortly before their stores.  */
bool
promoter::marked_p (gimple *store, int64_t offset) const
{
  const int reach = 64;
  tree value = gimple_assign_rhs1 (store);
  gimple_stmt_iterator gsi = gsi_for_stmt (store);
  for (int i = 0; i < reach && !gsi_end_p (gsi); i++, gsi_prev_nondebug (&gsi))
    if (gasm *stmt = as_marker (gsi_stmt (gsi)))
      {
        marker_kind kind = marker::of (stmt).kind;
        if ((kind == MARK_STORE || kind == MARK_COPY)
            && m_uses.offset_of (marker_operand (stmt, 1)) == offset)
          return is_gimple_val (value)
                     ? value == marker_result (stmt)
                           || operand_equal_p (value, marker_operand (stmt, 0))
                     : TREE_CODE (value) != CONSTRUCTOR;
      }
  return false;
}

void
promoter::copy_words (builder &b, int64_t offset, int64_t size)
{
  for (int64_t at = offset; m_copy && at + word_size <= offset + size;
       at += word_size)
    {
      m_copied_words.insert (at);
      b.assign (piece (ptr_type_node, m_copy, at),
                load (b, piece (ptr_type_node, m_value, at)));
    }
}

/* A store with no marker is of a value that is set.  */
void
promoter::note_store (gimple *stmt)
{
  tree type = TREE_TYPE (gimple_assign_lhs (stmt));
  int64_t offset = m_uses.offset_of_memory (gimple_assign_lhs (stmt));
  int64_t size = int_size_in_bytes (type);
  if (offset < 0 || gimple_clobber_p (stmt) || size == 0)
    return;
  builder b (stmt);
  if (!marked_p (stmt, offset))
    {
      if (size <= word_size && pow2p_hwi (size))
        set_state (b, offset, size, builder::word (0));
      else
        {
          tree bytes = build_array_type_nelts (unsigned_char_type_node, size);
          b.assign (piece (bytes, m_unset, offset),
                    build_constructor (bytes, nullptr));
        }
    }
  if (!FLOAT_TYPE_P (type))
    copy_words (b, offset, size);
  b.insert_after (stmt);
}

void
promoter::rewrite_access (gimple *stmt)
{
  /* The fill must outlast the start of a constructor.  */
  if (gimple_clobber_p (stmt))
    return remove_statement (stmt);
  for (unsigned i = 0; i < 2; i++)
    if (int64_t offset = m_uses.offset_of_memory (gimple_op (stmt, i));
        offset >= 0)
      gimple_set_op (stmt, i,
                     piece (TREE_TYPE (gimple_op (stmt, i)), m_value, offset));
  gimple_assign_set_rhs_code (stmt, TREE_CODE (gimple_assign_rhs1 (stmt)));
  update_stmt (stmt);
}

void
promoter::lend (gcall *call, tree type, bool has_value)
{
  unsigned size = m_uses.size;
  tree track_unset = gimple_call_arg (m_uses.entry, 2);
  builder b (call);
  tree slot
      = b.call (RT_enter, { b.mark (m_record, {}, ptr_type_node),
                            gimple_call_arg (m_uses.entry, 1), track_unset });
  if (has_value)
    {
      tree value = load (b, piece (type, m_value, 0));
      b.mark (marker (MARK_STORE, 0, size),
              { value, slot,
                held_load (b, marker (MARK_LOAD, 0, size), 0, value,
                           uint64_type_node) });
      b.assign (memory (type, slot, 0), value);
    }
  for (unsigned i = 0; i < gimple_call_num_args (call); i++)
    if (int64_t offset = m_uses.offset_of (gimple_call_arg (call, i));
        offset >= 0)
      gimple_call_set_arg (
          call, i, b.value (fold_build_pointer_plus_hwi (slot, offset)));
  b.insert_before (call);
  pt_solution_reset (gimple_call_use_set (call));
  pt_solution_reset (gimple_call_clobber_set (call));
  update_stmt (call);

  tree value = load (b, memory (type, slot, 0));
  b.assign (piece (type, m_value, 0), value);
  set_state (
      b, 0, size,
      b.mark (marker (MARK_LOAD, 0, size), { slot, value }, uint64_type_node));
  if (!FLOAT_TYPE_P (type))
    copy_words (b, 0, size);
  b.call (RT_leave, { slot });
  b.insert_after (call);
}

void
promoter::begin ()
{
  bool is_unset = !integer_zerop (gimple_call_arg (m_uses.entry, 2));
  builder b (m_uses.entry);
  for (auto [place, type] : m_pieces)
    {
      auto [offset, size] = place;
      if (is_unset)
        {
          tree fill = fill_constant (type);
          b.assign (piece (TREE_TYPE (fill), m_value, offset), fill);
        }
      set_state (b, offset, size, builder::word (is_unset ? UINT64_MAX : 0));
    }
  b.assign (gimple_call_lhs (m_uses.entry),
            build_zero_cst (TREE_TYPE (gimple_call_lhs (m_uses.entry))));
  gimple_call_set_lhs (m_uses.entry, NULL_TREE);
  b.insert_before (m_uses.entry);
  remove_statement (m_uses.entry);
}

void
promoter::run (tree lent_type)
{
  for (gimple *stmt : m_uses.markers)
    m_needs_copy |= marker::of (as_a<gasm *> (stmt)).kind == MARK_ESCAPE;
  if (m_needs_copy)
    m_copy = declare_bytes (m_uses.size, TYPE_QUAL_VOLATILE);

  std::vector<gimple *> writers = m_uses.loans;
  for (gimple *stmt : m_uses.accesses)
    if (m_uses.offset_of_memory (gimple_assign_lhs (stmt)) >= 0)
      writers.push_back (stmt);
  for (gimple *call : m_uses.loans)
    lend (as_a<gcall *> (call), lent_type, m_uses.leads_p (writers, { call }));
  for (gimple *stmt : m_uses.accesses)
    note_store (stmt);
  for (gimple *stmt : m_uses.accesses)
    rewrite_access (stmt);
  for (gimple *stmt : m_uses.markers)
    rewrite_marker (as_a<gasm *> (stmt));

  for (gimple *end : m_uses.ends)
    {
      builder b (end);
      for (int64_t at : m_copied_words)
        b.assign (piece (ptr_type_node, m_copy, at), null_pointer_node);
      for (tree decl : { m_value, m_unset })
        b.assign (decl, build_clobber (TREE_TYPE (decl)));
      b.insert_before (end);
      remove_statement (end);
    }
  begin ();
}

/* The type in which a lent local can be copied to its slot and back, or null
   if that would cost more than it saves.  */
tree
type_to_lend (const slot_uses &uses)
{
  if (uses.size > word_size || !pow2p_hwi (uses.size)
      || uses.loans.size () > max_loans)
    return NULL_TREE;
  profile_count calls = profile_count::zero ();
  for (gimple *call : uses.loans)
    calls += gimple_bb (call)->count;
  if (!calls.initialized_p ()
      || !(calls < gimple_bb (uses.entry)->count.apply_scale (3, 4)))
    return NULL_TREE;

  for (gimple *stmt : uses.accesses)
    for (tree operand :
         { gimple_assign_lhs (stmt), gimple_assign_rhs1 (stmt) })
      if (tree type = TYPE_MAIN_VARIANT (TREE_TYPE (operand));
          narrow_type_p (type) && type_has_mode_precision_p (type)
          && (uint64_t)int_size_in_bytes (type) == uses.size)
        return type;
  return unsigned_type (uses.size);
}

bool
promote (gcall *entry, const std::vector<gimple *> &exiting_calls,
         size_t &budget)
{
  marker record = marker::of (entered_variable (entry));
  slot_uses uses (entry, variable_info::parse (record.variable.c_str ()).size,
                  budget);
  /* Only a slot shows that an access comes after the end.  */
  std::vector<gimple *> all = uses.proved;
  for (const auto *each : { &uses.accesses, &uses.markers, &uses.loans })
    all.insert (all.end (), each->begin (), each->end ());
  if (uses.has_hidden_end || uses.leads_p (uses.ends, all))
    return false;

  tree lent_type = uses.loans.empty () ? NULL_TREE : type_to_lend (uses);
  bool can_promote = uses.is_confined && IN_RANGE (uses.size, 1, max_size)
                     && (uses.loans.empty () || lent_type)
                     && TREE_CODE (gimple_call_arg (entry, 2)) == INTEGER_CST;
  for (gimple *stmt : uses.proved)
    remove_marker (as_a<gasm *> (stmt));
  if (can_promote)
    promoter (uses, record,
              uses.size >= word_size && uses.spans_p (exiting_calls))
        .run (lent_type);
  return can_promote;
}

}

unsigned
promote_locals (function *fun)
{
  if (fun->calls_setjmp || fun->has_nonlocal_label || optimize_debug)
    return 0;
  std::vector<gcall *> entries;
  std::vector<gimple *> exiting_calls;
  for (basic_block bb : blocks_in_order (fun))
    for (gimple_stmt_iterator gsi = gsi_start_bb (bb); !gsi_end_p (gsi);
         gsi_next (&gsi))
      {
        gimple *stmt = gsi_stmt (gsi);
        if (entered_variable (stmt) && gimple_call_lhs (stmt)
            && !stmt_ends_bb_p (stmt))
          entries.push_back (as_a<gcall *> (stmt));
        else if (may_exit_p (stmt))
          exiting_calls.push_back (stmt);
      }
  if (entries.empty ())
    return 0;

  size_t budget = 2000000;
  bool changed = false;
  calculate_dominance_info (CDI_DOMINATORS);
  for (gcall *entry : entries)
    changed |= promote (entry, exiting_calls, budget);
  if (!changed)
    return 0;
  mark_virtual_operands_for_renaming (fun);
  return TODO_update_ssa_only_virtuals | TODO_rebuild_alias;
}

}
