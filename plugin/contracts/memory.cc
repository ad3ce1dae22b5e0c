/* The terms that read memory, or ask about it.  */

#include "terms.h"

#include "abi.h"
#include "contracts/abi.h"

namespace memcheck
{

namespace
{

/* A window is not worth validating if its reads lie further apart.  */
const long max_stride = 64;

tree
here ()
{
  return build_int_cst (long_unsigned_type_node, MC_HERE);
}

/* The bytes that LOAD reads.  x87's long double has padding.  */
long
size_of (const acsl_term *load)
{
  tree type = (tree)load->c_type;
  if (load->bit_count)
    return CEIL (load->bit_offset + load->bit_count, BITS_PER_UNIT);
  return SCALAR_FLOAT_TYPE_P (type) ? TYPE_PRECISION (type) / BITS_PER_UNIT
                                    : int_size_in_bytes (type);
}

/* The memory may have any alignment and any effective type.  */
tree
read (code &c, tree type, tree pointer, long offset)
{
  tree any = build_pointer_type_for_mode (char_type_node, ptr_mode, true);
  return c.copy (build2_loc (c.place, MEM_REF,
                             build_aligned_type (type, BITS_PER_UNIT), pointer,
                             build_int_cst (any, offset)));
}

tree
read_bits (code &c, const acsl_term *load, tree pointer)
{
  tree wide = int_n_trees[0].unsigned_type;
  tree bits = build_zero_cst (wide);
  for (long i = 0; i < size_of (load); i++)
    {
      tree byte
          = c.convert (wide, read (c, unsigned_char_type_node, pointer, i));
      long shift = i * BITS_PER_UNIT - load->bit_offset;
      bits = c.operate (BIT_IOR_EXPR, bits,
                        c.operate (shift < 0 ? RSHIFT_EXPR : LSHIFT_EXPR, byte,
                                   code::integer (labs (shift))));
    }
  /* Shifting back extends the sign.  */
  tree type = TYPE_MAIN_VARIANT ((tree)load->c_type);
  tree spare = code::integer (TYPE_PRECISION (wide) - load->bit_count);
  bits = c.convert (signed_or_unsigned_type_for (TYPE_UNSIGNED (type), wide),
                    c.operate (LSHIFT_EXPR, bits, spare));
  return c.convert (type, c.operate (RSHIFT_EXPR, bits, spare));
}

tree
nonzero (code &c, tree value)
{
  return c.test (NE_EXPR, value, build_zero_cst (TREE_TYPE (value)));
}

/* Whether TERM may be evaluated where the clause would not have done so.  */
bool
surely_set_p (const acsl_term *term)
{
  return !any_term (term, [] (const acsl_term *each) {
    tree decl = (tree)each->variable;
    return each->op == ACSL_VARIABLE && VAR_P (decl) && !is_global_var (decl)
           && !DECL_INITIAL (decl);
  });
}

/* Whether two pointers are plainly the same.  */
bool
same_root_p (const acsl_term *a, const acsl_term *b)
{
  if (a->op != b->op)
    return false;
  if (a->op == ACSL_SAVED)
    return a->label == b->label
           && same_root_p (a->operands[0], b->operands[0]);
  if (a->op == ACSL_LOCAL)
    return a->local == b->local;
  return (a->op == ACSL_VARIABLE || a->op == ACSL_ADDRESS)
         && a->variable == b->variable;
}

bool
share_window_p (const acsl_term *a, const acsl_term *b)
{
  return a->label == b->label && size_of (a) == size_of (b)
         && same_root_p (a->operands[0]->operands[0],
                         b->operands[0]->operands[0]);
}

}

term_value
evaluator::variable_address (tree decl)
{
  if (VAR_P (decl) && DECL_HARD_REGISTER (decl))
    {
      if (m_hot)
        warning_at (c.place, 0, "register variable %qD has no address", decl);
      return { null_pointer_node, code::integer (0) };
    }
  TREE_ADDRESSABLE (decl) = TREE_USED (decl) = 1;
  return { c.convert (ptr_type_node, build_fold_addr_expr (decl)),
           code::integer (0) };
}

term_value
evaluator::displace (const acsl_term *term)
{
  term_value pointer = evaluate (term->operands[0]);
  if (integer_zerop (pointer.offset))
    return { pointer.scalar, bytes (term, 1) };
  tree sum = c.operate (
      PLUS_EXPR, change_width (c, pointer.offset, ACSL_LONG, ACSL_INT128),
      change_width (c, bytes (term, 1), ACSL_LONG, ACSL_INT128));
  return { pointer.scalar, nearest_long (c, sum, ACSL_INT128) };
}

/* The state that TERM looks at.  */
tree
evaluator::snapshot (const acsl_term *term)
{
  if (!term->label)
    return here ();
  tree taken = m_past.snapshots.at (term->label);
  guard (nonzero (c, taken), term, "is read at a label that was not reached");
  return taken;
}

term_value
evaluator::load (const acsl_term *term)
{
  term_value pointer = evaluate (term->operands[0]);
  tree source = c.function.variable (ptr_type_node);
  tree readable = c.function.label ();
  if (auto found = m_windows.find (term); found != m_windows.end ())
    {
      const window &valid = found->second;
      tree outside = c.function.label ();
      tree distance = c.operate (
          MINUS_EXPR, c.convert (sizetype, pointer.offset), valid.low);
      c.jump_if (c.test (GE_EXPR, distance, valid.count), outside);
      c.assign (source, c.operate (POINTER_PLUS_EXPR, valid.bytes, distance));
      c.jump (readable);
      c.define (outside);
    }

  std::vector<tree> range = { snapshot (term), pointer.scalar, pointer.offset,
                              code::integer (size_of (term)) };
  c.assign (source, c.call (ptr_type_node, "contract_read", range));
  c.jump_if (nonzero (c, source), readable);
  if (m_mode != QUIET)
    {
      range.insert (range.begin (), code::string (text_of (term->span)));
      c.call ("explain_read", range);
    }
  c.jump (m_undefined);
  c.define (readable);

  tree type = TYPE_MAIN_VARIANT ((tree)term->c_type);
  return from_c (c,
                 term->bit_count ? read_bits (c, term, source)
                                 : read (c, type, source, 0),
                 term);
}

tree
evaluator::range_query (const acsl_term *term, const char *name)
{
  term_value pointer = evaluate (term->operands[0]);
  std::vector<tree> range
      = { snapshot (term), pointer.scalar, pointer.offset, bytes (term, 1) };
  tree holds = nonzero (c, c.call (integer_type_node, name, range));
  if (m_mode == SHOW)
    {
      tree done = c.function.label ();
      c.jump_if (holds, done);
      range.insert (range.begin (), code::string (text_of (term->span)));
      c.call ("show_range", range);
      c.define (done);
    }
  return holds;
}

term_value
evaluator::query (const acsl_term *term)
{
  term_value pointer = evaluate (term->operands[0]);
  tree at = snapshot (term), origin = pointer.scalar;
  auto predicate = [&] (const char *name, const std::vector<tree> &arguments) {
    return from_c (c, c.call (integer_type_node, name, arguments), term);
  };
  switch (term->op)
    {
    case ACSL_ASSIGNABLE:
      c.call ("assigns_allow",
              { assigns, origin, pointer.offset, bytes (term, 1) });
      return { boolean_true_node };
    case ACSL_SEPARATED:
      {
        tree size = bytes (term, 1);
        term_value other = evaluate (term->operands[2]);
        return predicate ("contract_separated",
                          { origin, pointer.offset, size, other.scalar,
                            other.offset, bytes (term, 3) });
      }
    case ACSL_FREEABLE:
      return predicate ("contract_freeable", { at, origin, pointer.offset });
    case ACSL_DANGLING:
      return predicate ("contract_dangling", { at, origin });
    case ACSL_BLOCK_LENGTH:
      return from_c (c,
                     c.call (long_unsigned_type_node, "contract_block_length",
                             { at, origin }),
                     term);
    default:
      break;
    }
  term_value base
      = { c.call (ptr_type_node, "contract_base_addr", { at, origin }),
          code::integer (0) };
  if (term->op == ACSL_BASE_ADDR)
    return base;
  return { c.convert (
      long_integer_type_node,
      c.operate (MINUS_EXPR, address (pointer), address (base))) };
}

/* Whether TERM is cheap, and has the value here that it has in a loop that is
   about to begin.  */
bool
evaluator::invariant_p (const acsl_term *term) const
{
  return !any_term (term, [&] (const acsl_term *each) {
    return each->op == ACSL_CALL
           || (each->local && !m_locals.count (each->local));
  });
}

bool
evaluator::affine_p (const acsl_term *term, const acsl_local *index) const
{
  if (invariant_p (term))
    return true;
  if (term->op == ACSL_LOCAL)
    return term->local == index;
  if (term->op == ACSL_CONVERT)
    return affine_p (term->operands[0], index);
  return (term->op == ACSL_ADD || term->op == ACSL_SUBTRACT
          || term->op == ACSL_MULTIPLY)
         && affine_p (term->operands[0], index)
         && affine_p (term->operands[1], index);
}

/* Add the loads in TERM that step with INDEX.  ALWAYS says that each round
   evaluates TERM.  */
void
evaluator::find_loads (const acsl_term *term, const acsl_local *index,
                       bool always,
                       std::vector<const acsl_term *> &loads) const
{
  if (term->op == ACSL_SAVED)
    return;
  const acsl_term *place = term->op == ACSL_LOAD ? term->operands[0] : nullptr;
  if (place && place->op == ACSL_DISPLACE && invariant_p (place->operands[0])
      && !invariant_p (place->operands[1])
      && affine_p (place->operands[1], index)
      && (always || surely_set_p (place)))
    return loads.push_back (term);

  bool branches = term->op == ACSL_AND || term->op == ACSL_OR
                  || term->op == ACSL_CONDITIONAL || term->local;
  for (unsigned i = 0; i < term->operand_count; i++)
    find_loads (term->operands[i], index, always && (i == 0 || !branches),
                loads);
}

/* The window is empty unless all is valid between what LOADS read in the
   first round and in the last.  A load outside it has its own guard.  */
evaluator::window
evaluator::open_window (const std::vector<const acsl_term *> &loads,
                        const acsl_local *index, tree first, tree last)
{
  window made = { c.copy (size_zero_node), c.copy (size_zero_node),
                  c.copy (null_pointer_node) };
  tree done = c.function.label ();
  evaluator probe = quiet (done);
  tree origin = NULL_TREE, low = NULL_TREE, high = NULL_TREE;
  for (const acsl_term *load : loads)
    for (tree end : { first, last })
      {
        probe.m_locals[index] = { end };
        term_value pointer = probe.evaluate (load->operands[0]);
        origin = pointer.scalar;
        low = low ? c.operate (MIN_EXPR, low, pointer.offset) : pointer.offset;
        high = high ? c.operate (MAX_EXPR, high, pointer.offset)
                    : pointer.offset;
      }

  const long limit = 1L << MC_ADDRESS_BITS;
  c.jump_if (c.test (LT_EXPR, low, code::integer (-limit)), done);
  c.jump_if (c.test (GT_EXPR, high, code::integer (limit)), done);
  tree span = c.operate (MINUS_EXPR, high, low);
  tree steps = c.operate (MINUS_EXPR, c.convert (sizetype, last),
                          c.convert (sizetype, first));
  tree strides = c.operate (TRUNC_DIV_EXPR, c.convert (sizetype, span),
                            size_int (max_stride));
  c.jump_if (c.test (GT_EXPR, strides, steps), done);

  tree size = c.operate (PLUS_EXPR, span, code::integer (size_of (loads[0])));
  c.assign (made.bytes,
            c.call (ptr_type_node, "contract_read",
                    { probe.snapshot (loads[0]), origin, low, size }));
  c.jump_unless (nonzero (c, made.bytes), done);
  c.assign (made.low, low);
  c.assign (made.count, c.operate (PLUS_EXPR, span, code::integer (1)));
  c.define (done);
  return made;
}

/* LOOP is about to run from FIRST to LAST, at least once.  */
void
evaluator::open_windows (const acsl_term *loop, tree first, tree last)
{
  if (!m_hot || loop->local->width == ACSL_BIG)
    return;
  std::vector<const acsl_term *> loads;
  find_loads (loop->operands[2], loop->local, true, loads);
  while (!loads.empty ())
    {
      auto rest = std::stable_partition (
          loads.begin () + 1, loads.end (), [&] (const acsl_term *each) {
            return share_window_p (loads[0], each);
          });
      std::vector<const acsl_term *> group (loads.begin (), rest);
      loads.erase (loads.begin (), rest);
      window made = open_window (group, loop->local, first, last);
      for (const acsl_term *load : group)
        m_windows[load] = made;
    }
}

}
