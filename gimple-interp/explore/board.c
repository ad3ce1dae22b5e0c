/* Shared memory, and the division of paths.  */

#include "board.h"

#include <errno.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "space.h"

#define SPINS 2000
#define NAP_MICROSECONDS 50

struct explore_board *explore_board;

void *
explore_share (size_t size)
{
  void *memory = mc_space_reserve (size, "the search");
  if (mmap (memory, size, PROT_READ | PROT_WRITE,
            MAP_SHARED | MAP_ANONYMOUS | MAP_NORESERVE | MAP_FIXED, -1, 0)
      == MAP_FAILED)
    mc_fatal ("cannot share memory for the search: %s", strerror (errno));
  madvise (memory, size, MADV_DONTDUMP);
  return memory;
}

void
explore_wipe (void *memory, size_t size)
{
  if (madvise (memory, size, MADV_REMOVE) != 0)
    mc_fatal ("cannot give back shared memory: %s", strerror (errno));
}

void
explore_lock (atomic_flag *lock)
{
  for (unsigned tries = 0; atomic_flag_test_and_set (lock); tries++)
    if (tries < SPINS)
      __builtin_ia32_pause ();
    else
      usleep (NAP_MICROSECONDS);
}

void
explore_unlock (atomic_flag *lock)
{
  atomic_flag_clear_explicit (lock, memory_order_release);
}

void
explore_board_start (uint32_t job_count)
{
  explore_board = explore_share (sizeof *explore_board);
  explore_board->job_count = job_count;
  struct explore_level *levels
      = explore_share (sizeof *levels * EXPLORE_MAX_DEPTH * job_count);
  for (size_t i = 0; i < job_count; i++)
    explore_board->jobs[i].path.levels = levels + i * EXPLORE_MAX_DEPTH;
}

struct explore_totals
explore_totals (void)
{
  struct explore_totals totals = { 0 };
  for (uint32_t i = 0; i < explore_board->job_count; i++)
    {
      const struct explore_job *job = &explore_board->jobs[i];
      totals.states += job->states;
      totals.moves += job->moves;
      if (job->greatest_depth > totals.greatest_depth)
        totals.greatest_depth = job->greatest_depth;
    }
  return totals;
}

/* The lower levels go: they are the quickest to reach, and often have the most
   beneath them.  */
bool
explore_path_split (struct explore_path *from, struct explore_path *to)
{
  uint32_t open = 0;
  for (uint32_t i = 0; i < from->depth; i++)
    open += explore_is_open (&from->levels[i]);
  if (!open)
    return false;

  to->depth = 0;
  for (uint32_t left = (open + 1) / 2; left; to->depth++)
    {
      struct explore_level *kept = &from->levels[to->depth];
      struct explore_level *given = &to->levels[to->depth];
      *given = *kept;
      if (!explore_is_open (kept))
        continue;
      kept->end = kept->taken + 1;
      if (open == 1)
        kept->end += (given->end - kept->end) / 2;
      if (!--left)
        given->taken = kept->end;
    }
  return true;
}
