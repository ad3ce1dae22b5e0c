/* Stores and loads, and the records and hashes of what they leave.  */

#include "areas.h"

/* The words of a record of cells, beside the cells.  */
#define RECORD_TRAILER 3

static inline size_t
record_size (uint64_t mask)
{
  return (__builtin_popcountll (mask) + 1) / 2 + RECORD_TRAILER;
}

static inline const struct mc_value *
value_of (const struct memcheck_state *state, mc_cell head)
{
  return mc_values_at (&state->values, mc_cell_content (head));
}

/* Where the value that covers OFFSET starts.  */
static inline size_t
start_of_value (const struct mc_area *area, size_t offset)
{
  mc_cell cell = area->cells[offset];
  return offset
         - (mc_cell_tag (cell) == MC_CELL_TAIL ? mc_cell_content (cell) : 0);
}

static inline size_t
end_of_value (const struct memcheck_state *state, const struct mc_area *area,
              size_t offset)
{
  size_t start = start_of_value (area, offset);
  mc_cell cell = area->cells[start];
  return start
         + (mc_cell_tag (cell) == MC_CELL_HEAD
                ? value_of (state, cell)->value.size
                : 1);
}

/* What a store puts at the cells from OFFSET on: BYTES, or else a value.  */
struct store
{
  size_t offset;
  size_t size;
  const uint8_t *bytes;
  uint32_t number;
};

static inline mc_cell
new_cell (const struct store *store, size_t offset)
{
  size_t distance = offset - store->offset;
  if (distance >= store->size)
    return MC_CELL_EMPTY;
  if (store->bytes)
    return mc_cell_make (MC_CELL_BYTE, store->bytes[distance]);
  return distance ? mc_cell_make (MC_CELL_TAIL, distance)
                  : mc_cell_make (MC_CELL_HEAD, store->number);
}

/* [START, END) lies in one line.  The journal has room.  */
static void
write_cells (struct memcheck_state *state, struct mc_area *area,
             const struct store *store, size_t start, size_t end)
{
  size_t index = start / MC_LINE;
  struct mc_cell_line *line = &area->lines[index];
  if (line->delta != state->delta)
    *line = (struct mc_cell_line){ state->delta, 0 };
  uint64_t wanted = mc_area_is_saved (state, area) ? ~line->recorded : 0;
  uint64_t mask = 0;
  mc_cell old[MC_LINE];
  size_t count = 0;

  for (size_t offset = start; offset < end; offset++)
    {
      mc_cell cell = new_cell (store, offset), *place = &area->cells[offset];
      if (cell == *place)
        continue;
      if (mc_cell_tag (cell) == MC_CELL_HEAD)
        mc_values_at (&state->values, store->number)->references++;
      if (wanted >> offset % MC_LINE & 1)
        {
          mask |= UINT64_C (1) << offset % MC_LINE;
          old[count++] = *place;
        }
      else
        mc_cell_release (state, *place);
      *place = cell;
      mc_graph_touch (&state->graph, &area->node, index);
    }
  if (!mask)
    return;

  line->recorded |= mask;
  size_t size = record_size (mask);
  uint64_t *record = mc_journal_add (&state->journal, size - 1);
  memcpy (record, old, count * sizeof *old);
  record[size - 3] = mask;
  record[size - 2] = index;
  mc_area_record (state, area, MC_RECORD_CELLS);
}

uint64_t *
mc_cells_undo (struct memcheck_state *state, struct mc_area *area,
               uint64_t *end)
{
  uint64_t mask = end[-3], index = end[-2];
  uint64_t *record = end - record_size (mask);
  for (const mc_cell *old = (mc_cell *)record; mask; mask &= mask - 1, old++)
    if (area)
      {
        mc_cell *place
            = &area->cells[index * MC_LINE + __builtin_ctzll (mask)];
        mc_cell_release (state, *place);
        *place = *old;
      }
    else
      mc_cell_release (state, *old);
  if (area)
    mc_graph_touch (&state->graph, &area->node, index);
  return record;
}

static enum memcheck_state_error
check_value (const struct memcheck_state *state,
             const struct memcheck_value *value)
{
  if (value->kind == MEMCHECK_VALUE_BYTES)
    return value->data && value->size ? MEMCHECK_STATE_OK
                                      : MEMCHECK_STATE_BAD_VALUE;
  if ((unsigned)value->kind > MEMCHECK_VALUE_POINTER || !value->size
      || (value->data_size && !value->data)
      || value->data_size > MEMCHECK_STATE_MAX_SIZE)
    return MEMCHECK_STATE_BAD_VALUE;
  if (value->kind == MEMCHECK_VALUE_OPAQUE)
    return MEMCHECK_STATE_OK;
  if (!value->target.area)
    return value->target.offset ? MEMCHECK_STATE_BAD_VALUE : MEMCHECK_STATE_OK;
  struct mc_area *target;
  return mc_area_find (state, value->target, &target);
}

enum memcheck_state_error
memcheck_state_store (struct memcheck_state *state, struct memcheck_pointer at,
                      const struct memcheck_value *value)
{
  struct mc_area *area;
  enum memcheck_state_error error
      = mc_area_find_range (state, at, value->size, &area);
  if (error || (error = check_value (state, value)))
    return error;

  size_t start = start_of_value (area, at.offset);
  size_t end = end_of_value (state, area, at.offset + value->size - 1);
  size_t lines = mc_line_count (end) - start / MC_LINE;
  if (mc_area_is_saved (state, area)
      && !mc_journal_reserve (&state->journal, &state->pool,
                              lines * record_size (UINT64_MAX)))
    return MEMCHECK_STATE_NO_MEMORY;

  struct store store = { .offset = at.offset, .size = value->size };
  if (value->kind == MEMCHECK_VALUE_BYTES)
    store.bytes = value->data;
  else if (!(store.number
             = mc_values_intern (&state->values, &state->pool, value)))
    return MEMCHECK_STATE_NO_MEMORY;

  while (start < end)
    {
      size_t next = (start / MC_LINE + 1) * MC_LINE;
      write_cells (state, area, &store, start, next < end ? next : end);
      start = next;
    }
  if (store.number)
    mc_values_release (&state->values, &state->pool, store.number);
  return MEMCHECK_STATE_OK;
}

enum memcheck_state_error
memcheck_state_store_bytes (struct memcheck_state *state,
                            struct memcheck_pointer at, size_t size,
                            const void *bytes)
{
  struct memcheck_value value
      = { .kind = MEMCHECK_VALUE_BYTES, .size = size, .data = bytes };
  return memcheck_state_store (state, at, &value);
}

enum memcheck_state_error
memcheck_state_store_pointer (struct memcheck_state *state,
                              struct memcheck_pointer at, size_t size,
                              struct memcheck_pointer target)
{
  struct memcheck_value value
      = { .kind = MEMCHECK_VALUE_POINTER, .size = size, .target = target };
  return memcheck_state_store (state, at, &value);
}

/* False if no value starts at CELL.  */
static bool
decode (const struct memcheck_state *state, mc_cell cell,
        struct memcheck_value *value)
{
  if (mc_cell_tag (cell) == MC_CELL_HEAD)
    *value = value_of (state, cell)->value;
  else if (mc_cell_tag (cell) == MC_CELL_BYTE)
    *value = (struct memcheck_value){ .kind = MEMCHECK_VALUE_BYTES,
                                      .size = 1,
                                      .data
                                      = &state->bytes[mc_cell_content (cell)],
                                      .data_size = 1 };
  else
    return false;
  return true;
}

enum memcheck_state_error
memcheck_state_load (const struct memcheck_state *state,
                     struct memcheck_pointer at, struct memcheck_value *value)
{
  struct mc_area *area;
  enum memcheck_state_error error = mc_area_find_range (state, at, 1, &area);
  if (!error && !decode (state, area->cells[at.offset], value))
    error = MEMCHECK_STATE_UNDEFINED_LOAD;
  return error;
}

enum memcheck_state_error
memcheck_state_load_bytes (const struct memcheck_state *state,
                           struct memcheck_pointer at, size_t size,
                           void *bytes)
{
  struct mc_area *area;
  enum memcheck_state_error error
      = mc_area_find_range (state, at, size, &area);
  if (error)
    return error;
  for (size_t i = 0; i < size; i++)
    {
      enum mc_cell_tag tag = mc_cell_tag (area->cells[at.offset + i]);
      if (tag != MC_CELL_BYTE)
        return tag == MC_CELL_EMPTY ? MEMCHECK_STATE_UNDEFINED_LOAD
                                    : MEMCHECK_STATE_WRONG_KIND;
    }
  for (size_t i = 0; i < size; i++)
    ((uint8_t *)bytes)[i] = mc_cell_content (area->cells[at.offset + i]);
  return MEMCHECK_STATE_OK;
}

enum memcheck_state_error
memcheck_state_load_pointer (const struct memcheck_state *state,
                             struct memcheck_pointer at,
                             struct memcheck_pointer *target)
{
  struct memcheck_value value;
  enum memcheck_state_error error = memcheck_state_load (state, at, &value);
  if (error)
    return error;
  if (value.kind != MEMCHECK_VALUE_POINTER)
    return MEMCHECK_STATE_WRONG_KIND;
  *target = value.target;
  return MEMCHECK_STATE_OK;
}

enum memcheck_state_error
memcheck_state_load_overlapping (
    const struct memcheck_state *state, struct memcheck_pointer at,
    size_t size,
    void (*visit) (void *data, size_t offset,
                   const struct memcheck_value *value),
    void *data)
{
  struct mc_area *area;
  enum memcheck_state_error error
      = mc_area_find_range (state, at, size, &area);
  if (error || !size)
    return error;
  for (size_t offset = start_of_value (area, at.offset);
       offset < at.offset + size; offset = end_of_value (state, area, offset))
    {
      struct memcheck_value value;
      if (decode (state, area->cells[offset], &value))
        visit (data, offset, &value);
    }
  return MEMCHECK_STATE_OK;
}

mc_hash
mc_cells_read (struct mc_graph *graph, struct mc_node *node, size_t index)
{
  const struct memcheck_state *state
      = MC_OWNER (graph, struct memcheck_state, graph);
  const struct mc_area *area = MC_OWNER (node, struct mc_area, node);
  size_t start = index * MC_LINE;
  size_t count = area->size - start < MC_LINE ? area->size - start : MC_LINE;
  struct
  {
    uint64_t index;
    uint64_t mask;
    uint8_t bytes[MC_LINE];
  } plain;
  size_t byte_count = 0;
  mc_hash hash = 0;

  plain.index = index;
  plain.mask = 0;
  for (size_t i = 0; i < count; i++)
    {
      mc_cell cell = area->cells[start + i];
      if (mc_cell_tag (cell) == MC_CELL_BYTE)
        {
          plain.mask |= UINT64_C (1) << i;
          plain.bytes[byte_count++] = mc_cell_content (cell);
        }
      else if (mc_cell_tag (cell) == MC_CELL_HEAD)
        {
          const struct mc_value *value = value_of (state, cell);
          struct memcheck_pointer target = value->value.target;
          hash += mc_hash_mix (value->hash, start + i, 0);
          if (target.area)
            mc_graph_link (
                graph, start + i,
                &state->areas.items[(uint32_t)target.area].area->node,
                target.offset);
          i += value->value.size - 1;
        }
    }
  if (byte_count)
    hash += mc_hash_bytes (&plain, sizeof plain - MC_LINE + byte_count);
  return hash;
}
