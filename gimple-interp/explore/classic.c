/* Backtracking by hand, the check for re-entry, and their messages.  */

#include "classic.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "options.h"
#include "records.h"
#include "vm/foreign.h"
#include "vm/host.h"
#include "vm/intrinsics.h"
#include "vm/schedule.h"

#define FIRST_VISITED_CAPACITY 256

static struct explore_classic options;

/* The thread that read each input.  Each has a saved state, and that of a
   branch may follow the last.  */
static MC_ARRAY (uint32_t) readers;
/* The thread that a backtrack has sent to read its input anew, or 0.  */
static uint32_t rereader;

/* An open hash table, in which 0 is no hash.  */
static MC_ARRAY (mc_hash) visited;

/* Where the leaks that were announced were allocated.  */
static MC_ARRAY (mc_trace_id) announced;

static void
say (const char *message)
{
  int saved_errno = errno;
  printf ("<%s>\n", message);
  errno = saved_errno;
}

static bool
is_announced (mc_trace_id trace)
{
  for (size_t i = 0; i < announced.count; i++)
    if (announced.items[i] == trace)
      return true;
  return false;
}

static void
announce_leak (mc_trace_id trace)
{
  if (!mc_options.leaks)
    return;
  say ("unreachable area detected");
  if (is_announced (trace))
    return;
  EXPLORE_RESERVE (announced, announced.count + 1);
  announced.items[announced.count++] = trace;
}

static void
note_leak (const struct mc_chunk *block)
{
  announce_leak (block->trace);
}

static void
note_report (const struct mc_report *report)
{
  static const char *const messages[] = {
    [MC_OUT_OF_BOUNDS] = "out of bounds",
    [MC_USE_AFTER_FREE] = "freed area access",
    [MC_USE_AFTER_SCOPE] = "freed area access",
    [MC_DOUBLE_FREE] = "freed area access",
    [MC_UNINITIALIZED] = "undefined memory load",
    [MC_NULL_DEREFERENCE] = "null pointer",
    [MC_INVALID_FREE] = "not area begin",
    [MC_POINTER_ARITHMETIC] = "undefined pointer operation",
    [MC_POINTER_MISMATCH] = "undefined pointer operation",
  };
  if (report->kind == MC_LEAK && !is_announced (report->trace))
    announce_leak (report->trace);
  else if (report->kind < sizeof messages / sizeof *messages
           && messages[report->kind])
    say (messages[report->kind]);
}

static mc_hash *
seek_visited (mc_hash hash)
{
  size_t i = (size_t)(hash >> 64);
  while (visited.items[i &= visited.capacity - 1] && visited.items[i] != hash)
    i++;
  return &visited.items[i];
}

/* False if HASH was there.  */
static bool
add_visited (mc_hash hash)
{
  if (visited.count >= visited.capacity / 2)
    {
      mc_hash *old = visited.items;
      size_t capacity = visited.capacity;
      visited.capacity = capacity ? 2 * capacity : FIRST_VISITED_CAPACITY;
      visited.items = vm_allocate (visited.capacity, sizeof *old);
      for (size_t i = 0; i < capacity; i++)
        if (old[i])
          *seek_visited (old[i]) = old[i];
    }
  mc_hash *place = seek_visited (hash);
  if (*place)
    return false;
  *place = hash;
  visited.count++;
  return true;
}

/* The hash also finds the areas that have become unreachable.  */
static void
examine_state (bool checks_reentry)
{
  mc_hash hash = explore_hash ();
  if (!checks_reentry
      || add_visited (mc_hash_mix (hash, vm_self ()->id, 0) | 1))
    return;
  say ("state re-entered");
  fflush (NULL);
  mc_report_finish ();
  _exit (EXIT_SUCCESS);
}

/* No backtrack can ask for the state of a branch, so one is enough.  */
static void
keep_saved (size_t count)
{
  while (explore_saved_count () > count)
    explore_drop ();
}

static void
before_branch (void)
{
  examine_state (options.checks_reentry_finely);
  if (options.backtracks_finely)
    {
      keep_saved (readers.count);
      explore_save ();
    }
}

/* 0 at the end of the input, which the program then meets itself.  */
static size_t
read_count (void)
{
  int saved_errno = errno;
  long count = 0;
  if (scanf ("%ld", &count) == 0 || count < 0)
    vm_fail ("with --Ibacktrack, each input must follow the number of inputs "
             "to go back, such as 0");
  if ((size_t)count > readers.count)
    vm_fail ("cannot go back %ld input%s, since %zu came before this one",
             count, count == 1 ? "" : "s", readers.count);
  errno = saved_errno;
  return count;
}

static enum vm_outcome
read_input (struct vm_call *call)
{
  if (rereader == vm_self ()->id)
    {
      rereader = 0;
      return vm_call_native (call);
    }
  examine_state (options.checks_reentry);
  if (!options.backtracks)
    return vm_call_native (call);

  size_t count = read_count ();
  if (count)
    {
      keep_saved (readers.count -= count - 1);
      rereader = readers.items[readers.count - 1];
      explore_restore ();
      return VM_MOVED;
    }
  keep_saved (readers.count);
  EXPLORE_RESERVE (readers, readers.count + 1);
  readers.items[readers.count++] = vm_self ()->id;
  explore_save ();
  return vm_call_native (call);
}

void
explore_classic_start (struct explore_classic given)
{
  static const struct vm_intrinsic_entry inputs[] = {
    { "scanf", read_input },
    { "__isoc99_scanf", read_input },
    { "__isoc23_scanf", read_input },
    { NULL, NULL },
  };
  options = given;
  options.backtracks |= given.backtracks_finely;
  options.checks_reentry |= given.checks_reentry_finely;
  if (!options.backtracks && !options.checks_reentry)
    return;
  explore_start (
      (struct explore_settings){ .keeps_pointers = true,
                                 .leaked = note_leak,
                                 .checks_itself = options.checks_itself });
  vm_settings.strict = true;
  vm_extra_intrinsics = inputs;
  mc_report_observer = note_report;
  if (options.backtracks_finely || options.checks_reentry_finely)
    vm_branch_observer = before_branch;
}
