/* What the command line asks of a search.  After

       --Iexplore --Imax-memory=2G --Ishard=3/8

   EXPLORES is set, MAX_MEMORY is 2 << 30, and SHARD is 3 of 8 SHARDS.  */

#ifndef MEMCHECK_EXPLORE_REQUEST_H
#define MEMCHECK_EXPLORE_REQUEST_H

#include <stdbool.h>
#include <stdint.h>

#define EXPLORE_MAX_JOBS 256

/* What is not given is 0 or null.  */
struct explore_request
{
  bool explores;
  bool malloc_may_fail;
  bool is_unreduced;
  const char *replay;
  const char *counterexample;
  const char *heap_graph;
  uint64_t max_states;
  uint64_t max_seconds;
  uint64_t max_memory;
  /* The table has 2 to this power bits.  */
  uint64_t bitstate;
  uint64_t jobs;
  uint64_t shard;
  uint64_t shards;
  /* The last option that has no meaning without --Iexplore.  */
  const char *search_option;
};

extern struct explore_request explore_request;

/* Each takes the value of its option, or ends the process with an error.  */
void explore_take_bitstate (char *value);
void explore_take_jobs (char *value);
void explore_take_max_memory (char *value);
void explore_take_max_seconds (char *value);
void explore_take_max_states (char *value);
void explore_take_shard (char *value);

/* Once all are taken: the same for options that do not go together.  */
void explore_check_request (bool has_classic_option);

#endif
