/* The log of stores, and the verdict on it.  */

#include "contracts/assigns.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "access.h"
#include "space.h"

#define LINE 64
#define MIN_LOCATIONS 4

__thread unsigned __memcheck_assigns_open
    __attribute__ ((tls_model ("initial-exec")));

struct location
{
  uintptr_t start;
  uintptr_t end;
  /* The nearest clause further out that does not allow all of it.  So a store
     costs the same at any depth of a recursion.  */
  struct mc_assigns_clause *next_to_ask;
};

/* LINE bytes of one block, counted from its start.  */
struct logged_line
{
  struct logged_line *next;
  const struct mc_chunk *chunk;
  uintptr_t start;
  /* The bytes that were stored to, which alone have their OLD value here.  */
  uint64_t stored;
  mc_trace_id trace;
  uint8_t old[LINE];
};

struct mc_assigns_clause
{
  struct mc_assigns_clause *outer;
  struct mc_activation *activation;
  /* The thread's clock at its beginning.  */
  uintptr_t time;
  /* Once IS_SETTLED, they are in order, apart, and have NEXT_TO_ASK.  */
  struct location *locations;
  size_t count;
  size_t capacity;
  bool is_settled;
  /* The latest first, and by their starts.  */
  struct logged_line *log;
  struct mc_table lines;
  struct mc_piece *pieces;
};

static void
close_clause (struct mc_contract_thread *thread,
              struct mc_assigns_clause *clause)
{
  struct mc_assigns_clause **link = &thread->clauses;
  for (; *link != clause; link = &(*link)->outer)
    for (size_t i = 0; i < (*link)->count; i++)
      if ((*link)->locations[i].next_to_ask == clause)
        (*link)->locations[i].next_to_ask = clause->outer;
  *link = clause->outer;

  clause->activation->open_clauses--;
  __memcheck_assigns_open--;
  mc_table_clear (thread, &clause->lines);
  struct mc_piece *pieces = clause->pieces;
  mc_pieces_drop (thread, &pieces);
  if (!thread->clauses)
    mc_table_clear (thread, &thread->births);
}

void
mc_assigns_abandon (struct mc_contract_thread *thread,
                    struct mc_activation *activation)
{
  for (struct mc_assigns_clause *clause = thread->clauses, *outer;
       clause && activation->open_clauses; clause = outer)
    {
      outer = clause->outer;
      if (clause->activation == activation)
        close_clause (thread, clause);
    }
}

static void
make_room (struct mc_contract_thread *thread, struct mc_assigns_clause *clause)
{
  struct location *old = clause->locations;
  clause->capacity = old ? 2 * clause->capacity : MIN_LOCATIONS;
  clause->locations = mc_piece_take (thread, &clause->pieces,
                                     clause->capacity * sizeof *old);
  if (!old)
    return;
  memcpy (clause->locations, old, clause->count * sizeof *old);
  mc_piece_drop (thread, &clause->pieces, old);
}

void
__memcheck_assigns_allow (mc_assigns handle, const void *origin, long offset,
                          long size)
{
  struct mc_assigns_clause *clause = (struct mc_assigns_clause *)handle;
  if (!clause || size <= 0)
    return;
  /* A location that runs off its block allows nothing in another.  */
  const struct mc_chunk *chunk = mc_access_lookup ((uintptr_t)origin, 0);
  bool is_block = mc_chunk_is_block (chunk);
  __int128 low = is_block ? chunk->start : 0;
  __int128 high = is_block ? mc_chunk_end (chunk) : INTPTR_MAX;
  __int128 start = (__int128)(uintptr_t)origin + offset, end = start + size;
  start = start < low ? low : start;
  end = end > high ? high : end;
  if (start >= end)
    return;

  MC_HOLD_THREAD (thread);
  if (clause->count == clause->capacity)
    make_room (thread, clause);
  clause->locations[clause->count++] = (struct location){ start, end, NULL };
  clause->is_settled = false;
}

/* The location that holds all of the range, or null.  */
static const struct location *
find_location (const struct mc_assigns_clause *clause, uintptr_t start,
               uintptr_t end)
{
  size_t low = 0, high = clause->count;
  while (low < high)
    {
      size_t middle = (low + high) / 2;
      if (clause->locations[middle].start <= start)
        low = middle + 1;
      else
        high = middle;
    }
  return low && end <= clause->locations[low - 1].end
             ? &clause->locations[low - 1]
             : NULL;
}

/* CLAUSE or the nearest around it that does not allow the range, or null.  */
static struct mc_assigns_clause *
first_to_refuse (struct mc_assigns_clause *clause, uintptr_t start,
                 uintptr_t end)
{
  for (const struct location *location;
       clause && clause->is_settled
       && (location = find_location (clause, start, end));)
    clause = location->next_to_ask;
  return clause;
}

static int
compare_locations (const void *left, const void *right)
{
  const struct location *a = left, *b = right;
  return (a->start > b->start) - (a->start < b->start);
}

static void
settle (struct mc_assigns_clause *clause)
{
  struct location *locations = clause->locations;
  int saved_errno = errno;
  if (clause->count > 1)
    qsort (locations, clause->count, sizeof *locations, compare_locations);
  errno = saved_errno;
  size_t count = 0;
  for (size_t i = 0; i < clause->count; i++)
    if (!count || locations[i].start > locations[count - 1].end)
      locations[count++] = locations[i];
    else if (locations[i].end > locations[count - 1].end)
      locations[count - 1].end = locations[i].end;
  clause->count = count;
  for (size_t i = 0; i < count; i++)
    locations[i].next_to_ask = first_to_refuse (
        clause->outer, locations[i].start, locations[i].end);
  clause->is_settled = true;
}

mc_assigns
__memcheck_assigns_begin (mc_anchor *anchor)
{
  MC_HOLD_THREAD (thread);
  if (thread->clauses && !thread->clauses->is_settled)
    settle (thread->clauses);
  struct mc_piece *pieces = NULL;
  struct mc_assigns_clause *clause
      = mc_piece_take (thread, &pieces, sizeof *clause);
  *clause
      = (struct mc_assigns_clause){ .outer = thread->clauses,
                                    .activation = mc_activation_of (anchor),
                                    .time = ++thread->clock,
                                    .pieces = pieces };
  clause->activation->open_clauses++;
  thread->clauses = clause;
  __memcheck_assigns_open++;
  return (mc_assigns)clause;
}

static void
log_range (struct mc_contract_thread *thread, struct mc_assigns_clause *clause,
           const struct mc_chunk *chunk, uintptr_t start, uintptr_t end,
           const void *frame)
{
  for (uintptr_t at = start, stop; at < end; at = stop)
    {
      uintptr_t first = at - (at - chunk->start) % LINE;
      stop = first + LINE < end ? first + LINE : end;
      if (find_location (clause, at, stop))
        continue;
      struct logged_line *line
          = (struct logged_line *)mc_table_get (&clause->lines, first);
      if (!line)
        {
          line = mc_piece_take (thread, &clause->pieces, sizeof *line);
          *line = (struct logged_line){ .next = clause->log,
                                        .chunk = chunk,
                                        .start = first,
                                        .trace
                                        = mc_trace_capture (NULL, frame) };
          clause->log = line;
          mc_table_put (thread, &clause->lines, first, (uintptr_t)line);
        }
      for (size_t i = at - first; i < stop - first; i++)
        if (!(line->stored >> i & 1))
          {
            line->stored |= UINT64_C (1) << i;
            line->old[i] = ((const uint8_t *)first)[i];
          }
    }
}

static bool
is_older (const struct mc_contract_thread *thread,
          const struct mc_chunk *chunk, const struct mc_assigns_clause *clause)
{
  return mc_table_get (&thread->births, (uintptr_t)chunk) < clause->time;
}

void
__memcheck_assigns_store (const void *address, unsigned long size)
{
  if (!__memcheck_assigns_open)
    return;
  MC_HOLD_THREAD (thread);
  mc_activations_reap (thread);
  uintptr_t start = (uintptr_t)address;
  const struct mc_chunk *chunk = mc_chunk_find (start);
  /* The age of other memory is not known, and a bad store is not made.  */
  if (!mc_chunk_is_block (chunk) || !mc_access_fits (chunk, start, 0, true))
    return;
  size_t room = mc_chunk_end (chunk) - start;
  uintptr_t end = start + (size < room ? size : room);

  struct mc_assigns_clause *clause = thread->clauses;
  while ((clause = first_to_refuse (clause, start, end))
         && is_older (thread, chunk, clause))
    if (!clause->is_settled)
      settle (clause);
    else
      {
        log_range (thread, clause, chunk, start, end,
                   __builtin_frame_address (0));
        clause = clause->outer;
      }
}

void
__memcheck_assigns_fresh (const void *address)
{
  if (!__memcheck_assigns_open)
    return;
  MC_HOLD_THREAD (thread);
  const struct mc_chunk *chunk = mc_chunk_find ((uintptr_t)address);
  if (thread->clauses && mc_chunk_is_block (chunk))
    mc_table_put (thread, &thread->births, (uintptr_t)chunk, thread->clock);
}

/* The first byte of LINE that has changed and was not allowed to, or 0.  */
static uintptr_t
first_change (const struct mc_assigns_clause *clause,
              const struct logged_line *line)
{
  for (uint64_t rest = line->stored; rest; rest &= rest - 1)
    {
      size_t i = __builtin_ctzl (rest);
      uintptr_t at = line->start + i;
      if (at < mc_chunk_end (line->chunk)
          && *(const uint8_t *)at != line->old[i]
          && !find_location (clause, at, at + 1))
        return at;
    }
  return 0;
}

static void
explain_change (struct mc_report *report, const struct logged_line *line,
                uintptr_t address)
{
  const struct mc_chunk *chunk = line->chunk;
  const struct mc_variable *variable
      = chunk->kind == MC_CHUNK_HEAP
            ? NULL
            : ((const struct mc_variable_chunk *)chunk)->variable;
  const char *name = variable ? mc_follow (&variable->name) : NULL;
  size_t offset = address - chunk->start;
  if (name && *name)
    mc_report_note (report, NULL, line->trace,
                    "byte %zu of '%s' has changed, and is not in the clause",
                    offset, name);
  else
    mc_report_note (
        report, NULL, line->trace,
        "byte %zu of a block has changed, and is not in the clause", offset);
  mc_report_explain_chunk (report, chunk);
}

int
__memcheck_assigns_holds (mc_assigns handle)
{
  MC_HOLD_THREAD (thread);
  mc_activations_reap (thread);
  /* A coroutine may have moved to another thread, and have lost its log.  */
  struct mc_assigns_clause *clause = thread->clauses;
  while (clause && (mc_assigns)clause != handle)
    clause = handle ? clause->outer : NULL;
  if (!clause)
    return true;
  if (clause->log && !clause->is_settled)
    settle (clause);

  const struct logged_line *earliest = NULL;
  for (const struct logged_line *line = clause->log; line; line = line->next)
    if (mc_chunk_is_live (line->chunk)
        && is_older (thread, line->chunk, clause)
        && first_change (clause, line))
      earliest = line;
  if (earliest)
    explain_change (&thread->report, earliest,
                    first_change (clause, earliest));
  close_clause (thread, clause);
  return !earliest;
}
