/* The life of an area, and pointers.  */

#include "areas.h"

enum memcheck_state_error
mc_area_find (const struct memcheck_state *state,
              struct memcheck_pointer pointer, struct mc_area **area)
{
  if (!pointer.area)
    return MEMCHECK_STATE_NULL_POINTER;
  uint32_t index = (uint32_t)pointer.area;
  *area = index < state->areas.count ? state->areas.items[index].area : NULL;
  if (!*area || (*area)->id != pointer.area || (*area)->is_removed)
    return MEMCHECK_STATE_STALE_POINTER;
  return pointer.offset > (*area)->size ? MEMCHECK_STATE_OUT_OF_BOUNDS
                                        : MEMCHECK_STATE_OK;
}

static size_t
contents_size (const struct mc_area *area)
{
  return mc_line_count (area->size) * sizeof *area->lines
         + area->size * sizeof *area->cells;
}

static void
delete_contents (struct memcheck_state *state, struct mc_area *area)
{
  if (!area->lines)
    return;
  for (size_t i = 0; i < area->size; i++)
    mc_cell_release (state, area->cells[i]);
  mc_pool_give (&state->pool, area->lines, contents_size (area));
  area->lines = NULL;
}

void
mc_area_set_freed (struct memcheck_state *state, struct mc_area *area,
                   bool is_freed)
{
  area->is_freed = is_freed;
  mc_graph_reset (&state->graph, &area->node,
                  is_freed ? 0 : mc_line_count (area->size),
                  mc_hash_mix (0, area->size, is_freed));
}

void
mc_area_enter (struct memcheck_state *state, struct mc_area *area)
{
  area->node = (struct mc_node){ 0 };
  area->is_removed = false;
  mc_graph_add (&state->graph, &area->node);
  mc_area_set_freed (state, area, area->is_freed);
}

void
mc_area_delete (struct memcheck_state *state, struct mc_area *area)
{
  if (!area->is_removed)
    mc_graph_remove (&state->graph, &area->node);
  delete_contents (state, area);
  uint32_t index = (uint32_t)area->id;
  struct mc_area_entry *entry = &state->areas.items[index];
  entry->area = NULL;
  /* A worn-out entry is retired, so that no id comes twice.  */
  if (entry->uses < UINT32_MAX)
    {
      entry->next_free = state->first_free;
      state->first_free = index + 1;
    }
  mc_pool_give (&state->pool, area, sizeof *area);
}

static bool
make_room_for_area (struct memcheck_state *state)
{
  if (!mc_journal_reserve (&state->journal, &state->pool, 1))
    return false;
  if (state->first_free)
    return true;
  size_t count = state->areas.count + 1;
  if (count >= UINT32_MAX
      || !MC_ARRAY_RESERVE (&state->pool, state->areas, count))
    return false;
  state->areas.items[count - 1] = (struct mc_area_entry){ 0 };
  state->first_free = state->areas.count = count;
  return true;
}

enum memcheck_state_error
memcheck_state_alloc (struct memcheck_state *state, size_t size,
                      struct memcheck_pointer *pointer)
{
  struct mc_area *area
      = size <= MEMCHECK_STATE_MAX_SIZE && make_room_for_area (state)
            ? mc_pool_take (&state->pool, sizeof *area)
            : NULL;
  if (!area)
    return MEMCHECK_STATE_NO_MEMORY;
  area->size = size;
  if (size)
    {
      area->lines = mc_pool_take (&state->pool, contents_size (area));
      if (!area->lines)
        {
          mc_pool_give (&state->pool, area, sizeof *area);
          return MEMCHECK_STATE_NO_MEMORY;
        }
      area->cells = (mc_cell *)(area->lines + mc_line_count (size));
    }

  uint32_t index = state->first_free - 1;
  struct mc_area_entry *entry = &state->areas.items[index];
  state->first_free = entry->next_free;
  entry->area = area;
  area->id = (uint64_t)++entry->uses << 32 | index;
  area->birth = state->delta;
  mc_area_enter (state, area);
  if (state->journal.marks.count)
    mc_area_record (state, area, MC_RECORD_MADE);
  *pointer = (struct memcheck_pointer){ area->id, 0 };
  return MEMCHECK_STATE_OK;
}

/* The area that starts at POINTER, and is not freed.  */
static enum memcheck_state_error
find_start (const struct memcheck_state *state,
            struct memcheck_pointer pointer, struct mc_area **area)
{
  enum memcheck_state_error error
      = mc_area_find_range (state, pointer, 0, area);
  return !error && pointer.offset ? MEMCHECK_STATE_NOT_AREA_START : error;
}

enum memcheck_state_error
memcheck_state_free (struct memcheck_state *state,
                     struct memcheck_pointer pointer)
{
  struct mc_area *area;
  enum memcheck_state_error error = find_start (state, pointer, &area);
  if (error)
    return error;
  if (area == state->root)
    return MEMCHECK_STATE_ROOT_IS_FIXED;
  if (!mc_area_is_saved (state, area))
    delete_contents (state, area);
  else if (mc_journal_reserve (&state->journal, &state->pool, 1))
    mc_area_record (state, area, MC_RECORD_FREED);
  else
    return MEMCHECK_STATE_NO_MEMORY;
  mc_area_set_freed (state, area, true);
  return MEMCHECK_STATE_OK;
}

enum memcheck_state_error
memcheck_state_set_root (struct memcheck_state *state,
                         struct memcheck_pointer pointer)
{
  struct mc_area *area;
  enum memcheck_state_error error = find_start (state, pointer, &area);
  if (error)
    return error;
  if (state->root)
    return MEMCHECK_STATE_ROOT_IS_FIXED;
  state->root = area;
  mc_graph_root (&state->graph, &area->node, mc_hash_bytes ("", 0), 0);
  return MEMCHECK_STATE_OK;
}

enum memcheck_state_error
memcheck_state_size (const struct memcheck_state *state,
                     struct memcheck_pointer pointer, size_t *size)
{
  struct mc_area *area;
  enum memcheck_state_error error
      = mc_area_find_range (state, pointer, 0, &area);
  if (!error)
    *size = area->size;
  return error;
}

enum memcheck_state_error
memcheck_state_move (const struct memcheck_state *state,
                     struct memcheck_pointer *pointer, ptrdiff_t distance)
{
  struct mc_area *area;
  enum memcheck_state_error error = mc_area_find (state, *pointer, &area);
  if (error)
    return error;
  size_t offset = pointer->offset + (size_t)distance;
  if (offset > area->size)
    return MEMCHECK_STATE_UNDEFINED_POINTER_OPERATION;
  pointer->offset = offset;
  return MEMCHECK_STATE_OK;
}

enum memcheck_state_error
memcheck_state_difference (const struct memcheck_state *state,
                           struct memcheck_pointer left,
                           struct memcheck_pointer right,
                           ptrdiff_t *difference)
{
  if (left.area != right.area)
    return MEMCHECK_STATE_UNDEFINED_POINTER_OPERATION;
  struct mc_area *area;
  enum memcheck_state_error error
      = mc_area_find (state, left.offset > right.offset ? left : right, &area);
  if (!error)
    *difference = (ptrdiff_t)(left.offset - right.offset);
  return error;
}
