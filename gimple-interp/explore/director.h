/* The director starts workers, feeds the idle ones, and watches the limits.

       explore_board->jobs[0].path.depth = 0;
       struct explore_outcome outcome = explore_direct (&task, &watch);
       if (outcome.job)
         ... outcome.job->path leads to an error ...  */

#ifndef MEMCHECK_EXPLORE_DIRECTOR_H
#define MEMCHECK_EXPLORE_DIRECTOR_H

#include "worker.h"

struct explore_watch
{
  uint32_t job_count;
  /* By CLOCK_MONOTONIC, and in bytes.  Each is 0 for none.  */
  int64_t deadline;
  uint64_t max_memory;
  bool shows_progress;
};

/* With neither LIMIT nor JOB, all was searched.  */
struct explore_outcome
{
  /* What has stopped it early, as a phrase.  */
  const char *limit;
  /* The job whose worker made a report or ended untold, and its status.  */
  struct explore_job *job;
  int status;
  uint64_t peak_memory;
};

/* From now on, Ctrl-C and SIGTERM are limits.  */
void explore_director_start (void);

/* Begin with the path of the first job.  No worker is left afterwards.  */
struct explore_outcome explore_direct (const struct explore_task *task,
                                       const struct explore_watch *watch);

/* Write the totals to TEXT, as in "12 states, 40 moves, depth 6".  */
#define EXPLORE_TOTALS_SIZE 128
void explore_describe_totals (char *text);

#endif
