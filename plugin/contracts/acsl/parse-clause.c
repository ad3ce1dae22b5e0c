/* Parsing clauses and definitions, and going on after a fault.  */

#include "parser.h"

/* The clauses that are checked.  */
static const struct form
{
  const char *keywords;
  enum acsl_part_kind part;
  enum acsl_clause_kind kind;
} forms[] = {
  { "assert check admit invariant", ACSL_PART_ASSERTIONS, ACSL_ASSERT },
  { "requires", ACSL_PART_CONTRACT, ACSL_REQUIRES },
  { "ensures", ACSL_PART_CONTRACT, ACSL_ENSURES },
  { "behavior assumes", ACSL_PART_CONTRACT, ACSL_ASSUMES },
  { "assigns", ACSL_PART_CONTRACT, ACSL_ASSIGNS },
  { "complete", ACSL_PART_CONTRACT, ACSL_COMPLETE },
  { "disjoint", ACSL_PART_CONTRACT, ACSL_DISJOINT },
  { "invariant", ACSL_PART_LOOP, ACSL_LOOP_INVARIANT },
  { "variant", ACSL_PART_LOOP, ACSL_LOOP_VARIANT },
};

struct annotation
{
  struct acsl_parser parser;
  bool in_function;
  struct acsl_part *parts, *last_part;
  struct acsl_clause_syntax *last_clause;
  /* The last `behavior NAME:', and the names of the last `for'.  */
  struct acsl_clause_syntax *behavior;
  struct acsl_name *for_behaviors;
  /* The braces of axiomatics and modules that are open.  */
  unsigned open_blocks;
  /* A faulty `for' applies to the loop clauses that follow.  */
  bool for_is_lost;

  /* The present item.  These are made outside the attempt.  */
  const struct acsl_token *start;
  struct acsl_clause_syntax *clause;
  struct acsl_definition *definition;
};

/* Whether TOKEN looks like the start of a clause, and not like a variable
   that is named after a keyword.  */

static bool
begins_clause (const struct acsl_token *token)
{
  return token->kind == ACSL_TOKEN_WORD && acsl_is_keyword (token->text)
         && (token[1].kind != ACSL_TOKEN_PUNCTUATOR
             || acsl_among (token[1].text, "( ! * - ~"));
}

/* Go to the end of the item that begins at START, but not back.  */

static void
skip_item (struct acsl_parser *parser, const struct acsl_token *start)
{
  const struct acsl_token *t = start;
  for (unsigned binders = 0, braces = 0; t->kind != ACSL_TOKEN_END; t++)
    {
      bool may_stop = t >= parser->token;
      if (may_stop && t > start && begins_clause (t)
          && !acsl_is_keyword (t[-1].text)
          && (t == parser->token || acsl_among (t[-1].text, "; : }")
              || t[-1].span.line < t->span.line))
        break;
      if (acsl_among (t->text, "\\forall \\exists \\lambda \\let"))
        binders++;
      else if (acsl_is (t, "{"))
        braces++;
      else if (braces && acsl_is (t, "}"))
        {
          if (--braces == 0 && may_stop && acsl_is (t - 1, ";"))
            {
              t++;
              break;
            }
        }
      else if (acsl_is (t, ";"))
        {
          if (binders)
            binders--;
          else if (!braces && may_stop)
            {
              t++;
              break;
            }
        }
    }
  parser->token = t;
}

static void
parse_for (void *data)
{
  struct annotation *a = data;
  struct acsl_name *names
      = acsl_parse_names (&a->parser, "the name of a behavior");
  acsl_expect (&a->parser, ":");
  a->for_behaviors = names;
}

static void
parse_definition (void *data)
{
  struct annotation *a = data;
  struct acsl_parser *parser = &a->parser;
  struct acsl_definition *definition = a->definition;
  if (acsl_is (parser->token++, "logic"))
    definition->result = acsl_parse_type (parser);
  const struct acsl_token *name = acsl_expect_word (parser, "a name");
  definition->name = name;
  if (a->in_function)
    acsl_error (parser->unit, name->span,
                "'%s' must be defined outside any function", name->text);

  struct acsl_name *labels = acsl_parse_labels (parser), *parameters = NULL;
  if (acsl_is (parser->token, "<"))
    acsl_refuse (parser->unit, name->span, "'%s' is polymorphic", name->text);
  if (acsl_accept (parser, "(") && !acsl_accept (parser, ")"))
    {
      parameters = acsl_parse_variables (parser);
      acsl_expect (parser, ")");
    }
  if (acsl_among (parser->token->text, "; reads"))
    {
      if (!a->open_blocks)
        acsl_refuse (parser->unit, name->span, "'%s' has no body", name->text);
      skip_item (parser, a->start);
      return;
    }
  acsl_expect (parser, "=");
  struct acsl_syntax *body = acsl_parse_term (parser);
  acsl_expect (parser, ";");
  definition->labels = labels;
  definition->parameters = parameters;
  definition->body = body;
}

static void
parse_assigns (struct annotation *a)
{
  struct acsl_parser *parser = &a->parser;
  a->clause->term = acsl_parse_terms (parser);
  if (acsl_accept (parser, "\\from"))
    {
      const struct acsl_token *from = parser->token - 1;
      acsl_parse_terms (parser);
      acsl_not_checked (parser->unit, from->span,
                        "the dependencies after '\\from'");
    }
}

static _Noreturn void
reject_keyword (struct annotation *a)
{
  struct acsl_parser *parser = &a->parser;
  const struct acsl_token *token = parser->token;
  if (token->kind != ACSL_TOKEN_WORD)
    acsl_expected (parser, "a clause");
  const char *nearest = acsl_nearest_keyword (token->text);
  if (acsl_is (token, "variant"))
    nearest = "loop variant";
  if (nearest && !acsl_is (token, nearest))
    acsl_error (parser->unit, token->span,
                "unknown clause '%s'; did you mean '%s'?", token->text,
                nearest);
  acsl_error (parser->unit, token->span, "unknown clause '%s'", token->text);
}

static void
parse_unknown (void *data)
{
  reject_keyword (data);
}

static void
parse_clause (void *data)
{
  struct annotation *a = data;
  struct acsl_parser *parser = &a->parser;
  struct acsl_clause_syntax *clause = a->clause;
  const struct acsl_token *keyword = parser->token;
  if (!acsl_is_keyword (keyword->text))
    reject_keyword (a);
  parser->token++;

  bool is_contract = a->last_part->kind == ACSL_PART_CONTRACT;
  if (is_contract && a->in_function)
    acsl_refuse (parser->unit, keyword->span,
                 "statement contracts are not supported");
  if (!is_contract && !a->in_function)
    acsl_error (parser->unit, a->start->span,
                "this clause must be in the body of a function");
  if (!clause->keyword)
    {
      clause->name = acsl_expect_word (parser, "the name of a behavior");
      acsl_expect (parser, ":");
      return;
    }
  if (clause->kind == ACSL_ASSUMES && !clause->behavior)
    acsl_error (parser->unit, keyword->span,
                "'assumes' must be in a behavior");

  bool names_behaviors
      = clause->kind == ACSL_COMPLETE || clause->kind == ACSL_DISJOINT;
  if (names_behaviors)
    acsl_expect (parser, "behaviors");
  else if (parser->token->kind == ACSL_TOKEN_WORD
           && acsl_is (parser->token + 1, ":"))
    {
      clause->name = parser->token;
      parser->token += 2;
    }

  const struct acsl_token *body = parser->token;
  if (clause->kind == ACSL_ASSIGNS)
    parse_assigns (a);
  else if (!names_behaviors)
    clause->term = acsl_parse_term (parser);
  else if (!acsl_is (parser->token, ";"))
    clause->behaviors = acsl_parse_names (parser, "the name of a behavior");
  if (parser->token != body)
    clause->body = acsl_span_from (parser, body);
  if (clause->kind == ACSL_LOOP_VARIANT && acsl_accept (parser, "for"))
    acsl_refuse (parser->unit, parser->token[-1].span,
                 "a variant's own order is not supported");
  clause->span = acsl_span_from (parser, a->start);
  acsl_expect (parser, ";");
}

/* Run ACTION on the present item, and skip the item if that fails.  */

static bool
attempt_item (struct annotation *a, void (*action) (void *))
{
  a->parser.nesting = 0;
  a->parser.in_arm = false;
  if (acsl_attempt (a->parser.unit, action, a))
    return true;
  skip_item (&a->parser, a->start);
  return false;
}

/* Add a clause of FORM, which KEYWORD begins or was meant to.  A faulty one
   is kept, since the others may mean something else without it.  */

static void
add_clause (struct annotation *a, const struct form *form, const char *keyword)
{
  struct acsl_arena *arena = &a->parser.unit->arena;
  struct acsl_clause_syntax *clause
      = ACSL_NEW (arena, struct acsl_clause_syntax, 1);
  if (a->last_part && a->last_part->kind == form->part)
    a->last_clause->next = clause;
  else
    {
      struct acsl_part *part = ACSL_NEW (arena, struct acsl_part, 1);
      *part = (struct acsl_part){ form->part, a->start->span, clause, NULL };
      *(a->last_part ? &a->last_part->next : &a->parts) = part;
      a->last_part = part;
      a->behavior = NULL;
    }
  a->clause = a->last_clause = clause;

  clause->kind = form->kind;
  clause->span = a->start->span;
  clause->body.text = "";
  clause->behaviors = a->for_behaviors;
  if (strcmp (keyword, "behavior") == 0)
    a->behavior = clause;
  else
    clause->keyword = a->parser.token;
  if (form->kind != ACSL_COMPLETE && form->kind != ACSL_DISJOINT)
    clause->behavior = a->behavior;
  clause->lost = !attempt_item (a, parse_clause);
  if (a->for_is_lost && !clause->lost)
    {
      acsl_not_checked (a->parser.unit, clause->span, "its 'for' is faulty");
      clause->lost = true;
    }
  if (form->part != ACSL_PART_LOOP)
    a->for_behaviors = NULL, a->for_is_lost = false;
}

/* Skip the present item, which is valid but cannot be run.  */

static void
skip_unchecked (struct annotation *a, const struct acsl_token *keyword)
{
  struct acsl_parser *parser = &a->parser;
  struct acsl_unit *unit = parser->unit;
  struct acsl_span span = a->start->span;
  parser->token = keyword + 1;
  if (acsl_is (keyword, "ghost"))
    {
      acsl_not_checked (unit, span, "ghost code is not run");
      for (; parser->token->kind != ACSL_TOKEN_END; parser->token++)
        acsl_add_ghost_name (unit, parser->token->text);
      return;
    }
  if (acsl_among (keyword->text, "axiomatic module"))
    {
      acsl_not_checked (unit, span, "the axioms of '%s %s'", keyword->text,
                        parser->token->text);
      while (parser->token->kind != ACSL_TOKEN_END
             && !acsl_accept (parser, "{"))
        parser->token++;
      a->open_blocks++;
      return;
    }

  if (keyword > a->start && acsl_is (keyword - 1, "loop"))
    acsl_not_checked (unit, span, "'loop %s' is not supported", keyword->text);
  else if (acsl_is (keyword + 1, "invariant"))
    acsl_not_checked (unit, span, "'%s invariant' is not supported",
                      keyword->text);
  else if (!acsl_among (keyword->text, "axiom lemma inductive type"))
    acsl_not_checked (unit, span, "'%s' is not supported", keyword->text);
  else if (!a->open_blocks)
    acsl_not_checked (unit, span, "'%s %s' cannot be run", keyword->text,
                      parser->token->text);
  skip_item (parser, a->start);

  if (acsl_is (keyword, "inductive"))
    acsl_add_ghost_name (unit, keyword[1].text);
  else if (acsl_among (keyword->text, "type model"))
    for (const struct acsl_token *t = keyword; t < parser->token; t++)
      acsl_add_ghost_name (unit, t->text);
}

static void
add_definition (struct annotation *a)
{
  struct acsl_unit *unit = a->parser.unit;
  a->definition = ACSL_NEW (&unit->arena, struct acsl_definition, 1);
  attempt_item (a, parse_definition);
  if (a->definition->name)
    {
      a->definition->next = unit->definitions;
      unit->definitions = a->definition;
      return;
    }
  /* The fault is in the type, so the name is among the words that follow.  */
  for (const struct acsl_token *t = a->start;
       t < a->parser.token && !acsl_among (t->text, "( { ="); t++)
    acsl_add_ghost_name (unit, t->text);
}

static void
parse_item (struct annotation *a)
{
  struct acsl_parser *parser = &a->parser;
  a->start = parser->token;
  if (a->open_blocks && acsl_accept (parser, "}"))
    {
      a->open_blocks--;
      return;
    }
  if (acsl_accept (parser, "for"))
    {
      a->for_behaviors = NULL;
      a->for_is_lost = !attempt_item (a, parse_for);
      return;
    }
  if (acsl_among (parser->token->text, "predicate logic"))
    {
      add_definition (a);
      return;
    }

  if (acsl_among (parser->token->text, "check admit")
      && acsl_among (parser->token[1].text,
                     "requires ensures loop invariant lemma")
      && begins_clause (parser->token + 1))
    parser->token++;
  bool in_loop = acsl_accept (parser, "loop");
  const char *keyword = parser->token->text;
  if (!acsl_is_keyword (keyword) && acsl_nearest_keyword (keyword))
    keyword = acsl_nearest_keyword (keyword);
  for (const struct form *form = forms; form < forms + ACSL_COUNT (forms);
       form++)
    if ((form->part == ACSL_PART_LOOP) == in_loop
        && acsl_among (keyword, form->keywords))
      {
        add_clause (a, form, keyword);
        return;
      }

  keyword = parser->token->text;
  if (in_loop ? acsl_among (keyword, "assigns allocates frees pragma unroll")
              : acsl_is_keyword (keyword) && strcmp (keyword, "variant") != 0)
    skip_unchecked (a, parser->token);
  else
    attempt_item (a, parse_unknown);
}

/* Check the definitions that came after OLDER, the oldest first.  All are
   known by now, so they can call each other.  */

static void
check_definitions (struct acsl_unit *unit, const struct acsl_definition *older)
{
  size_t count = 0;
  struct acsl_definition *d;
  for (d = unit->definitions; d != older; d = d->next)
    count++;
  struct acsl_definition **all
      = ACSL_NEW (&unit->arena, struct acsl_definition *, count);
  count = 0;
  for (d = unit->definitions; d != older; d = d->next)
    all[count++] = d;
  while (count--)
    if (all[count]->body)
      acsl_check_definition (unit, all[count]);
}

struct acsl_part *
acsl_parse (struct acsl_unit *unit, const struct acsl_pragma *pragma)
{
  size_t length = strlen (pragma->raw);
  struct acsl_span raw = { "", 0, pragma->line, pragma->column };
  if (length > ACSL_MAX_BYTES
      || strlen (pragma->expanded) > ACSL_MAX_EXPANDED_BYTES)
    {
      acsl_not_checked (unit, raw,
                        "the annotation expands to more than %d bytes",
                        ACSL_MAX_EXPANDED_BYTES);
      return NULL;
    }
  raw.text = acsl_copy_text (&unit->arena, pragma->raw, length);
  raw.length = length;

  struct annotation a = { .in_function = pragma->in_function };
  a.parser.unit = unit;
  a.parser.token = acsl_align (&unit->arena, acsl_lex (&unit->arena, raw),
                               pragma->expanded);
  const struct acsl_definition *older = unit->definitions;
  while (a.parser.token->kind != ACSL_TOKEN_END)
    parse_item (&a);
  if (a.start && acsl_is (a.start, "for") && !a.for_is_lost)
    attempt_item (&a, parse_unknown);
  check_definitions (unit, older);

  /* The clauses of a misplaced part have all had their diagnostics.  */
  for (struct acsl_part **link = &a.parts; *link;)
    if (((*link)->kind == ACSL_PART_CONTRACT) == a.in_function)
      *link = (*link)->next;
    else
      link = &(*link)->next;
  return a.parts;
}
