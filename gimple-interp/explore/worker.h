/* A worker: a process that runs the program, and gives its points their
   alternatives.  search.h is the program's side of it.

       struct explore_task task = { EXPLORE_SEARCH, .max_depth = 20 };
       if (fork () == 0)
         explore_work (&explore_board->jobs[0], &task);  */

#ifndef MEMCHECK_EXPLORE_WORKER_H
#define MEMCHECK_EXPLORE_WORKER_H

#include "board.h"

enum explore_mode
{
  /* Follow the job's path, and search all that it leaves open.  */
  EXPLORE_SEARCH,
  /* Follow it and no more.  Where a point has too few alternatives, take its
     last.  */
  EXPLORE_TRY,
  /* Follow it with the output on, and record its steps.  */
  EXPLORE_SHOW,
  /* The same for the counterexample that was loaded.  */
  EXPLORE_REPLAY
};

struct explore_task
{
  enum explore_mode mode;
  /* Each is 0 for none.  Paths end at MAX_DEPTH, and the others end all.  */
  uint32_t max_depth;
  uint64_t max_states;
  uint64_t max_moves;
  uint64_t shard;
  uint64_t shards;
  /* The moves that each new worker counts for.  */
  uint64_t start_cost;
};

/* Before the program is linked.  */
void explore_worker_start (bool checks_itself);

_Noreturn void explore_work (struct explore_job *job,
                             const struct explore_task *task);

/* Whether the path has come to a point yet.  Until then, nothing is undone. */
bool explore_has_branched (void);

#endif
