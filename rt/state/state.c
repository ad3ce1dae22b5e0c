/* A state as a whole: saving, backtracking and hashing.  */

#include <stdlib.h>

#include "areas.h"

static void *
resize_by_libc (void *data, void *block, size_t old_size, size_t new_size)
{
  (void)data, (void)old_size;
  if (new_size)
    return block ? realloc (block, new_size) : calloc (1, new_size);
  free (block);
  return NULL;
}

struct memcheck_state *
memcheck_state_new (const struct memcheck_state_options *given)
{
  struct memcheck_state_options options = { 0 };
  if (given)
    options = *given;
  if (!options.resize)
    options.resize = resize_by_libc;
  struct memcheck_state *state
      = options.resize (options.data, NULL, 0, sizeof *state);
  if (!state)
    return NULL;
  state->options = options;
  state->pool.resize = options.resize;
  state->pool.data = options.data;
  state->graph.pool = &state->pool;
  state->graph.read = mc_cells_read;
  for (size_t i = 0; i < sizeof state->bytes; i++)
    state->bytes[i] = i;
  return state;
}

void
memcheck_state_delete (struct memcheck_state *state)
{
  if (!state)
    return;
  while (state->journal.marks.count)
    memcheck_state_pop (state);
  for (size_t i = 0; i < state->areas.count; i++)
    if (state->areas.items[i].area)
      mc_area_delete (state, state->areas.items[i].area);
  MC_ARRAY_FINISH (&state->pool, state->areas);
  mc_values_finish (&state->values, &state->pool);
  mc_journal_finish (&state->journal, &state->pool);
  mc_graph_finish (&state->graph);
  mc_pool_finish (&state->pool);
  state->options.resize (state->options.data, state, sizeof *state, 0);
}

static enum memcheck_state_error
update (struct memcheck_state *state)
{
  if (!state->root)
    return MEMCHECK_STATE_NO_ROOT;
  if (state->options.checks_itself)
    return memcheck_state_check (state);
  return mc_graph_update (&state->graph) ? MEMCHECK_STATE_OK
                                         : MEMCHECK_STATE_NO_MEMORY;
}

/* Report the leaks while all that they point to can still be read.  */
static bool
remove_lost_areas (struct memcheck_state *state)
{
  size_t count = 0;
  for (const struct mc_link *link = state->graph.lost; link; link = link->next)
    count++;
  if (!mc_journal_reserve (&state->journal, &state->pool, count))
    return false;

  for (struct mc_link *link = state->graph.lost; link; link = link->next)
    {
      const struct mc_area *area = MC_OWNER (link, struct mc_area, node.link);
      if (!area->is_freed && state->options.leaked)
        state->options.leaked (state->options.data,
                               (struct memcheck_pointer){ area->id, 0 });
    }

  for (struct mc_node *node; (node = mc_graph_take_lost (&state->graph));)
    {
      struct mc_area *area = MC_OWNER (node, struct mc_area, node);
      mc_graph_remove (&state->graph, node);
      area->is_removed = true;
      if (state->journal.marks.count)
        mc_area_record (state, area, MC_RECORD_REMOVED);
      else
        mc_area_delete (state, area);
    }
  return true;
}

enum memcheck_state_error
memcheck_state_push (struct memcheck_state *state)
{
  enum memcheck_state_error error = update (state);
  if (error)
    return error;
  if (!mc_journal_reserve_mark (&state->journal, &state->pool)
      || !remove_lost_areas (state))
    return MEMCHECK_STATE_NO_MEMORY;
  mc_journal_push (&state->journal);
  state->delta++;
  return MEMCHECK_STATE_OK;
}

static inline struct mc_area *
area_of_record (const uint64_t *end)
{
  return (struct mc_area *)(end[-1] - end[-1] % MC_RECORD_KINDS);
}

static uint64_t *
discard (void *state, uint64_t *end)
{
  if (end[-1] % MC_RECORD_KINDS == MC_RECORD_CELLS)
    return mc_cells_undo (state, NULL, end);
  if (end[-1] % MC_RECORD_KINDS == MC_RECORD_REMOVED)
    mc_area_delete (state, area_of_record (end));
  return end - 1;
}

enum memcheck_state_error
memcheck_state_pop (struct memcheck_state *state)
{
  if (!state->journal.marks.count)
    return MEMCHECK_STATE_NOTHING_SAVED;
  mc_journal_pop (&state->journal, discard, state);
  return MEMCHECK_STATE_OK;
}

static uint64_t *
undo (void *state, uint64_t *end)
{
  struct mc_area *area = area_of_record (end);
  switch (end[-1] % MC_RECORD_KINDS)
    {
    case MC_RECORD_CELLS:
      return mc_cells_undo (state, area, end);
    case MC_RECORD_MADE:
      mc_area_delete (state, area);
      break;
    case MC_RECORD_FREED:
      mc_area_set_freed (state, area, false);
      break;
    default:
      mc_area_enter (state, area);
    }
  return end - 1;
}

enum memcheck_state_error
memcheck_state_backtrack (struct memcheck_state *state)
{
  if (!state->journal.marks.count)
    return MEMCHECK_STATE_NOTHING_SAVED;
  mc_journal_backtrack (&state->journal, undo, state);
  state->delta++;
  return MEMCHECK_STATE_OK;
}

size_t
memcheck_state_saved_count (const struct memcheck_state *state)
{
  return state->journal.marks.count;
}

static struct memcheck_hash
public_hash (mc_hash hash)
{
  return (struct memcheck_hash){ (uint64_t)hash, (uint64_t)(hash >> 64) };
}

enum memcheck_state_error
memcheck_state_hash (struct memcheck_state *state, struct memcheck_hash *hash)
{
  enum memcheck_state_error error = update (state);
  if (!error)
    *hash = public_hash (state->graph.hash);
  return error;
}

struct memcheck_hash
memcheck_hash_bytes (const void *bytes, size_t size)
{
  return public_hash (mc_hash_bytes (bytes, size));
}

/* Null unless the area at INDEX is in the current state.  */
static struct mc_node *
node_at (const struct memcheck_state *state, size_t index)
{
  struct mc_area *area = state->areas.items[index].area;
  return area && !area->is_removed ? &area->node : NULL;
}

enum memcheck_state_error
memcheck_state_check (struct memcheck_state *state)
{
  struct mc_graph *graph = &state->graph;
  if (!mc_graph_update (graph))
    return MEMCHECK_STATE_NO_MEMORY;

  mc_hash hash = 0;
  size_t count = 0;
  for (size_t i = 0; i < state->areas.count; i++)
    if (node_at (state, i))
      {
        if (!mc_graph_check (node_at (state, i), &hash))
          return MEMCHECK_STATE_CORRUPT;
        mc_graph_touch_all (graph, node_at (state, i));
        count++;
      }
  if (hash != graph->hash || count != graph->node_count)
    return MEMCHECK_STATE_CORRUPT;

  /* A change that the graph was not told of shows when all is read again.  */
  if (!mc_graph_update (graph))
    return MEMCHECK_STATE_NO_MEMORY;
  return hash == graph->hash ? MEMCHECK_STATE_OK : MEMCHECK_STATE_CORRUPT;
}

struct memcheck_state_statistics
memcheck_state_statistics (const struct memcheck_state *state)
{
  return (struct memcheck_state_statistics){
    .areas = state->graph.node_count,
    .values = state->values.count,
    .delta_bytes = state->journal.words.count * sizeof (uint64_t),
    .lines_hashed = state->graph.lines_read,
    .areas_placed = state->graph.nodes_placed
  };
}

const char *
memcheck_state_error_text (enum memcheck_state_error error)
{
  static const char *const texts[] = {
    [MEMCHECK_STATE_OK] = "no error",
    [MEMCHECK_STATE_NULL_POINTER] = "the pointer is null",
    [MEMCHECK_STATE_FREED_AREA] = "the area is freed",
    [MEMCHECK_STATE_NOT_AREA_START] = "the pointer is not its area's start",
    [MEMCHECK_STATE_OUT_OF_BOUNDS] = "the range leaves its area",
    [MEMCHECK_STATE_UNDEFINED_LOAD] = "no value starts there",
    [MEMCHECK_STATE_UNDEFINED_POINTER_OPERATION]
    = "the result would depend on where areas lie",
    [MEMCHECK_STATE_WRONG_KIND] = "the value there is of another kind",
    [MEMCHECK_STATE_STALE_POINTER] = "the area is not in this state",
    [MEMCHECK_STATE_BAD_VALUE] = "the value is malformed",
    [MEMCHECK_STATE_NO_ROOT] = "the state has no root",
    [MEMCHECK_STATE_ROOT_IS_FIXED] = "the root cannot be freed or replaced",
    [MEMCHECK_STATE_NOTHING_SAVED] = "no state is saved",
    [MEMCHECK_STATE_NO_MEMORY] = "out of memory",
    [MEMCHECK_STATE_CORRUPT] = "the memory module's self-check failed"
  };
  return (size_t)error < sizeof texts / sizeof *texts ? texts[error]
                                                      : "unknown error";
}
