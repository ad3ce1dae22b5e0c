/* The code that computes a term: operators, guards and shown values.  */

#include "terms.h"

#include "real.h"

#include "roots.h"

namespace memcheck
{

namespace
{

tree
errno_function ()
{
  static tree decl;
  if (!decl)
    decl = keep (build_fn_decl (
        "__errno_location",
        build_function_type_list (integer_ptr_type_node, NULL_TREE)));
  return decl;
}

}

acsl_width
width_of (const acsl_term *term)
{
  return term->sort == ACSL_INTEGER ? term->width : ACSL_LONG;
}

bool
has_big_integer_p (const acsl_term *term)
{
  return any_term (term, [] (const acsl_term *each) {
    return width_of (each) == ACSL_BIG;
  });
}

term_value
new_variable (routine &function, acsl_sort sort, acsl_width width)
{
  return { function.variable (type_of (sort, width)),
           sort == ACSL_POINTER ? function.variable (long_integer_type_node)
                                : NULL_TREE };
}

void
assign (code &c, const term_value &variable, const term_value &value)
{
  c.assign (variable.scalar, value.scalar);
  if (variable.offset)
    c.assign (variable.offset, value.offset);
}

tree
mark_integers (code &c)
{
  return c.call (long_unsigned_type_node, "integer_mark", {});
}

tree
release_integers (code &c, tree mark, tree kept)
{
  return c.call (long_integer_type_node, "integer_release", { mark, kept });
}

term_value
evaluator::evaluate (const acsl_term *term)
{
  term_value value = compute (term);
  if (m_mode == SHOW && term->shown
      && m_shown.insert (text_of (term->span)).second)
    show (term, value);
  return value;
}

/* TERM is not evaluated on every path.  */
term_value
evaluator::evaluate_arm (const acsl_term *term)
{
  std::set<std::string> shown = m_shown;
  term_value value = evaluate (term);
  m_shown = shown;
  return value;
}

tree
evaluator::scalar (const acsl_term *term, unsigned operand)
{
  return evaluate (term->operands[operand]).scalar;
}

tree
evaluator::bytes (const acsl_term *term, unsigned operand)
{
  return nearest_long (c, scalar (term, operand),
                       width_of (term->operands[operand]));
}

/* As an unsigned number, so that C's rules for pointers do not apply.  */
tree
evaluator::address (const term_value &pointer)
{
  return c.operate (PLUS_EXPR,
                    c.convert (long_unsigned_type_node, pointer.scalar),
                    c.convert (long_unsigned_type_node, pointer.offset));
}

tree
evaluator::materialize (const term_value &pointer)
{
  return integer_zerop (pointer.offset)
             ? pointer.scalar
             : c.convert (ptr_type_node, address (pointer));
}

/* Unless CONDITION holds, TERM has no value, for REASON.  */
void
evaluator::guard (tree condition, const acsl_term *term, const char *reason)
{
  if (m_mode == QUIET)
    return c.jump_unless (condition, m_undefined);
  tree passed = c.function.label ();
  c.jump_if (condition, passed);
  c.call ("explain_undefined",
          { code::string (text_of (term->span)), code::string (reason) });
  c.jump (m_undefined);
  c.define (passed);
}

void
evaluator::show (const acsl_term *term, const term_value &value)
{
  tree text = code::string (text_of (term->span));
  if (term->sort == ACSL_REAL)
    c.call ("show_real", { text, value.scalar });
  else if (term->sort == ACSL_POINTER)
    c.call ("show_pointer", { text, materialize (value) });
  else
    c.call ("show_integer",
            { text, change_width (c, value.scalar, term->width, ACSL_BIG) });
}

term_value
evaluator::constant (const acsl_term *term)
{
  if (term->sort == ACSL_INTEGER)
    return { integer_constant (c, term->width, term->integer) };
  if (term->sort != ACSL_REAL)
    return from_c (c, code::integer ((long)term->integer), term);
  char digits[64];
  snprintf (digits, sizeof digits, "%La", term->real);
  REAL_VALUE_TYPE real;
  real_from_string3 (&real, digits, TYPE_MODE (long_double_type_node));
  return { build_real (long_double_type_node, real) };
}

term_value
evaluator::conversion (const acsl_term *term)
{
  const acsl_term *operand = term->operands[0];
  term_value value = evaluate (operand);
  if (operand->sort == ACSL_POINTER)
    return term->sort == ACSL_POINTER ? value
                                      : from_c (c, address (value), term);
  if (operand->sort == ACSL_INTEGER && term->sort == ACSL_INTEGER)
    return { change_width (c, value.scalar, operand->width, term->width) };
  if (operand->sort == ACSL_INTEGER && term->sort == ACSL_REAL)
    return { integer_to_real (c, value.scalar, operand->width) };
  if (operand->sort != ACSL_REAL || term->sort != ACSL_INTEGER)
    return from_c (c, value.scalar, term);
  /* An infinity less itself is not a number.  */
  guard (c.test (EQ_EXPR, c.operate (MINUS_EXPR, value.scalar, value.scalar),
                 build_zero_cst (long_double_type_node)),
         term, "is not finite");
  return { real_to_integer (c, value.scalar, term->width) };
}

term_value
evaluator::cast (const acsl_term *term)
{
  return from_c (c,
                 wrap_around (c, scalar (term, 0),
                              width_of (term->operands[0]),
                              TYPE_MAIN_VARIANT ((tree)term->c_type)),
                 term);
}

tree
evaluator::operation (const acsl_term *term)
{
  acsl_width width = width_of (term);
  tree left = scalar (term, 0);
  tree right = scalar (term, 1);
  tree zero = build_zero_cst (TREE_TYPE (right));
  if (term->op == ACSL_DIVIDE || term->op == ACSL_REMAINDER)
    guard (c.test (NE_EXPR, right, zero), term, "divides by zero");
  else if (term->op == ACSL_SHIFT_LEFT || term->op == ACSL_SHIFT_RIGHT)
    guard (compare (c, GE_EXPR, width, right, zero), term,
           "shifts by a negative count");
  return arithmetic (c, term->op, width, left, right);
}

tree
evaluator::comparison (const acsl_term *term, tree_code how)
{
  term_value left = evaluate (term->operands[0]);
  term_value right = evaluate (term->operands[1]);
  if (left.offset)
    return c.test (how, address (left), address (right));
  return compare (c, how, width_of (term->operands[0]), left.scalar,
                  right.scalar);
}

/* &&, || and ?:.  */
term_value
evaluator::choice (const acsl_term *term)
{
  term_value result = new_variable (c.function, term->sort, term->width);
  tree otherwise = c.function.label (), done = c.function.label ();
  c.jump_unless (scalar (term, 0), otherwise);
  assign (c, result,
          term->op == ACSL_OR ? term_value{ boolean_true_node }
                              : evaluate_arm (term->operands[1]));
  c.jump (done);
  c.define (otherwise);
  assign (c, result,
          term->op == ACSL_AND
              ? term_value{ boolean_false_node }
              : evaluate_arm (term->operands[term->operand_count - 1]));
  c.define (done);
  return result;
}

term_value
evaluator::compute (const acsl_term *term)
{
  switch (term->op)
    {
    case ACSL_CONSTANT:
      return constant (term);
    case ACSL_STRING:
      return from_c (
          c, build_string_literal ((int)term->integer, term->string), term);
    case ACSL_VARIABLE:
      TREE_USED ((tree)term->variable) = 1;
      return from_c (c, c.copy ((tree)term->variable), term);
    case ACSL_ADDRESS:
      return variable_address ((tree)term->variable);
    case ACSL_ERRNO:
      return from_c (c, c.call (errno_function (), {}), term);
    case ACSL_LOCAL:
      return m_locals.at (term->local);
    case ACSL_ASSUMED:
      return { (tree)term->behavior->data };
    case ACSL_DISPLACE:
      return displace (term);
    case ACSL_LOAD:
      return load (term);
    case ACSL_SAVED:
      guard (m_past.values.at (term).defined, term,
             "had no value at its label, or the label was not reached");
      return m_past.values.at (term).value;
    case ACSL_CONVERT:
      return conversion (term);
    case ACSL_CAST:
      return cast (term);
    case ACSL_ADD:
    case ACSL_SUBTRACT:
    case ACSL_MULTIPLY:
    case ACSL_DIVIDE:
    case ACSL_REMAINDER:
    case ACSL_SHIFT_LEFT:
    case ACSL_SHIFT_RIGHT:
    case ACSL_BIT_AND:
    case ACSL_BIT_OR:
    case ACSL_BIT_XOR:
      return { operation (term) };
    case ACSL_EQUAL:
      return { comparison (term, EQ_EXPR) };
    case ACSL_NOT_EQUAL:
      return { comparison (term, NE_EXPR) };
    case ACSL_LESS:
      return { comparison (term, LT_EXPR) };
    case ACSL_LESS_EQUAL:
      return { comparison (term, LE_EXPR) };
    case ACSL_NOT:
      return { c.test (EQ_EXPR, scalar (term, 0), boolean_false_node) };
    case ACSL_AND:
    case ACSL_OR:
    case ACSL_CONDITIONAL:
      return choice (term);
    case ACSL_LET:
      return let (term);
    case ACSL_FORALL:
    case ACSL_EXISTS:
    case ACSL_SUM:
    case ACSL_PRODUCT:
      return { quantifier (term) };
    case ACSL_CALL:
      return call (term);
    case ACSL_VALID:
      return { range_query (term, "contract_valid") };
    case ACSL_VALID_READ:
      return { range_query (term, "contract_valid_read") };
    case ACSL_INITIALIZED:
      return { range_query (term, "contract_initialized") };
    case ACSL_ASSIGNABLE:
    case ACSL_SEPARATED:
    case ACSL_FREEABLE:
    case ACSL_DANGLING:
    case ACSL_BASE_ADDR:
    case ACSL_OFFSET:
    case ACSL_BLOCK_LENGTH:
      return query (term);
    }
  gcc_unreachable ();
}

}
