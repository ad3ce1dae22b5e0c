/* Predicates and logic functions.  */

#include <limits.h>

#include "ranges.h"
#include "typing.h"

#define NO_MATCH UINT_MAX

static unsigned
count_names (const struct acsl_name *name)
{
  unsigned count = 0;
  for (; name; name = name->next)
    count++;
  return count;
}

static unsigned
count_states (const struct acsl_definition *definition)
{
  return definition->labels ? count_names (definition->labels) : 1;
}

/* Whether two C types differ in no more than qualifiers, at any level.  */

static bool
are_alike (struct acsl_unit *unit, acsl_handle left, acsl_handle right)
{
  if (!left || !right)
    return left == right;
  struct acsl_c_type a = acsl_describe (unit, left);
  struct acsl_c_type b = acsl_describe (unit, right);
  if (a.kind != b.kind)
    return false;
  if (a.kind == ACSL_C_POINTER || a.kind == ACSL_C_ARRAY)
    return a.size == b.size && are_alike (unit, a.target, b.target);
  if (a.kind == ACSL_C_INTEGER)
    return a.bits == b.bits && a.is_signed == b.is_signed;
  return a.main_variant == b.main_variant;
}

static bool
points_to_void (struct acsl_unit *unit, acsl_handle type)
{
  return acsl_describe (unit, acsl_describe (unit, type).target).kind
         == ACSL_C_VOID;
}

/* How far ARGUMENT is from having TYPE; the less, the better.  */

static unsigned
distance (struct acsl_typer *t, struct acsl_term *argument,
          struct acsl_type type)
{
  struct acsl_unit *unit = t->b.unit;
  if (type.sort != ACSL_AGGREGATE)
    argument = acsl_decay (t, argument);
  if (argument->sort == type.sort
      && are_alike (unit, argument->c_type, type.c_type))
    return 0;
  if (type.sort == ACSL_AGGREGATE || argument->sort == ACSL_AGGREGATE)
    return NO_MATCH;
  if (type.sort == ACSL_POINTER)
    return acsl_is_integer (argument, 0)
                   || (argument->sort == ACSL_POINTER
                       && (points_to_void (unit, type.c_type)
                           || points_to_void (unit, argument->c_type)))
               ? 1
               : NO_MATCH;
  if (argument->sort == type.sort)
    return type.c_type ? 2 : 1;
  return argument->sort == ACSL_POINTER || argument->sort == ACSL_REAL
             ? NO_MATCH
             : 3 + (type.c_type != NULL);
}

/* TERM as an argument or a result of TYPE.  Unlike a cast, this never changes
   a number.  */

static struct acsl_term *
pass_as (struct acsl_typer *t, struct acsl_term *term, struct acsl_type type)
{
  if (type.sort == ACSL_AGGREGATE)
    {
      if (distance (t, term, type) == NO_MATCH)
        acsl_mismatch (t, term, "a value of the declared type");
      return term;
    }
  term = acsl_convert (t, term, type.sort);
  return type.sort == ACSL_POINTER ? acsl_cast (t, term, type) : term;
}

/* The definition that fits ARGUMENTS best, among the namesakes of the use
   SYNTAX from FIRST on.  */

static struct acsl_definition *
resolve (struct acsl_typer *t, struct acsl_definition *first,
         const struct acsl_syntax *syntax, struct acsl_term **arguments)
{
  const struct acsl_token *name = syntax->token;
  struct acsl_definition *best = NULL;
  unsigned least = NO_MATCH;
  bool ambiguous = false, some_lost = false;
  for (struct acsl_definition *d = first; d; d = d->next)
    {
      if (!acsl_is (d->name, name->text))
        continue;
      some_lost |= !d->body;
      if (count_names (d->parameters) != syntax->operand_count)
        continue;
      unsigned total = 0, i = 0;
      for (const struct acsl_name *p = d->parameters; p && total != NO_MATCH;
           p = p->next)
        {
          unsigned step = distance (t, arguments[i++], p->type);
          total = step == NO_MATCH ? step : total + step;
        }
      if (total < least)
        best = d, least = total, ambiguous = false;
      else if (total == least && best && best->body && d->body)
        ambiguous = true;
    }

  if (best ? !best->body : some_lost)
    acsl_refuse (t->b.unit, name->span, "the definition of '%s' cannot be run",
                 name->text);
  if (!best)
    acsl_error (t->b.unit, name->span,
                "no definition of '%s' takes these arguments", name->text);
  if (ambiguous)
    acsl_error (t->b.unit, name->span,
                "more than one definition of '%s' takes these arguments",
                name->text);
  return best;
}

static const struct acsl_label **
type_labels (struct acsl_typer *t, const struct acsl_definition *definition,
             const struct acsl_syntax *syntax)
{
  unsigned count = count_states (definition);
  if ((syntax->labels ? count_names (syntax->labels) : 1) != count)
    acsl_error (t->b.unit, syntax->token->span, "'%s' takes %u label%s",
                syntax->token->text, count, count == 1 ? "" : "s");
  const struct acsl_label **labels
      = ACSL_NEW (&t->b.unit->arena, const struct acsl_label *, count);
  labels[0] = t->context.label;
  count = 0;
  for (const struct acsl_name *name = syntax->labels; name; name = name->next)
    labels[count++] = acsl_find_label (t, name->token);
  return labels;
}

static void
bind_label (struct acsl_typer *t, const char *name,
            const struct acsl_label *label)
{
  struct acsl_binding *binding
      = ACSL_NEW (&t->b.unit->arena, struct acsl_binding, 1);
  *binding = (struct acsl_binding){ name, NULL, label, t->context.labels };
  t->context.labels = binding;
}

/* The body of DEFINITION, for LABELS and ARGUMENTS.  */

static struct acsl_term *
expand (struct acsl_typer *t, struct acsl_definition *definition,
        const struct acsl_label **labels, struct acsl_term **arguments)
{
  struct acsl_context caller = t->context;
  t->context = (struct acsl_context){ .label = *labels,
                                      .definition = definition,
                                      .caller = &caller,
                                      .quiet = true };
  bind_label (t, "Here", *labels);
  const struct acsl_name *name;
  for (name = definition->labels; name; name = name->next)
    bind_label (t, name->token->text, *labels++);
  for (name = definition->parameters; name; name = name->next)
    acsl_bind_name (t, name->token->text, *arguments++);
  struct acsl_term *body
      = pass_as (t, acsl_type_term (t, definition->body), definition->result);
  t->context = caller;
  return body;
}

static struct acsl_term *
expand_use (struct acsl_typer *t, struct acsl_definition *definition,
            const struct acsl_label **labels, const struct acsl_syntax *syntax,
            struct acsl_term **arguments)
{
  struct acsl_unit *unit = t->b.unit;
  struct acsl_term **shared
      = ACSL_NEW (&unit->arena, struct acsl_term *, syntax->operand_count);
  unsigned count = 0;
  for (const struct acsl_name *p = definition->parameters; p;
       p = p->next, count++)
    shared[count] = acsl_share (&t->b, p->token->text, arguments[count]);

  const struct acsl_span *use = unit->use;
  unit->use = use ? use : &syntax->span;
  struct acsl_term *body = expand (t, definition, labels, shared);
  unit->use = use;
  while (count--)
    body = acsl_bind (&t->b, shared[count], arguments[count], body);
  return body;
}

static struct acsl_term *
call (struct acsl_typer *t, struct acsl_definition *definition,
      const struct acsl_label **labels, unsigned count,
      struct acsl_term **arguments)
{
  bool has_aggregate = definition->result.sort == ACSL_AGGREGATE;
  for (unsigned i = 0; i < count; i++)
    has_aggregate |= arguments[i]->sort == ACSL_AGGREGATE;
  if (has_aggregate)
    acsl_refuse (t->b.unit, t->b.span,
                 "the recursive '%s' takes or gives a struct",
                 definition->name->text);
  struct acsl_term *term = acsl_node (
      &t->b, ACSL_CALL, definition->result.sort, count, arguments);
  term->function = &acsl_instance (t, definition, labels)->function;
  if (term->sort == ACSL_POINTER)
    term->c_type = definition->result.c_type;
  return term;
}

struct acsl_term *
acsl_type_use (struct acsl_typer *t, const struct acsl_syntax *syntax)
{
  struct acsl_definition *definition = t->b.unit->definitions;
  while (definition && !acsl_is (definition->name, syntax->token->text))
    definition = definition->next;
  if (!definition)
    return NULL;

  unsigned count = syntax->operand_count;
  struct acsl_term **arguments
      = ACSL_NEW (&t->b.unit->arena, struct acsl_term *, count);
  for (unsigned i = 0; i < count; i++)
    arguments[i] = acsl_type_term (t, syntax->operands[i]);
  definition = resolve (t, definition, syntax, arguments);
  struct acsl_term **argument = arguments;
  for (const struct acsl_name *p = definition->parameters; p;
       p = p->next, argument++)
    *argument = pass_as (t, *argument, p->type);
  const struct acsl_label **labels = type_labels (t, definition, syntax);

  for (const struct acsl_context *c = &t->context; c; c = c->caller)
    definition->recursive |= c->definition == definition;
  return definition->recursive
             ? call (t, definition, labels, count, arguments)
             : expand_use (t, definition, labels, syntax, arguments);
}

struct acsl_instance *
acsl_instance (struct acsl_typer *t, struct acsl_definition *definition,
               const struct acsl_label **labels)
{
  struct acsl_arena *arena = &t->b.unit->arena;
  unsigned count = count_states (definition);
  if (!labels)
    labels = ACSL_NEW (arena, const struct acsl_label *, count);
  struct acsl_instance **link = &t->instances;
  for (; *link; link = &(*link)->next)
    {
      acsl_spend (&t->b, 1);
      if ((*link)->definition == definition
          && memcmp ((*link)->labels, labels, count * sizeof *labels) == 0)
        return *link;
    }

  struct acsl_instance *instance = *link
      = ACSL_NEW (arena, struct acsl_instance, 1);
  instance->definition = definition;
  instance->label_count = count;
  instance->labels = labels;
  struct acsl_function *function = &instance->function;
  function->name = definition->name->text;
  function->parameters = ACSL_NEW (arena, struct acsl_local *,
                                   count_names (definition->parameters));
  for (const struct acsl_name *p = definition->parameters; p; p = p->next)
    {
      struct acsl_local *local
          = acsl_new_local (&t->b, p->token->text, p->type.sort);
      if (local->sort == ACSL_INTEGER)
        local->range = ACSL_ANY_INTEGER, local->width = ACSL_BIG;
      function->parameters[function->parameter_count++] = local;
    }
  return instance;
}

struct acsl_term *
acsl_type_instance (struct acsl_typer *t, struct acsl_instance *instance)
{
  struct acsl_definition *definition = instance->definition;
  if (!definition->body)
    acsl_refuse (t->b.unit, t->b.span, "the definition of '%s' cannot be run",
                 definition->name->text);
  struct acsl_term **arguments
      = ACSL_NEW (&t->b.unit->arena, struct acsl_term *,
                  instance->function.parameter_count);
  unsigned i = 0;
  for (const struct acsl_name *p = definition->parameters; p; p = p->next, i++)
    {
      arguments[i] = acsl_use_local (&t->b, instance->function.parameters[i]);
      arguments[i]->c_type = p->type.c_type;
      /* Only while a definition is checked on its own.  */
      if (p->type.sort == ACSL_AGGREGATE)
        {
          struct acsl_term *pointer = acsl_null (t);
          pointer->c_type = acsl_pointer_to (t->b.unit, p->type.c_type);
          arguments[i] = acsl_load (t, pointer, NULL);
        }
    }
  return expand (t, definition, instance->labels, arguments);
}

struct trial
{
  struct acsl_typer typer;
  struct acsl_definition *definition;
};

static void
try_definition (void *data)
{
  struct trial *trial = data;
  struct acsl_typer *t = &trial->typer;
  acsl_type_instance (t, acsl_instance (t, trial->definition, NULL));
}

void
acsl_check_definition (struct acsl_unit *unit,
                       struct acsl_definition *definition)
{
  struct trial trial = { .typer.b = { unit, definition->name->span, 0 },
                         .definition = definition };
  struct acsl_arena mark = unit->arena;
  if (!acsl_attempt (unit, try_definition, &trial))
    definition->body = NULL;
  acsl_release (&unit->arena, mark);
}
