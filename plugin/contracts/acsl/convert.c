/* Literals, implicit conversions and casts.  */

#include <limits.h>
#include <math.h>
#include <stdlib.h>

#include "typing.h"

static unsigned
digit_value (char digit)
{
  if (digit >= '0' && digit <= '9')
    return digit - '0';
  digit |= 0x20;
  return digit >= 'a' && digit <= 'f' ? digit - 'a' + 10U : UINT_MAX;
}

/* A suffix means nothing: the value is a mathematical integer.  */

static struct acsl_term *
type_integer (struct acsl_typer *t, const char *text)
{
  const char *p = text;
  unsigned base = *p == '0' ? 8 : 10;
  if (*p == '0' && p[1] && strchr ("xXbB", p[1]))
    base = (p[1] | 0x20) == 'x' ? 16 : 2, p += 2;

  const char *digits = p;
  struct acsl_term *value = acsl_integer (&t->b, 0);
  while (digit_value (*p) < base)
    {
      long group = 0, scale = 1;
      for (; digit_value (*p) < base && scale <= LONG_MAX / base; p++)
        group = group * base + digit_value (*p), scale *= base;
      value = acsl_add (&t->b, acsl_scale (&t->b, value, scale), group);
    }
  if (p == digits || strlen (p) > 3 || p[strspn (p, "uUlL")])
    acsl_error (t->b.unit, t->b.span, "'%s' is not a number", text);
  return value;
}

/* The suffixes f and d give the nearest float and double.  */

static struct acsl_term *
type_real (struct acsl_typer *t, const char *text)
{
  char *suffix;
  long double value = strtold (text, &suffix);
  if (acsl_among (suffix, "f F"))
    value = strtof (text, NULL);
  else if (acsl_among (suffix, "d D"))
    value = strtod (text, NULL);
  else if (*suffix && !acsl_among (suffix, "l L"))
    acsl_error (t->b.unit, t->b.span, "'%s' is not a number", text);
  if (isinf (value))
    acsl_refuse (t->b.unit, t->b.span, "'%s' is too large", text);
  return acsl_real (&t->b, value);
}

/* The byte of the escape sequence after the backslash at *P.  */

static char
read_escape (struct acsl_typer *t, const char **p)
{
  static const char names[] = "abefnrtv\\'\"?";
  static const char values[] = "\a\b\033\f\n\r\t\v\\'\"?";
  const char *name = strchr (names, **p);
  if (name)
    {
      ++*p;
      return values[name - names];
    }

  unsigned base = **p == 'x' ? 16 : 8, value = 0, count = 0;
  for (*p += base == 16; digit_value (**p) < base && value <= UCHAR_MAX
                         && (base == 16 || count < 3);
       ++*p, count++)
    value = value * base + digit_value (**p);
  if (!count || value > UCHAR_MAX)
    acsl_error (t->b.unit, t->b.span, "the literal has a bad escape sequence");
  return value;
}

struct acsl_term *
acsl_type_literal (struct acsl_typer *t, const struct acsl_token *token)
{
  struct acsl_unit *unit = t->b.unit;
  const char *text = token->text;
  if (token->kind == ACSL_TOKEN_NUMBER)
    return strpbrk (text, strpbrk (text, "xX") ? ".pP" : ".eE")
               ? type_real (t, text)
               : type_integer (t, text);

  size_t length = 0, size = strlen (text);
  acsl_spend (&t->b, size);
  char *bytes = ACSL_NEW (&unit->arena, char, size);
  for (const char *p = text + 1; p < text + size - 1;)
    bytes[length++] = *p++ == '\\' ? read_escape (t, &p) : p[-1];

  bool is_signed = !unit->scope.unsigned_char;
  if (token->kind == ACSL_TOKEN_CHARACTER)
    {
      if (length != 1)
        acsl_error (unit, t->b.span, "a character constant must be one byte");
      return acsl_integer (&t->b, is_signed ? (signed char)*bytes
                                            : (unsigned char)*bytes);
    }
  struct acsl_term *term
      = acsl_node (&t->b, ACSL_STRING, ACSL_POINTER, 0, NULL);
  term->string = bytes;
  term->integer = length + 1;
  term->c_type = acsl_pointer_to (
      unit, acsl_basic_type (unit, ACSL_C_INTEGER, CHAR_BIT, is_signed));
  return term;
}

struct acsl_term *
acsl_null (struct acsl_typer *t)
{
  struct acsl_term *term = acsl_constant (&t->b, ACSL_POINTER, 0);
  term->c_type = acsl_pointer_to (
      t->b.unit, acsl_basic_type (t->b.unit, ACSL_C_VOID, 0, false));
  return term;
}

static const char *const sort_names[] = {
  [ACSL_BOOLEAN] = "a boolean",
  [ACSL_INTEGER] = "an integer",
  [ACSL_REAL] = "a real",
  [ACSL_POINTER] = "a pointer",
  [ACSL_AGGREGATE] = "a struct or a union",
};

void
acsl_mismatch (struct acsl_typer *t, const struct acsl_term *term,
               const char *wanted)
{
  acsl_error (t->b.unit, term->span, "expected %s, but '%.80s' is %s", wanted,
              acsl_span_text (t->b.unit, term->span),
              acsl_is_array (t, term) ? "an array" : sort_names[term->sort]);
}

struct acsl_term *
acsl_decay (struct acsl_typer *t, struct acsl_term *term)
{
  if (term->sort != ACSL_AGGREGATE)
    return term;
  struct acsl_c_type type = acsl_describe (t->b.unit, term->c_type);
  if (type.kind == ACSL_C_OTHER)
    acsl_refuse (t->b.unit, term->span, "the type of '%.80s' is not supported",
                 acsl_span_text (t->b.unit, term->span));
  if (type.kind == ACSL_C_VOID)
    acsl_error (t->b.unit, term->span, "a 'void *' cannot be read through");
  if (type.kind != ACSL_C_ARRAY && type.kind != ACSL_C_FUNCTION)
    return term;

  struct acsl_term *pointer = acsl_clone (&t->b, term->operands[0]);
  if (type.kind == ACSL_C_ARRAY)
    pointer->c_type = acsl_pointer_to (t->b.unit, type.target);
  pointer->span = term->span;
  pointer->shown = false;
  return pointer;
}

/* The 0 of SORT, which is not ACSL_AGGREGATE.  */

static struct acsl_term *
zero (struct acsl_typer *t, enum acsl_sort sort)
{
  return sort == ACSL_POINTER ? acsl_null (t) : acsl_constant (&t->b, sort, 0);
}

struct acsl_term *
acsl_convert (struct acsl_typer *t, struct acsl_term *term,
              enum acsl_sort sort)
{
  struct acsl_builder *b = &t->b;
  term = acsl_decay (t, term);
  if (term->sort == sort)
    return term;

  struct acsl_term *result;
  if (sort == ACSL_BOOLEAN && term->sort != ACSL_AGGREGATE)
    result = acsl_logical (b, ACSL_NOT_EQUAL, term, zero (t, term->sort));
  else if (sort == ACSL_INTEGER && term->sort == ACSL_BOOLEAN)
    result
        = acsl_conditional (b, term, acsl_integer (b, 1), acsl_integer (b, 0));
  else if (sort == ACSL_REAL
           && (term->sort == ACSL_INTEGER || term->sort == ACSL_BOOLEAN))
    result = term->op == ACSL_CONSTANT
                 ? acsl_real (b, term->integer)
                 : ACSL_NODE (b, ACSL_CONVERT, ACSL_REAL,
                              acsl_convert (t, term, ACSL_INTEGER));
  else if (sort == ACSL_POINTER && acsl_is_integer (term, 0))
    result = acsl_null (t);
  else
    acsl_mismatch (t, term, sort_names[sort]);
  result->span = term->span;
  return result;
}

void
acsl_balance_numbers (struct acsl_typer *t, struct acsl_term **left,
                      struct acsl_term **right)
{
  enum acsl_sort sort
      = (*left)->sort == ACSL_REAL || (*right)->sort == ACSL_REAL
            ? ACSL_REAL
            : ACSL_INTEGER;
  *left = acsl_convert (t, *left, sort);
  *right = acsl_convert (t, *right, sort);
}

void
acsl_balance (struct acsl_typer *t, struct acsl_term **left,
              struct acsl_term **right)
{
  /* Beside a boolean, an integer is one too, as in `\result == (a < b)'.  */
  static const enum acsl_sort dominant[]
      = { ACSL_POINTER, ACSL_REAL, ACSL_BOOLEAN, ACSL_INTEGER };
  size_t i = 0;
  while (dominant[i] != ACSL_INTEGER && dominant[i] != (*left)->sort
         && dominant[i] != (*right)->sort)
    i++;
  *left = acsl_convert (t, *left, dominant[i]);
  *right = acsl_convert (t, *right, dominant[i]);
}

static struct acsl_term *
wrap (struct acsl_typer *t, struct acsl_term *term, acsl_handle c_type)
{
  term = ACSL_NODE (&t->b, ACSL_CAST, term->sort, term);
  term->c_type = c_type;
  return term;
}

struct acsl_term *
acsl_cast (struct acsl_typer *t, struct acsl_term *term, struct acsl_type type)
{
  struct acsl_builder *b = &t->b;
  switch (type.sort)
    {
    case ACSL_AGGREGATE:
      acsl_refuse (b->unit, b->span, "only a cast to a scalar is supported");
    case ACSL_POINTER:
      if (term->sort == ACSL_INTEGER && !acsl_is_integer (term, 0))
        term = ACSL_NODE (
            b, ACSL_CONVERT, ACSL_POINTER,
            wrap (t, term,
                  acsl_basic_type (b->unit, ACSL_C_INTEGER, 64, true)));
      else
        term = acsl_clone (b, acsl_convert (t, term, ACSL_POINTER));
      term->c_type = type.c_type;
      return term;
    case ACSL_INTEGER:
      if (type.c_type && acsl_describe (b->unit, type.c_type).bits == 1)
        term = acsl_convert (t, term, ACSL_BOOLEAN);
      else if (term->sort == ACSL_REAL || term->sort == ACSL_POINTER)
        term = ACSL_NODE (b, ACSL_CONVERT, ACSL_INTEGER, term);
      break;
    default:
      break;
    }
  term = acsl_convert (t, term, type.sort);
  return type.c_type ? wrap (t, term, type.c_type) : term;
}
