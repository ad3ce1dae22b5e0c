/* Outlines, and the join.  */

#include "join.h"

#include <stdlib.h>
#include <string.h>

#include "grammar.h"
#include "numbers.h"

static uint64_t
mix (uint64_t hash, uint64_t word)
{
  hash = (hash ^ word) * 0x9e3779b97f4a7c15;
  return hash ^ hash >> 29;
}

uint64_t
shape_hash (const struct shape_state *state, bool is_exact)
{
  uint64_t hash = mix (is_exact, state->context);
  for (uint32_t i = 0; i < state->objects.count; i++)
    {
      const struct shape_object *object = &state->objects.items[i];
      const struct shape_form *form = &object->form;
      hash = mix (hash, (uint64_t)form->name << 32 | form->size);
      hash = mix (hash, form->root << 16 | form->exit << 8 | form->is_dead);
      if (is_exact && form->kind == SHAPE_SUMMARY)
        for (int j = 0; j < SHAPE_MAX_RULES / 64; j++)
          hash = mix (hash, object->grammar.words[j]);
    }
  SHAPE_FOR_EACH_CELL (cell, state)
    {
      hash = mix (hash, (uint64_t)cell->object << 32 ^ cell->offset);
      if (is_exact || !shape_is_number (cell->value))
        hash = mix (mix (hash, cell->value.index << 4 | cell->value.kind),
                    cell->value.number);
    }
  for (uint32_t i = 0; is_exact && i < state->symbols.count; i++)
    hash = mix (mix (hash, (uint64_t)state->symbols.items[i].range.low),
                (uint64_t)state->symbols.items[i].range.high);
  return hash;
}

static bool
have_same_operation (const struct shape_symbol *a,
                     const struct shape_symbol *b)
{
  return a->is_derived && b->is_derived && a->opcode == b->opcode
         && a->width.bits == b->width.bits
         && a->width.is_signed == b->width.is_signed;
}

static bool
have_same_values (const struct shape_symbol *a, const struct shape_symbol *b)
{
  return a->range.low == b->range.low && a->range.high == b->range.high
         && a->has_hole == b->has_hole && (!a->has_hole || a->hole == b->hole);
}

static bool
match_symbols (const struct shape_state *a, const struct shape_state *b)
{
  if (a->symbols.count != b->symbols.count)
    return false;
  for (uint32_t i = 0; i < a->symbols.count; i++)
    {
      const struct shape_symbol *x = &a->symbols.items[i];
      const struct shape_symbol *y = &b->symbols.items[i];
      if (!have_same_values (x, y) || !x->term != !y->term
          || ((x->is_derived || y->is_derived)
              && !(have_same_operation (x, y)
                   && shape_same (x->operands[0], y->operands[0])
                   && shape_same (x->operands[1], y->operands[1]))))
        return false;
    }
  return true;
}

bool
shape_match (const struct shape_state *a, const struct shape_state *b,
             bool is_exact)
{
  if (a->context != b->context || a->objects.count != b->objects.count
      || a->cells.count != b->cells.count
      || a->is_unconfirmed != b->is_unconfirmed
      || a->is_speculative != b->is_speculative)
    return false;
  for (uint32_t i = 0; i < a->objects.count; i++)
    {
      const struct shape_object *x = &a->objects.items[i];
      const struct shape_object *y = &b->objects.items[i];
      if (memcmp (&x->form, &y->form, sizeof x->form) != 0
          || (is_exact
              && memcmp (&x->grammar, &y->grammar, sizeof x->grammar) != 0))
        return false;
    }
  for (uint32_t i = 0; i < a->cells.count; i++)
    {
      const struct shape_cell *x = &a->cells.items[i], *y = &b->cells.items[i];
      if (x->object != y->object || x->offset != y->offset
          || x->size != y->size
          || !(shape_same (x->value, y->value)
               || (!is_exact && shape_is_number (x->value)
                   && shape_is_number (y->value))))
        return false;
    }
  return !is_exact || match_symbols (a, b);
}

/* What a symbol of the join is in each of the two states.  */
struct pair
{
  struct shape_value old;
  struct shape_value new;
};

struct joiner
{
  const struct shape_state *old;
  const struct shape_state *new;
  IR_TABLE (struct pair) pairs;
  IR_TABLE (struct shape_symbol) symbols;
  bool has_grown;
};

static struct shape_symbol
as_symbol (const struct shape_state *state, struct shape_value value)
{
  if (value.kind == SHAPE_SYMBOL)
    return state->symbols.items[value.index];
  return (struct shape_symbol){ .range = { value.number, value.number } };
}

/* What stands for OLD and NEW in the join, or an unset value.  */
static struct shape_value
find_pair (const struct joiner *joiner, struct shape_value old,
           struct shape_value new)
{
  if (old.kind == SHAPE_CONSTANT && shape_same (old, new))
    return old;
  for (uint32_t i = 0; i < joiner->pairs.count; i++)
    if (shape_same (joiner->pairs.items[i].old, old)
        && shape_same (joiner->pairs.items[i].new, new))
      return shape_value (SHAPE_SYMBOL, i, 0);
  return shape_plain (SHAPE_UNSET);
}

static unsigned
count_pairs (const struct joiner *joiner, struct shape_value old)
{
  unsigned count = 0;
  for (uint32_t i = 0; i < joiner->pairs.count; i++)
    count += shape_same (joiner->pairs.items[i].old, old);
  return count;
}

static struct shape_value
add_pair (struct joiner *joiner, struct shape_value old,
          struct shape_value new, uint32_t size)
{
  struct shape_symbol a = as_symbol (joiner->old, old);
  struct shape_symbol b = as_symbol (joiner->new, new);
  struct shape_symbol joined = { .range = shape_widen (a.range, b.range, size),
                                 .hole = a.has_hole ? a.hole : 0,
                                 .is_tested = a.is_tested };
  joined.has_hole = !shape_excludes (&joined, joined.hole)
                    && shape_excludes (&a, joined.hole)
                    && shape_excludes (&b, joined.hole);
  /* A second pair for one symbol loses an equality.  */
  joiner->has_grown
      |= !have_same_values (&a, &joined) || count_pairs (joiner, old);
  IR_APPEND (joiner->pairs, ((struct pair){ old, new }));
  return shape_value (SHAPE_SYMBOL, IR_APPEND (joiner->symbols, joined), 0);
}

static struct shape_value
join_numbers (struct joiner *joiner, struct shape_value old,
              struct shape_value new, uint32_t size)
{
  if (old.kind == SHAPE_ANY || new.kind == SHAPE_ANY)
    {
      joiner->has_grown |= old.kind != SHAPE_ANY;
      return shape_plain (SHAPE_ANY);
    }
  struct shape_value found = find_pair (joiner, old, new);
  return found.kind != SHAPE_UNSET ? found : add_pair (joiner, old, new, size);
}

/* Keep it if the old symbol I and the new J come of the same operation on
   operands that are paired.  */
static bool
join_derivation (struct joiner *joiner, uint32_t i, uint32_t j)
{
  const struct shape_symbol *a = &joiner->old->symbols.items[i];
  const struct shape_symbol *b = &joiner->new->symbols.items[j];
  struct shape_value old = shape_value (SHAPE_SYMBOL, i, 0);
  struct shape_value new = shape_value (SHAPE_SYMBOL, j, 0);
  if (!have_same_operation (a, b))
    return false;
  struct shape_value left = find_pair (joiner, a->operands[0], b->operands[0]);
  struct shape_value right
      = find_pair (joiner, a->operands[1], b->operands[1]);
  if (left.kind == SHAPE_UNSET || right.kind == SHAPE_UNSET
      || (count_pairs (joiner, old)
          && find_pair (joiner, old, new).kind == SHAPE_UNSET))
    return false;
  uint32_t index = join_numbers (joiner, old, new, a->width.bits).index;
  struct shape_symbol *joined = &joiner->symbols.items[index];
  joined->is_derived = true;
  joined->opcode = a->opcode;
  joined->width = a->width;
  joined->operands[0] = left;
  joined->operands[1] = right;
  return true;
}

static void
join_derivations (struct shape_run *run, struct joiner *joiner)
{
  uint32_t count = joiner->old->symbols.count;
  bool *is_kept = shape_zeros (count, sizeof *is_kept);
  for (bool goes_on = true; goes_on;)
    {
      goes_on = false;
      for (uint32_t i = 0; i < count; i++)
        if (joiner->old->symbols.items[i].is_derived)
          for (uint32_t j = 0; j < joiner->new->symbols.count && !is_kept[i];
               j++, run->work++)
            goes_on |= is_kept[i] = join_derivation (joiner, i, j);
    }
  for (uint32_t i = 0; i < count; i++)
    joiner->has_grown
        |= joiner->old->symbols.items[i].is_derived && !is_kept[i];
  free (is_kept);
}

bool
shape_join (struct shape_run *run, struct shape_state *old,
            const struct shape_state *new)
{
  struct joiner joiner = { .old = old, .new = new };
  for (uint32_t i = 0; i < old->cells.count; i++)
    {
      struct shape_cell *cell = &old->cells.items[i];
      if (shape_is_number (cell->value))
        cell->value = join_numbers (&joiner, cell->value,
                                    new->cells.items[i].value, cell->size);
    }
  join_derivations (run, &joiner);
  run->work += joiner.pairs.count * joiner.pairs.count / 4;
  free (joiner.pairs.items);
  free (old->symbols.items);
  old->symbols.items = joiner.symbols.items;
  old->symbols.count = joiner.symbols.count;

  for (uint32_t i = 0; i < old->objects.count; i++)
    if (shape_form (old, i)->kind == SHAPE_SUMMARY
        && shape_unite (run, &old->objects.items[i].grammar,
                        &new->objects.items[i].grammar))
      {
        shape_classify (run, &old->objects.items[i]);
        joiner.has_grown = true;
      }
  return joiner.has_grown;
}
