/* Workers, limits and progress.  */

#include "director.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "kernel.h"
#include "visited.h"
#include "vm/schedule.h"

#define TICK (VM_SECOND / 200)
#define PROGRESS_PAUSE (VM_SECOND / 2)

/* A limit on memory leaves room for what a tick or two can add.  */
#define MEMORY_MARGIN(limit) ((limit) / 8)

static sigset_t awaited, program_mask;

struct crew
{
  const struct explore_task *task;
  const struct explore_watch *watch;
  /* For each job, or 0.  */
  pid_t workers[EXPLORE_MAX_JOBS];
  uint32_t running;
  /* The job that is hungry, or is being handed a task.  */
  struct explore_job *offered;
  int64_t start, next_look, next_progress;
  bool has_shown_progress;
  struct explore_outcome outcome;
};

void
explore_director_start (void)
{
  sigemptyset (&awaited);
  sigaddset (&awaited, SIGCHLD);
  sigaddset (&awaited, SIGINT);
  sigaddset (&awaited, SIGTERM);
  sigaddset (&awaited, SIGUSR1);
  sigprocmask (SIG_BLOCK, &awaited, &program_mask);
}

static void
launch (struct crew *crew, struct explore_job *job)
{
  job->ending = EXPLORE_UNTOLD;
  pid_t director = getpid (), worker = fork ();
  if (worker < 0)
    mc_fatal ("cannot start a worker: %s", strerror (errno));
  if (worker == 0)
    {
      prctl (PR_SET_PDEATHSIG, SIGKILL);
      if (getppid () != director)
        _exit (MC_FATAL_STATUS);
      sigaddset (&program_mask, SIGINT);
      sigaddset (&program_mask, SIGTERM);
      sigprocmask (SIG_SETMASK, &program_mask, NULL);
      explore_work (job, crew->task);
    }
  crew->workers[job - explore_board->jobs] = worker;
  crew->running++;
}

static bool
is_over (const struct crew *crew)
{
  return crew->outcome.limit || crew->outcome.job;
}

static void
take_ending (struct crew *crew, struct explore_job *job, int status)
{
  static const char *const limits[] = {
    [EXPLORE_STATE_LIMIT] = "it reached the limit on states",
    [EXPLORE_DEPTH_LIMIT] = "a path reached the limit of 2^28 steps",
    [EXPLORE_MOVE_LIMIT] = "it reached the limit on moves",
  };
  if (job->ending == EXPLORE_RESTART)
    launch (crew, job);
  else if (limits[job->ending])
    crew->outcome.limit = limits[job->ending];
  else if (WIFSIGNALED (status) && WTERMSIG (status) == SIGKILL)
    crew->outcome.limit = "a worker was killed, perhaps for lack of memory";
  else if (job->ending != EXPLORE_EXHAUSTED)
    {
      crew->outcome.job = job;
      crew->outcome.status = status;
    }
}

static void
reap (struct crew *crew)
{
  int status;
  for (uint32_t i = 0; i < crew->watch->job_count && !is_over (crew); i++)
    if (crew->workers[i] && waitpid (crew->workers[i], &status, WNOHANG) > 0)
      {
        crew->workers[i] = 0;
        crew->running--;
        take_ending (crew, &explore_board->jobs[i], status);
      }
}

/* After reap, so that the last act of a worker is not missed.  */
static void
feed (struct crew *crew)
{
  if (crew->offered && atomic_exchange (&crew->offered->is_handed_over, false))
    {
      launch (crew, crew->offered);
      crew->offered = NULL;
    }
  for (uint32_t i = 0; i < crew->watch->job_count && !crew->offered; i++)
    if (!crew->workers[i])
      explore_board->hungry = crew->offered = &explore_board->jobs[i];
}

static uint64_t
measure_memory (const struct crew *crew)
{
  uint64_t own = 0, shared = 0;
  for (uint32_t i = 0; i < crew->watch->job_count; i++)
    {
      char text[128];
      size_t resident, mapped;
      sprintf (text, "/proc/%d/statm", crew->workers[i]);
      int file = crew->workers[i] ? open (text, O_RDONLY) : -1;
      if (file < 0)
        continue;
      ssize_t size = read (file, text, sizeof text - 1);
      close (file);
      text[size > 0 ? size : 0] = '\0';
      if (sscanf (text, "%*u %zu %zu", &resident, &mapped) != 2)
        continue;
      own += (resident - mapped) * MC_PAGE;
      if (mapped * MC_PAGE > shared)
        shared = mapped * MC_PAGE;
    }
  size_t table = explore_visited_size ();
  return own + (table > shared ? table : shared);
}

void
explore_describe_totals (char *text)
{
  struct explore_totals totals = explore_totals ();
  sprintf (text, "%lu state%s, %lu move%s, depth %u", totals.states,
           totals.states == 1 ? "" : "s", totals.moves,
           totals.moves == 1 ? "" : "s", totals.greatest_depth);
}

static void
look (struct crew *crew, int64_t now)
{
  const struct explore_watch *watch = crew->watch;
  uint64_t memory = measure_memory (crew);
  if (memory > crew->outcome.peak_memory)
    crew->outcome.peak_memory = memory;
  if (watch->max_memory
      && memory > watch->max_memory - MEMORY_MARGIN (watch->max_memory))
    crew->outcome.limit = "it reached the limit on memory";
  if (watch->deadline && now >= watch->deadline)
    crew->outcome.limit = "it reached the limit on time";

  if (!watch->shows_progress || now < crew->next_progress)
    return;
  char totals[EXPLORE_TOTALS_SIZE];
  explore_describe_totals (totals);
  dprintf (STDERR_FILENO, "\rmemcheck: %s, %lu MiB, %ld s\033[K", totals,
           memory >> 20, (now - crew->start) / VM_SECOND);
  crew->has_shown_progress = true;
  crew->next_progress = now + PROGRESS_PAUSE;
}

static void
dismiss (struct crew *crew)
{
  for (uint32_t i = 0; i < crew->watch->job_count; i++)
    if (crew->workers[i])
      kill (crew->workers[i], SIGKILL);
  for (uint32_t i = 0; i < crew->watch->job_count; i++)
    if (crew->workers[i])
      waitpid (crew->workers[i], NULL, 0);
  if (crew->offered)
    crew->offered->is_handed_over = false;
  explore_board->hungry = NULL;
  if (crew->has_shown_progress)
    dprintf (STDERR_FILENO, "\r\033[K");
}

struct explore_outcome
explore_direct (const struct explore_task *task,
                const struct explore_watch *watch)
{
  struct crew crew
      = { .task = task, .watch = watch, .start = vm_clock (CLOCK_MONOTONIC) };
  crew.next_progress = crew.start + PROGRESS_PAUSE;
  launch (&crew, explore_board->jobs);
  while (crew.running && !is_over (&crew))
    {
      int number
          = sigtimedwait (&awaited, NULL, &(struct timespec){ 0, TICK });
      int64_t now = vm_clock (CLOCK_MONOTONIC);
      if (number == SIGINT || number == SIGTERM)
        crew.outcome.limit = "it was interrupted";
      reap (&crew);
      if (!is_over (&crew))
        feed (&crew);
      if (crew.running && !is_over (&crew) && now >= crew.next_look)
        {
          crew.next_look = now + TICK;
          look (&crew, now);
        }
    }
  dismiss (&crew);
  return crew.outcome;
}
