/* Folding, in two steps that are repeated until neither applies: a block
   becomes a summary, with the summaries that it alone owns, and a summary
   takes in the one at its exit.  Any choice of labels is sound, and only
   precision depends on telling forward links from backward ones.  */

#include "summary.h"

#include "grammar.h"
#include "inputs.h"
#include "numbers.h"

enum
{
  /* More than this, after folding, is a shape that will not stop growing.  */
  MAX_OBJECTS = 100
};

static bool
leads_to (const struct shape_cell *cell, uint32_t object)
{
  return shape_is_edge (cell->value) && cell->value.index == object;
}

static bool
is_summary (const struct shape_state *state, uint32_t object)
{
  return shape_form (state, object)->kind == SHAPE_SUMMARY;
}

static bool
have_same_type (const struct shape_state *state, uint32_t a, uint32_t b)
{
  return shape_form (state, a)->layout == shape_form (state, b)->layout
         && shape_form (state, a)->kind == shape_form (state, b)->kind;
}

static bool
is_named_backward (const struct shape_run *run, const struct shape_cell *cell)
{
  return shape_is_back_link (
      run, shape_member (run, shape_form (run->state, cell->object)->layout,
                         cell->offset / 8));
}

/* Whether the edge CELL only answers one that goes the other way.  */
static bool
is_backward (const struct shape_run *run, const struct shape_cell *cell)
{
  const struct shape_state *state = run->state;
  uint32_t target = cell->value.index;
  if (is_summary (state, cell->object))
    return cell->offset == SHAPE_KEY_BACK;
  if (is_summary (state, target))
    return cell->value.kind == SHAPE_LAST;
  SHAPE_FOR_EACH_CELL_OF (answer, state, target)
    if (leads_to (answer, cell->object) && !is_named_backward (run, answer)
        && (is_named_backward (run, cell)
            || (have_same_type (state, cell->object, target)
                && answer->offset < cell->offset)))
      return true;
  return false;
}

static uint8_t
label_of (struct shape_run *run, const struct shape_cell *cell)
{
  const struct shape_form *holder = shape_form (run->state, cell->object);
  if (holder->kind == SHAPE_SUMMARY)
    return holder->exit;
  return shape_label (
      run,
      (struct shape_label){ holder->layout,
                            shape_form (run->state, cell->value.index)->layout,
                            cell->offset, cell->value.number });
}

/* Whether CHILD is a summary that one link of BLOCK leads to, and that has no
   other ties but shared pointers.  */
static bool
is_owned (const struct shape_state *state, uint32_t block, uint32_t child)
{
  unsigned links = 0;
  if (!is_summary (state, child))
    return false;
  SHAPE_FOR_EACH_CELL (cell, state)
    if (leads_to (cell, child))
      {
        if (cell->object != block)
          return false;
        links += cell->value.kind == SHAPE_POINTER;
      }
    else if (cell->object == child && cell->offset < 0
             && !leads_to (cell, block))
      return false;
  return links == 1;
}

/* The summary that a block is becoming.  */
struct draft
{
  uint32_t block;
  /* The one forward edge to it.  */
  const struct shape_cell *link;
  struct shape_atom atoms[SHAPE_MAX_ATOMS];
  uint32_t atom_count;
  struct shape_value back;
  struct shape_value exit;
  uint8_t exit_label;
  uint64_t shared_labels;
  struct shape_value shared[SHAPE_MAX_LABELS];
};

static bool
find_link (const struct shape_run *run, struct draft *draft)
{
  const struct shape_state *state = run->state;
  SHAPE_FOR_EACH_CELL (cell, state)
    if (leads_to (cell, draft->block) && cell->object != draft->block)
      {
        enum shape_object_kind kind = shape_form (state, cell->object)->kind;
        if (kind != SHAPE_HEAP && kind != SHAPE_SUMMARY)
          return false;
        if (is_backward (run, cell)
            || is_owned (state, draft->block, cell->object))
          continue;
        if (draft->link
            || (kind == SHAPE_SUMMARY && cell->offset != SHAPE_KEY_EXIT))
          return false;
        draft->link = cell;
      }
  return draft->link;
}

static bool
share (struct draft *draft, uint8_t label, struct shape_value value)
{
  if (draft->shared_labels & shape_bit (label))
    return shape_same (draft->shared[label], value);
  draft->shared_labels |= shape_bit (label);
  draft->shared[label] = value;
  return true;
}

static bool
has_backward_edge (const struct shape_run *run, uint32_t from, uint32_t to)
{
  SHAPE_FOR_EACH_CELL_OF (cell, run->state, from)
    if (leads_to (cell, to) && is_backward (run, cell))
      return true;
  return false;
}

static bool
is_parent_pointer (const struct shape_run *run, const struct draft *draft,
                   const struct shape_cell *cell)
{
  uint32_t parent = draft->link->object;
  if (cell->value.index != parent)
    return false;
  return is_backward (run, cell)
         || (!is_summary (run->state, parent)
             && !have_same_type (run->state, parent, draft->block)
             && !has_backward_edge (run, draft->block, parent)
             && !has_backward_edge (run, parent, draft->block));
}

/* Whether CELL points to something like a list's header, which does not
   depend on it to stay reachable.  */
static bool
is_shared_pointer (const struct shape_run *run, const struct shape_cell *cell)
{
  const struct shape_state *state = run->state;
  uint32_t target = cell->value.index;
  if (is_summary (state, target)
      || have_same_type (state, cell->object, target)
      || has_backward_edge (run, target, cell->object))
    return false;
  if (shape_form (state, target)->kind != SHAPE_HEAP)
    return true;
  SHAPE_FOR_EACH_CELL (other, state)
    if (other != cell && leads_to (other, target) && other->object != target
        && shape_form (state, other->object)->kind != SHAPE_FRAME)
      return true;
  struct shape_walk walk = shape_walk (state, target, false);
  bool is_above = walk.positions[cell->object] != IR_NONE;
  shape_end_walk (&walk);
  return is_above;
}

static bool
describe_owned (struct shape_run *run, struct draft *draft,
                const struct shape_cell *cell, struct shape_atom *atom)
{
  const struct shape_state *state = run->state;
  uint32_t child = cell->value.index;
  if (cell->value.kind == SHAPE_LAST)
    {
      atom->kind = SHAPE_ATOM_TAIL;
      SHAPE_FOR_EACH_CELL_OF (link, state, draft->block)
        if (link->value.kind == SHAPE_POINTER && link->value.index == child)
          atom->label = label_of (run, link);
      return true;
    }
  atom->label = label_of (run, cell);
  atom->exit = shape_form (state, child)->exit;
  SHAPE_FOR_EACH_CELL_OF (tie, state, child)
    if (tie->offset == SHAPE_KEY_EXIT)
      atom->exit_offset = tie->value.number;
    else if (tie->offset >= 0 && leads_to (tie, draft->block))
      atom->bound |= shape_bit (tie->offset);
    else if (tie->offset >= 0 && !share (draft, tie->offset, tie->value))
      return false;
  atom->kind = atom->exit || atom->bound ? SHAPE_ATOM_BOX : SHAPE_ATOM_CHILD;
  return true;
}

static bool
describe_edge (struct shape_run *run, struct draft *draft,
               const struct shape_cell *cell, struct shape_atom *atom)
{
  uint32_t target = cell->value.index;
  atom->value.number = cell->value.number;
  if (shape_form (run->state, target)->is_dead)
    atom->value = shape_plain (SHAPE_DANGLING);
  else if (target == draft->block)
    atom->kind = SHAPE_ATOM_SELF;
  else if (is_owned (run->state, draft->block, target))
    return describe_owned (run, draft, cell, atom);
  else if (is_parent_pointer (run, draft, cell))
    {
      atom->kind = SHAPE_ATOM_PARENT;
      draft->back = shape_value (cell->value.kind, target, 0);
    }
  else if (is_shared_pointer (run, cell))
    {
      atom->kind = SHAPE_ATOM_SHARED;
      atom->label = label_of (run, cell);
      return share (draft, atom->label, cell->value);
    }
  else if (draft->exit_label || is_backward (run, cell))
    return false;
  else
    {
      atom->kind = SHAPE_ATOM_CHILD;
      atom->label = draft->exit_label = label_of (run, cell);
      draft->exit = cell->value;
    }
  return true;
}

static bool
describe (struct shape_run *run, struct draft *draft)
{
  const struct shape_state *state = run->state;
  SHAPE_FOR_EACH_CELL_OF (cell, state, draft->block)
    {
      if (draft->atom_count == SHAPE_MAX_ATOMS)
        return false;
      struct shape_atom *atom = &draft->atoms[draft->atom_count++];
      *atom
          = (struct shape_atom){ .offset = cell->offset, .size = cell->size };
      if (shape_is_number (cell->value))
        {
          atom->kind = SHAPE_ATOM_RANGE;
          atom->range
              = cell->value.kind == SHAPE_ANY
                    ? SHAPE_ANY_RANGE
                    : shape_range_of (state, cell->value, SHAPE_SIGNED_WORD);
        }
      else if (!shape_is_edge (cell->value))
        atom->value = cell->value;
      else if (!describe_edge (run, draft, cell, atom))
        return false;
    }

  /* Only the block at the exit can keep a pointer to the last one.  */
  SHAPE_FOR_EACH_CELL (cell, state)
    if (leads_to (cell, draft->block) && cell != draft->link
        && cell->object != draft->block
        && !(draft->exit_label && cell->object == draft->exit.index)
        && !is_owned (state, draft->block, cell->object))
      return false;
  return true;
}

/* Nothing points to OBJECT any more.  */
static void
discard (struct shape_state *state, uint32_t object)
{
  shape_form (state, object)->kind = SHAPE_HEAP;
  shape_kill (state, object);
}

static bool
wrap (struct shape_run *run, uint32_t block)
{
  struct shape_state *state = run->state;
  struct draft draft;
  draft.block = block;
  draft.link = NULL;
  draft.back = draft.exit = shape_plain (SHAPE_UNSET);
  draft.shared_labels = draft.atom_count = draft.exit_label = 0;
  if (!find_link (run, &draft) || !describe (run, &draft))
    return false;

  struct shape_object summary = state->objects.items[block];
  struct shape_rule rule = { .label = label_of (run, draft.link),
                             .block = summary,
                             .atoms = { draft.atoms, draft.atom_count } };
  summary.form = (struct shape_form){ .kind = SHAPE_SUMMARY,
                                      .root = rule.label,
                                      .exit = draft.exit_label,
                                      .layout = summary.form.layout,
                                      .name = IR_NONE };
  shape_add_rule (run, &summary.grammar, &rule);
  SHAPE_FOR_EACH_CELL (cell, state)
    if (leads_to (cell, block) && cell != draft.link && draft.exit_label
        && cell->object == draft.exit.index)
      cell->value.kind = SHAPE_LAST;
  for (uint32_t i = 0; i < draft.atom_count; i++)
    {
      const struct shape_atom *atom = &draft.atoms[i];
      struct shape_value child = shape_get (state, block, atom->offset);
      if ((atom->kind == SHAPE_ATOM_CHILD || atom->kind == SHAPE_ATOM_BOX)
          && !shape_same (child, draft.exit))
        {
          shape_adopt (run, &summary.grammar,
                       &state->objects.items[child.index], atom->label);
          discard (state, child.index);
        }
    }

  shape_classify (run, &summary);
  state->objects.items[block] = summary;
  shape_erase (state, block, INT64_MIN, INT64_MAX);
  if (shape_is_edge (draft.back))
    shape_put (state, block, SHAPE_KEY_BACK, 64, draft.back);
  if (draft.exit_label)
    shape_put (state, block, SHAPE_KEY_EXIT, 64, draft.exit);
  for (unsigned i = 0; i < SHAPE_MAX_LABELS; i++)
    if (draft.shared_labels & shape_bit (i))
      shape_put (state, block, i, 64, draft.shared[i]);
  return true;
}

static bool
can_concatenate (const struct shape_state *state, uint32_t first,
                 uint32_t second)
{
  SHAPE_FOR_EACH_CELL (cell, state)
    {
      bool is_exit = cell->object == first && cell->offset == SHAPE_KEY_EXIT;
      bool is_back = cell->object == second && cell->offset == SHAPE_KEY_BACK;
      bool to_last = cell->value.kind == SHAPE_LAST;
      if (is_exit != (leads_to (cell, second) && !to_last)
          || is_back != (leads_to (cell, first) && to_last))
        return false;
      if (cell->object != second || is_back)
        continue;
      struct shape_value other = shape_get (state, first, cell->offset);
      if (leads_to (cell, first)
          || (cell->offset >= 0 && other.kind != SHAPE_UNSET
              && !shape_same (other, cell->value)))
        return false;
    }
  return true;
}

static bool
concatenate (struct shape_run *run, uint32_t first)
{
  struct shape_state *state = run->state;
  struct shape_value exit = shape_get (state, first, SHAPE_KEY_EXIT);
  uint32_t second = exit.index;
  if (exit.kind != SHAPE_POINTER || second == first
      || !is_summary (state, second)
      || !can_concatenate (state, first, second))
    return false;

  struct shape_object *summary = &state->objects.items[first];
  shape_adopt (run, &summary->grammar, &state->objects.items[second],
               summary->form.exit);
  summary->form.exit = shape_form (state, second)->exit;
  shape_classify (run, summary);
  shape_erase (state, first, SHAPE_KEY_EXIT, SHAPE_KEY_EXIT);
  for (int key = SHAPE_KEY_EXIT; key <= (int)run->rules->label_count; key++)
    {
      struct shape_value value = shape_get (state, second, key);
      if (value.kind != SHAPE_UNSET)
        shape_put (state, first, key, 64, value);
    }
  SHAPE_FOR_EACH_CELL (cell, state)
    if (leads_to (cell, second))
      cell->value.index = first;
  discard (state, second);
  return true;
}

void
shape_fold (struct shape_run *run)
{
  struct shape_state *state = run->state;
  bool has_folded = false;
  if (!run->rules)
    run->rules = shape_zeros (1, sizeof *run->rules);
  shape_canonicalize (state);
  for (bool goes_on = true; goes_on && !run->has_ended;)
    {
      goes_on = false;
      for (uint32_t i = state->objects.count; i-- > 0;)
        {
          const struct shape_form *form = shape_form (state, i);
          run->work += 1 + state->cells.count / 4;
          if (form->kind == SHAPE_HEAP && !form->is_dead)
            goes_on |= wrap (run, i);
          if (form->kind == SHAPE_SUMMARY)
            goes_on |= concatenate (run, i);
        }
      has_folded |= goes_on;
    }
  if (has_folded)
    shape_canonicalize (state);
  shape_charge (run, state);
  state->may_leak = false;
  if (state->objects.count > MAX_OBJECTS)
    shape_doubt (run, "the heap has a shape that cannot be summarized");
}
