/* Cuts, and bounded searches.  */

#include "shorten.h"

#include <stdlib.h>
#include <string.h>

#include "visited.h"
#include "vm/host.h"
#include "vm/schedule.h"

/* Budgets are in moves, so that the result is the same on each machine.  */
#define CUTS_BUDGET 1000000
#define SEARCH_BUDGET 100000
#define SEARCHES_BUDGET 500000
#define FORK_COST 4000

/* A changed path may run for ever.  */
#define TIME_LIMIT ((int64_t)10 * VM_SECOND)

struct shortener
{
  struct explore_path best;
  struct explore_job *job;
  /* What must come again.  */
  enum explore_ending ending;
  struct explore_error error;
  int status;
  struct explore_watch watch;
  /* A limit other than a budget has been met.  */
  bool is_stopped;
};

static void
copy_levels (struct explore_level *to, const struct explore_level *from,
             size_t count)
{
  memcpy (to, from, count * sizeof *to);
}

static void
keep (struct shortener *self, const struct explore_path *path)
{
  self->best.depth = path->depth;
  copy_levels (self->best.levels, path->levels, path->depth);
}

enum result
{
  NOTHING,
  OTHER_ERROR,
  SAME_ERROR
};

static enum result
run (struct shortener *self, const struct explore_task *task)
{
  struct explore_job *job = self->job;
  struct explore_outcome outcome = explore_direct (task, &self->watch);
  self->is_stopped = outcome.limit && job->ending != EXPLORE_MOVE_LIMIT;
  if (!outcome.job)
    return NOTHING;
  if (job->ending != self->ending || outcome.status != self->status
      || (job->ending == EXPLORE_REPORTED
          && (job->error.kind != self->error.kind
              || job->error.line != self->error.line)))
    return OTHER_ERROR;
  keep (self, &job->path);
  return SAME_ERROR;
}

static bool
try_cut (struct shortener *self, uint32_t start, uint32_t length)
{
  struct explore_path *path = &self->job->path;
  path->depth = self->best.depth - length;
  copy_levels (path->levels, self->best.levels, start);
  copy_levels (path->levels + start, self->best.levels + start + length,
               path->depth - start);
  return run (self, &(struct explore_task){ .mode = EXPLORE_TRY,
                                            .start_cost = FORK_COST })
         == SAME_ERROR;
}

static void
cut (struct shortener *self)
{
  self->job->moves = 0;
  for (uint32_t length = self->best.depth / 2; length; length /= 2)
    for (uint32_t start = 0; start + length <= self->best.depth;)
      if (self->is_stopped || self->job->moves > CUTS_BUDGET)
        return;
      else if (!try_cut (self, start, length))
        start += length;
}

static bool
search_within (struct shortener *self, uint32_t depth)
{
  struct explore_job *job = self->job;
  struct explore_task task = { .mode = EXPLORE_SEARCH,
                               .max_depth = depth,
                               .start_cost = FORK_COST,
                               .max_moves = job->moves + SEARCH_BUDGET };
  explore_visited_reset (0);
  job->path.depth = 0;
  size_t dropped = 0;
  enum result result;
  do
    result = run (self, &task);
  while (result == OTHER_ERROR && job->moves < task.max_moves
         && explore_path_advance (&job->path, &dropped));
  return result == SAME_ERROR;
}

/* Small bounds are cheap, so they double until one is enough.  */
static void
search (struct shortener *self)
{
  self->job->moves = 0;
  for (uint32_t too_few = 0; too_few + 1 < self->best.depth
                             && !self->is_stopped
                             && self->job->moves < SEARCHES_BUDGET;)
    {
      uint32_t depth = (too_few + self->best.depth) / 2;
      if (depth > 2 * too_few + 2)
        depth = 2 * too_few + 2;
      if (!search_within (self, depth))
        too_few = depth;
    }
}

void
explore_shorten (const struct explore_outcome *found, uint64_t max_memory)
{
  const struct explore_path *path = &found->job->path;
  struct shortener self = {
    .best.levels = vm_allocate (path->depth + 1, sizeof *path->levels),
    .job = explore_board->jobs,
    .ending = found->job->ending,
    .error = found->job->error,
    .status = found->status,
    .watch = { .job_count = 1,
               .deadline = vm_clock (CLOCK_MONOTONIC) + TIME_LIMIT,
               .max_memory = max_memory },
  };
  keep (&self, path);
  explore_visited_reset (0);
  cut (&self);
  search (&self);
  self.job->path.depth = self.best.depth;
  copy_levels (self.job->path.levels, self.best.levels, self.best.depth);
}
