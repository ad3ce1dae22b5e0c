/* Objects and cells.  */

#include "state.h"

#include <stdlib.h>
#include <string.h>

void *
shape_zeros (size_t count, size_t size)
{
  void *items = calloc (count ? count : 1, size);
  if (!items)
    abort ();
  return items;
}

static void *
copy_items (const void *items, size_t size, ir_index count)
{
  return count ? memcpy (ir_grow (NULL, size, 0, count), items, size * count)
               : NULL;
}

#define UNSHARE(table) \
  ((table).items \
   = copy_items ((table).items, sizeof *(table).items, (table).count))

struct shape_state *
shape_copy_state (const struct shape_state *state)
{
  struct shape_state *copy = copy_items (state, sizeof *state, 1);
  UNSHARE (copy->objects);
  UNSHARE (copy->cells);
  UNSHARE (copy->symbols);
  return copy;
}

void
shape_free_state (struct shape_state *state)
{
  if (!state)
    return;
  free (state->objects.items);
  free (state->cells.items);
  free (state->symbols.items);
  free (state);
}

uint32_t
shape_add_object (struct shape_state *state, enum shape_object_kind kind)
{
  struct shape_object added
      = { .form = { .kind = kind, .layout = IR_NONE, .name = IR_NONE },
          .place = IR_NONE,
          .typed_function = IR_NONE,
          .typed_register = IR_NONE };
  return IR_APPEND (state->objects, added);
}

void
shape_kill (struct shape_state *state, uint32_t object)
{
  struct shape_form *form = shape_form (state, object);
  form->is_dead = true;
  form->fill = SHAPE_FILL_UNSET;
  shape_erase (state, object, INT64_MIN, INT64_MAX);
}

struct shape_cell *
shape_seek (const struct shape_state *state, uint32_t object, int64_t offset)
{
  uint32_t low = 0, high = state->cells.count;
  while (low < high)
    {
      uint32_t middle = (low + high) / 2;
      const struct shape_cell *cell = &state->cells.items[middle];
      if (cell->object < object
          || (cell->object == object && cell->offset < offset))
        low = middle + 1;
      else
        high = middle;
    }
  return state->cells.items + low;
}

static bool
starts_by (const struct shape_state *state, const struct shape_cell *cell,
           uint32_t object, int64_t last)
{
  return cell < state->cells.items + state->cells.count
         && cell->object == object && cell->offset <= last;
}

struct shape_value
shape_get (const struct shape_state *state, uint32_t object, int64_t key)
{
  const struct shape_cell *cell = shape_seek (state, object, key);
  return starts_by (state, cell, object, key) ? cell->value
                                              : shape_plain (SHAPE_UNSET);
}

void
shape_put (struct shape_state *state, uint32_t object, int64_t key,
           uint32_t size, struct shape_value value)
{
  struct shape_cell added = { object, size, key, value };
  struct shape_cell *cell = shape_seek (state, object, key);
  if (starts_by (state, cell, object, key))
    state->may_leak |= shape_is_edge (cell->value);
  else
    {
      size_t position = cell - state->cells.items;
      ir_index last = IR_APPEND (state->cells, added);
      cell = state->cells.items + position;
      memmove (cell + 1, cell, (last - position) * sizeof *cell);
    }
  *cell = added;
}

void
shape_erase (struct shape_state *state, uint32_t object, int64_t first,
             int64_t last)
{
  struct shape_cell *start = shape_seek (state, object, first), *end = start;
  for (; starts_by (state, end, object, last); end++)
    state->may_leak |= shape_is_edge (end->value);
  if (end == start)
    return;
  memmove (start, end,
           (state->cells.items + state->cells.count - end) * sizeof *end);
  state->cells.count -= end - start;
}

bool
shape_ignores_failure (const struct shape_state *state)
{
  SHAPE_FOR_EACH_CELL (cell, state)
    if (cell->value.kind == SHAPE_UNTESTED
        && cell->value.index == SHAPE_FAILED_ALLOCATION)
      return true;
  return false;
}

static bool
is_sure_edge (const struct shape_state *state, const struct shape_cell *cell)
{
  const struct shape_object *holder = &state->objects.items[cell->object];
  if (cell->value.kind == SHAPE_LAST
      && !state->objects.items[cell->value.index].is_two_way)
    return false;
  return holder->form.kind != SHAPE_SUMMARY || cell->offset == SHAPE_KEY_EXIT
         || (cell->offset == SHAPE_KEY_BACK && holder->holds_back);
}

static void
visit (struct shape_walk *walk, uint32_t object)
{
  if (walk->positions[object] != IR_NONE)
    return;
  walk->positions[object] = walk->count;
  walk->order[walk->count++] = object;
}

/* A global that has no cell is made anew when it is next used.  */
static bool
is_root (const struct shape_state *state, uint32_t object)
{
  const struct shape_form *form = shape_form (state, object);
  return form->kind == SHAPE_GLOBAL && !form->is_dead
         && starts_by (state, shape_seek (state, object, INT64_MIN), object,
                       INT64_MAX);
}

/* In the order of their symbols, which is the same in every state.  */
static void
visit_globals (const struct shape_state *state, struct shape_walk *walk)
{
  uint32_t first = walk->count;
  for (uint32_t i = 0; i < state->objects.count; i++)
    if (is_root (state, i))
      {
        uint32_t at = walk->count++;
        for (; at > first
               && shape_form (state, walk->order[at - 1])->name
                      > shape_form (state, i)->name;
             at--)
          walk->order[at] = walk->order[at - 1];
        walk->order[at] = i;
      }
  for (uint32_t i = first; i < walk->count; i++)
    walk->positions[walk->order[i]] = i;
}

struct shape_walk
shape_walk (const struct shape_state *state, uint32_t start, bool is_sure)
{
  size_t count = state->objects.count;
  struct shape_walk walk = { 0 };
  walk.positions = shape_zeros (2 * count, sizeof *walk.positions);
  walk.order = walk.positions + count;
  memset (walk.positions, 0xff, count * sizeof *walk.positions);

  visit (&walk, start == IR_NONE ? state->top : start);
  if (start == IR_NONE)
    visit_globals (state, &walk);
  for (uint32_t i = 0; i < walk.count; i++)
    SHAPE_FOR_EACH_CELL_OF (cell, state, walk.order[i])
      if (shape_is_edge (cell->value)
          && (!is_sure || is_sure_edge (state, cell)))
        visit (&walk, cell->value.index);
  return walk;
}

void
shape_end_walk (struct shape_walk *walk)
{
  free (walk->positions);
}

/* The renumbering of a state's symbols.  */
struct renaming
{
  const struct shape_state *old;
  struct shape_state *new;
  uint32_t *numbers;
  /* Whether the program can still read each, or compute it again.  */
  bool *is_available;
};

static void
rename_symbol (struct renaming *renaming, struct shape_value *value)
{
  if (value->kind != SHAPE_SYMBOL)
    return;
  const struct shape_symbol *old = &renaming->old->symbols.items[value->index];
  uint32_t *number = &renaming->numbers[value->index];
  if (old->range.low == old->range.high)
    {
      *value = shape_constant ((int64_t)old->range.low);
      return;
    }
  renaming->is_available[value->index] = true;
  if (!*number)
    *number = IR_APPEND (renaming->new->symbols, *old) + 1;
  value->index = *number - 1;
}

static bool
can_be_derived (const struct renaming *renaming,
                const struct shape_symbol *symbol)
{
  for (int i = 0; i < 2; i++)
    if (symbol->operands[i].kind == SHAPE_SYMBOL
        && !renaming->is_available[symbol->operands[i].index])
      return false;
  return symbol->is_derived;
}

/* After `if (c & 1)', no cell has the result, but the next such test needs
   what was learnt of it.  */
static void
keep_derivations (struct renaming *renaming)
{
  const struct shape_symbol *old = renaming->old->symbols.items;
  uint32_t count = renaming->old->symbols.count;
  for (bool grew = true; grew;)
    {
      grew = false;
      for (uint32_t i = 0; i < count; i++)
        if (!renaming->is_available[i] && can_be_derived (renaming, &old[i]))
          grew = renaming->is_available[i] = true;
    }
  for (uint32_t i = 0; i < count; i++)
    if (renaming->is_available[i] && old[i].is_tested && !renaming->numbers[i]
        && can_be_derived (renaming, &old[i]))
      renaming->numbers[i] = IR_APPEND (renaming->new->symbols, old[i]) + 1;

  for (uint32_t i = 0; i < renaming->new->symbols.count; i++)
    {
      struct shape_symbol symbol = renaming->new->symbols.items[i];
      symbol.is_derived = can_be_derived (renaming, &symbol);
      for (int j = 0; j < 2; j++)
        if (symbol.is_derived)
          rename_symbol (renaming, &symbol.operands[j]);
        else
          symbol.operands[j] = shape_constant (0);
      renaming->new->symbols.items[i] = symbol;
    }
}

void
shape_canonicalize (struct shape_state *state)
{
  struct shape_state old = *state;
  struct shape_walk walk = shape_walk (&old, IR_NONE, false);
  struct renaming renaming
      = { &old, state, shape_zeros (old.symbols.count, sizeof (uint32_t)),
          shape_zeros (old.symbols.count, sizeof (bool)) };
  state->objects.items
      = ir_grow (NULL, sizeof (struct shape_object), 0, walk.count);
  state->cells.items
      = ir_grow (NULL, sizeof (struct shape_cell), 0, old.cells.count + 1);
  state->symbols.items = NULL;
  state->objects.count = walk.count;
  state->cells.count = state->symbols.count = state->top = 0;

  for (uint32_t i = 0; i < walk.count; i++)
    {
      state->objects.items[i] = old.objects.items[walk.order[i]];
      SHAPE_FOR_EACH_CELL_OF (cell, &old, walk.order[i])
        {
          struct shape_cell *moved = &state->cells.items[state->cells.count++];
          *moved = *cell;
          moved->object = i;
          if (shape_is_edge (cell->value))
            moved->value.index = walk.positions[cell->value.index];
          rename_symbol (&renaming, &moved->value);
        }
    }
  keep_derivations (&renaming);

  shape_end_walk (&walk);
  free (renaming.numbers);
  free (renaming.is_available);
  free (old.objects.items);
  free (old.cells.items);
  free (old.symbols.items);
}
