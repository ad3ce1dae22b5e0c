/* Blocks that the caller gave.  */

#include "inputs.h"

#include <string.h>

#include "numbers.h"

const struct ir_member *
shape_member (const struct shape_run *run, ir_index layout, uint64_t offset)
{
  if (layout == IR_NONE)
    return NULL;
  const struct ir_layout *type = &run->unit->layouts.items[layout];
  for (ir_index i = 0; i < type->members.count; i++)
    if (offset - type->members.items[i].offset < type->members.items[i].size)
      return &type->members.items[i];
  return NULL;
}

bool
shape_is_back_link (const struct shape_run *run,
                    const struct ir_member *member)
{
  if (!member || member->kind != IR_MEMBER_POINTER)
    return false;
  const char *name = shape_string (run, member->name);
  return strcasestr (name, "prev") || strcasestr (name, "parent")
         || strcasestr (name, "back");
}

struct shape_value
shape_add_input (struct shape_run *run, ir_index layout,
                 enum shape_origin origin)
{
  uint32_t block = shape_add_object (run->state, SHAPE_HEAP);
  struct shape_form *form = shape_form (run->state, block);
  form->origin = origin;
  form->layout = layout;
  /* It may be the first of an array.  */
  form->is_open = true;
  form->fill = SHAPE_FILL_ANY;
  if (layout != IR_NONE)
    {
      const struct ir_layout *type = &run->unit->layouts.items[layout];
      form->size = type->size < SHAPE_MAX_SIZE ? type->size : SHAPE_MAX_SIZE;
      form->fill = strcmp (shape_string (run, type->name), "char") == 0
                       ? SHAPE_FILL_TEXT
                       : SHAPE_FILL_INPUT;
    }
  return shape_pointer (block, 0);
}

/* The back link of LAYOUT to its own type, if it has just one.  */
static const struct ir_member *
only_back_link (const struct shape_run *run, ir_index layout)
{
  const struct ir_layout *type = &run->unit->layouts.items[layout];
  const struct ir_member *found = NULL;
  for (ir_index i = 0; i < type->members.count; i++)
    if (type->members.items[i].pointee == layout
        && shape_is_back_link (run, &type->members.items[i]))
      {
        if (found)
          return NULL;
        found = &type->members.items[i];
      }
  return found;
}

static struct shape_value
follow (struct shape_run *run, uint32_t holder, ir_index pointee)
{
  const struct shape_form *form = shape_form (run->state, holder);
  bool is_link = pointee == form->layout && form->kind == SHAPE_HEAP;
  run->state->has_decided = true;
  if (shape_decide (run, 2))
    return run->mode == SHAPE_EXACT
               ? shape_value (SHAPE_UNTESTED, SHAPE_NULL_INPUT, ++run->serial)
               : shape_constant (0);
  struct shape_value block = shape_add_input (
      run, pointee, is_link ? SHAPE_FROM_CALLERS_LINK : SHAPE_FROM_CALLER);
  const struct ir_member *back
      = is_link ? only_back_link (run, pointee) : NULL;
  if (back)
    shape_put (run->state, block.index, (int64_t)back->offset * 8, 64,
               shape_pointer (holder, 0));
  return block;
}

void
shape_read_input (struct shape_run *run, struct shape_spot spot, uint32_t size)
{
  const struct ir_member *member = shape_member (
      run, shape_form (run->state, spot.object)->layout, spot.offset / 8);
  struct shape_value value = shape_plain (SHAPE_ANY);
  if (member && member->kind == IR_MEMBER_POINTER && size == 64
      && (int64_t)member->offset * 8 == spot.offset)
    {
      if (!shape_is_back_link (run, member))
        value = follow (run, spot.object, member->pointee);
    }
  else
    {
      shape_refuse_unread (run, spot, size);
      if (size <= 64)
        value = shape_fresh (
            run, shape_full_range ((struct shape_width){ size, true }),
            SHAPE_CALLER);
    }
  shape_put (run->state, spot.object, spot.offset, size, value);
}

void
shape_refuse_unread (struct shape_run *run, struct shape_spot spot,
                     int64_t size)
{
  const struct shape_form *form = shape_form (run->state, spot.object);
  if (form->fill != SHAPE_FILL_INPUT)
    return;
  const struct ir_layout *type = &run->unit->layouts.items[form->layout];
  run->work += type->members.count / 4;
  for (ir_index i = 0; i < type->members.count; i++)
    {
      const struct ir_member *member = &type->members.items[i];
      int64_t start = (int64_t)member->offset * 8;
      if (member->kind == IR_MEMBER_DATA || start >= spot.offset + size
          || start + (int64_t)member->size * 8 <= spot.offset
          || shape_is_back_link (run, member))
        continue;
      const struct shape_cell *cell
          = shape_overlap (run->state, spot.object, start);
      if (member->kind == IR_MEMBER_MIXED)
        shape_waive_proof (run,
                           "the caller's data has pointers in a union or in a "
                           "long array");
      else if (!cell || cell->offset > start)
        shape_waive_proof (run,
                           "it drops or copies a pointer of the caller's that "
                           "may be the last to its block");
    }
}
