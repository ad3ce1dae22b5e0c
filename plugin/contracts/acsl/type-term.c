/* Typing operators.  */

#include "typing.h"

struct acsl_term *
acsl_type_value (struct acsl_typer *t, const struct acsl_syntax *syntax)
{
  struct acsl_term *term = acsl_decay (t, acsl_type_term (t, syntax));
  if (term->sort == ACSL_AGGREGATE)
    acsl_mismatch (t, term, "a scalar");
  return term;
}

struct acsl_term *
acsl_type_as (struct acsl_typer *t, const struct acsl_syntax *syntax,
              enum acsl_sort sort)
{
  return acsl_convert (t, acsl_type_term (t, syntax), sort);
}

/* TERM, which came from SYNTAX, marked for reports if they can use it.  */

static struct acsl_term *
show (struct acsl_typer *t, struct acsl_term *term,
      const struct acsl_syntax *syntax)
{
  if (term->shown || t->context.quiet || !syntax->spelled
      || term->sort == ACSL_BOOLEAN || term->sort == ACSL_AGGREGATE
      || term->op == ACSL_CONSTANT || term->op == ACSL_STRING
      || term->op == ACSL_LOCAL || (t->context.sweeps && *t->context.sweeps))
    return term;
  term = acsl_clone (&t->b, term);
  term->shown = true;
  return term;
}

static struct acsl_term *
type_unary (struct acsl_typer *t, const struct acsl_syntax *syntax)
{
  struct acsl_builder *b = &t->b;
  const struct acsl_syntax *operand = syntax->operands[0];
  struct acsl_term *term, *zero;
  switch (*syntax->token->text)
    {
    case '!':
      return acsl_not (b, acsl_type_as (t, operand, ACSL_BOOLEAN));
    case '~':
      return acsl_arithmetic (b, ACSL_SUBTRACT, acsl_integer (b, -1),
                              acsl_type_as (t, operand, ACSL_INTEGER));
    case '&':
      term = acsl_type_term (t, operand);
      if (term->bit_count)
        acsl_error (b->unit, operand->span, "a bit-field has no address");
      return acsl_address (t, term);
    case '*':
      term = acsl_type_term (t, operand);
      return acsl_load (t, acsl_convert (t, term, ACSL_POINTER),
                        acsl_is_array (t, term) ? term->label
                                                : t->context.label);
    default:
      term = acsl_type_value (t, operand);
      zero = acsl_integer (b, 0);
      acsl_balance_numbers (t, &zero, &term);
      return acsl_is (syntax->token, "+")
                 ? term
                 : acsl_arithmetic (b, ACSL_SUBTRACT, zero, term);
    }
}

struct acsl_term *
acsl_compare (struct acsl_typer *t, const char *relation,
              struct acsl_term *left, struct acsl_term *right)
{
  struct acsl_builder *b = &t->b;
  bool is_order = *relation == '<' || *relation == '>';
  if (!is_order && left->sort == ACSL_AGGREGATE
      && right->sort == ACSL_AGGREGATE)
    {
      struct acsl_term *equal = acsl_equal_aggregates (t, left, right);
      return *relation == '=' ? equal : acsl_not (b, equal);
    }

  left = acsl_decay (t, left);
  right = acsl_decay (t, right);
  if (is_order && left->sort != ACSL_POINTER && right->sort != ACSL_POINTER)
    acsl_balance_numbers (t, &left, &right);
  else
    acsl_balance (t, &left, &right);
  if (!is_order)
    return acsl_logical (b, *relation == '=' ? ACSL_EQUAL : ACSL_NOT_EQUAL,
                         left, right);
  return acsl_logical (b, relation[1] ? ACSL_LESS_EQUAL : ACSL_LESS,
                       *relation == '<' ? left : right,
                       *relation == '<' ? right : left);
}

static struct acsl_term *
type_side (struct acsl_typer *t, const struct acsl_syntax *syntax)
{
  return show (t, acsl_type_term (t, syntax), syntax);
}

/* The comparison or the chain SYNTAX.  Store its last term in *RIGHT.  */

static struct acsl_term *
type_chain (struct acsl_typer *t, const struct acsl_syntax *syntax,
            struct acsl_term **right)
{
  struct acsl_term *left, *before = acsl_constant (&t->b, ACSL_BOOLEAN, true);
  if (syntax->kind == ACSL_SYNTAX_CHAIN)
    before = type_chain (t, syntax->operands[0], &left);
  else
    left = type_side (t, syntax->operands[0]);
  *right = type_side (t, syntax->operands[1]);
  return acsl_logical (&t->b, ACSL_AND, before,
                       acsl_compare (t, syntax->token->text, left, *right));
}

static struct acsl_term *
type_connective (struct acsl_typer *t, const struct acsl_syntax *syntax)
{
  struct acsl_builder *b = &t->b;
  const struct acsl_token *token = syntax->token;
  struct acsl_term *left = acsl_type_as (t, syntax->operands[0], ACSL_BOOLEAN);
  struct acsl_term *right
      = acsl_type_as (t, syntax->operands[1], ACSL_BOOLEAN);
  if (acsl_is (token, "==>"))
    return acsl_logical (b, ACSL_OR, acsl_not (b, left), right);
  return acsl_logical (b,
                       acsl_is (token, "&&")   ? ACSL_AND
                       : acsl_is (token, "||") ? ACSL_OR
                       : acsl_is (token, "^^") ? ACSL_NOT_EQUAL
                                               : ACSL_EQUAL,
                       left, right);
}

/* On two booleans, these operators give a boolean.  */

static struct acsl_term *
type_bitwise (struct acsl_typer *t, const struct acsl_syntax *syntax)
{
  struct acsl_builder *b = &t->b;
  const struct acsl_token *token = syntax->token;
  struct acsl_term *left = acsl_type_value (t, syntax->operands[0]);
  struct acsl_term *right = acsl_type_value (t, syntax->operands[1]);
  bool on_booleans = left->sort == ACSL_BOOLEAN && right->sort == ACSL_BOOLEAN;
  /* Most likely `x & 1 == 0', which compares first.  */
  if (!on_booleans
      && (left->sort == ACSL_BOOLEAN || right->sort == ACSL_BOOLEAN))
    acsl_mismatch (t, left->sort == ACSL_BOOLEAN ? left : right, "an integer");

  left = acsl_convert (t, left, ACSL_INTEGER);
  right = acsl_convert (t, right, ACSL_INTEGER);
  if (acsl_among (token->text, "--> <-->"))
    left = acsl_arithmetic (b, ACSL_SUBTRACT,
                            acsl_integer (b, on_booleans ? 1 : -1), left);
  enum acsl_op op = acsl_is (token, "&")                ? ACSL_BIT_AND
                    : acsl_among (token->text, "| -->") ? ACSL_BIT_OR
                                                        : ACSL_BIT_XOR;
  return acsl_convert (t, acsl_arithmetic (b, op, left, right),
                       on_booleans ? ACSL_BOOLEAN : ACSL_INTEGER);
}

static struct acsl_term *
subtract_pointers (struct acsl_typer *t, struct acsl_term *left,
                   struct acsl_term *right)
{
  struct acsl_builder *b = &t->b;
  struct acsl_type integer = { ACSL_INTEGER, NULL };
  struct acsl_type difference
      = { ACSL_INTEGER, acsl_basic_type (b->unit, ACSL_C_INTEGER, 64, true) };
  long stride = acsl_stride (t, left);
  if (stride != acsl_stride (t, right))
    acsl_error (b->unit, b->span, "the pointers have different types");
  struct acsl_term *bytes
      = acsl_arithmetic (b, ACSL_SUBTRACT, acsl_cast (t, left, integer),
                         acsl_cast (t, right, integer));
  return acsl_arithmetic (b, ACSL_DIVIDE, acsl_cast (t, bytes, difference),
                          acsl_integer (b, stride));
}

/* `+', `-' and `['.  */

static struct acsl_term *
type_additive (struct acsl_typer *t, const struct acsl_syntax *syntax)
{
  struct acsl_builder *b = &t->b;
  char symbol = *syntax->token->text;
  struct acsl_term *base = acsl_type_term (t, syntax->operands[0]);
  struct acsl_term *left = acsl_decay (t, base);
  struct acsl_term *right = acsl_type_index (
      t, syntax->operands[1],
      left->sort == ACSL_POINTER && symbol != '-' ? base : NULL);
  if (symbol == '-' && left->sort == ACSL_POINTER
      && right->sort == ACSL_POINTER)
    return subtract_pointers (t, left, right);
  if (symbol != '-' && left->sort != ACSL_POINTER
      && right->sort == ACSL_POINTER)
    {
      struct acsl_term *index = left;
      left = right, right = index;
    }

  if (left->sort != ACSL_POINTER)
    {
      if (symbol == '[')
        acsl_mismatch (t, left, "a pointer or an array");
      acsl_balance_numbers (t, &left, &right);
      return acsl_arithmetic (b, symbol == '+' ? ACSL_ADD : ACSL_SUBTRACT,
                              left, right);
    }
  right = acsl_convert (t, right, ACSL_INTEGER);
  if (symbol == '-')
    right = acsl_arithmetic (b, ACSL_SUBTRACT, acsl_integer (b, 0), right);
  struct acsl_term *pointer = acsl_advance (t, left, right);
  if (symbol != '[')
    return pointer;
  /* An array is a value, so its elements are those of its own state.  */
  return acsl_load (t, pointer,
                    acsl_is_array (t, base) ? base->label : t->context.label);
}

static struct acsl_term *
type_arithmetic (struct acsl_typer *t, const struct acsl_syntax *syntax)
{
  const struct acsl_token *token = syntax->token;
  struct acsl_term *left = acsl_type_value (t, syntax->operands[0]);
  struct acsl_term *right = acsl_type_value (t, syntax->operands[1]);
  if (acsl_among (token->text, "* /"))
    {
      acsl_balance_numbers (t, &left, &right);
      return acsl_arithmetic (
          &t->b, acsl_is (token, "*") ? ACSL_MULTIPLY : ACSL_DIVIDE, left,
          right);
    }
  left = acsl_convert (t, left, ACSL_INTEGER);
  return acsl_arithmetic (&t->b,
                          acsl_is (token, "%")    ? ACSL_REMAINDER
                          : acsl_is (token, "<<") ? ACSL_SHIFT_LEFT
                                                  : ACSL_SHIFT_RIGHT,
                          left, acsl_convert (t, right, ACSL_INTEGER));
}

static struct acsl_term *
type_binary (struct acsl_typer *t, const struct acsl_syntax *syntax)
{
  const char *text = syntax->token->text;
  if (acsl_among (text, "&& || ^^ ==> <==>"))
    return type_connective (t, syntax);
  if (acsl_among (text, "+ - ["))
    return type_additive (t, syntax);
  if (acsl_among (text, "* / % << >>"))
    return type_arithmetic (t, syntax);
  if (acsl_among (text, "& | ^ --> <-->"))
    return type_bitwise (t, syntax);
  if (acsl_is (syntax->token, "\\in"))
    return acsl_type_membership (t, type_side (t, syntax->operands[0]),
                                 syntax->operands[1]);
  struct acsl_term *right;
  return type_chain (t, syntax, &right);
}

static struct acsl_term *
type_conditional (struct acsl_typer *t, const struct acsl_syntax *syntax)
{
  struct acsl_term *condition
      = acsl_type_as (t, syntax->operands[0], ACSL_BOOLEAN);
  struct acsl_term *left
      = acsl_decay (t, acsl_type_term (t, syntax->operands[1]));
  struct acsl_term *right
      = acsl_decay (t, acsl_type_term (t, syntax->operands[2]));
  if (left->sort == ACSL_AGGREGATE && right->sort == ACSL_AGGREGATE)
    acsl_refuse (t->b.unit, syntax->span,
                 "a choice between structs is not supported");
  /* In `c ? a < b : 7', the 7 must keep its value.  */
  if ((left->sort == ACSL_BOOLEAN && right->sort == ACSL_INTEGER)
      || (left->sort == ACSL_INTEGER && right->sort == ACSL_BOOLEAN))
    acsl_balance_numbers (t, &left, &right);
  else
    acsl_balance (t, &left, &right);
  return acsl_conditional (&t->b, condition, left, right);
}

static struct acsl_term *
type_sizeof (struct acsl_typer *t, const struct acsl_syntax *syntax)
{
  acsl_handle type = syntax->type.c_type;
  if (syntax->operand_count)
    {
      struct acsl_term *operand = acsl_type_term (t, syntax->operands[0]);
      if (operand->op == ACSL_STRING
          && syntax->operands[0]->kind == ACSL_SYNTAX_LITERAL)
        return acsl_integer (&t->b, operand->integer);
      type = operand->c_type;
    }
  if (!type)
    acsl_error (t->b.unit, syntax->span, "only a C type has a size");
  return acsl_integer (&t->b, acsl_size_of (t, type));
}

static struct acsl_term *
type_let (struct acsl_typer *t, const struct acsl_syntax *syntax)
{
  struct acsl_context outer = t->context;
  t->context.sweeps = NULL;
  struct acsl_term *value = acsl_type_term (t, syntax->operands[0]);
  struct acsl_term *shared = acsl_share (&t->b, syntax->token->text, value);
  acsl_bind_name (t, syntax->token->text, shared);
  if (shared == value)
    t->context.sweeps = outer.sweeps;
  struct acsl_term *body = acsl_type_term (t, syntax->operands[1]);
  t->context = outer;
  return acsl_bind (&t->b, shared, value, body);
}

static struct acsl_term *
type_by_kind (struct acsl_typer *t, const struct acsl_syntax *syntax)
{
  switch (syntax->kind)
    {
    case ACSL_SYNTAX_LITERAL:
      return acsl_type_literal (t, syntax->token);
    case ACSL_SYNTAX_NAME:
      return acsl_type_name (t, syntax);
    case ACSL_SYNTAX_BUILTIN:
      return acsl_type_builtin (t, syntax);
    case ACSL_SYNTAX_UNARY:
      return type_unary (t, syntax);
    case ACSL_SYNTAX_BINARY:
    case ACSL_SYNTAX_CHAIN:
      return type_binary (t, syntax);
    case ACSL_SYNTAX_CONDITIONAL:
      return type_conditional (t, syntax);
    case ACSL_SYNTAX_MEMBER:
      return acsl_member (t, acsl_type_term (t, syntax->operands[0]),
                          syntax->token);
    case ACSL_SYNTAX_RANGE:
      return acsl_type_range_member (t, syntax, NULL);
    case ACSL_SYNTAX_CAST:
      return acsl_cast (t, acsl_type_value (t, syntax->operands[0]),
                        syntax->type);
    case ACSL_SYNTAX_SIZEOF:
      return type_sizeof (t, syntax);
    case ACSL_SYNTAX_BINDER:
      return acsl_type_quantifier (t, syntax);
    case ACSL_SYNTAX_LET:
      return type_let (t, syntax);
    default:
      acsl_refuse (t->b.unit, syntax->span, "a set is not supported here");
    }
}

struct acsl_term *
acsl_type_term (struct acsl_typer *t, const struct acsl_syntax *syntax)
{
  struct acsl_span outer = t->b.span;
  t->b.span = syntax->span;
  acsl_spend (&t->b, 1);
  if (++t->depth > ACSL_MAX_HEIGHT)
    acsl_refuse (t->b.unit, syntax->span,
                 "the clause is more than %d operations deep",
                 ACSL_MAX_HEIGHT);
  struct acsl_term *term = type_by_kind (t, syntax);
  t->depth--;
  t->b.span = outer;

  /* A term that is shown keeps its own text, as an argument does in the body
     of a definition.  */
  if (!term->shown
      && (term->span.text != syntax->span.text
          || term->span.length != syntax->span.length))
    {
      term = acsl_clone (&t->b, term);
      term->span = syntax->span;
    }
  bool reads = term->op == ACSL_LOAD || syntax->kind == ACSL_SYNTAX_NAME
               || syntax->kind == ACSL_SYNTAX_BUILTIN;
  return reads ? show (t, term, syntax) : term;
}
