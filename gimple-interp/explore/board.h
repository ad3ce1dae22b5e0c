/* What the processes of a search share.

   The director never runs the program.  It forks a worker for each task, and a
   task is a path: the alternative that is taken at each point, and the end of
   those that are still to be tried there.

       taken  0  2  1       the worker follows 0, 2, 1 and searches on, then
       end    1  4  2       comes back for 0, 3

   A worker keeps its path here, so the director has it however that ends.  */

#ifndef MEMCHECK_EXPLORE_BOARD_H
#define MEMCHECK_EXPLORE_BOARD_H

#include <stdatomic.h>

#include "report/report.h"
#include "request.h"

#define EXPLORE_MAX_DEPTH (UINT32_C (1) << 28)

struct explore_level
{
  uint32_t taken;
  uint32_t end : 31;
  /* The worker has the state of this point.  */
  uint32_t is_saved : 1;
};

struct explore_path
{
  struct explore_level *levels;
  uint32_t depth;
};

enum explore_ending
{
  /* It is running, or has ended in a way of the program's or of the vm's.  */
  EXPLORE_UNTOLD,
  EXPLORE_EXHAUSTED,
  /* Its path is the next to try, but needs a new process.  */
  EXPLORE_RESTART,
  EXPLORE_REPORTED,
  EXPLORE_STATE_LIMIT,
  EXPLORE_DEPTH_LIMIT,
  EXPLORE_MOVE_LIMIT
};

/* Enough to tell one error from another.  */
struct explore_error
{
  enum mc_kind kind;
  uint32_t line;
};

struct explore_job
{
  _Alignas(128) struct explore_path path;
  enum explore_ending ending;
  struct explore_error error;
  /* Of all the workers that have had this job.  */
  _Atomic uint64_t states;
  _Atomic uint64_t moves;
  _Atomic uint32_t greatest_depth;
  /* Another worker has filled in PATH.  */
  _Atomic bool is_handed_over;
};

struct explore_board
{
  /* An idle job, for the first worker that can spare it a task.  */
  struct explore_job *_Atomic hungry;
  /* See explore_note_partial.  */
  const char *_Atomic partial;
  uint32_t job_count;
  struct explore_job jobs[EXPLORE_MAX_JOBS];
};

extern struct explore_board *explore_board;

void explore_board_start (uint32_t job_count);

/* Zeroed memory that forks share, that scans do not read, and that costs only
   the pages that are used.  The second makes whole pages so again.  */
void *explore_share (size_t size);
void explore_wipe (void *memory, size_t size);

/* Between processes.  Those that wait for one may wait long.  */
void explore_lock (atomic_flag *lock);
void explore_unlock (atomic_flag *lock);

struct explore_totals
{
  uint64_t states;
  uint64_t moves;
  uint32_t greatest_depth;
};

struct explore_totals explore_totals (void);

static inline bool
explore_is_open (const struct explore_level *level)
{
  return level->taken + 1 < level->end;
}

/* Make PATH the next that it has to try, or give false.  Adds the number of
   saved states that it has no more use for to *DROPPED.  */
static inline bool
explore_path_advance (struct explore_path *path, size_t *dropped)
{
  for (; path->depth; path->depth--)
    {
      struct explore_level *top = &path->levels[path->depth - 1];
      if (explore_is_open (top))
        {
          top->taken++;
          return true;
        }
      *dropped += top->is_saved;
    }
  return false;
}

/* Move about half of what FROM has to come back for to TO.  False if there is
   nothing.  */
bool explore_path_split (struct explore_path *from, struct explore_path *to);

#endif
