/* The words that begin with a backslash.  */

#include <limits.h>
#include <math.h>

#include "bounds.h"
#include "ranges.h"
#include "typing.h"

/* Valid ACSL that is not run.  */
#define UNSUPPORTED \
  "\\acos \\add_double \\add_float \\allocable \\allocation \\asin \\atan " \
  "\\atan2 \\automatic \\concat \\Cons \\cos \\cosh \\dynamic \\empty " \
  "\\eq_double \\eq_float \\exact \\exit_status \\exp \\fresh \\ge_double " \
  "\\ge_float \\gt_double \\gt_float \\hypot \\inter \\is_minus_infinity " \
  "\\is_plus_infinity \\le_double \\le_float \\length \\log \\log10 " \
  "\\lt_double \\lt_float \\match \\minus_infinity \\model \\NaN " \
  "\\ne_double \\ne_float \\Nil \\nothing \\nth \\object_pointer " \
  "\\plus_infinity \\pow \\register \\relative_error \\repeat " \
  "\\round_double \\round_error \\round_float \\sign \\sin \\sinh \\sqrt " \
  "\\static \\subset \\tan \\tanh \\total_error \\type \\typeof " \
  "\\unallocated \\union \\valid_function \\valid_index \\valid_range"

typedef struct acsl_term *typing_rule (struct acsl_typer *t,
                                       const struct acsl_syntax *syntax,
                                       enum acsl_op op);

static struct acsl_term *
type_constant (struct acsl_typer *t, const struct acsl_syntax *syntax,
               enum acsl_op op)
{
  const struct acsl_token *name = syntax->token;
  if (acsl_is (name, "\\null"))
    return acsl_null (t);
  if (acsl_among (name->text, "\\pi \\e"))
    return acsl_real (&t->b, acsl_is (name, "\\e") ? M_El : M_PIl);
  struct acsl_term *term = acsl_node (&t->b, op, ACSL_BOOLEAN, 0, NULL);
  term->integer = acsl_is (name, "\\true");
  return term;
}

static struct acsl_term *
type_result (struct acsl_typer *t, const struct acsl_syntax *syntax,
             enum acsl_op op __attribute__ ((unused)))
{
  struct acsl_unit *unit = t->b.unit;
  if (t->context.definition
      || (t->kind != ACSL_ENSURES && t->kind != ACSL_ASSIGNS))
    acsl_error (unit, syntax->span,
                "'\\result' can be used only in a postcondition");
  if (!t->site->result)
    acsl_error (unit, syntax->span, "the function has no result");
  if (t->kind == ACSL_ASSIGNS)
    acsl_refuse (unit, syntax->span, "'assigns' is evaluated on entry");
  return acsl_variable (t, t->site->result, t->site->result_type, NULL);
}

static struct acsl_term *
type_at (struct acsl_typer *t, const struct acsl_syntax *syntax,
         enum acsl_op op __attribute__ ((unused)))
{
  struct acsl_token name = { ACSL_TOKEN_WORD, "Old", syntax->span, false };
  if (syntax->operand_count == 2)
    {
      const struct acsl_syntax *label = syntax->operands[1];
      if (label->kind != ACSL_SYNTAX_NAME || label->called || label->labels)
        acsl_error (t->b.unit, label->span, "expected a label");
      name = *label->token;
    }
  struct acsl_context outer = t->context;
  t->context.label = acsl_find_label (t, &name);
  t->context.quiet = true;
  struct acsl_term *term = acsl_type_term (t, syntax->operands[0]);
  t->context = outer;
  return term;
}

static const struct acsl_label *
query_label (struct acsl_typer *t, const struct acsl_syntax *syntax)
{
  return syntax->labels ? acsl_find_label (t, syntax->labels->token)
                        : t->context.label;
}

static struct acsl_term *
type_region_query (struct acsl_typer *t, const struct acsl_syntax *syntax,
                   enum acsl_op op)
{
  if (op == ACSL_SEPARATED)
    return acsl_type_separated (t, syntax);
  return acsl_type_query (t, op, query_label (t, syntax), syntax->operands[0]);
}

static struct acsl_term *
type_block_query (struct acsl_typer *t, const struct acsl_syntax *syntax,
                  enum acsl_op op)
{
  struct acsl_unit *unit = t->b.unit;
  struct acsl_term *term
      = ACSL_NODE (&t->b, op,
                   op == ACSL_FREEABLE    ? ACSL_BOOLEAN
                   : op == ACSL_BASE_ADDR ? ACSL_POINTER
                                          : ACSL_INTEGER,
                   acsl_type_as (t, syntax->operands[0], ACSL_POINTER));
  term->label = query_label (t, syntax);
  if (op == ACSL_BASE_ADDR)
    term->c_type = acsl_pointer_to (
        unit, acsl_basic_type (unit, ACSL_C_INTEGER, CHAR_BIT,
                               !unit->scope.unsigned_char));
  return term;
}

/* A pointer that was never set does not dangle.  */

static struct acsl_term *
type_dangling (struct acsl_typer *t, const struct acsl_syntax *syntax,
               enum acsl_op op)
{
  struct acsl_builder *b = &t->b;
  const struct acsl_label *label = query_label (t, syntax);
  struct acsl_term *address
      = acsl_type_as (t, syntax->operands[0], ACSL_POINTER);
  struct acsl_term *pointer = acsl_load (t, address, label);
  if (pointer->sort != ACSL_POINTER)
    acsl_error (b->unit, address->span,
                "'\\dangling' takes the address of a pointer");
  struct acsl_term *is_set
      = ACSL_NODE (b, ACSL_INITIALIZED, ACSL_BOOLEAN, address,
                   acsl_integer (b, acsl_stride (t, address)));
  struct acsl_term *dangles = ACSL_NODE (b, op, ACSL_BOOLEAN, pointer);
  is_set->label = dangles->label = label;
  return acsl_logical (b, ACSL_AND, is_set, dangles);
}

/* \min and \max of two numbers.  OP is ACSL_LESS for the former.  */

static struct acsl_term *
type_extreme (struct acsl_typer *t, const struct acsl_syntax *syntax,
              enum acsl_op op)
{
  struct acsl_builder *b = &t->b;
  if (syntax->operand_count == 3)
    acsl_refuse (b->unit, syntax->span, "'%s' over a range is not supported",
                 syntax->token->text);
  struct acsl_term *left = acsl_type_value (t, syntax->operands[0]);
  struct acsl_term *right = acsl_type_value (t, syntax->operands[1]);
  acsl_balance_numbers (t, &left, &right);
  struct acsl_term *x = acsl_share (b, "left", left);
  struct acsl_term *y = acsl_share (b, "right", right);
  return acsl_bind (
      b, x, left,
      acsl_bind (b, y, right, acsl_extreme (b, op != ACSL_LESS, x, y)));
}

/* The real X, rounded to an integer in the direction STEP.  */

static struct acsl_term *
round_real (struct acsl_typer *t, struct acsl_term *x, int step)
{
  struct acsl_builder *b = &t->b;
  struct acsl_term *whole = ACSL_NODE (b, ACSL_CONVERT, ACSL_INTEGER, x);
  return acsl_conditional (b, acsl_compare (t, step < 0 ? "<" : ">", x, whole),
                           acsl_add (b, whole, step), whole);
}

static struct acsl_term *
type_function (struct acsl_typer *t, const struct acsl_syntax *syntax,
               enum acsl_op op __attribute__ ((unused)))
{
  struct acsl_builder *b = &t->b;
  const struct acsl_token *name = syntax->token;
  struct acsl_term *value = acsl_type_value (t, syntax->operands[0]);
  struct acsl_term *zero
      = acsl_is (name, "\\abs") ? acsl_integer (b, 0) : acsl_real (b, 0);
  acsl_balance_numbers (t, &value, &zero);
  struct acsl_term *x = acsl_share (b, "argument", value), *term;

  if (acsl_is (name, "\\abs"))
    term = acsl_extreme (b, true, x,
                         acsl_arithmetic (b, ACSL_SUBTRACT, zero, x));
  else if (acsl_among (name->text, "\\floor \\ceil"))
    term = round_real (t, x, acsl_is (name, "\\floor") ? -1 : 1);
  else if (acsl_is (name, "\\is_NaN"))
    term = acsl_logical (b, ACSL_NOT_EQUAL, x, x);
  else
    {
      term = acsl_logical (b, ACSL_EQUAL,
                           acsl_arithmetic (b, ACSL_SUBTRACT, x, x), zero);
      if (acsl_is (name, "\\is_infinite"))
        term = acsl_logical (b, ACSL_AND, acsl_not (b, term),
                             acsl_logical (b, ACSL_EQUAL, x, x));
    }
  return acsl_bind (b, x, value, term);
}

static struct acsl_term *
type_aligned (struct acsl_typer *t, const struct acsl_syntax *syntax,
              enum acsl_op op)
{
  struct acsl_builder *b = &t->b;
  struct acsl_term *address
      = ACSL_NODE (b, ACSL_CONVERT, ACSL_INTEGER,
                   acsl_type_as (t, syntax->operands[0], ACSL_POINTER));
  struct acsl_term *alignment
      = acsl_type_as (t, syntax->operands[1], ACSL_INTEGER);
  return acsl_logical (b, ACSL_EQUAL,
                       acsl_arithmetic (b, op, address, alignment),
                       acsl_integer (b, 0));
}

/* Declare VARIABLE, and return the integer local that runs through it.  */

static struct acsl_local *
declare (struct acsl_typer *t, const struct acsl_name *variable)
{
  const struct acsl_token *name = variable->token;
  enum acsl_sort sort = variable->type.sort;
  if (sort != ACSL_INTEGER && sort != ACSL_BOOLEAN)
    acsl_refuse (t->b.unit, name->span,
                 "the quantified variable '%s' is not an integer", name->text);
  struct acsl_local *local = acsl_new_local (&t->b, name->text, ACSL_INTEGER);
  struct acsl_term *use = acsl_use_local (&t->b, local);
  use->c_type = variable->type.c_type;
  acsl_bind_name (t, name->text, acsl_convert (t, use, sort));
  return local;
}

static struct acsl_term *
type_accumulation (struct acsl_typer *t, const struct acsl_syntax *syntax,
                   enum acsl_op op)
{
  const struct acsl_syntax *lambda = syntax->operands[2];
  if (!acsl_is (lambda->token, "\\lambda") || !lambda->variables
      || lambda->variables->next)
    acsl_error (t->b.unit, lambda->span,
                "expected a '\\lambda' of one variable");
  struct acsl_context outer = t->context;
  t->context.sweeps = NULL;
  struct acsl_term *first
      = acsl_type_as (t, syntax->operands[0], ACSL_INTEGER);
  struct acsl_term *last = acsl_type_as (t, syntax->operands[1], ACSL_INTEGER);
  struct acsl_local *local = declare (t, lambda->variables);
  /* The value of one step says little about the whole.  */
  t->context.quiet = true;
  struct acsl_term *body = acsl_type_value (t, lambda->operands[0]);
  t->context = outer;

  if (acsl_is (syntax->token, "\\numof"))
    body = acsl_convert (t, body, ACSL_BOOLEAN);
  if (body->sort != ACSL_REAL)
    body = acsl_convert (t, body, ACSL_INTEGER);
  return acsl_loop (&t->b, op, local, first, last, body);
}

struct acsl_term *
acsl_type_quantifier (struct acsl_typer *t, const struct acsl_syntax *syntax)
{
  struct acsl_unit *unit = t->b.unit;
  const struct acsl_token *binder = syntax->token;
  if (acsl_is (binder, "\\lambda"))
    acsl_refuse (unit, binder->span,
                 "'\\lambda' is supported only in '\\sum', '\\product' and "
                 "'\\numof'");
  struct acsl_context outer = t->context;
  t->context.sweeps = NULL;

  /* Adjacent quantifiers of one kind may have one guard.  */
  struct acsl_quantified *variables = NULL, **tail = &variables;
  unsigned count = 0;
  for (; syntax->kind == ACSL_SYNTAX_BINDER
         && acsl_is (syntax->token, binder->text);
       syntax = syntax->operands[0])
    for (const struct acsl_name *v = syntax->variables; v; v = v->next)
      {
        if (++count > ACSL_MAX_NESTING)
          acsl_refuse (unit, v->token->span,
                       "more than %d variables are quantified",
                       ACSL_MAX_NESTING);
        struct acsl_quantified *q = *tail
            = ACSL_NEW (&unit->arena, struct acsl_quantified, 1);
        tail = &q->next;
        q->local = declare (t, v);
        q->span = v->token->span;
        q->range = v->type.sort == ACSL_BOOLEAN ? acsl_type_range (1, false)
                                                : ACSL_ANY_INTEGER;
        if (v->type.c_type)
          {
            struct acsl_c_type type = acsl_describe (unit, v->type.c_type);
            q->range = acsl_type_range (type.bits, type.is_signed);
          }
      }
  struct acsl_term *body = acsl_type_as (t, syntax, ACSL_BOOLEAN);
  t->context = outer;
  return acsl_quantify (
      &t->b, acsl_is (binder, "\\forall") ? ACSL_FORALL : ACSL_EXISTS,
      variables, body);
}

static const struct builtin
{
  const char *names;
  typing_rule *rule;
  enum acsl_op op;
  /* How many arguments it takes, and whether it takes a label.  */
  unsigned least, most;
  bool labeled;
} builtins[] = {
  { "\\true \\false \\null \\pi \\e", type_constant, ACSL_CONSTANT, 0, 0,
    false },
  { "\\result", type_result, ACSL_VARIABLE, 0, 0, false },
  { "\\old", type_at, ACSL_SAVED, 1, 1, false },
  { "\\at", type_at, ACSL_SAVED, 2, 2, false },
  { "\\valid", type_region_query, ACSL_VALID, 1, 1, true },
  { "\\valid_read", type_region_query, ACSL_VALID_READ, 1, 1, true },
  { "\\initialized", type_region_query, ACSL_INITIALIZED, 1, 1, true },
  { "\\separated", type_region_query, ACSL_SEPARATED, 2, UINT_MAX, false },
  { "\\freeable", type_block_query, ACSL_FREEABLE, 1, 1, true },
  { "\\base_addr", type_block_query, ACSL_BASE_ADDR, 1, 1, true },
  { "\\offset", type_block_query, ACSL_OFFSET, 1, 1, true },
  { "\\block_length", type_block_query, ACSL_BLOCK_LENGTH, 1, 1, true },
  { "\\dangling", type_dangling, ACSL_DANGLING, 1, 1, true },
  { "\\aligned", type_aligned, ACSL_REMAINDER, 2, 2, false },
  { "\\min", type_extreme, ACSL_LESS, 2, 3, false },
  { "\\max", type_extreme, ACSL_CONDITIONAL, 2, 3, false },
  { "\\abs \\floor \\ceil \\is_finite \\is_infinite \\is_NaN", type_function,
    ACSL_CONDITIONAL, 1, 1, false },
  { "\\sum \\numof", type_accumulation, ACSL_SUM, 3, 3, false },
  { "\\product", type_accumulation, ACSL_PRODUCT, 3, 3, false },
};

struct acsl_term *
acsl_type_builtin (struct acsl_typer *t, const struct acsl_syntax *syntax)
{
  struct acsl_unit *unit = t->b.unit;
  const struct acsl_token *name = syntax->token;
  for (const struct builtin *b = builtins;
       b < builtins + ACSL_COUNT (builtins); b++)
    if (acsl_among (name->text, b->names))
      {
        if (syntax->operand_count < b->least
            || syntax->operand_count > b->most)
          acsl_error (unit, name->span, "'%s' takes %s%u argument%s",
                      name->text, b->most == UINT_MAX ? "at least " : "",
                      b->least, b->least == 1 ? "" : "s");
        if (syntax->labels && (!b->labeled || syntax->labels->next))
          acsl_error (unit, name->span, "'%s' takes %s label", name->text,
                      b->labeled ? "one" : "no");
        return b->rule (t, syntax, b->op);
      }
  if (acsl_among (name->text, UNSUPPORTED))
    acsl_refuse (unit, name->span, "'%s' is not supported here", name->text);
  acsl_error (unit, name->span, "'%s' is not part of ACSL", name->text);
}
