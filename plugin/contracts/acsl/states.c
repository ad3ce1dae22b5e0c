/* Earlier states: what to save at a label, and what to copy.

   A value that depends on one earlier state and on no local is saved there.
   Any other read of that state goes to a snapshot.  Arithmetic is left for the
   present, where the guards around it apply:

       \old (a[0]) + \old (a[i])      SAVED (a[0]) + LOAD Pre (SAVED (a) + i)

   needs a snapshot of a's block, if i is quantified.  */

#include "ranges.h"
#include "typing.h"

struct finisher
{
  struct acsl_typer *t;
  struct acsl_snapshot **snapshots;
};

/* The locals that are bound on the way to a node.  */
struct bound
{
  const struct acsl_local *local;
  const struct bound *outer;
};

/* What a term depends on.  */
struct survey
{
  /* If it looks at some state: the last, and whether at another too.  */
  bool looks, mixed;
  const struct acsl_label *label;
  bool reads_memory, has_free_local, has_result;
};

static struct acsl_instance *
instance_of (const struct acsl_term *call)
{
  return (struct acsl_instance *)call->function;
}

static bool
looks_at_state (const struct acsl_term *term)
{
  switch (term->op)
    {
    case ACSL_VARIABLE:
    case ACSL_LOAD:
    case ACSL_CALL:
    case ACSL_VALID:
    case ACSL_VALID_READ:
    case ACSL_INITIALIZED:
    case ACSL_FREEABLE:
    case ACSL_DANGLING:
    case ACSL_BASE_ADDR:
    case ACSL_OFFSET:
    case ACSL_BLOCK_LENGTH:
      return true;
    default:
      return false;
    }
}

static void
note_label (struct survey *survey, const struct acsl_label *label)
{
  survey->mixed |= survey->looks && survey->label != label;
  survey->looks = true;
  survey->label = label;
}

static void
explore (struct acsl_typer *t, const struct acsl_term *term,
         const struct bound *bound, struct survey *survey)
{
  acsl_spend (&t->b, 1);
  if (term->op == ACSL_CALL)
    for (unsigned i = 0; i < instance_of (term)->label_count; i++)
      note_label (survey, instance_of (term)->labels[i]);
  else if (looks_at_state (term))
    note_label (survey, term->label);
  survey->reads_memory |= looks_at_state (term) && term->op != ACSL_VARIABLE;
  survey->has_result |= term->variable && term->variable == t->site->result;

  if (term->op == ACSL_LOCAL)
    {
      while (bound && bound->local != term->local)
        bound = bound->outer;
      survey->has_free_local |= !bound;
    }
  struct bound inner = { term->local, bound };
  for (unsigned i = 0; i < term->operand_count; i++)
    explore (t, term->operands[i], term->local ? &inner : bound, survey);
}

static struct survey
take_survey (struct acsl_typer *t, const struct acsl_term *term)
{
  struct survey survey = { 0 };
  explore (t, term, NULL, &survey);
  return survey;
}

/* Make all of TERM look at the state in which it is evaluated.  */

static void
remove_labels (struct acsl_typer *t, struct acsl_term *term)
{
  term->label = NULL;
  term->shown = false;
  if (term->op == ACSL_CALL)
    term->function
        = &acsl_instance (t, instance_of (term)->definition, NULL)->function;
  for (unsigned i = 0; i < term->operand_count; i++)
    remove_labels (t, term->operands[i]);
}

static void
add_snapshot (struct finisher *f, const struct acsl_label *label,
              const struct acsl_term *root, bool deep)
{
  struct acsl_builder *b = &f->t->b;
  struct acsl_snapshot **link = f->snapshots;
  for (; *link; link = &(*link)->next)
    if ((*link)->label == label && root->variable
        && (*link)->root->op == root->op
        && (*link)->root->variable == root->variable)
      {
        (*link)->deep |= deep;
        return;
      }
  struct acsl_term *copy = acsl_copy (b, root, NULL, NULL);
  remove_labels (f->t, copy);
  *link = ACSL_NEW (&b->unit->arena, struct acsl_snapshot, 1);
  **link = (struct acsl_snapshot){ label, acsl_infer (b, copy), deep, NULL };
}

/* See to it that what POINTER points to is copied at LABEL.  A pointer of
   another state is taken to have been the same there.  */

static void
need_block (struct finisher *f, const struct acsl_label *label,
            const struct acsl_term *pointer, bool deep)
{
  struct survey survey = take_survey (f->t, pointer);
  switch (pointer->op)
    {
    case ACSL_DISPLACE:
    case ACSL_BASE_ADDR:
      need_block (f, label, pointer->operands[0], deep);
      return;
    case ACSL_CONDITIONAL:
      need_block (f, label, pointer->operands[2], deep);
      need_block (f, label, pointer->operands[1], deep);
      return;
    case ACSL_LET:
      need_block (f, label, pointer->operands[1], deep);
      return;
    case ACSL_CONSTANT:
    /* The parameter of a function, whose callers see to it.  */
    case ACSL_LOCAL:
      return;
    default:
      break;
    }

  if (!survey.has_free_local && !survey.has_result)
    add_snapshot (f, label, pointer, deep);
  else if (pointer->op == ACSL_LOAD || pointer->op == ACSL_CALL)
    {
      for (unsigned i = 0; i < pointer->operand_count; i++)
        if (pointer->operands[i]->sort == ACSL_POINTER)
          need_block (f, label, pointer->operands[i], true);
    }
  else
    acsl_refuse (f->t->b.unit, f->t->b.span,
                 "what '%.80s' points to cannot be found at '%s'",
                 acsl_span_text (f->t->b.unit, pointer->span), label->name);
}

static bool
points_to_number (struct acsl_unit *unit, const struct acsl_term *pointer)
{
  enum acsl_sort sort
      = acsl_type_of (unit, acsl_describe (unit, pointer->c_type).target).sort;
  return sort == ACSL_INTEGER || sort == ACSL_REAL;
}

/* Provide for the earlier states that TERM itself looks at, where it is not
   saved.  Return what takes its place.  */

static struct acsl_term *
use_snapshots (struct finisher *f, struct acsl_term *term)
{
  struct acsl_typer *t = f->t;
  if (term->op == ACSL_CALL)
    {
      const struct acsl_instance *instance = instance_of (term);
      for (unsigned l = 0; l < instance->label_count; l++)
        for (unsigned i = 0; i < term->operand_count; i++)
          if (instance->labels[l] && term->operands[i]->sort == ACSL_POINTER)
            need_block (f, instance->labels[l], term->operands[i],
                        !points_to_number (t->b.unit, term->operands[i]));
    }
  if (!term->label)
    return term;

  if (term->op == ACSL_VARIABLE)
    term = acsl_load (t, acsl_address (t, term), term->label);
  if (term->op != ACSL_LOAD)
    acsl_refuse (
        t->b.unit, t->b.span,
        "'%.80s' asks about '%s' with values that are not known there",
        acsl_span_text (t->b.unit, term->span), term->label->name);
  need_block (f, term->label, term->operands[0], false);
  return term;
}

/* Settle the labels in TERM.  Nothing is saved for the body of a function,
   which cannot see its caller's frame.  */

static struct acsl_term *
settle_labels (struct finisher *f, struct acsl_term *term, bool may_save)
{
  struct acsl_builder *b = &f->t->b;
  if (may_save && (looks_at_state (term) || acsl_is_loop (term)))
    {
      struct survey survey = take_survey (f->t, term);
      if (survey.label && !survey.mixed && !survey.has_free_local
          && !survey.has_result
          && (survey.reads_memory || !acsl_is_loop (term)))
        {
          struct acsl_term *saved
              = ACSL_NODE (b, ACSL_SAVED, term->sort, term);
          saved->label = survey.label;
          saved->c_type = term->c_type;
          saved->span = term->span;
          saved->shown = term->shown;
          remove_labels (f->t, term);
          return saved;
        }
    }
  term = use_snapshots (f, term);
  for (unsigned i = 0; i < term->operand_count; i++)
    term->operands[i] = settle_labels (f, term->operands[i], may_save);
  return term;
}

static struct acsl_term *
finish (struct finisher *f, const struct acsl_term *term, bool may_save)
{
  struct acsl_builder *b = &f->t->b;
  return acsl_infer (
      b, settle_labels (f, acsl_copy (b, term, NULL, NULL), may_save));
}

/* Give a body to each function that TERM calls and that has none, and return
   whether there was one.  */

static bool
finish_callees (struct finisher *f, const struct acsl_term *term)
{
  bool found = term->op == ACSL_CALL && !term->function->body;
  if (found)
    {
      struct acsl_term *body = acsl_type_instance (f->t, instance_of (term));
      term->function->body
          = acsl_with_width (&f->t->b, finish (f, body, false), ACSL_BIG);
    }
  for (unsigned i = 0; i < term->operand_count; i++)
    found |= finish_callees (f, term->operands[i]);
  return found;
}

struct acsl_term *
acsl_finish (struct acsl_typer *t, const struct acsl_term *term,
             struct acsl_snapshot **snapshots)
{
  struct finisher f = { t, snapshots };
  struct acsl_term *result = finish (&f, term, true);

  /* Bodies may call more functions, and need more snapshots.  */
  struct acsl_span span = t->b.span;
  t->b.unit->use = &span;
  for (bool found = true; found;)
    {
      found = finish_callees (&f, result);
      for (const struct acsl_instance *i = t->instances; i; i = i->next)
        found |= i->function.body && finish_callees (&f, i->function.body);
      for (const struct acsl_snapshot *s = *snapshots; s; s = s->next)
        found |= finish_callees (&f, s->root);
    }
  t->b.unit->use = NULL;
  return result;
}
