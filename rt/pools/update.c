/* Adding, removing and forgetting pool chunks, and poison.  */

#include "pools/tables.h"

#include "diagnose.h"
#include "heap.h"
#include "space.h"

/* A forgotten chunk waits behind this many others before it is used again.  */
#define MIN_SPARES 65536
#define BATCH 64

/* An update splits or inserts at most this many spans at a time.  */
#define MAX_NEW_SPANS 4

static struct mc_pool_tables *const tables = &mc_pool_tables;

static struct mc_pool_chunk *first_spare, *last_spare;
static size_t spare_count;
static struct mc_pool_chunk *fresh, *fresh_end;
static uint64_t last_serial;

static mc_chunk_id
id_of (const struct mc_pool_chunk *chunk)
{
  return chunk ? mc_id_of_chunk (&chunk->bounds) : 0;
}

static _Noreturn void
run_out (void)
{
  mc_fatal ("no memory for the chunks of a pool");
}

static void
paint (struct mc_trie *trie, struct mc_span span)
{
  if (!mc_trie_prepare (MAX_NEW_SPANS))
    run_out ();
  mc_trie_carve (trie, span.first, span.last);
  mc_trie_insert (trie, &span);
}

/* A chunk in HOST that is forgotten, and not among the spares.  */
static struct mc_pool_chunk *
take_chunk (const struct mc_chunk *host, uintptr_t start)
{
  bool is_recycled = spare_count > MIN_SPARES;
  struct mc_pool_chunk *chunk = first_spare;
  if (is_recycled)
    {
      first_spare = mc_pool_chunk_of_id (chunk->next_spare);
      spare_count--;
    }
  else
    {
      if (fresh == fresh_end)
        {
          fresh = mc_chunks_allocate (BATCH * sizeof *fresh);
          if (!fresh)
            run_out ();
          fresh_end = fresh + BATCH;
        }
      chunk = fresh++;
    }

  struct mc_chunk closed = {
    .start = start, .read_end = -1, .write_end = -1, .kind = MC_CHUNK_POOL
  };
  chunk->bounds = closed;
  closed.size_class = 1;
  chunk->stand_in = closed;
  chunk->host = mc_id_of_chunk (host);
  chunk->outer = 0;
  chunk->is_forgotten = true;
  chunk->is_recycled = is_recycled;
  return chunk;
}

static void
give_chunk (struct mc_pool_chunk *chunk)
{
  chunk->is_forgotten = true;
  chunk->bounds.read_end = chunk->bounds.write_end = -1;
  if (spare_count++)
    last_spare->next_spare = id_of (chunk);
  else
    first_spare = chunk;
  last_spare = chunk;
}

/* Make SPAN each span of chunks that meets RANGE.  The body may change or
   remove it.  */
#define FOR_EACH_SPAN(range, span) \
  for (uintptr_t at = (range).start; \
       (span = mc_trie_within (&tables->chunks, at, (range).end - 1)) \
       && (at = span->last + 1);)

static struct mc_range
range_of (const struct mc_pool_chunk *chunk)
{
  return (struct mc_range){ chunk->bounds.start,
                            mc_chunk_end (&chunk->bounds) };
}

static bool
contains (struct mc_range outer, struct mc_range inner)
{
  return outer.start <= inner.start && inner.end <= outer.end;
}

static bool
is_live (const struct mc_pool_chunk *chunk)
{
  return mc_chunk_is_live (&chunk->bounds);
}

/* Hand the bytes of CHUNK, and the chunks in it, to its outer chunk.  */
static void
forget (struct mc_pool_chunk *chunk)
{
  struct mc_span *span;
  FOR_EACH_SPAN (range_of (chunk), span)
    if (span->id != id_of (chunk))
      for (struct mc_pool_chunk *inner = mc_pool_chunk_of_id (span->id); inner;
           inner = mc_pool_chunk_outer (inner))
        {
          if (inner->outer == id_of (chunk))
            inner->outer = chunk->outer;
        }
    else if (chunk->outer)
      span->id = chunk->outer;
    else
      mc_trie_remove (&tables->chunks, span->last);
  give_chunk (chunk);
}

/* Forget the chunks that meet RANGE, but for live ones that lie around it.  */
static void
clear (struct mc_range range)
{
  struct mc_span *span;
  FOR_EACH_SPAN (range, span)
    for (struct mc_pool_chunk *chunk = mc_pool_chunk_of_id (span->id); chunk;
         chunk = mc_pool_chunk_outer (chunk))
      if (!is_live (chunk) || !contains (range_of (chunk), range)
          || contains (range, range_of (chunk)))
        forget (chunk);
  mc_trie_carve (&tables->poison, range.start, range.end - 1);
}

/* Remove the chunks that lie in RANGE and are smaller.  */
static void
kill_within (struct mc_range range, mc_trace_id trace)
{
  struct mc_span *span;
  FOR_EACH_SPAN (range, span)
    for (struct mc_pool_chunk *chunk = mc_pool_chunk_of_id (span->id); chunk;
         chunk = mc_pool_chunk_outer (chunk))
      if (is_live (chunk) && contains (range, range_of (chunk))
          && !contains (range_of (chunk), range))
        mc_chunk_kill (&chunk->bounds, trace);
}

static const struct mc_span *
find_host (const struct mc_chunk *block)
{
  return mc_trie_within (&tables->hosts, block->start, block->start);
}

/* Make the look-ups of RANGE trap, and take the lock.  False, with neither
   done, while states are saved: they do not hold pools.  */
static bool
enter_host (struct mc_chunk *host, struct mc_range range, uint64_t *signals)
{
  if (mc_life_observer)
    return false;
  mc_pools_exist = true;
  bool is_block = mc_chunk_is_block (host);
  if (is_block)
    range = (struct mc_range){ host->start, mc_chunk_end (host) + 1 };
  if (range.start < range.end && !mc_map_hide (range.start, range.end, host))
    run_out ();

  *signals = mc_signal_lock (&mc_map_guard);
  if (is_block && !find_host (host))
    paint (&tables->hosts,
           (struct mc_span){ range.start, range.start,
                             id_of (take_chunk (host, range.start)), 0 });
  return true;
}

/* The chunk that has just RANGE and none in it, if it can simply live again,
   as those of a pool of equal chunks do.  */
static struct mc_pool_chunk *
find_same (const struct mc_chunk *host, struct mc_range range)
{
  const struct mc_span *span
      = mc_trie_within (&tables->chunks, range.start, range.start);
  struct mc_pool_chunk *chunk = span ? mc_pool_chunk_of_id (span->id) : NULL;
  return chunk && span->last + 1 == range.end
                 && chunk->host == mc_id_of_chunk (host)
                 && contains (range, range_of (chunk))
                 && (!chunk->outer || is_live (mc_pool_chunk_outer (chunk)))
             ? chunk
             : NULL;
}

static struct mc_pool_chunk *
place_chunk (const struct mc_chunk *host, struct mc_range range)
{
  clear (range);
  unsigned depth = 0;
  for (const struct mc_pool_chunk *outer = mc_pool_chunk_at (range.start);
       outer; outer = mc_pool_chunk_outer (outer))
    depth++;
  if (depth == MC_MAX_POOL_DEPTH)
    forget (mc_pool_chunk_at (range.start));

  struct mc_pool_chunk *chunk = take_chunk (host, range.start);
  chunk->outer = id_of (mc_pool_chunk_at (range.start));
  chunk->serial = ++last_serial;
  paint (&tables->chunks,
         (struct mc_span){ range.start, range.end - 1, id_of (chunk), 0 });
  return chunk;
}

void
mc_pools_add (struct mc_chunk *host, uintptr_t start, size_t size,
              mc_trace_id trace)
{
  struct mc_range range = { start, start + size };
  uint64_t signals;
  if (!enter_host (host, range, &signals))
    return;
  if (size)
    {
      struct mc_pool_chunk *chunk = find_same (host, range);
      if (chunk)
        mc_trie_carve (&tables->poison, start, range.end - 1);
      else
        chunk = place_chunk (host, range);
      chunk->bounds.trace = trace;
      chunk->bounds.read_end = chunk->bounds.write_end = (intptr_t)range.end;
      chunk->is_forgotten = chunk->has_strayed = false;
    }
  else
    {
      const struct mc_span *old
          = mc_trie_within (&tables->empties, start, start);
      paint (&tables->empties,
             (struct mc_span){ start, start, 0, old ? old->count + 1 : 1 });
    }
  mc_signal_unlock (&mc_map_guard, signals);
}

/* Gives the chunk at START if it is removed already.  */
static const struct mc_pool_chunk *
remove_at (uintptr_t start, mc_trace_id trace)
{
  /* An empty chunk can share its address with the next, which must stay.  */
  struct mc_span *empty = mc_trie_within (&tables->empties, start, start);
  if (empty)
    {
      if (--empty->count == 0)
        mc_trie_remove (&tables->empties, start);
      return NULL;
    }

  const struct mc_pool_chunk *removed = NULL;
  for (struct mc_pool_chunk *chunk = mc_pool_chunk_at (start);
       chunk && chunk->bounds.start == start;
       chunk = mc_pool_chunk_outer (chunk))
    {
      if (is_live (chunk))
        {
          kill_within (range_of (chunk), trace);
          mc_chunk_kill (&chunk->bounds, trace);
          return NULL;
        }
      removed = chunk;
    }
  return removed;
}

void
mc_pools_remove (uintptr_t start, mc_trace_id trace)
{
  uint64_t signals = mc_signal_lock (&mc_map_guard);
  const struct mc_pool_chunk *removed = remove_at (start, trace);
  struct mc_chunk block = removed ? removed->bounds : (struct mc_chunk){ 0 };
  mc_signal_unlock (&mc_map_guard, signals);
  if (!removed)
    return;

  block.kind = MC_CHUNK_HEAP;
  struct mc_report report = { .kind = MC_DOUBLE_FREE, .trace = trace };
  mc_report_say (&report, "removal of a pool chunk that is already removed");
  mc_report_explain_chunk (&report, &block);
  mc_report (&report);
}

void
mc_pools_remove_all (uintptr_t start, size_t size, mc_trace_id trace)
{
  uint64_t signals = mc_signal_lock (&mc_map_guard);
  kill_within ((struct mc_range){ start, start + size }, trace);
  mc_signal_unlock (&mc_map_guard, signals);
}

void
mc_pools_forget (uintptr_t start, size_t size)
{
  if (!mc_pools_exist || !size)
    return;
  uint64_t signals = mc_signal_lock (&mc_map_guard);
  clear ((struct mc_range){ start, start + size });
  mc_trie_carve (&tables->empties, start, start + size - 1);
  mc_signal_unlock (&mc_map_guard, signals);
}

static void
poison (mc_chunk_id host, struct mc_range range, mc_trace_id trace)
{
  if (host == MC_UNKNOWN_ID && !tables->unknown_host)
    {
      struct mc_pool_chunk *stand_in = take_chunk (mc_chunk_of_id (host), 0);
      tables->unknown_host = id_of (stand_in);
    }
  paint (&tables->poison,
         (struct mc_span){ range.start, range.end - 1, 0, trace });
}

void
mc_pools_poison (struct mc_chunk *host, uintptr_t start, size_t size,
                 mc_trace_id trace)
{
  struct mc_range range = { start, start + size };
  uint64_t signals;
  if (!enter_host (host, range, &signals))
    return;
  poison (mc_id_of_chunk (host), range, trace);
  mc_signal_unlock (&mc_map_guard, signals);
}

void
mc_pools_unpoison (uintptr_t start, size_t size)
{
  if (!mc_pools_exist)
    return;
  struct mc_range range = { start, start + size };
  uint64_t signals = mc_signal_lock (&mc_map_guard);
  struct mc_span *span;
  FOR_EACH_SPAN (range, span)
    for (struct mc_pool_chunk *chunk = mc_pool_chunk_of_id (span->id); chunk;
         chunk = mc_pool_chunk_outer (chunk))
      if (!is_live (chunk))
        {
          /* The rest of it stays out of reach.  */
          poison (chunk->host, range_of (chunk),
                  (mc_trace_id)~chunk->bounds.write_end);
          forget (chunk);
        }
      else if (!contains (range_of (chunk), range))
        forget (chunk);
  mc_trie_carve (&tables->poison, start, range.end - 1);
  mc_signal_unlock (&mc_map_guard, signals);
}

void
mc_pools_drop_host (struct mc_chunk *block)
{
  bool is_host;
  MC_READ_POOLS (is_host = find_host (block));
  if (!is_host)
    return;

  size_t size = mc_chunk_size (block) + 1;
  mc_pools_forget (block->start, size);
  uint64_t signals = mc_signal_lock (&mc_map_guard);
  const struct mc_span *span = find_host (block);
  if (span)
    {
      give_chunk (mc_pool_chunk_of_id (span->id));
      mc_trie_remove (&tables->hosts, block->start);
    }
  mc_signal_unlock (&mc_map_guard, signals);

  /* Only a slot keeps its chunk after its block.  */
  if (block->kind == MC_CHUNK_STATIC)
    mc_map_remove_large (block->start, block->start + size);
  else
    mc_map_add_large (block->start, block->start + size, block);
}

bool
mc_pools_report_poison (const struct mc_access *access,
                        const struct mc_chunk *chunk)
{
  if (chunk->size_class == 0)
    return false;
  uint64_t signals = mc_signal_lock (&mc_map_guard);
  const struct mc_span *span = mc_trie_within (
      &tables->poison, access->address, access->address + access->size - 1);
  mc_trace_id trace = span ? span->count : 0;
  mc_signal_unlock (&mc_map_guard, signals);
  mc_diagnose_poison (access, trace);
  return true;
}
