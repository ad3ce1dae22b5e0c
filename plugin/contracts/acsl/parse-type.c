/* Parsing names and types.  */

#include "parser.h"

#define QUALIFIERS \
  "const volatile restrict __const __restrict __restrict__ __volatile__"
#define SPECIFIERS \
  "void char short int long signed unsigned float double _Bool __int128 " \
  "__signed__"
#define TAGS "struct union enum"
#define LOGIC_TYPES "boolean integer real"
#define UNSUPPORTED_TYPES "typeof __typeof __typeof__ _Complex _Atomic \\list"

bool
acsl_accept (struct acsl_parser *parser, const char *text)
{
  if (!acsl_is (parser->token, text))
    return false;
  parser->token++;
  return true;
}

void
acsl_expected (struct acsl_parser *parser, const char *what)
{
  const struct acsl_token *token = parser->token;
  struct acsl_unit *unit = parser->unit;
  unsigned char first = *token->text;
  if (token->kind == ACSL_TOKEN_END)
    acsl_error (unit, token->span, "expected %s at the end of the annotation",
                what);
  if (token->kind != ACSL_TOKEN_STRAY)
    acsl_error (unit, token->span, "expected %s before '%s'", what,
                token->text);
  if (first == '"' || first == '\'')
    acsl_error (unit, token->span, "missing terminating %c character", first);
  if (first > ' ' && first <= '~')
    acsl_error (unit, token->span, "stray '%c' in the annotation", first);
  acsl_error (unit, token->span, "stray '\\%o' in the annotation", first);
}

void
acsl_expect (struct acsl_parser *parser, const char *text)
{
  if (!acsl_accept (parser, text))
    {
      char quoted[32];
      snprintf (quoted, sizeof quoted, "'%s'", text);
      acsl_expected (parser, quoted);
    }
}

const struct acsl_token *
acsl_expect_word (struct acsl_parser *parser, const char *what)
{
  if (parser->token->kind != ACSL_TOKEN_WORD)
    acsl_expected (parser, what);
  return parser->token++;
}

struct acsl_span
acsl_span_from (const struct acsl_parser *parser,
                const struct acsl_token *first)
{
  struct acsl_span span = first->span, last = parser->token[-1].span;
  span.length = last.text + last.length - span.text;
  return span;
}

struct acsl_name *
acsl_parse_names (struct acsl_parser *parser, const char *what)
{
  struct acsl_name *names, **tail = &names;
  do
    {
      *tail = ACSL_NEW (&parser->unit->arena, struct acsl_name, 1);
      (*tail)->token = acsl_expect_word (parser, what);
      tail = &(*tail)->next;
    }
  while (acsl_accept (parser, ","));
  return names;
}

struct acsl_name *
acsl_parse_labels (struct acsl_parser *parser)
{
  if (!acsl_accept (parser, "{"))
    return NULL;
  struct acsl_name *labels = acsl_parse_names (parser, "a label");
  acsl_expect (parser, "}");
  return labels;
}

/* The type that TOKEN is a typedef of, or null.  */

static acsl_handle
find_typedef (struct acsl_parser *parser, const struct acsl_token *token)
{
  if (token->kind != ACSL_TOKEN_WORD)
    return NULL;
  const struct acsl_scope *scope = &parser->unit->scope;
  struct acsl_c_name name = scope->lookup (scope->data, token->text);
  return name.kind == ACSL_NAME_TYPEDEF ? name.type : NULL;
}

static bool
is_type_keyword (const struct acsl_token *token)
{
  return acsl_among (token->text,
                     QUALIFIERS " " SPECIFIERS " " TAGS " " UNSUPPORTED_TYPES);
}

bool
acsl_begins_type_name (struct acsl_parser *parser,
                       const struct acsl_token *token)
{
  if (is_type_keyword (token))
    return true;
  if (!acsl_among (token->text, LOGIC_TYPES) && !find_typedef (parser, token))
    return false;
  /* A parameter may have the name of a type.  */
  do
    token++;
  while (acsl_among (token->text, "* " QUALIFIERS));
  return acsl_is (token, ")");
}

static void
skip_qualifiers (struct acsl_parser *parser)
{
  while (acsl_among (parser->token->text, QUALIFIERS))
    parser->token++;
}

/* A type such as `unsigned long'.  */

static acsl_handle
parse_basic_type (struct acsl_parser *parser)
{
  static const struct
  {
    const char *word;
    enum acsl_c_kind kind;
    unsigned bits;
  } bases[]
      = { { "int", ACSL_C_INTEGER, 32 },   { "void", ACSL_C_VOID, 0 },
          { "_Bool", ACSL_C_INTEGER, 1 },  { "char", ACSL_C_INTEGER, 8 },
          { "short", ACSL_C_INTEGER, 16 }, { "__int128", ACSL_C_INTEGER, 128 },
          { "float", ACSL_C_FLOAT, 32 },   { "double", ACSL_C_FLOAT, 64 } };
  const struct acsl_token *first = parser->token;
  bool is_long = false, is_signed = false, is_unsigned = false, clash = false;
  size_t base = 0;
  for (; acsl_among (parser->token->text, SPECIFIERS " " QUALIFIERS);
       parser->token++)
    {
      is_long |= acsl_is (parser->token, "long");
      is_signed |= acsl_among (parser->token->text, "signed __signed__");
      is_unsigned |= acsl_is (parser->token, "unsigned");
      for (size_t i = 1; i < ACSL_COUNT (bases); i++)
        if (acsl_is (parser->token, bases[i].word))
          clash |= base != 0, base = i;
    }

  enum acsl_c_kind kind = bases[base].kind;
  unsigned bits = bases[base].bits;
  if (clash || (is_signed && is_unsigned) || (is_long && base && bits != 64)
      || ((is_signed || is_unsigned) && kind != ACSL_C_INTEGER))
    acsl_error (parser->unit, first->span, "'%s' is not a type",
                acsl_span_text (parser->unit, acsl_span_from (parser, first)));
  if (is_long)
    bits = kind == ACSL_C_FLOAT ? 80 : 64;
  if (bits == 1
      || (bits == 8 && !is_signed && parser->unit->scope.unsigned_char))
    is_unsigned = true;
  return acsl_basic_type (parser->unit, kind, bits, !is_unsigned);
}

static struct acsl_type
parse_specifiers (struct acsl_parser *parser)
{
  struct acsl_unit *unit = parser->unit;
  skip_qualifiers (parser);
  const struct acsl_token *token = parser->token;
  if (acsl_among (token->text, SPECIFIERS))
    return acsl_type_of (unit, parse_basic_type (parser));
  if (acsl_among (token->text, UNSUPPORTED_TYPES)
      || (acsl_is (token, "set") && acsl_is (token + 1, "<")))
    acsl_refuse (unit, token->span, "types with '%s' are not supported",
                 token->text);

  acsl_expect_word (parser, "a type");
  if (acsl_is (token, "boolean"))
    return (struct acsl_type){ ACSL_BOOLEAN, NULL };
  if (acsl_is (token, "integer"))
    return (struct acsl_type){ ACSL_INTEGER, NULL };
  acsl_handle type = find_typedef (parser, token);
  if (!type && acsl_is (token, "real"))
    return (struct acsl_type){ ACSL_REAL, NULL };
  if (acsl_among (token->text, TAGS))
    {
      const char *tag = acsl_expect_word (parser, "a tag")->text;
      type = unit->scope.lookup_tag (unit->scope.data, token->text, tag);
      if (!type)
        acsl_error (unit, token->span, "'%s %s' is not declared", token->text,
                    tag);
    }
  if (!type && acsl_is_ghost_name (unit, token->text))
    acsl_refuse (unit, token->span, "'%s' is not a C type", token->text);
  if (!type)
    acsl_error (unit, token->span, "unknown type name '%s'", token->text);
  return acsl_type_of (unit, type);
}

static struct acsl_type
pointer_to (struct acsl_parser *parser, struct acsl_type type)
{
  if (!type.c_type)
    acsl_error (parser->unit, parser->token[-1].span,
                "only a C type can be pointed to");
  return (struct acsl_type){ ACSL_POINTER,
                             acsl_pointer_to (parser->unit, type.c_type) };
}

/* The stars after the specifiers of TYPE.  */

static struct acsl_type
parse_pointers (struct acsl_parser *parser, struct acsl_type type)
{
  skip_qualifiers (parser);
  for (unsigned count = 0; acsl_accept (parser, "*"); skip_qualifiers (parser))
    {
      if (++count > ACSL_MAX_NESTING)
        acsl_refuse (parser->unit, parser->token->span,
                     "the type is nested more than %d deep", ACSL_MAX_NESTING);
      type = pointer_to (parser, type);
    }
  if (acsl_among (parser->token->text, "( ["))
    acsl_refuse (parser->unit, parser->token->span,
                 "the type of an array or a function needs a typedef here");
  return type;
}

struct acsl_type
acsl_parse_type (struct acsl_parser *parser)
{
  return parse_pointers (parser, parse_specifiers (parser));
}

struct acsl_name *
acsl_parse_variables (struct acsl_parser *parser)
{
  struct acsl_name *variables = NULL, **tail = &variables;
  struct acsl_type base = { 0 };
  do
    {
      const struct acsl_token *token = parser->token;
      if (!variables || is_type_keyword (token)
          || (token->kind == ACSL_TOKEN_WORD
              && (token[1].kind == ACSL_TOKEN_WORD
                  || acsl_among (token[1].text, "* <"))))
        base = parse_specifiers (parser);

      struct acsl_name *variable
          = ACSL_NEW (&parser->unit->arena, struct acsl_name, 1);
      variable->type = parse_pointers (parser, base);
      variable->token = acsl_expect_word (parser, "the name of a variable");
      if (acsl_accept (parser, "["))
        {
          parser->token += parser->token->kind == ACSL_TOKEN_NUMBER;
          acsl_expect (parser, "]");
          variable->type = pointer_to (parser, variable->type);
        }
      for (struct acsl_name *other = variables; other; other = other->next)
        if (acsl_is (other->token, variable->token->text))
          acsl_error (parser->unit, variable->token->span,
                      "'%s' is declared twice", variable->token->text);
      *tail = variable;
      tail = &variable->next;
    }
  while (acsl_accept (parser, ","));
  return variables;
}
