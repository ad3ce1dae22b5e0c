/* Taking the first or the last block out of a summary.  */

#include "summary.h"

#include <stdlib.h>

#include "grammar.h"
#include "numbers.h"

/* One way to unfold.  */
struct way
{
  const struct shape_rule *rule;
  /* The atom that leads to the exit, or IR_NONE.  */
  uint32_t spine;
  /* Whether other blocks lie before this one, and between it and the exit. */
  bool has_before;
  bool has_after;
};

struct unfolding
{
  struct shape_run *run;
  uint32_t index;
  /* The summary and its cells, as they were.  */
  struct shape_object summary;
  struct shape_value back;
  struct shape_value exit;
  uint64_t shared_labels;
  struct shape_value shared[SHAPE_MAX_LABELS];
  IR_TABLE (struct way) ways;
};

static void
list_ways_of (struct unfolding *unfolding, const struct shape_rule *rule,
              uint64_t closed, uint64_t open, bool is_last)
{
  const struct shape_form *form = &unfolding->summary.form;
  bool can_be_first
      = rule->label == form->root
        && (!rule->has_parent || shape_is_edge (unfolding->back));
  if (!form->exit && can_be_first && shape_can_close (rule, closed, IR_NONE))
    IR_APPEND (unfolding->ways, ((struct way){ rule, IR_NONE, false, false }));
  for (uint32_t i = 0; form->exit && i < rule->atoms.count; i++)
    {
      const struct shape_atom *atom = &rule->atoms.items[i];
      if (atom->kind != SHAPE_ATOM_CHILD || !shape_can_close (rule, closed, i))
        continue;
      if (can_be_first && atom->label == form->exit)
        IR_APPEND (unfolding->ways, ((struct way){ rule, i, false, false }));
      if (can_be_first && !is_last && (open & shape_bit (atom->label)))
        IR_APPEND (unfolding->ways, ((struct way){ rule, i, false, true }));
      if (is_last && atom->label == form->exit
          && (shape_bit (form->root)
              & shape_open_labels (unfolding->run, &unfolding->summary.grammar,
                                   closed, rule->label)))
        IR_APPEND (unfolding->ways, ((struct way){ rule, i, true, false }));
    }
}

static void
list_ways (struct unfolding *unfolding, bool is_last)
{
  struct shape_run *run = unfolding->run;
  const struct shape_grammar *grammar = &unfolding->summary.grammar;
  uint8_t exit = unfolding->summary.form.exit;
  uint64_t closed = shape_closed_labels (run, grammar);
  uint64_t open = exit ? shape_open_labels (run, grammar, closed, exit) : 0;
  SHAPE_FOR_EACH_RULE (rule, run, grammar)
    if (!(rule->shared & ~unfolding->shared_labels))
      list_ways_of (unfolding, rule, closed, open, is_last);
}

/* Add the summary for the child or box ATOM of BLOCK.  */
static uint32_t
add_child (const struct unfolding *unfolding, uint32_t block,
           const struct shape_atom *atom, bool has_exit)
{
  struct shape_run *run = unfolding->run;
  struct shape_state *state = run->state;
  const struct shape_label *labels = run->rules->labels;
  struct shape_object child = unfolding->summary;
  child.form.root = atom->label;
  child.form.exit = has_exit ? child.form.exit : atom->exit;
  child.form.layout = labels[atom->label].target;
  uint64_t shared = shape_trim (run, &child);
  shape_classify (run, &child);
  uint32_t index = IR_APPEND (state->objects, child);

  SHAPE_FOR_EACH_RULE (rule, run, &child.grammar)
    if (rule->label == atom->label && rule->has_parent)
      shape_put (state, index, SHAPE_KEY_BACK, 64, shape_pointer (block, 0));
  if (child.form.exit)
    shape_put (state, index, SHAPE_KEY_EXIT, 64,
               has_exit ? unfolding->exit
                        : shape_pointer (block, atom->exit_offset));
  for (; shared; shared &= shared - 1)
    {
      unsigned label = __builtin_ctzll (shared);
      if (atom->bound & shape_bit (label))
        shape_put (state, index, label, 64,
                   shape_pointer (block, labels[label].target_offset));
      else if (unfolding->shared_labels & shape_bit (label))
        shape_put (state, index, label, 64, unfolding->shared[label]);
    }
  return index;
}

static struct shape_value
instantiate (const struct unfolding *unfolding, const struct way *way,
             uint32_t block, uint32_t position)
{
  const struct shape_atom *atom = &way->rule->atoms.items[position];
  struct shape_value parent
      = way->has_before ? shape_value (SHAPE_LAST, unfolding->index, 0)
                        : unfolding->back;
  switch (atom->kind)
    {
    case SHAPE_ATOM_RANGE:
      if (atom->range.low == INT64_MIN && atom->range.high == UINT64_MAX)
        return shape_plain (SHAPE_ANY);
      return shape_fresh (unfolding->run, atom->range, SHAPE_APPROXIMATE);
    case SHAPE_ATOM_SELF:
      return shape_pointer (block, atom->value.number);
    case SHAPE_ATOM_PARENT:
      return shape_value (parent.kind, parent.index, atom->value.number);
    case SHAPE_ATOM_SHARED:
      return unfolding->shared[atom->label];
    case SHAPE_ATOM_CHILD:
    case SHAPE_ATOM_BOX:
      if (position == way->spine && !way->has_after)
        return unfolding->exit;
      return shape_pointer (
          add_child (unfolding, block, atom, position == way->spine),
          atom->value.number);
    default:
      return atom->value;
    }
}

static void
fill_block (const struct unfolding *unfolding, const struct way *way,
            uint32_t block)
{
  struct shape_state *state = unfolding->run->state;
  const struct shape_atom *atoms = way->rule->atoms.items;
  uint32_t count = way->rule->atoms.count;
  for (uint32_t i = 0; i < count; i++)
    shape_put (state, block, atoms[i].offset, atoms[i].size,
               instantiate (unfolding, way, block, i));
  for (uint32_t i = 0; i < count; i++)
    for (uint32_t j = 0; j < count && atoms[i].kind == SHAPE_ATOM_TAIL; j++)
      if (atoms[j].kind == SHAPE_ATOM_BOX && atoms[j].label == atoms[i].label)
        shape_put (
            state, block, atoms[i].offset, atoms[i].size,
            shape_value (SHAPE_LAST,
                         shape_get (state, block, atoms[j].offset).index,
                         atoms[i].value.number));
}

static void
redirect_last (struct shape_state *state, uint32_t summary,
               enum shape_value_kind kind, uint32_t target)
{
  SHAPE_FOR_EACH_CELL (cell, state)
    if (cell->value.kind == SHAPE_LAST && cell->value.index == summary)
      cell->value = shape_value (kind, target, cell->value.number);
}

static void
take_first (const struct unfolding *unfolding, const struct way *way)
{
  struct shape_state *state = unfolding->run->state;
  uint32_t block = unfolding->index;
  state->objects.items[block] = way->rule->block;
  shape_erase (state, block, INT64_MIN, INT64_MAX);
  fill_block (unfolding, way, block);
  if (way->has_after)
    redirect_last (
        state, block, SHAPE_LAST,
        shape_get (state, block, way->rule->atoms.items[way->spine].offset)
            .index);
  else
    redirect_last (state, block, SHAPE_POINTER, block);
}

static void
take_last (const struct unfolding *unfolding, const struct way *way)
{
  struct shape_run *run = unfolding->run;
  struct shape_state *state = run->state;
  uint32_t rest = unfolding->index;
  uint32_t block = IR_APPEND (state->objects, way->rule->block);
  uint8_t label = way->rule->label;
  redirect_last (state, rest, SHAPE_POINTER, block);
  fill_block (unfolding, way, block);
  shape_form (state, rest)->exit = label;
  shape_classify (run, &state->objects.items[rest]);
  shape_put (state, rest, SHAPE_KEY_EXIT, 64,
             shape_pointer (block, run->rules->labels[label].target_offset));
}

void
shape_unfold (struct shape_run *run, struct shape_value pointer)
{
  struct shape_state *state = run->state;
  struct unfolding unfolding
      = { .run = run,
          .index = pointer.index,
          .summary = state->objects.items[pointer.index],
          .back = shape_get (state, pointer.index, SHAPE_KEY_BACK),
          .exit = shape_get (state, pointer.index, SHAPE_KEY_EXIT) };
  SHAPE_FOR_EACH_CELL_OF (cell, state, pointer.index)
    if (cell->offset >= 0)
      {
        unfolding.shared_labels |= shape_bit (cell->offset);
        unfolding.shared[cell->offset] = cell->value;
      }
  list_ways (&unfolding, pointer.kind == SHAPE_LAST);
  uint32_t choice = shape_decide (run, unfolding.ways.count);
  if (!run->has_ended)
    {
      const struct way *way = &unfolding.ways.items[choice];
      bool may_leak = state->may_leak;
      (way->has_before ? take_last : take_first) (&unfolding, way);
      state->may_leak = may_leak;
      state->has_decided = true;
    }
  free (unfolding.ways.items);
}
