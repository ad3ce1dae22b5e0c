/* Cutting a callee's part out of a state, and putting it back.  */

#include "recursion.h"

#include <stdlib.h>

#include "search.h"
#include "step.h"

enum
{
  MAX_CUTPOINTS = 6
};

struct caller
{
  uint32_t context;
  /* The objects that the callee sees are dead in it.  */
  struct shape_state *state;
  /* Those of them that it points to.  */
  uint32_t cutpoints[MAX_CUTPOINTS];
  uint32_t cutpoint_count;
};

struct shape_calls
{
  IR_TABLE (struct caller) callers;
  IR_TABLE (struct shape_entry *) returns;
};

static void
shift (struct shape_value *value, uint32_t objects, uint32_t symbols)
{
  if (shape_is_edge (*value))
    value->index += objects;
  else if (value->kind == SHAPE_SYMBOL)
    value->index += symbols;
}

static struct shape_state *
combine (const struct caller *caller, const struct shape_state *end)
{
  struct shape_state *state = shape_copy_state (caller->state);
  uint32_t objects = state->objects.count, symbols = state->symbols.count;
  SHAPE_FOR_EACH_CELL (cell, state)
    for (uint32_t i = 0; i < caller->cutpoint_count; i++)
      if (shape_is_edge (cell->value)
          && cell->value.index == caller->cutpoints[i])
        cell->value.index = objects + shape_get (end, end->top, i).index;

  for (uint32_t i = 0; i < end->objects.count; i++)
    IR_APPEND (state->objects, end->objects.items[i]);
  for (uint32_t i = 0; i < end->symbols.count; i++)
    {
      struct shape_symbol symbol = end->symbols.items[i];
      shift (&symbol.operands[0], objects, symbols);
      shift (&symbol.operands[1], objects, symbols);
      IR_APPEND (state->symbols, symbol);
    }
  SHAPE_FOR_EACH_CELL (cell, end)
    {
      struct shape_cell moved = *cell;
      moved.object += objects;
      shift (&moved.value, objects, symbols);
      IR_APPEND (state->cells, moved);
    }
  shape_put (state, state->top, SHAPE_KEY_RESULT, 64,
             shape_get (state, objects + end->top, SHAPE_KEY_RESULT));
  shape_kill (state, objects + end->top);
  return state;
}

static void
give_back (struct shape_run *run, const struct caller *caller,
           const struct shape_state *end)
{
  struct shape_state *running = run->state;
  run->state = combine (caller, end);
  run->state->may_leak = run->state->has_decided = true;
  run->has_ended = false;
  shape_charge (run, run->state);
  shape_focus (run);
  shape_check_leaks (run);
  if (!run->has_ended)
    shape_settle (run);
  shape_free_state (run->state);
  run->state = running;
}

/* SEEN is the walk from the callee's frame.  False if a summary cannot do. */
static bool
find_cutpoints (struct caller *caller, const struct shape_walk *seen)
{
  const struct shape_state *state = caller->state;
  for (uint32_t i = 0; i < seen->count; i++)
    SHAPE_FOR_EACH_CELL (cell, state)
      if (shape_is_edge (cell->value) && cell->value.index == seen->order[i]
          && seen->positions[cell->object] == IR_NONE)
        {
          if (caller->cutpoint_count == MAX_CUTPOINTS
              || shape_form (state, seen->order[i])->kind == SHAPE_SUMMARY)
            return false;
          caller->cutpoints[caller->cutpoint_count++] = seen->order[i];
          break;
        }
  return true;
}

/* Leave the callee's part in the run's state, and the rest in CALLER's.  */
static bool
cut (struct shape_run *run, struct caller *caller)
{
  struct shape_state *state = run->state;
  shape_canonicalize (state);
  uint32_t below = shape_get (state, state->top, SHAPE_KEY_CALLER).index;
  uint32_t stand_in = shape_add_object (state, SHAPE_FRAME);
  shape_put (state, state->top, SHAPE_KEY_CALLER, 64,
             shape_pointer (stand_in, 0));
  caller->state = shape_copy_state (state);
  caller->state->top = below;

  struct shape_walk seen = shape_walk (state, IR_NONE, false);
  bool is_cut = find_cutpoints (caller, &seen);
  run->work += seen.count * state->cells.count / 4;
  for (uint32_t i = 0; i < seen.count; i++)
    shape_kill (caller->state, seen.order[i]);
  for (uint32_t i = 0; i < caller->cutpoint_count; i++)
    shape_put (state, stand_in, i, 64,
               shape_pointer (caller->cutpoints[i], 0));
  shape_end_walk (&seen);
  state->context = SHAPE_NEW_CONTEXT;
  return is_cut;
}

void
shape_recur (struct shape_run *run)
{
  struct caller caller = { 0 };
  struct shape_entry *entry = NULL;
  if (!run->calls)
    run->calls = shape_zeros (1, sizeof *run->calls);
  if (cut (run, &caller))
    entry = shape_settle (run);
  else
    shape_doubt (run, "the recursion cannot be summarized");
  if (!entry)
    {
      shape_free_state (caller.state);
      return;
    }

  struct shape_calls *calls = run->calls;
  caller.context = entry->number;
  IR_APPEND (calls->callers, caller);
  for (uint32_t i = 0; i < calls->returns.count && run->work++ < run->budget;
       i++)
    if (calls->returns.items[i]->state->context == caller.context)
      give_back (run, &caller, calls->returns.items[i]->state);
  run->has_ended = true;
}

void
shape_leave_context (struct shape_run *run)
{
  struct shape_calls *calls = run->calls;
  struct shape_entry *entry = shape_settle (run);
  for (uint32_t i = 0; i < calls->returns.count; i++, run->work++)
    if (calls->returns.items[i] == entry)
      return;
  if (entry)
    IR_APPEND (calls->returns, entry);
}

void
shape_return_to_callers (struct shape_run *run)
{
  const struct shape_calls *calls = run->calls;
  for (uint32_t i = 0; i < calls->callers.count && run->work++ < run->budget;
       i++)
    if (calls->callers.items[i].context == run->state->context)
      give_back (run, &calls->callers.items[i], run->state);
}

void
shape_free_calls (struct shape_calls *calls)
{
  if (!calls)
    return;
  for (uint32_t i = 0; i < calls->callers.count; i++)
    shape_free_state (calls->callers.items[i].state);
  free (calls->callers.items);
  free (calls->returns.items);
  free (calls);
}
