/* The course of a search, and its verdict.  */

#include "explore.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "contracts.h"
#include "counterexample.h"
#include "heap-graph.h"
#include "input.h"
#include "kernel.h"
#include "options.h"
#include "outside.h"
#include "schedules.h"
#include "shorten.h"
#include "values.h"
#include "visited.h"
#include "vm/bytecode.h"
#include "vm/command.h"
#include "vm/host.h"
#include "vm/schedule.h"
#include "vm/supervisor.h"

#define INCOMPLETE_STATUS 75

static const struct explore_request *const request = &explore_request;

void
explore_prepare (const struct ir_unit *const *units, size_t count)
{
  const struct explore_classic *classic = &vm_options.classic;
  explore_check_request (classic->backtracks || classic->backtracks_finely
                         || classic->checks_reentry
                         || classic->checks_reentry_finely);
  if (request->replay)
    explore_counterexample_load (request->replay);
  if (request->explores || request->replay)
    {
      explore_worker_start (classic->checks_itself);
      explore_schedules_start (units, count, !request->is_unreduced);
    }
  else
    explore_heap_graph_watch ();
}

static void
adapt (struct vm_function *function)
{
  explore_values_adapt (function);
  if (function->body)
    return;
  explore_contracts_adapt (function);
  explore_input_adapt (function);
  explore_outside_adapt (function);
}

/* What is made on demand would lie elsewhere in each worker.  */
static void
compile (struct vm_function *function)
{
  if (function->body && !function->code)
    vm_compile (function);
}

static void
for_each_function (void (*visit) (struct vm_function *function))
{
  for (size_t i = 0; i < vm_program.units.count; i++)
    {
      const struct vm_unit *unit = vm_program.units.items[i];
      for (ir_index k = 0; k < unit->ir->symbols.count; k++)
        if (unit->symbols[k]->function)
          visit (unit->symbols[k]->function);
    }
}

static void
prepare_program (void)
{
  explore_counterexample_start ();
  explore_values_start ();
  explore_input_start ();
  explore_outside_start ();
  for_each_function (adapt);
  for_each_function (compile);
  for (size_t i = 0; i < vm_program.units.count; i++)
    for (ir_index k = 0; k < vm_program.units.items[i]->ir->constants.count;
         k++)
      vm_constant (vm_program.units.items[i], k);
}

/* Run the first job's path for all to see.  Gives the status to end with.  */
static int
show (enum explore_mode mode)
{
  struct explore_outcome outcome
      = explore_direct (&(struct explore_task){ .mode = mode },
                        &(struct explore_watch){ .job_count = 1 });
  if (outcome.limit)
    return INCOMPLETE_STATUS;
  if (!outcome.job && mode == EXPLORE_REPLAY)
    vm_fail ("the steps of '%s' lead to no error.  It is damaged, or the "
             "program had other arguments or input",
             request->replay);
  if (!outcome.job)
    mc_fatal ("a worker failed, but its path does not fail when it is run "
              "again.  Memory may be short, or the program depends on its "
              "addresses");

  bool is_error = outcome.job->ending == EXPLORE_REPORTED;
  int status = WIFEXITED (outcome.status)
                   ? WEXITSTATUS (outcome.status)
                   : VM_SIGNAL_STATUS + WTERMSIG (outcome.status);
  if (!is_error && WIFSIGNALED (outcome.status))
    {
      fprintf (stderr, "memcheck: error: the program dies of a signal: %s\n",
               strsignal (WTERMSIG (outcome.status)));
      is_error = true;
      status = mc_options.exitcode;
    }
  if (is_error || mode == EXPLORE_SHOW)
    explore_steps_print ();
  if (is_error && mode == EXPLORE_SHOW)
    explore_counterexample_save ();
  return status;
}

/* Without an option, a search stops before the machine starts to swap.  */
static uint64_t
memory_limit (void)
{
  return request->max_memory ? request->max_memory
                             : sysconf (_SC_PHYS_PAGES) * MC_PAGE;
}

static int
search (void)
{
  int64_t start = vm_clock (CLOCK_MONOTONIC);
  struct explore_task task = { .mode = EXPLORE_SEARCH,
                               .max_states = request->max_states,
                               .shard = request->shard,
                               .shards = request->shards };
  struct explore_watch watch = {
    .job_count = explore_board->job_count,
    .deadline
    = request->max_seconds ? start + request->max_seconds * VM_SECOND : 0,
    .max_memory = memory_limit (),
    .shows_progress = isatty (STDERR_FILENO),
  };
  if (request->bitstate)
    explore_note_partial ("bitstate hashing may have skipped states");
  struct explore_outcome outcome = explore_direct (&task, &watch);

  char totals[EXPLORE_TOTALS_SIZE];
  explore_describe_totals (totals);
  double seconds = (double)(vm_clock (CLOCK_MONOTONIC) - start) / VM_SECOND;
  int status = INCOMPLETE_STATUS;
  if (outcome.job)
    {
      explore_shorten (&outcome, watch.max_memory);
      status = show (EXPLORE_SHOW);
    }
  else if (outcome.limit)
    fprintf (stderr,
             "memcheck: no error so far, but the search is cut short: "
             "%s\n",
             outcome.limit);
  else if (explore_board->partial)
    fprintf (stderr,
             "memcheck: no error found, but the search is partial: "
             "%s\n",
             explore_board->partial);
  else
    {
      fprintf (stderr, "memcheck: no error found, and the search ");
      if (request->shards)
        fprintf (stderr, "of shard %lu/%lu ", request->shard, request->shards);
      fprintf (stderr, "is complete\n");
      status = EXIT_SUCCESS;
    }
  fprintf (stderr, "memcheck: %s, %lu MiB, %.2f s\n", totals,
           (outcome.peak_memory >> 20) + 1, seconds);
  return status;
}

void
explore_run (void)
{
  explore_board_start (request->jobs ? request->jobs : 1);
  explore_visited_reset (request->bitstate);
  prepare_program ();
  explore_director_start ();
  if (request->replay)
    explore_board->jobs->path.depth = explore_counterexample_check ();
  _exit (request->replay ? show (EXPLORE_REPLAY) : search ());
}
