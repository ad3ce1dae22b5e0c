/* The leak check: mark what the roots reach, and report the rest by trace.  */

#include "heap.h"

#include <errno.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "access.h"
#include "options.h"
#include "report/report.h"
#include "roots.h"

enum mark
{
  UNREACHED,
  REACHED,
  /* Leaked, and another leaked block leads here.  */
  INDIRECT
};

/* The leaked blocks that one trace allocated.  */
struct group
{
  mc_trace_id trace;
  size_t count;
  size_t indirect_count;
  size_t size;
};

struct check
{
  /* First, so that FOUND can get at the rest.  */
  struct mc_scan scan;
  struct mc_roots roots;
  bool is_exiting;
  /* If not null, gets the leaked blocks, which are then not reported.  */
  void (*visit) (const struct mc_chunk *chunk);
  /* Why the check could not be made, or 0.  */
  int error;

  /* What newly found blocks become, except for SOURCE.  */
  enum mark mark;
  const struct mc_chunk *source;

  /* One mapping holds the three arrays, each with room for all slots.  */
  void *memory;
  size_t memory_size;
  size_t slab_count;
  struct group *groups;
  size_t group_count;
  /* Marked blocks that have yet to be read.  */
  mc_chunk_id *queue;
  size_t queue_length;
  size_t capacity;
  /* A hash table from traces to 1 + the index of their group.  */
  uint32_t *group_index;
};

typedef void block_visitor (struct check *check, const struct mc_chunk *chunk);

static struct mc_root_frame exit_frame;

static uint8_t *
mark_of (const struct mc_chunk *chunk)
{
  return mc_mark_of (mc_id_of_chunk (chunk));
}

/* Visit the live blocks that are not REACHED and whose FOREIGN flag is as
   given, and count them.  VISIT may be null.  */
static size_t
visit_unreached (struct check *check, uint8_t foreign, block_visitor *visit)
{
  size_t slab_count, count = 0;
  const struct mc_slab *slabs = mc_slabs (&slab_count);
  for (size_t i = 0; i < check->slab_count; i++)
    for (uint64_t busy = mc_slab_busy (&slabs[i]); busy;)
      {
        const struct mc_chunk *chunk = mc_slab_pop (&slabs[i], &busy);
        if (mc_chunk_is_live (chunk) && *mark_of (chunk) != REACHED
            && (chunk->flags & MC_CHUNK_FOREIGN) == foreign)
          {
            count++;
            if (visit)
              visit (check, chunk);
          }
      }
  return count;
}

static void
enqueue (struct check *check, const struct mc_chunk *chunk)
{
  *mark_of (chunk) = check->mark;
  check->queue[check->queue_length++] = mc_id_of_chunk (chunk);
}

static void
found (struct mc_scan *scan, const uintptr_t *words, size_t count)
{
  struct check *check = (struct check *)scan;
  mc_chunk_id last = MC_WILD_ID;
  for (size_t i = 0; i < count; i++)
    {
      mc_chunk_id id = mc_scan_owner (words[i], &last);
      const struct mc_chunk *chunk = mc_chunk_of_id (id);
      if (*mc_mark_of (id) == UNREACHED && chunk->kind == MC_CHUNK_HEAP
          && (intptr_t)words[i] <= chunk->read_end && chunk != check->source
          && check->queue_length < check->capacity)
        enqueue (check, chunk);
    }
}

/* Mark all that the queue and the pending words lead to.  */
static void
flood (struct check *check)
{
  for (mc_scan_flush (&check->scan); check->queue_length;
       mc_scan_flush (&check->scan))
    while (check->queue_length)
      mc_scan_block (&check->scan,
                     mc_chunk_of_id (check->queue[--check->queue_length]));
}

/* Gives the number of leaked blocks.  */
static size_t
mark_reachable (struct check *check, bool is_thorough)
{
  check->scan.is_thorough = is_thorough;
  check->mark = REACHED;
  mc_scan_clear_marks ();
  visit_unreached (check, MC_CHUNK_FOREIGN, enqueue);
  if (!mc_roots_scan (&check->roots, &check->scan))
    {
      check->error = errno;
      return 0;
    }
  flood (check);
  return visit_unreached (check, 0, NULL);
}

/* A block is spared by its own flood, so one of each cycle stays direct.  */
static void
mark_indirect (struct check *check, const struct mc_chunk *chunk)
{
  if (*mark_of (chunk) == INDIRECT)
    return;
  check->source = chunk;
  mc_scan_block (&check->scan, chunk);
  flood (check);
}

static void
add_to_group (struct check *check, const struct mc_chunk *chunk)
{
  size_t size = 2 * check->capacity;
  size_t at = chunk->trace * (size_t)0x9e3779b1 % size;
  uint32_t *index = check->group_index;
  while (index[at] && check->groups[index[at] - 1].trace != chunk->trace)
    at = (at + 1) % size;
  if (!index[at])
    index[at] = ++check->group_count;
  struct group *group = &check->groups[index[at] - 1];
  group->trace = chunk->trace;
  group->count++;
  group->indirect_count += *mark_of (chunk) == INDIRECT;
  group->size += mc_chunk_size (chunk);
}

static bool
allocate_arrays (struct check *check)
{
  check->capacity = 64 * check->slab_count;
  check->memory_size = check->capacity
                       * (sizeof *check->groups + sizeof *check->queue
                          + 2 * sizeof *check->group_index);
  void *memory = mmap (NULL, check->memory_size, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (memory == MAP_FAILED)
    {
      check->error = errno;
      return false;
    }
  check->groups = check->memory = memory;
  check->queue = (mc_chunk_id *)(check->groups + check->capacity);
  check->group_index = (uint32_t *)(check->queue + check->capacity);
  return true;
}

static void
hand_over (struct check *check, const struct mc_chunk *chunk)
{
  check->visit (chunk);
}

static void
find_leaks (struct check *check)
{
  /* Few programs hide pointers, so only a leak is worth the second look.  */
  if (!mark_reachable (check, false) || !mark_reachable (check, true))
    return;
  check->scan.is_thorough = false;
  check->mark = INDIRECT;
  visit_unreached (check, 0, mark_indirect);
  visit_unreached (check, 0, check->visit ? hand_over : add_to_group);
}

static void
run_check (struct check *check)
{
  mc_scan_lock ();
  mc_slabs (&check->slab_count);
  mc_scan_clear_marks ();
  if (visit_unreached (check, 0, NULL))
    {
      mc_roots_find_runtime (&check->roots);
      mc_world_stop (&check->roots.world);
      mc_slabs (&check->slab_count);
      if (allocate_arrays (check))
        find_leaks (check);
      mc_world_resume (check->is_exiting);
      mc_scan_clear_marks ();
    }
  mc_scan_unlock ();
}

static int
compare_groups (const void *left, const void *right)
{
  const struct group *a = left, *b = right;
  if (a->size != b->size)
    return a->size > b->size ? -1 : 1;
  return a->trace < b->trace ? -1 : a->trace > b->trace;
}

/* False if the leak is suppressed.  */
static bool
report_group (const struct group *group)
{
  struct mc_report report = { .kind = MC_LEAK, .trace = group->trace };
  const char *plural = group->size == 1 ? "" : "s";
  if (group->count == 1)
    mc_report_say (&report, "a block of %zu byte%s is", group->size, plural);
  else
    mc_report_say (&report, "%zu blocks, %zu byte%s in all, are", group->count,
                   group->size, plural);
  mc_report_say (&report, " unreachable and never freed");
  if (group->indirect_count == group->count)
    mc_report_note (&report, NULL, 0, "only other leaked blocks point to %s",
                    group->count == 1 ? "it" : "them");
  return mc_report (&report);
}

/* Not inlined: its frame must lie below the last one that counts.  */
static __attribute__ ((noinline)) size_t
check_leaks (bool is_exiting, struct mc_root_frame frame,
             void (*visit) (const struct mc_chunk *chunk))
{
  int saved_errno = errno, cancel_state;
  pthread_setcancelstate (PTHREAD_CANCEL_DISABLE, &cancel_state);
  mc_start ();
  /* The hints of the last call are stale pointers.  */
  memset (__memcheck_call.hints, 0, sizeof __memcheck_call.hints);
  struct check check = { .scan = { .found = found, .reads_swap = true },
                         .roots.frame = frame,
                         .is_exiting = is_exiting,
                         .visit = visit };
  run_check (&check);
  if (check.error)
    dprintf (STDERR_FILENO, "memcheck: leaks were not checked: %s: %s\n",
             check.memory ? "cannot read /proc/thread-self/maps"
                          : "cannot get memory",
             strerror (check.error));

  size_t count = 0;
  if (check.group_count)
    qsort (check.groups, check.group_count, sizeof *check.groups,
           compare_groups);
  for (size_t i = 0; i < check.group_count; i++)
    if (report_group (&check.groups[i]))
      count += check.groups[i].count;
  if (check.memory)
    munmap (check.memory, check.memory_size);
  pthread_setcancelstate (cancel_state, NULL);
  errno = saved_errno;
  return count;
}

size_t
mc_check_leaks (void)
{
  return check_leaks (
      false, mc_roots_find_frame (false, __builtin_return_address (0)), NULL);
}

void
mc_visit_leaks (void (*visit) (const struct mc_chunk *chunk))
{
  check_leaks (
      false, mc_roots_find_frame (false, __builtin_return_address (0)), visit);
}

/* A static program loses its unwind tables before the check at exit, but
   after the destructors that have no priority.  */
static __attribute__ ((destructor)) void
note_exit_frame (void)
{
  if (mc_options.leaks)
    exit_frame = mc_roots_find_frame (true, __builtin_return_address (0));
}

size_t
mc_check_leaks_at_exit (void)
{
  return check_leaks (true, exit_frame, NULL);
}
