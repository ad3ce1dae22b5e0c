/* Choices, paths, and what becomes of a fault.  */

#include "run.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "picture.h"
#include "terms.h"

enum
{
  MAX_TEXT = 256,
  MAX_FINDINGS = 8,
  /* After a finding, look for others this much longer.  */
  AFTERMATH_FACTOR = 4,
  AFTERMATH_WORK = 300000
};

void *
shape_keep (struct shape_run *run, size_t count, size_t size)
{
  void *items = shape_zeros (count, size);
  run->work += 4 + count * size / sizeof (struct shape_cell);
  IR_APPEND (run->analysis->kept, items);
  return items;
}

__attribute__ ((format (printf, 2, 0))) static const char *
format_list (struct shape_run *run, const char *format, va_list arguments)
{
  char text[MAX_TEXT];
  vsnprintf (text, sizeof text, format, arguments);
  run->work += 16;
  return strcpy (shape_keep (run, strlen (text) + 1, 1), text);
}

const char *
shape_format (struct shape_run *run, const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  const char *text = format_list (run, format, arguments);
  va_end (arguments);
  return text;
}

const char *
shape_string (const struct shape_run *run, ir_index index)
{
  return index == IR_NONE ? "" : run->unit->strings.items[index];
}

void
shape_charge (struct shape_run *run, const struct shape_state *state)
{
  run->work += 8 + state->cells.count
               + 3 * (state->objects.count + state->symbols.count);
}

uint32_t
shape_choose (struct shape_run *run, uint32_t count)
{
  struct shape_state *state = run->state;
  uint32_t choice = state->choice;
  if (count < 2 || run->has_ended)
    return 0;
  state->choice = 0;
  for (uint32_t i = 1; i < count && !choice; i++)
    {
      struct shape_state *fork = shape_copy_state (state);
      fork->choice = i;
      shape_charge (run, fork);
      IR_APPEND (run->forks, fork);
    }
  return choice;
}

uint32_t
shape_decide (struct shape_run *run, uint32_t count)
{
  run->has_ended |= count == 0;
  run->state->has_decided |= count > 1;
  return shape_choose (run, count);
}

static struct shape_trace *
extend_trace (struct shape_run *run)
{
  struct shape_trace *step = shape_keep (run, 1, sizeof *step);
  step->earlier = run->state->trace;
  run->state->trace = step;
  return step;
}

void
shape_note (struct shape_run *run, const char *text)
{
  const struct shape_state *state = run->state;
  if (run->mode != SHAPE_EXACT)
    return;
  struct shape_event *event = &extend_trace (run)->event;
  event->place = run->place;
  event->function = run->function - run->unit->functions.items;
  event->text = text;
  for (uint32_t frame = state->top; shape_form (state, frame)->name != IR_NONE;
       frame = shape_get (state, frame, SHAPE_KEY_CALLER).index)
    event->depth++;
  /* A function that is returning has no frame left.  */
  if (shape_form (state, state->top)->name == event->function)
    event->depth--;
}

void
shape_require (struct shape_run *run, struct shape_term *left,
               unsigned relation, struct shape_term *right)
{
  if (run->mode != SHAPE_EXACT)
    return;
  if (!left || !right)
    {
      run->state->is_unconfirmed = true;
      return;
    }
  /* Keys are compared with each other, and modes and counts with constants. */
  run->state->is_speculative |= left->is_input != right->is_input;
  /* A test such as `--node->references == 0' rests on the callers' count.  */
  run->state->is_unconfirmed
      |= left->is_input != right->is_input
         && (left->is_input ? left : right)->operands[1];
  struct shape_trace *step = extend_trace (run);
  step->left = left;
  step->right = right;
  step->relation = relation;
}

static void
obstruct (struct shape_run *run, struct shape_obstacle *obstacle,
          const char *reason)
{
  if (!obstacle->reason)
    *obstacle = (struct shape_obstacle){ reason, run->place };
  run->is_over |= run->mode != SHAPE_EXACT && run->mode != SHAPE_SURVEY;
}

void
shape_doubt (struct shape_run *run, const char *format, ...)
{
  if (!run->has_ended && !run->doubt.reason)
    {
      va_list arguments;
      va_start (arguments, format);
      obstruct (run, &run->doubt, format_list (run, format, arguments));
      va_end (arguments);
    }
  run->has_ended = true;
}

void
shape_waive_proof (struct shape_run *run, const char *reason)
{
  if (!run->has_ended)
    obstruct (run, &run->doubt, reason);
  run->has_ended |= run->mode != SHAPE_EXACT;
}

static bool
is_reported (const struct shape_run *run)
{
  const struct ir_place *places = run->unit->places.items;
  for (ir_index i = 0; i < run->analysis->reported.count; i++)
    {
      ir_index other = run->analysis->reported.items[i];
      if (other == run->place
          || (other != IR_NONE && run->place != IR_NONE
              && places[other].file == places[run->place].file
              && places[other].line == places[run->place].line))
        return true;
    }
  return false;
}

static void
add_finding (struct shape_run *run, const char *kind, uint32_t culprit,
             const char *message)
{
  struct shape_analysis *analysis = run->analysis;
  struct shape_finding finding
      = { .kind = kind,
          .place = run->place,
          .function = run->function - run->unit->functions.items,
          .message = message,
          .witness = shape_picture (run, run->state, culprit) };
  const struct shape_trace *before = run->state->trace;
  shape_note (run, message);
  for (const struct shape_trace *step = run->state->trace; step;
       step = step->earlier)
    finding.path.count += step->event.text != NULL;
  finding.path.items
      = shape_keep (run, finding.path.count, sizeof *finding.path.items);
  ir_index position = finding.path.count;
  for (const struct shape_trace *step = run->state->trace; step;
       step = step->earlier)
    if (step->event.text)
      finding.path.items[--position] = step->event;
  run->state->trace = before;

  IR_APPEND (analysis->reported, run->place);
  IR_APPEND (analysis->result.findings, finding);
  run->is_over |= analysis->result.findings.count == MAX_FINDINGS;
}

/* Whether a rule that the callers keep is a likelier cause than a bug.  */
static bool
blames_caller (const struct shape_run *run, const char *kind, uint32_t culprit)
{
  if (strcmp (kind, "leak") == 0)
    {
      enum shape_origin origin = shape_form (run->state, culprit)->origin;
      return origin == SHAPE_FROM_CALLER
             || (origin != SHAPE_OWN && run->state->is_speculative);
    }
  return run->state->is_speculative && strcmp (kind, "use-after-free") != 0
         && strcmp (kind, "double-free") != 0
         && strcmp (kind, "use-after-scope") != 0;
}

static void
report (struct shape_run *run, const char *kind, uint32_t culprit,
        const char *message)
{
  if (run->mode == SHAPE_EXACT && blames_caller (run, kind, culprit))
    obstruct (run, &run->doubt,
              shape_format (run, "only its callers can rule out a fault (%s)",
                            kind));
  else if (run->mode == SHAPE_EXACT && run->has_found && is_reported (run))
    return;
  else if (run->mode != SHAPE_EXACT || run->state->is_unconfirmed
           || shape_ignores_failure (run->state) || !shape_is_feasible (run))
    obstruct (run, &run->alarm,
              shape_format (run,
                            "a possible fault (%s) could be neither "
                            "confirmed nor ruled out",
                            kind));
  else
    {
      int64_t end = run->work * AFTERMATH_FACTOR + AFTERMATH_WORK;
      run->budget = end < run->budget ? end : run->budget;
      run->has_found = true;
      if (!is_reported (run))
        add_finding (run, kind, culprit, message);
    }
}

void
shape_fault (struct shape_run *run, const char *kind, uint32_t culprit,
             const char *format, ...)
{
  if (run->has_ended)
    return;
  va_list arguments;
  va_start (arguments, format);
  report (run, kind, culprit, format_list (run, format, arguments));
  va_end (arguments);
  run->has_ended = true;
}

static bool
is_lost (const struct shape_state *state, const struct shape_walk *walk,
         uint32_t object)
{
  const struct shape_form *form = shape_form (state, object);
  return walk->positions[object] == IR_NONE && !form->is_dead
         && (form->kind == SHAPE_HEAP || form->kind == SHAPE_SUMMARY);
}

/* The lost block that leads to the others, if one does.  */
static uint32_t
first_lost (const struct shape_state *state, const struct shape_walk *walk)
{
  uint32_t found = IR_NONE;
  for (uint32_t i = 0; i < state->objects.count; i++)
    if (is_lost (state, walk, i))
      {
        bool is_held = false;
        SHAPE_FOR_EACH_CELL (cell, state)
          is_held |= shape_is_edge (cell->value) && cell->value.index == i;
        if (!is_held)
          return i;
        found = found == IR_NONE ? i : found;
      }
  return found;
}

void
shape_check_leaks (struct shape_run *run)
{
  struct shape_state *state = run->state;
  if (!state->may_leak || run->has_ended)
    return;
  run->work += 4 + state->cells.count / 2 + state->objects.count;
  struct shape_walk walk = shape_walk (state, IR_NONE, true);
  uint32_t culprit = first_lost (state, &walk);
  if (culprit != IR_NONE)
    {
      const struct shape_form *form = shape_form (state, culprit);
      run->suspects_leak = true;
      report (run, "leak", culprit,
              form->is_open
                  ? "the last pointer to a block is lost"
                  : shape_format (run,
                                  "the last pointer to a block of %u byte%s "
                                  "is lost",
                                  form->size, form->size == 1 ? "" : "s"));
      run->has_ended = run->mode != SHAPE_EXACT;
      for (uint32_t i = 0; i < state->objects.count; i++)
        if (is_lost (state, &walk, i))
          shape_kill (state, i);
    }
  shape_end_walk (&walk);
  state->may_leak = false;
}
