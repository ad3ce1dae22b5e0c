/* Parsing terms, by precedence climbing.  */

#include "parser.h"

/* From the loosest to the tightest.  */
static const char *const binary_operators[] = { "<==>",
                                                "==>",
                                                "||",
                                                "^^",
                                                "&&",
                                                "<-->",
                                                "-->",
                                                "|",
                                                "^",
                                                "&",
                                                "< <= > >= == != \\in",
                                                "<< >>",
                                                "+ -",
                                                "* / %" };

#define COMPARISONS "< <= > >= == !="

static struct acsl_syntax *parse_unary (struct acsl_parser *parser);

/* Give SYNTAX the span from FIRST to the last token consumed.  */

static struct acsl_syntax *
set_span (struct acsl_parser *parser, struct acsl_syntax *syntax,
          const struct acsl_token *first)
{
  syntax->span = acsl_span_from (parser, first);
  syntax->spelled = !first->continued && !parser->token->continued;
  return syntax;
}

static void
add_operand (struct acsl_parser *parser, struct acsl_syntax *syntax,
             struct acsl_syntax *operand)
{
  /* The array's size is the count, rounded up to a power of two.  */
  unsigned count = syntax->operand_count++;
  if ((count & (count - 1)) == 0)
    {
      struct acsl_syntax **operands = ACSL_NEW (
          &parser->unit->arena, struct acsl_syntax *, count ? 2 * count : 1);
      for (unsigned i = 0; i < count; i++)
        operands[i] = syntax->operands[i];
      syntax->operands = operands;
    }
  syntax->operands[count] = operand;
  if (operand && operand->height >= syntax->height)
    syntax->height = operand->height + 1;
  if (syntax->height > ACSL_MAX_HEIGHT)
    acsl_refuse (parser->unit, syntax->token->span,
                 "the term is more than %d operators deep", ACSL_MAX_HEIGHT);
}

/* A node for TOKEN, with OPERAND as its first unless that is null.  */

static struct acsl_syntax *
make (struct acsl_parser *parser, enum acsl_syntax_kind kind,
      const struct acsl_token *token, struct acsl_syntax *operand)
{
  struct acsl_syntax *syntax
      = ACSL_NEW (&parser->unit->arena, struct acsl_syntax, 1);
  syntax->kind = kind;
  syntax->token = token;
  syntax->span = token->span;
  if (operand)
    add_operand (parser, syntax, operand);
  return syntax;
}

/* A node for a token TEXT that is implied by the one at PLACE.  */

static struct acsl_syntax *
imply (struct acsl_parser *parser, enum acsl_syntax_kind kind,
       const char *text, const struct acsl_token *place,
       struct acsl_syntax *operand)
{
  struct acsl_token *token
      = ACSL_NEW (&parser->unit->arena, struct acsl_token, 1);
  *token = *place;
  token->text = text;
  return make (parser, kind, token, operand);
}

static void
descend (struct acsl_parser *parser)
{
  if (++parser->nesting > ACSL_MAX_NESTING)
    acsl_refuse (parser->unit, parser->token->span,
                 "the term is nested more than %d deep", ACSL_MAX_NESTING);
}

/* A term or a range, within brackets.  */

static struct acsl_syntax *
parse_enclosed (struct acsl_parser *parser)
{
  const struct acsl_token *first = parser->token;
  bool in_arm = parser->in_arm;
  parser->in_arm = false;
  struct acsl_syntax *term
      = acsl_is (first, "..") ? NULL : acsl_parse_term (parser);
  if (acsl_accept (parser, ".."))
    {
      struct acsl_syntax *low = term;
      term = make (parser, ACSL_SYNTAX_RANGE, parser->token - 1, NULL);
      add_operand (parser, term, low);
      add_operand (parser, term,
                   acsl_among (parser->token->text, ") ]")
                       ? NULL
                       : acsl_parse_term (parser));
      set_span (parser, term, first);
    }
  parser->in_arm = in_arm;
  return term;
}

static void
parse_operands (struct acsl_parser *parser, struct acsl_syntax *syntax)
{
  do
    add_operand (parser, syntax, parse_enclosed (parser));
  while (acsl_accept (parser, ","));
}

struct acsl_syntax *
acsl_parse_terms (struct acsl_parser *parser)
{
  const struct acsl_token *first = parser->token;
  struct acsl_syntax *set = make (parser, ACSL_SYNTAX_SET, first, NULL);
  parse_operands (parser, set);
  return set_span (parser, set, first);
}

/* What follows an opening brace.  */

static struct acsl_syntax *
parse_set (struct acsl_parser *parser)
{
  const struct acsl_token *brace = parser->token - 1;
  int depth = 1;
  for (const struct acsl_token *t = parser->token;
       depth && t->kind != ACSL_TOKEN_END; t++)
    {
      depth += acsl_is (t, "{") - acsl_is (t, "}");
      if (acsl_is (t, "\\with"))
        acsl_refuse (parser->unit, t->span, "'\\with' is not supported");
      if (acsl_is (t, "|") && t[1].kind == ACSL_TOKEN_WORD
          && t[2].kind == ACSL_TOKEN_WORD)
        acsl_refuse (parser->unit, brace->span,
                     "set comprehensions are not supported");
    }
  struct acsl_syntax *set = make (parser, ACSL_SYNTAX_SET, brace, NULL);
  if (!acsl_is (parser->token, "}"))
    parse_operands (parser, set);
  acsl_expect (parser, "}");
  return set;
}

static struct acsl_syntax *
parse_member (struct acsl_parser *parser, struct acsl_syntax *record)
{
  return make (parser, ACSL_SYNTAX_MEMBER,
               acsl_expect_word (parser, "the name of a member"), record);
}

/* The indexes and members after TERM, which began at FIRST.  */

static struct acsl_syntax *
parse_postfix (struct acsl_parser *parser, struct acsl_syntax *term,
               const struct acsl_token *first)
{
  for (;; set_span (parser, term, first))
    {
      const struct acsl_token *token = parser->token;
      if (acsl_accept (parser, "["))
        {
          term = make (parser, ACSL_SYNTAX_BINARY, token, term);
          add_operand (parser, term, parse_enclosed (parser));
          acsl_expect (parser, "]");
        }
      else if (acsl_accept (parser, "."))
        term = parse_member (parser, term);
      else if (acsl_accept (parser, "->"))
        term = parse_member (
            parser, imply (parser, ACSL_SYNTAX_UNARY, "*", token, term));
      else
        return term;
    }
}

/* offsetof (T, m) is (integer) &((T *) 0)->m.  */

static struct acsl_syntax *
parse_offsetof (struct acsl_parser *parser)
{
  const struct acsl_token *token = parser->token - 1;
  acsl_expect (parser, "(");
  struct acsl_type type = acsl_parse_type (parser);
  if (type.sort != ACSL_AGGREGATE)
    acsl_error (parser->unit, token->span,
                "'offsetof' needs a struct or a union");
  acsl_expect (parser, ",");
  struct acsl_syntax *term
      = make (parser, ACSL_SYNTAX_CAST, token,
              imply (parser, ACSL_SYNTAX_BUILTIN, "\\null", token, NULL));
  term->type.sort = ACSL_POINTER;
  term->type.c_type = acsl_pointer_to (parser->unit, type.c_type);
  term = parse_member (parser,
                       imply (parser, ACSL_SYNTAX_UNARY, "*", token, term));
  term = parse_postfix (parser, term, token);
  acsl_expect (parser, ")");
  term = make (parser, ACSL_SYNTAX_CAST, token,
               imply (parser, ACSL_SYNTAX_UNARY, "&", token, term));
  term->type.sort = ACSL_INTEGER;
  return term;
}

static struct acsl_syntax *
parse_name (struct acsl_parser *parser)
{
  const struct acsl_token *token = parser->token++;
  const struct acsl_scope *scope = &parser->unit->scope;
  struct acsl_syntax *name = make (parser, ACSL_SYNTAX_BUILTIN, token, NULL);
  if (token->kind == ACSL_TOKEN_WORD)
    {
      name->kind = ACSL_SYNTAX_NAME;
      name->c_name = scope->lookup (scope->data, token->text);
    }
  name->labels = acsl_parse_labels (parser);
  name->called = acsl_accept (parser, "(");
  if (name->called && !acsl_accept (parser, ")"))
    {
      parse_operands (parser, name);
      acsl_expect (parser, ")");
    }
  return name;
}

static struct acsl_syntax *
parse_primary (struct acsl_parser *parser)
{
  const struct acsl_token *first = parser->token;
  struct acsl_syntax *term;
  if (acsl_accept (parser, "("))
    {
      term = parse_enclosed (parser);
      acsl_expect (parser, ")");
      term->parenthesized = true;
      /* The parentheses of a macro's body are part of its name.  */
      if (term->spelled)
        return term;
    }
  else if (acsl_accept (parser, "{"))
    term = parse_set (parser);
  else if (acsl_accept (parser, "__builtin_offsetof"))
    term = parse_offsetof (parser);
  else if (first->kind == ACSL_TOKEN_WORD || first->kind == ACSL_TOKEN_BUILTIN)
    term = parse_name (parser);
  else if (first->kind == ACSL_TOKEN_NUMBER || first->kind == ACSL_TOKEN_STRING
           || first->kind == ACSL_TOKEN_CHARACTER)
    term = make (parser, ACSL_SYNTAX_LITERAL, parser->token++, NULL);
  else if (acsl_is (first, "[") && acsl_among (first[1].text, "| ||"))
    acsl_refuse (parser->unit, first->span, "lists are not supported");
  else
    acsl_expected (parser, "a term");
  return set_span (parser, term, first);
}

/* If a type in parentheses comes next, store it in *TYPE and return true.  */

static bool
parse_type_name (struct acsl_parser *parser, struct acsl_type *type)
{
  if (!acsl_is (parser->token, "(")
      || !acsl_begins_type_name (parser, parser->token + 1))
    return false;
  parser->token++;
  *type = acsl_parse_type (parser);
  acsl_expect (parser, ")");
  return true;
}

/* A term that begins with an operator or a binder, or null.  */

static struct acsl_syntax *
parse_prefixed (struct acsl_parser *parser)
{
  const struct acsl_token *first = parser->token;
  struct acsl_syntax *term = NULL;
  struct acsl_type type;
  if (acsl_among (first->text, "! ~ - + * &"))
    {
      parser->token++;
      term = make (parser, ACSL_SYNTAX_UNARY, first, parse_unary (parser));
    }
  else if (acsl_accept (parser, "sizeof"))
    {
      term = make (parser, ACSL_SYNTAX_SIZEOF, first, NULL);
      if (!parse_type_name (parser, &term->type))
        add_operand (parser, term, parse_unary (parser));
    }
  else if (parse_type_name (parser, &type))
    {
      term = make (parser, ACSL_SYNTAX_CAST, first, parse_unary (parser));
      term->type = type;
    }
  else if (acsl_among (first->text, "\\forall \\exists \\lambda"))
    {
      term = make (parser, ACSL_SYNTAX_BINDER, parser->token++, NULL);
      term->variables = acsl_parse_variables (parser);
      acsl_expect (parser, ";");
      add_operand (parser, term, acsl_parse_term (parser));
    }
  else if (acsl_accept (parser, "\\let"))
    {
      term = make (parser, ACSL_SYNTAX_LET,
                   acsl_expect_word (parser, "the name of a variable"), NULL);
      acsl_expect (parser, "=");
      add_operand (parser, term, parse_enclosed (parser));
      acsl_expect (parser, ";");
      add_operand (parser, term, acsl_parse_term (parser));
    }
  return term ? set_span (parser, term, first) : NULL;
}

static struct acsl_syntax *
parse_unary (struct acsl_parser *parser)
{
  descend (parser);
  acsl_accept (parser, "__extension__");
  const struct acsl_token *first = parser->token;
  struct acsl_syntax *term;
  if (!parser->in_arm
      && (first->kind == ACSL_TOKEN_WORD || first->kind == ACSL_TOKEN_STRING)
      && acsl_is (first + 1, ":"))
    {
      /* The name of a term means nothing.  */
      parser->token += 2;
      term = acsl_parse_term (parser);
    }
  else if (!(term = parse_prefixed (parser)))
    term = parse_postfix (parser, parse_primary (parser), first);
  parser->nesting--;
  return term;
}

/* The index of TOKEN in BINARY_OPERATORS, or -1.  */

static int
precedence (const struct acsl_token *token)
{
  for (size_t i = 0; i < ACSL_COUNT (binary_operators); i++)
    if (acsl_among (token->text, binary_operators[i]))
      return i;
  return -1;
}

/* Whether the operator TOKEN continues a chain of comparisons in LEFT.  */

static bool
continues_chain (struct acsl_parser *parser, const struct acsl_syntax *left,
                 const struct acsl_token *token)
{
  if (left->parenthesized || !acsl_among (token->text, COMPARISONS)
      || !acsl_among (left->token->text, COMPARISONS))
    return false;
  for (;; left = left->operands[0])
    {
      char before = *left->token->text, now = *token->text;
      if (before == '!' || now == '!')
        acsl_error (parser->unit, token->span,
                    "'!=' cannot be part of a chain of comparisons");
      if (before != now && before != '=' && now != '=')
        acsl_error (parser->unit, token->span,
                    "a chain of comparisons must go in one direction");
      if (left->kind != ACSL_SYNTAX_CHAIN)
        return true;
    }
}

/* A term whose operators have at least the precedence LOOSEST.  */

static struct acsl_syntax *
parse_binary (struct acsl_parser *parser, int loosest)
{
  const struct acsl_token *first = parser->token;
  struct acsl_syntax *term = parse_unary (parser);
  for (int level; (level = precedence (parser->token)) >= loosest;)
    {
      const struct acsl_token *token = parser->token++;
      term = make (parser,
                   continues_chain (parser, term, token) ? ACSL_SYNTAX_CHAIN
                                                         : ACSL_SYNTAX_BINARY,
                   token, term);
      bool to_right = acsl_among (token->text, "==> -->");
      descend (parser);
      add_operand (parser, term, parse_binary (parser, level + !to_right));
      parser->nesting--;
      set_span (parser, term, first);
    }
  return term;
}

struct acsl_syntax *
acsl_parse_term (struct acsl_parser *parser)
{
  const struct acsl_token *first = parser->token;
  struct acsl_syntax *term = parse_binary (parser, 0);
  if (!acsl_is (parser->token, "?"))
    return term;

  term = make (parser, ACSL_SYNTAX_CONDITIONAL, parser->token++, term);
  descend (parser);
  bool in_arm = parser->in_arm;
  parser->in_arm = true;
  add_operand (parser, term, acsl_parse_term (parser));
  parser->in_arm = in_arm;
  acsl_expect (parser, ":");
  add_operand (parser, term, acsl_parse_term (parser));
  parser->nesting--;
  return set_span (parser, term, first);
}
