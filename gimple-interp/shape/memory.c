/* Reading and writing bits, however they fall among the cells.  */

#include "memory.h"

#include <stdlib.h>

#include "inputs.h"
#include "summary.h"

enum
{
  MAX_CELLS = 2000
};

struct shape_cell *
shape_overlap (const struct shape_state *state, uint32_t object,
               int64_t offset)
{
  struct shape_cell *cell = shape_seek (state, object, offset);
  if (cell > state->cells.items && cell[-1].object == object
      && cell[-1].offset + cell[-1].size > offset)
    return cell - 1;
  return cell < state->cells.items + state->cells.count
                 && cell->object == object
             ? cell
             : NULL;
}

static bool
is_pointer (struct shape_value value)
{
  return value.kind >= SHAPE_ADDRESS;
}

/* What CELL has from bit OFFSET on, which is not all of it.  A constant of
   more than 64 bits is zero.  */
static struct shape_value
part_of (const struct shape_cell *cell, int64_t offset)
{
  int64_t shift = offset - cell->offset;
  if (cell->value.kind == SHAPE_CONSTANT)
    return shape_constant (shift < 64 ? cell->value.number >> shift : 0);
  if (cell->value.kind == SHAPE_UNTESTED)
    return shape_constant (0);
  return is_pointer (cell->value)
                 || (cell->value.kind == SHAPE_SYMBOL && shift)
             ? shape_plain (SHAPE_ANY)
             : cell->value;
}

static void
shorten (struct shape_cell *piece, int64_t end)
{
  if (end < piece->offset + piece->size)
    piece->size = end - piece->offset;
}

static void
read_initializer (struct shape_run *run, ir_index symbol,
                  struct shape_cell *piece)
{
  const struct ir_unit *unit = run->unit;
  const struct ir_global *global
      = &unit->globals.items[unit->symbols.items[symbol].definition];
  uint64_t start = piece->offset / 64 * 8, word = 0;
  piece->value = shape_constant (0);
  if (start >= global->data_size && !global->relocations.count)
    return;
  shorten (piece, (int64_t)start * 8 + 64);
  for (uint64_t i = 0; i < 8 && start + i < global->data_size; i++)
    word |= (uint64_t)unit->data.items[global->data + start + i] << 8 * i;
  piece->value.number = (int64_t)(word >> piece->offset % 64);

  run->work += global->relocations.count / 4;
  for (ir_index i = 0; i < global->relocations.count; i++)
    {
      const struct ir_relocation *each = &global->relocations.items[i];
      if (each->offset >= start + 8 || each->offset + each->size <= start)
        continue;
      if (each->offset != start || each->size != 8 || each->subtracts
          || piece->size != 64)
        shape_doubt (run, "it reads a part of a pointer");
      piece->value = shape_address (run, each->address, (int64_t)word);
    }
}

/* The first stretch from SPOT to END that one value describes.  */
static struct shape_cell
next_piece (struct shape_run *run, struct shape_spot spot, int64_t end)
{
  const struct shape_form *form = shape_form (run->state, spot.object);
  const struct shape_cell *cell
      = shape_overlap (run->state, spot.object, spot.offset);
  struct shape_cell piece = { spot.object, end - spot.offset, spot.offset,
                              shape_plain (SHAPE_ANY) };
  run->work += 2;
  if (cell && cell->offset <= spot.offset)
    {
      shorten (&piece, cell->offset + cell->size);
      if (piece.size == cell->size)
        return *cell;
      if (is_pointer (cell->value))
        shape_doubt (run, "it reads a part of a pointer");
      piece.value = part_of (cell, spot.offset);
      return piece;
    }

  if (cell)
    shorten (&piece, cell->offset);
  if (form->fill == SHAPE_FILL_UNSET)
    piece.value = shape_plain (SHAPE_UNSET);
  else if (form->fill == SHAPE_FILL_ZERO)
    piece.value = shape_constant (0);
  else if (form->fill == SHAPE_FILL_INITIALIZER)
    read_initializer (run, form->name, &piece);
  else
    shape_refuse_unread (run, spot, piece.size);
  return piece;
}

/* LOW has SIZE bits, and NEXT comes after them.  */
static struct shape_value
compose (struct shape_run *run, struct shape_value low, int64_t size,
         const struct shape_cell *next)
{
  struct shape_value high = next->value;
  if (is_pointer (low) || is_pointer (high))
    shape_doubt (run, "it reads a pointer as a part of another value");
  if (low.kind <= SHAPE_BLURRED || high.kind <= SHAPE_BLURRED)
    return low.kind == high.kind ? low : shape_plain (SHAPE_BLURRED);
  if (low.kind != SHAPE_CONSTANT || high.kind != SHAPE_CONSTANT
      || size + next->size > 64)
    return shape_plain (SHAPE_ANY);
  return shape_constant ((int64_t)((low.number & (((uint64_t)1 << size) - 1))
                                   | (uint64_t)high.number << size));
}

struct shape_value
shape_read (struct shape_run *run, struct shape_spot spot, uint32_t size)
{
  struct shape_state *state = run->state;
  int64_t start = spot.offset, end = start + size;
  const struct shape_cell *cell = shape_overlap (state, spot.object, start);
  if (shape_form (state, spot.object)->fill == SHAPE_FILL_INPUT
      && (!cell || cell->offset >= end))
    shape_read_input (run, spot, size);

  struct shape_cell piece = next_piece (run, spot, end);
  struct shape_value value = piece.value;
  while ((spot.offset += piece.size) < end && !run->has_ended)
    {
      piece = next_piece (run, spot, end);
      value = compose (run, value, spot.offset - start, &piece);
    }
  if (!run->has_ended && shape_is_edge (value)
      && shape_form (state, value.index)->kind == SHAPE_SUMMARY)
    {
      shape_unfold (run, value);
      value = shape_get (state, spot.object, start);
    }
  return run->has_ended ? shape_plain (SHAPE_ANY) : value;
}

/* Let no cell of OBJECT straddle bit OFFSET.  */
static void
split (struct shape_state *state, uint32_t object, int64_t offset)
{
  const struct shape_cell *found = shape_overlap (state, object, offset);
  if (!found || found->offset >= offset)
    return;
  struct shape_cell cell = *found;
  shape_put (state, object, cell.offset, offset - cell.offset,
             part_of (&cell, cell.offset));
  shape_put (state, object, offset, cell.offset + cell.size - offset,
             part_of (&cell, offset));
}

void
shape_write (struct shape_run *run, struct shape_spot spot, uint32_t size,
             struct shape_value value)
{
  struct shape_state *state = run->state;
  struct shape_form *form = shape_form (state, spot.object);
  if (form->kind == SHAPE_GLOBAL && form->origin != SHAPE_OWN)
    {
      if (is_pointer (value))
        shape_doubt (run, "it stores a pointer in another unit's variable");
      return;
    }
  shape_refuse_unread (run, spot, size);
  if (form->fill == SHAPE_FILL_TEXT)
    form->fill = SHAPE_FILL_ANY;
  split (state, spot.object, spot.offset);
  split (state, spot.object, spot.offset + size);
  shape_erase (state, spot.object, spot.offset, spot.offset + size - 1);

  /* One content has one form, or alike blocks would look different.  */
  bool is_zero = shape_same (value, shape_constant (0));
  if (is_zero && form->kind != SHAPE_GLOBAL && !form->is_open
      && size == form->size * 8 && size > 64)
    form->fill = SHAPE_FILL_ZERO;
  if (!(form->fill == SHAPE_FILL_ZERO && is_zero)
      && !(form->fill == SHAPE_FILL_UNSET && value.kind == SHAPE_UNSET))
    shape_put (state, spot.object, spot.offset, size, value);
  run->work += state->cells.count / 16;
  if (state->cells.count > MAX_CELLS)
    shape_doubt (run, "it uses more than %d values at once", MAX_CELLS);
}

void
shape_move (struct shape_run *run, struct shape_spot to,
            struct shape_spot from, uint32_t size)
{
  IR_TABLE (struct shape_cell) pieces = { 0 };
  int64_t start = from.offset;
  while (from.offset < start + size && !run->has_ended)
    {
      struct shape_cell piece = next_piece (run, from, start + size);
      from.offset += piece.size;
      if (IR_APPEND (pieces, piece) == MAX_CELLS)
        shape_doubt (run, "it copies more than %d values", MAX_CELLS);
    }
  for (uint32_t i = 0; i < pieces.count && !run->has_ended; i++)
    {
      const struct shape_cell *piece = &pieces.items[i];
      struct shape_spot spot
          = { to.object, to.offset + piece->offset - start };
      shape_write (run, spot, piece->size, piece->value);
    }
  free (pieces.items);
}

void
shape_copy (struct shape_run *run, struct shape_value to,
            struct shape_value from, uint64_t size)
{
  struct shape_spot source, target;
  if (size && shape_locate (run, from, size, false, &source)
      && shape_locate (run, to, size, true, &target))
    shape_move (run, target, source, size * 8);
}

void
shape_fill (struct shape_run *run, struct shape_value to,
            struct shape_value filler, uint64_t size)
{
  struct shape_spot target;
  if (size && shape_locate (run, to, size, true, &target))
    shape_write (run, target, size * 8, filler);
}
