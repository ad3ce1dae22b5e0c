/* Typing clauses, and putting a contract in order.  */

#include <sys/param.h>

#include "typing.h"

struct checker
{
  struct acsl_unit *unit;
  const struct acsl_part *part;
  struct acsl_site *site;
  /* The behaviors from here on belong to other contracts.  */
  const struct acsl_behavior *older;
  struct acsl_clause *clauses, **tail;

  /* The clause that is being checked, and the behavior that it is under.  */
  struct acsl_typer typer;
  struct acsl_clause_syntax *syntax;
  struct acsl_behavior *behavior;
  struct acsl_clause *result;
};

/* The behavior NAME, among those from FIRST up to LIMIT; or null.  */

static struct acsl_behavior *
find_behavior (struct acsl_behavior *first, const struct acsl_behavior *limit,
               const struct acsl_token *name)
{
  for (; first != limit; first = first->next)
    if (acsl_is (name, first->name))
      return first;
  return NULL;
}

static struct acsl_term *
assumed (struct checker *c, struct acsl_behavior *behavior)
{
  if (behavior->lost)
    acsl_refuse (c->unit, c->syntax->span,
                 "it is not known when behavior '%s' applies", behavior->name);
  struct acsl_term *term
      = acsl_node (&c->typer.b, ACSL_ASSUMED, ACSL_BOOLEAN, 0, NULL);
  term->behavior = behavior;
  return term;
}

/* Join to TERM, by OP, whether BEHAVIOR applies: as a count for ACSL_ADD.  */

static struct acsl_term *
join (struct checker *c, enum acsl_op op, struct acsl_term *term,
      struct acsl_behavior *behavior)
{
  struct acsl_typer *t = &c->typer;
  struct acsl_term *applies = assumed (c, behavior);
  if (op == ACSL_ADD)
    return acsl_arithmetic (&t->b, op, term,
                            acsl_convert (t, applies, ACSL_INTEGER));
  return acsl_logical (&t->b, op, term, applies);
}

/* The behaviors that the clause names, or else all of its contract's, joined
   by OP.  */

static struct acsl_term *
join_behaviors (struct checker *c, enum acsl_op op)
{
  struct acsl_term *term = acsl_constant (
      &c->typer.b, op == ACSL_ADD ? ACSL_INTEGER : ACSL_BOOLEAN, 0);
  const struct acsl_name *name = c->syntax->behaviors;
  if (!name)
    for (struct acsl_behavior *b = c->site->behaviors; b != c->older;
         b = b->next)
      term = join (c, op, term, b);
  for (; name; name = name->next)
    {
      struct acsl_behavior *behavior
          = find_behavior (c->site->behaviors, NULL, name->token);
      if (!behavior)
        acsl_error (c->unit, name->token->span,
                    "the function has no behavior named '%s'",
                    name->token->text);
      term = join (c, op, term, behavior);
    }
  return term;
}

static struct acsl_term *
type_variant (struct acsl_typer *t, const struct acsl_syntax *syntax)
{
  struct acsl_builder *b = &t->b;
  struct acsl_term *now
      = acsl_clone (b, acsl_type_as (t, syntax, ACSL_INTEGER));
  t->context.label = &acsl_loop_current;
  t->context.quiet = true;
  struct acsl_term *before
      = acsl_clone (b, acsl_type_as (t, syntax, ACSL_INTEGER));

  static const char format[] = "\\at (%s, LoopCurrent)";
  const char *measure = acsl_span_text (b->unit, syntax->span);
  size_t size = sizeof format + strlen (measure);
  char *text = ACSL_NEW (&b->unit->arena, char, size);
  before->span.length = snprintf (text, size, format, measure);
  before->span.text = text;
  now->shown = before->shown = true;
  return acsl_logical (b, ACSL_AND,
                       acsl_compare (t, "<=", acsl_integer (b, 0), before),
                       acsl_compare (t, "<", now, before));
}

static struct acsl_term *
type_clause (struct checker *c)
{
  struct acsl_typer *t = &c->typer;
  const struct acsl_syntax *syntax = c->syntax->term;
  switch (t->kind)
    {
    case ACSL_COMPLETE:
    case ACSL_DISJOINT:
      if (!c->syntax->behaviors && c->site->behaviors == c->older)
        acsl_error (c->unit, c->syntax->span, "the contract has no behaviors");
      if (t->kind == ACSL_COMPLETE)
        return join_behaviors (c, ACSL_OR);
      return acsl_compare (t, "<=", join_behaviors (c, ACSL_ADD),
                           acsl_integer (&t->b, 1));
    case ACSL_ASSIGNS:
      return acsl_type_query (t, ACSL_ASSIGNABLE, NULL, syntax);
    case ACSL_LOOP_VARIANT:
      return type_variant (t, syntax);
    default:
      return syntax ? acsl_type_as (t, syntax, ACSL_BOOLEAN)
                    : acsl_constant (&t->b, ACSL_BOOLEAN, true);
    }
}

static void
check_clause (void *data)
{
  struct checker *c = data;
  const struct acsl_clause_syntax *syntax = c->syntax;
  struct acsl_clause *clause
      = ACSL_NEW (&c->unit->arena, struct acsl_clause, 1);
  clause->kind = syntax->kind;
  clause->span = syntax->span;
  clause->body = syntax->body;
  clause->is_check
      = syntax->kind == ACSL_ASSERT && acsl_is (syntax->keyword, "check");
  clause->behavior = c->behavior;
  if (syntax->name && syntax->keyword)
    clause->name = syntax->name->text;

  struct acsl_term *term = type_clause (c);
  if (c->behavior && syntax->kind != ACSL_ASSUMES)
    clause->guard = assumed (c, c->behavior);
  else if (syntax->behaviors && c->part->kind != ACSL_PART_CONTRACT)
    {
      clause->guard = join_behaviors (c, ACSL_OR);
      clause->behavior = clause->guard->behavior;
    }
  clause->term = acsl_finish (&c->typer, term, &clause->snapshots);
  if (syntax->term)
    clause->term->span = syntax->term->span;
  c->result = clause;
}

/* The clause for SYNTAX, under BEHAVIOR; null if it cannot be checked.  */

static struct acsl_clause *
check (struct checker *c, struct acsl_clause_syntax *syntax,
       struct acsl_behavior *behavior)
{
  if (syntax->lost)
    return NULL;
  c->typer = (struct acsl_typer){ .b = { c->unit, syntax->span, 0 },
                                  .site = c->site,
                                  .kind = syntax->kind };
  c->syntax = syntax;
  c->behavior = behavior;
  c->unit->silent = syntax->diagnosed;
  bool checked = acsl_attempt (c->unit, check_clause, c);
  c->unit->silent = false;
  syntax->diagnosed |= !checked;
  return checked ? c->result : NULL;
}

static void
append (struct checker *c, struct acsl_clause *clause)
{
  if (clause)
    {
      *c->tail = clause;
      c->tail = &clause->next;
    }
}

/* Make CLAUSE, a later one of the same kind, part of FIRST.  Both are
   evaluated on entry, so neither has snapshots.  */

static void
merge (struct checker *c, struct acsl_clause *first,
       const struct acsl_clause *clause)
{
  struct acsl_term *both = ACSL_NEW (&c->unit->arena, struct acsl_term, 1);
  *both = (struct acsl_term){
    .op = ACSL_AND,
    .sort = ACSL_BOOLEAN,
    .span = first->term->span,
    .operand_count = 2,
    .operands = ACSL_NEW (&c->unit->arena, struct acsl_term *, 2),
    .size = first->term->size + clause->term->size + 1,
    .height = MAX (first->term->height, clause->term->height) + 1
  };
  both->operands[0] = first->term;
  both->operands[1] = clause->term;
  first->term = both;
}

/* Say once that SYNTAX is not checked, for REASON.  */

static void
give_up (struct checker *c, struct acsl_clause_syntax *syntax,
         const char *reason)
{
  if (!syntax->lost && !syntax->diagnosed)
    acsl_not_checked (c->unit, syntax->span, "%s", reason);
  syntax->diagnosed = true;
}

/* Append one clause for all those of KIND under HEAD, which is BEHAVIOR's.
   They mean something else if any is missing: then return false.  */

static bool
check_together (struct checker *c, enum acsl_clause_kind kind,
                struct acsl_clause_syntax *head,
                struct acsl_behavior *behavior)
{
  struct acsl_clause *all = NULL;
  struct acsl_clause_syntax *first = NULL;
  bool whole = true;
  for (struct acsl_clause_syntax *s = head ? head : c->part->clauses; s;
       s = s->next)
    if (s->kind == kind && s->behavior == head && s->keyword)
      {
        struct acsl_clause *clause = check (c, s, behavior);
        if (!clause)
          whole = false;
        else if (!all)
          all = clause, first = s;
        else
          merge (c, all, clause);
      }
  if (all
      && (all->term->height > ACSL_MAX_HEIGHT
          || all->term->size > ACSL_MAX_NODES))
    {
      give_up (c, first, "the clauses of this kind are too large together");
      return false;
    }
  if (whole)
    append (c, all || kind == ACSL_ASSIGNS ? all : check (c, head, behavior));
  else if (all && kind == ACSL_ASSIGNS)
    give_up (c, first, "another 'assigns' clause of the contract is not");
  return whole;
}

static void
add_behavior (struct checker *c, struct acsl_clause_syntax *head)
{
  struct acsl_behavior *behavior
      = ACSL_NEW (&c->unit->arena, struct acsl_behavior, 1);
  behavior->name = head->name ? head->name->text : "";
  if (head->name && !head->lost
      && find_behavior (c->site->behaviors, c->older, head->name))
    {
      give_up (c, head, "an earlier behavior has the same name");
      head->lost = true;
    }
  behavior->lost
      = head->lost || !check_together (c, ACSL_ASSUMES, head, behavior);
  behavior->next = c->site->behaviors;
  c->site->behaviors = head->checked = behavior;
}

static bool
is_head (const struct acsl_clause_syntax *syntax)
{
  return !syntax->keyword;
}

/* Append the clauses of KIND: those under a behavior, or the others.  */

static void
check_each (struct checker *c, enum acsl_clause_kind kind, bool in_behaviors)
{
  for (struct acsl_clause_syntax *s = c->part->clauses; s; s = s->next)
    if (s->kind == kind && (s->behavior != NULL) == in_behaviors)
      append (c, check (c, s, s->behavior ? s->behavior->checked : NULL));
}

/* The assumptions may rely on the common preconditions.  */

static void
check_contract (struct checker *c)
{
  struct acsl_clause_syntax *s;
  check_each (c, ACSL_REQUIRES, false);
  for (s = c->part->clauses; s; s = s->next)
    if (is_head (s))
      add_behavior (c, s);
  check_each (c, ACSL_COMPLETE, false);
  check_each (c, ACSL_DISJOINT, false);
  check_each (c, ACSL_REQUIRES, true);

  check_together (c, ACSL_ASSIGNS, NULL, NULL);
  for (s = c->part->clauses; s; s = s->next)
    if (is_head (s))
      check_together (c, ACSL_ASSIGNS, s, s->checked);
  check_each (c, ACSL_ENSURES, false);
  check_each (c, ACSL_ENSURES, true);
}

struct acsl_clause *
acsl_check (struct acsl_unit *unit, struct acsl_part *part,
            struct acsl_site *site)
{
  struct checker c
      = { .unit = unit, .part = part, .site = site, .older = site->behaviors };
  c.tail = &c.clauses;
  if (part->kind == ACSL_PART_CONTRACT)
    check_contract (&c);
  else
    for (struct acsl_clause_syntax *s = part->clauses; s; s = s->next)
      append (&c, check (&c, s, NULL));
  return c.clauses;
}
