/* What names and labels stand for.  */

#include "typing.h"

const struct acsl_label acsl_pre = { ACSL_LABEL_PRE, "Pre" };
const struct acsl_label acsl_loop_current
    = { ACSL_LABEL_LOOP_CURRENT, "LoopCurrent" };
static const struct acsl_label loop_entry
    = { ACSL_LABEL_LOOP_ENTRY, "LoopEntry" };

void
acsl_bind_name (struct acsl_typer *t, const char *name, struct acsl_term *term)
{
  struct acsl_binding *binding
      = ACSL_NEW (&t->b.unit->arena, struct acsl_binding, 1);
  *binding = (struct acsl_binding){ name, term, NULL, t->context.terms };
  t->context.terms = binding;
}

static const struct acsl_binding *
find_binding (const struct acsl_binding *binding, const char *name)
{
  while (binding && strcmp (binding->name, name) != 0)
    binding = binding->next;
  return binding;
}

const struct acsl_label *
acsl_find_label (struct acsl_typer *t, const struct acsl_token *name)
{
  struct acsl_unit *unit = t->b.unit;
  if (t->context.definition)
    {
      const struct acsl_binding *binding
          = find_binding (t->context.labels, name->text);
      if (!binding)
        acsl_error (unit, name->span, "'%s' is not a label of '%s'",
                    name->text, t->context.definition->name->text);
      return binding->label;
    }
  if (acsl_is (name, "Here"))
    return NULL;
  if (acsl_is (name, "Init"))
    acsl_refuse (unit, name->span, "the label 'Init' is not supported");

  bool in_body = t->kind == ACSL_ASSERT || t->kind == ACSL_LOOP_INVARIANT
                 || t->kind == ACSL_LOOP_VARIANT;
  if (acsl_is (name, "Pre"))
    return in_body || t->kind == ACSL_ENSURES ? &acsl_pre : NULL;
  if (acsl_among (name->text, "Old Post"))
    {
      bool old = acsl_is (name, "Old");
      if (t->kind == ACSL_ENSURES)
        return old ? &acsl_pre : NULL;
      if (t->kind != ACSL_ASSIGNS)
        acsl_error (unit, name->span, "%s can be used only in a postcondition",
                    old ? "the old state, unlike 'Pre'," : "'Post'");
      if (!old)
        acsl_refuse (unit, name->span, "'assigns' is evaluated on entry");
      return NULL;
    }
  if (!in_body)
    acsl_error (unit, name->span, "a contract cannot use the label '%s'",
                name->text);
  if (acsl_is (name, "LoopEntry"))
    return &loop_entry;
  if (acsl_is (name, "LoopCurrent"))
    return &acsl_loop_current;
  return acsl_c_label (unit, name->text);
}

static _Noreturn void
reject_name (struct acsl_typer *t, const struct acsl_syntax *syntax,
             enum acsl_name_kind kind)
{
  struct acsl_unit *unit = t->b.unit;
  const struct acsl_token *token = syntax->token;
  if (kind == ACSL_NAME_TYPEDEF)
    acsl_error (unit, token->span, "'%s' is a type", token->text);
  if (strncmp (token->text, "__builtin_", strlen ("__builtin_")) == 0)
    acsl_refuse (unit, token->span, "'%s' is not supported", token->text);
  if (kind != ACSL_NAME_UNKNOWN)
    acsl_error (unit, token->span,
                "'%s' is not a predicate or a logic function", token->text);
  if (acsl_is_ghost_name (unit, token->text))
    acsl_refuse (unit, token->span, "'%s' has no value at run time",
                 token->text);
  acsl_error (unit, token->span, "'%s' is not declared", token->text);
}

struct acsl_term *
acsl_type_name (struct acsl_typer *t, const struct acsl_syntax *syntax)
{
  struct acsl_unit *unit = t->b.unit;
  const char *text = syntax->token->text;
  bool is_call = syntax->called || syntax->labels;
  const struct acsl_binding *binding = find_binding (t->context.terms, text);
  if (binding && !is_call)
    return binding->term;

  /* What the C library's errno expands to.  */
  if (strcmp (text, "__errno_location") == 0 && syntax->called)
    {
      struct acsl_term *term
          = acsl_node (&t->b, ACSL_ERRNO, ACSL_POINTER, 0, NULL);
      term->c_type = acsl_pointer_to (
          unit, acsl_basic_type (unit, ACSL_C_INTEGER, 32, true));
      return term;
    }

  struct acsl_c_name name = { 0 };
  if (!t->context.definition && t->site->lookup)
    name = t->site->lookup (t->site->data, text);
  if (name.kind == ACSL_NAME_UNKNOWN)
    name = syntax->c_name;
  bool is_function
      = name.kind == ACSL_NAME_VARIABLE
        && acsl_describe (unit, name.type).kind == ACSL_C_FUNCTION;
  if (is_call || is_function || name.kind == ACSL_NAME_UNKNOWN)
    {
      struct acsl_term *term = acsl_type_use (t, syntax);
      if (term)
        return term;
    }
  if (is_call || name.kind == ACSL_NAME_UNKNOWN
      || name.kind == ACSL_NAME_TYPEDEF)
    reject_name (t, syntax, name.kind);
  if (name.kind == ACSL_NAME_ENUMERATOR)
    return acsl_integer (&t->b, name.value);

  /* The caller knows a parameter only by the value that it passed.  */
  bool is_passed = name.kind == ACSL_NAME_PARAMETER && t->kind == ACSL_ENSURES;
  return acsl_variable (t, name.variable, name.type,
                        is_passed ? &acsl_pre : t->context.label);
}
