/* The search of one worker.  */

#include "search.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "contracts.h"
#include "counterexample.h"
#include "heap-graph.h"
#include "heap.h"
#include "report/diagnostic.h"
#include "schedules.h"
#include "shard.h"
#include "state.h"
#include "visited.h"
#include "vm/command.h"
#include "vm/exit.h"
#include "vm/host.h"
#include "vm/nest.h"
#include "vm/schedule.h"
#include "worker.h"

/* A task costs a fork, so a worker parts with one at most this often.  */
#define HAND_OVER_PAUSE (VM_SECOND / 200)

/* The least fuel between two samples of a long stretch.  */
#define SAMPLE_FUEL 4096

bool explore_is_on;

static struct explore_job *job;
static struct explore_task task;
static int64_t started, last_hand_over;

/* The steps so far.  While it is below the path's depth, that is followed.  */
static uint32_t position;
static bool has_branched, is_resuming;

/* Brent's search for a cycle, among the states since the last step.  */
static struct
{
  uint64_t samples;
  mc_hash kept;
  uintptr_t deepest_frame;
} stretch;

static inline bool
is_shown (void)
{
  return task.mode >= EXPLORE_SHOW;
}

/* A count that this worker alone writes.  */
static inline uint64_t
increase (_Atomic uint64_t *count)
{
  uint64_t next = *count + 1;
  atomic_store_explicit (count, next, memory_order_relaxed);
  return next;
}

static _Noreturn void
finish (enum explore_ending ending)
{
  if (is_shown ())
    {
      fflush (NULL);
      mc_report_finish ();
    }
  job->ending = ending;
  _exit (EXIT_SUCCESS);
}

static _Noreturn void
restart (void)
{
  finish (EXPLORE_RESTART);
}

/* Gives whether the next path's last point has its state saved.  */
static inline bool
advance (void)
{
  size_t dropped = 0;
  if (task.mode != EXPLORE_SEARCH
      || !explore_path_advance (&job->path, &dropped))
    finish (EXPLORE_EXHAUSTED);
  while (dropped--)
    explore_drop ();
  return job->path.levels[job->path.depth - 1].is_saved;
}

void
explore_end_path (void)
{
  if (!advance ())
    restart ();
  position = job->path.depth - 1;
  is_resuming = true;
  explore_contracts_clear ();
  explore_restore ();
  vm_nest_restart (vm_current->nest);
}

static bool
comes_again (mc_hash hash)
{
  uint64_t count = ++stretch.samples;
  if (count > 1 && hash == stretch.kept)
    return true;
  if (!(count & (count - 1)))
    stretch.kept = hash;
  return false;
}

/* The library's part of a callback is in no hash.  The ids of nests keep such
   states apart, but only within one process.  */
static inline bool
is_in_callback (void)
{
  return vm_nest_id (vm_current->nest) > 1 && vm_is_in_callback (vm_current);
}

static inline mc_hash
key_of (const struct explore_point *point)
{
  uint64_t thread = point->kind == MC_STEP_THREAD ? 0 : vm_self ()->id;
  /* With a bound, a state can do more when it comes again by a shorter way. */
  uint64_t depth = task.max_depth ? position : 0;
  mc_hash key = mc_hash_mix (explore_hash () + point->salt,
                             depth << 32 | thread << 8 | point->kind,
                             explore_shard_salt (position));
  if (is_in_callback ())
    key = mc_hash_mix (key, getpid (), started);
  return key + explore_contracts_hash ();
}

static __attribute__ ((cold)) void
hand_over (void)
{
  int64_t now = vm_clock (CLOCK_MONOTONIC);
  if (now - last_hand_over < HAND_OVER_PAUSE)
    return;
  last_hand_over = now;
  struct explore_job *other = atomic_exchange (&explore_board->hungry, NULL);
  if (other && !explore_path_split (&job->path, &other->path))
    explore_board->hungry = other;
  else if (other)
    {
      other->is_handed_over = true;
      kill (getppid (), SIGUSR1);
    }
}

/* POINT lies beyond the path.  Returns if the search goes on from it.  */
static inline void
visit (const struct explore_point *point)
{
  mc_hash key = key_of (point);
  if (increase (&job->moves) >= task.max_moves && task.max_moves)
    finish (EXPLORE_MOVE_LIMIT);
  if (explore_board->hungry)
    hand_over ();
  if ((point->count > 1 && task.max_depth && position == task.max_depth)
      || !explore_visited_add (key))
    explore_end_path ();
  if (task.max_states && explore_totals ().states >= task.max_states)
    finish (EXPLORE_STATE_LIMIT);
  increase (&job->states);
  if (point->count == 1)
    return;

  if (position == EXPLORE_MAX_DEPTH)
    finish (EXPLORE_DEPTH_LIMIT);
  job->path.levels[position] = (struct explore_level){ .end = point->count };
  job->path.depth = position + 1;
  if (position >= job->greatest_depth)
    atomic_store_explicit (&job->greatest_depth, position + 1,
                           memory_order_relaxed);
}

static inline uint32_t
search (const struct explore_point *point)
{
  if (position == job->path.depth)
    visit (point);
  if (point->count == 1)
    return 0;

  struct explore_level *level = &job->path.levels[position];
  if (level->end > point->count)
    vm_unsupported ("a program that goes another way when it is run again");
  if (level->is_saved && !explore_is_open (level))
    {
      explore_drop ();
      level->is_saved = false;
    }
  else if (!level->is_saved && explore_is_open (level)
           && explore_contracts_are_clear ())
    {
      explore_save ();
      level->is_saved = true;
    }
  if (task.shards && !explore_shard_has (position, level->taken, point->count))
    explore_end_path ();
  return level->taken;
}

/* The hash finds the leaks that the search would.  */
static uint32_t
follow (const struct explore_point *point)
{
  mc_hash key = key_of (point);
  increase (&job->moves);
  if (point->count == 1 && comes_again (key))
    explore_end_path ();
  if (point->count == 1)
    return 0;
  if (position == job->path.depth)
    explore_end_path ();

  struct explore_level *level = &job->path.levels[position];
  if (task.mode == EXPLORE_REPLAY)
    level->taken = explore_step_loaded (position, point);
  else if (level->taken >= point->count)
    level->taken = point->count - 1;
  if (is_shown ())
    explore_step_record (point->kind, explore_value (point, level->taken));
  return level->taken;
}

uint64_t
explore_branch (const struct explore_point *point)
{
  int saved_errno = errno;
  has_branched = true;
  is_resuming = false;
  uint32_t taken
      = task.mode == EXPLORE_SEARCH ? search (point) : follow (point);
  if (point->count > 1)
    {
      position++;
      stretch.samples = stretch.deepest_frame = 0;
    }
  if (point->kind != MC_STEP_THREAD)
    explore_schedules_hurry ();
  errno = saved_errno;
  return explore_value (point, taken);
}

bool
explore_is_resuming (void)
{
  return is_resuming;
}

bool
explore_has_branched (void)
{
  return has_branched;
}

/* Whether the path has come back to a state since its last point.  Sets
   vm_fuel, which has just been refilled.

   Samples at even distances would repeat only after as many as the loop has
   rounds.  With a distance that the state chooses, it is the root of that.  */
static bool
goes_round (void)
{
  if (is_resuming)
    return false;
  /* Runaway recursion is no cycle, and its images would use up the memory.  */
  if ((uintptr_t)vm_current->frame > stretch.deepest_frame)
    {
      stretch.deepest_frame = (uintptr_t)vm_current->frame;
      return false;
    }
  mc_hash hash = mc_hash_mix (explore_hash (), vm_self ()->id, 0);
  vm_fuel = SAMPLE_FUEL + (int32_t)(hash % SAMPLE_FUEL);
  return comes_again (hash);
}

void
explore_note_partial (const char *reason)
{
  if (!explore_board->partial)
    explore_board->partial = reason;
}

static void
poll_state (void)
{
  if (vm_is_alone () && goes_round ())
    explore_end_path ();
}

/* Errors, and the program's end.  */

static uint32_t
line_of (const struct mc_report *report)
{
  if (report->clause)
    return report->clause->place.line;
  const struct mc_trace *trace = mc_trace_get (report->trace);
  const struct mc_site *site = trace ? trace->site : report->site;
  return (site ? site : vm_site ())->line;
}

static void
note_report (const struct mc_report *report)
{
  if (job->ending == EXPLORE_REPORTED)
    return;
  job->error = (struct explore_error){ report->kind, line_of (report) };
  job->ending = EXPLORE_REPORTED;
  if (task.mode != EXPLORE_REPLAY && position < job->path.depth)
    job->path.depth = position;
  if (!is_shown ())
    _exit (EXIT_SUCCESS);
  explore_heap_graph_draw (report);
}

static void
report_leaks (void)
{
  if (mc_report_is_on (MC_LEAK) && mc_check_leaks ())
    mc_report_finish ();
}

static void
note_leak (const struct mc_chunk *block)
{
  (void)block;
  report_leaks ();
}

static void
find_last_leaks (void)
{
  explore_hash ();
  if (is_shown () || explore_holds_blocks ())
    report_leaks ();
}

static void
end_program (void)
{
  find_last_leaks ();
  explore_end_path ();
}

/* There is no way back out of the host's quick_exit, nor out of its exit,
   which a library can call.  */
static void
end_process (void)
{
  advance ();
  restart ();
}

static void
end_by_library (void)
{
  find_last_leaks ();
  end_process ();
}

void
explore_worker_start (bool checks_itself)
{
  explore_is_on = true;
  explore_start ((struct explore_settings){ .keeps_pointers = true,
                                            .leaked = note_leak,
                                            .cannot_restore = restart,
                                            .checks_itself = checks_itself });
  vm_settings.strict = true;
  vm_exit_observer = end_program;
  vm_poll_observer = poll_state;
}

/* What the failing path prints is seen when it is run again.  */
static void
discard_output (void)
{
  int nowhere = open ("/dev/null", O_WRONLY);
  if (nowhere < 0 || dup2 (nowhere, STDOUT_FILENO) < 0
      || dup2 (nowhere, STDERR_FILENO) < 0)
    mc_fatal ("cannot open /dev/null: %s", strerror (errno));
  setvbuf (stderr, vm_allocate (BUFSIZ, 1), _IOFBF, BUFSIZ);
}

void
explore_work (struct explore_job *given_job, const struct explore_task *given)
{
  job = given_job;
  task = *given;
  started = last_hand_over = vm_clock (CLOCK_MONOTONIC);
  for (uint32_t i = 0; i < job->path.depth; i++)
    job->path.levels[i].is_saved = false;
  job->moves += task.start_cost;
  explore_shard_start (task.shard, task.shards);
  if (!is_shown ())
    discard_output ();
  mc_report_observer = note_report;
  atexit (end_by_library);
  at_quick_exit (end_process);
  vm_run_program ((int)vm_options.arguments.count, vm_options.arguments.items);
}
