/* The store of states, and the order in which they run.  */

#include "search.h"

#include <stdlib.h>

#include "calls.h"
#include "join.h"
#include "picture.h"
#include "recursion.h"
#include "summary.h"

enum
{
  /* A loop that depends on nothing unknown is unrolled this far.  */
  MAX_LAPS = 300,
  MAX_UNROLLED_OBJECTS = 40,
  MAX_POINTER_PARAMETERS = 6,
  MAX_INVARIANTS = 2000
};

/* One of the two is null.  */
struct task
{
  struct shape_state *state;
  struct shape_entry *entry;
};

struct shape_store
{
  struct shape_entry **buckets;
  uint32_t bucket_count;
  IR_TABLE (struct shape_entry *) entries;
  IR_TABLE (struct task) queue;
  uint32_t next_task;
};

static void
link_entry (struct shape_store *store, struct shape_entry *entry)
{
  struct shape_entry **bucket
      = &store->buckets[entry->hash % store->bucket_count];
  entry->next = *bucket;
  *bucket = entry;
}

static void
grow_buckets (struct shape_store *store)
{
  free (store->buckets);
  store->bucket_count = 4 * store->bucket_count + 15;
  store->buckets = shape_zeros (store->bucket_count, sizeof *store->buckets);
  for (uint32_t i = 0; i < store->entries.count; i++)
    link_entry (store, store->entries.items[i]);
}

/* The entry that matches the run's state, which is canonical.  */
static struct shape_entry *
find_entry (struct shape_run *run, bool is_joined, bool *is_new)
{
  struct shape_store *store = run->store;
  uint64_t hash = shape_hash (run->state, !is_joined);
  if (store->entries.count == store->bucket_count)
    grow_buckets (store);
  *is_new = false;
  shape_charge (run, run->state);
  for (struct shape_entry *entry = store->buckets[hash % store->bucket_count];
       entry; entry = entry->next, run->work++)
    if (entry->hash == hash && entry->is_joined == is_joined)
      {
        shape_charge (run, run->state);
        if (shape_match (entry->state, run->state, !is_joined))
          return entry;
      }

  struct shape_entry *entry = shape_zeros (1, sizeof *entry);
  entry->state = shape_copy_state (run->state);
  entry->hash = hash;
  entry->is_joined = is_joined;
  entry->number = IR_APPEND (store->entries, entry) + 1;
  link_entry (store, entry);
  shape_charge (run, run->state);
  *is_new = true;
  return entry;
}

struct shape_entry *
shape_settle (struct shape_run *run)
{
  bool is_new;
  shape_fold (run);
  if (run->has_ended)
    return NULL;
  run->has_ended = true;
  struct shape_entry *entry = find_entry (run, true, &is_new);
  if ((is_new || shape_join (run, entry->state, run->state))
      && !entry->is_queued)
    {
      entry->is_queued = true;
      IR_APPEND (run->store->queue, ((struct task){ NULL, entry }));
    }
  return entry;
}

static void
record_invariant (struct shape_run *run, ir_index block)
{
  struct shape_result *result = &run->analysis->result;
  struct shape_invariant invariant
      = { shape_form (run->state, run->state->top)->name, block,
          shape_picture (run, run->state, IR_NONE) };
  IR_APPEND (result->invariants, invariant);
  run->is_over |= result->invariants.count == MAX_INVARIANTS;
}

/* The run's state has come to BLOCK.  Gives whether others should run
   first.  */
static bool
arrive (struct shape_run *run, ir_index block)
{
  struct shape_state *state = run->state;
  enum shape_junction junction
      = run->analysis->flows[shape_form (state, state->top)->name]
            ->junctions[block];
  bool is_new;
  if (junction == SHAPE_NO_JUNCTION && run->mode != SHAPE_SURVEY)
    return false;
  if (junction == SHAPE_LOOP_HEAD && shape_ignores_failure (state))
    {
      run->assumptions |= SHAPE_ASSUMES_ALLOCATION;
      run->has_ended = true;
      return false;
    }
  if (junction == SHAPE_LOOP_HEAD && run->mode != SHAPE_EXACT
      && (state->has_decided || ++state->laps > MAX_LAPS
          || state->objects.count > MAX_UNROLLED_OBJECTS))
    {
      state->laps = state->has_decided ? 0 : MAX_LAPS;
      shape_settle (run);
      return false;
    }
  shape_canonicalize (state);
  find_entry (run, false, &is_new);
  run->has_ended = !is_new;
  if (is_new && run->mode == SHAPE_SURVEY)
    record_invariant (run, block);
  return junction == SHAPE_LOOP_HEAD;
}

static void
postpone (struct shape_run *run, struct shape_state *state)
{
  IR_APPEND (run->store->queue, ((struct task){ state, NULL }));
}

/* Run the run's state until its path ends or should wait, and dispose of it.
   The exact search goes breadth first, to find the shortest paths.  */
static void
follow (struct shape_run *run)
{
  bool waits = false;
  while (!run->has_ended && !waits && run->work < run->budget)
    {
      if (shape_form (run->state, run->state->top)->name == IR_NONE)
        {
          if (run->state->context)
            shape_leave_context (run);
          run->has_ended = true;
          break;
        }
      ir_index block = shape_step (run);
      if (block != IR_NONE && !run->has_ended)
        waits = arrive (run, block);
      waits = run->mode == SHAPE_EXACT && (waits || run->forks.count);
    }
  if (run->has_ended)
    shape_free_state (run->state);
  else
    postpone (run, run->state);
  run->state = NULL;
  for (uint32_t i = 0; run->mode == SHAPE_EXACT && i < run->forks.count; i++)
    postpone (run, run->forks.items[i]);
  if (run->mode == SHAPE_EXACT)
    run->forks.count = 0;
}

static ir_index
block_at (const struct ir_function *function, ir_index instruction)
{
  for (ir_index i = 0; i < function->blocks.count; i++)
    if (function->blocks.items[i].first == instruction)
      return i;
  return IR_NONE;
}

static void
resume (struct shape_run *run, struct shape_entry *entry)
{
  struct shape_state *state = run->state = shape_copy_state (entry->state);
  const struct shape_form *frame = shape_form (state, state->top);
  shape_charge (run, state);
  entry->is_queued = state->has_decided = false;
  if (state->context == SHAPE_NEW_CONTEXT)
    state->context = entry->number;
  if (frame->name == IR_NONE)
    {
      shape_return_to_callers (run);
      run->has_ended = true;
    }
  else if (run->mode == SHAPE_SURVEY)
    {
      ir_index block
          = block_at (&run->unit->functions.items[frame->name], frame->next);
      if (block != IR_NONE)
        record_invariant (run, block);
    }
}

/* Give the run its next state.  False if there is none.  */
static bool
take_task (struct shape_run *run)
{
  struct shape_store *store = run->store;
  run->has_ended = false;
  if (run->forks.count)
    run->state = run->forks.items[--run->forks.count];
  else if (store->next_task < store->queue.count)
    {
      struct task task = store->queue.items[store->next_task++];
      run->state = task.state;
      if (task.entry)
        resume (run, task.entry);
    }
  return run->state;
}

/* There is one first state for each set of pointer parameters that are
   null.  */
static void
start (struct shape_run *run)
{
  const struct ir_unit *unit = run->unit;
  ir_index index = run->analysis->result.function;
  const struct ir_signature *signature
      = &unit->signatures.items[unit->functions.items[index].signature];
  unsigned count = 0;
  for (ir_index i = 0; i < signature->parameters.count; i++)
    count += !run->analysis->has_main
             && unit->types.items[signature->parameters.items[i]].kind
                    == IR_POINTER;
  run->place = unit->functions.items[index].place;
  if (count > MAX_POINTER_PARAMETERS)
    shape_doubt (run, "it has more than %d pointer parameters",
                 MAX_POINTER_PARAMETERS);
  for (unsigned nulls = 0; !run->has_ended && !(nulls >> count); nulls++)
    {
      run->state = shape_zeros (1, sizeof *run->state);
      shape_enter (run, index, nulls);
      postpone (run, run->state);
    }
  run->state = NULL;
  run->is_over = run->has_ended;
}

static void
finish (struct shape_run *run)
{
  struct shape_store *store = run->store;
  for (uint32_t i = 0; i < run->forks.count; i++)
    shape_free_state (run->forks.items[i]);
  for (uint32_t i = store->next_task; i < store->queue.count; i++)
    shape_free_state (store->queue.items[i].state);
  for (uint32_t i = 0; i < store->entries.count; i++)
    {
      shape_free_state (store->entries.items[i]->state);
      free (store->entries.items[i]);
    }
  free (run->forks.items);
  free (store->queue.items);
  free (store->entries.items);
  free (store->buckets);
  free (run->rules);
  shape_free_calls (run->calls);
  run->store = NULL;
}

void
shape_search (struct shape_run *run)
{
  struct shape_store store = { 0 };
  run->store = &store;
  start (run);
  while (!run->is_over && take_task (run))
    {
      follow (run);
      run->is_spent = run->work >= run->budget;
      run->is_over |= run->is_spent;
    }
  finish (run);
}
