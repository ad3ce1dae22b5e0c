/* The walk along frame pointers, and the depot of traces.  */

#include "trace.h"

#include <string.h>

#include "guest.h"
#include "scan.h"
#include "stack.h"

/* An id is an entry's offset in the depot, in these units.  */
#define ID_SCALE 8
#define DEPOT_SIZE ((size_t)4 << 30)
/* Past this, new traces keep one frame, which bounds their number.  */
#define DEEP_TRACES_SIZE ((size_t)256 << 20)

#define ROOT_BITS 12
#define CHILD_BITS 2
#define RECENT_BITS 15

/* The depot is a trie on the bits of the hash, with an entry in each node.
   It only grows, so it needs no lock.  Equal hashes count as equal traces.  */
struct entry
{
  uint64_t hash;
  mc_trace_id children[1 << CHILD_BITS];
  /* A copy, which tells whether the site's library is still loaded.  */
  struct mc_site site;
  /* A struct mc_trace follows.  */
} __attribute__ ((aligned (ID_SCALE)));

/* What a frame pointer points to.  */
struct frame
{
  const struct frame *caller;
  uintptr_t return_address;
};

static struct mc_region depot;
static mc_trace_id *roots;
/* A cache before the trie, which recursion makes deep: 32 more bits of the
   hash, and then the id.  */
static uint64_t *recents;
static uint32_t depth_limit = MC_MAX_TRACE_DEPTH;
static MC_THREAD_LOCAL struct mc_stack_bounds stack;

void
mc_traces_start (void)
{
  mc_region_reserve (&depot, DEPOT_SIZE, "traces");
  roots = mc_region_take (&depot, sizeof *roots << ROOT_BITS, ID_SCALE);
  recents = mc_region_take (&depot, sizeof *recents << RECENT_BITS, ID_SCALE);
}

static struct entry *
entry_of (mc_trace_id id)
{
  return (struct entry *)(depot.base + (size_t)id * ID_SCALE);
}

static struct mc_trace *
trace_of (struct entry *entry)
{
  return (struct mc_trace *)(entry + 1);
}

static bool
is_on_machine_stack (uintptr_t address)
{
  return address - stack.low < stack.high - stack.low;
}

/* How far memory is sure to be readable from ADDRESS, which is on a stack.  */
static __attribute__ ((noinline)) uintptr_t
find_stack_end (uintptr_t address)
{
  mc_start ();
  if (!stack.high)
    stack = mc_stack_bounds ();
  if (is_on_machine_stack (address))
    return stack.high;
  const struct mc_chunk *chunk = mc_chunk_find (address);
  if (chunk->kind != MC_CHUNK_UNKNOWN && chunk->read_end > (intptr_t)address)
    return chunk->read_end;
  return MC_ALIGN_UP (address + sizeof (struct frame), MC_PAGE);
}

/* The frame after FRAME, or null.  Code that keeps no frame pointer leaves
   any value in its place.  */
static inline const struct frame *
next_frame (const struct frame *frame, uintptr_t stack_end)
{
  uintptr_t caller = (uintptr_t)frame->caller;
  return caller > (uintptr_t)frame && caller <= stack_end - sizeof *frame
                 && caller % sizeof *frame == 0
             ? frame->caller
             : NULL;
}

static inline uint64_t
hash_trace (const struct mc_site *site, const struct frame *frame,
            uintptr_t stack_end)
{
  uint64_t hash = (uintptr_t)site * MC_HASH_MULTIPLIER;
  for (uint32_t left = depth_limit; frame && left > 0; left--)
    {
      hash = (hash + frame->return_address) * MC_HASH_MULTIPLIER;
      frame = next_frame (frame, stack_end);
    }
  return hash;
}

/* The id of HASH.  If it has none, 0, and *LINK is where it belongs.  */
static inline mc_trace_id
find (uint64_t hash, mc_trace_id **link)
{
  *link = &roots[hash >> (64 - ROOT_BITS)];
  for (uint64_t path = hash << ROOT_BITS;; path <<= CHILD_BITS)
    {
      mc_trace_id id = __atomic_load_n (*link, __ATOMIC_ACQUIRE);
      if (!id || entry_of (id)->hash == hash)
        return id;
      *link = &entry_of (id)->children[path >> (64 - CHILD_BITS)];
    }
}

static struct entry *
create_entry (uint64_t hash, const struct mc_site *site,
              const uintptr_t *frames, uint32_t depth)
{
  struct entry *entry = mc_region_take (
      &depot,
      sizeof *entry + sizeof (struct mc_trace) + depth * sizeof *frames,
      ID_SCALE);
  if (!entry)
    return NULL;
  entry->hash = hash;
  if (site)
    entry->site = *site;
  struct mc_trace *trace = trace_of (entry);
  trace->site = site;
  trace->depth = depth;
  memcpy (trace->frames, frames, depth * sizeof *frames);
  return entry;
}

mc_trace_id
mc_trace_find (uint64_t hash)
{
  mc_trace_id *link;
  return find (hash, &link);
}

mc_trace_id
mc_trace_add (uint64_t hash, const struct mc_site *site,
              const uintptr_t *frames, uint32_t depth)
{
  struct entry *entry = NULL;
  mc_trace_id id, *link;
  while (!(id = find (hash, &link)))
    {
      if (!entry && !(entry = create_entry (hash, site, frames, depth)))
        return 0;
      __atomic_compare_exchange_n (link, &id,
                                   ((char *)entry - depot.base) / ID_SCALE,
                                   false, __ATOMIC_RELEASE, __ATOMIC_RELAXED);
    }
  return id;
}

void
mc_traces_set_depth (uint32_t depth)
{
  depth_limit = depth;
}

bool
mc_traces_are_crowded (void)
{
  return __atomic_load_n (&depot.used, __ATOMIC_RELAXED) > DEEP_TRACES_SIZE;
}

static __attribute__ ((noinline)) mc_trace_id
insert (const struct mc_site *site, const struct frame *frame,
        uintptr_t stack_end)
{
  if (mc_traces_are_crowded ())
    stack_end = (uintptr_t)(frame + 1);
  uint64_t hash = hash_trace (site, frame, stack_end);
  uintptr_t frames[MC_MAX_TRACE_DEPTH];
  uint32_t depth = 0;
  for (; frame && depth < depth_limit; frame = next_frame (frame, stack_end))
    frames[depth++] = frame->return_address;
  return mc_trace_add (hash, site, frames, depth);
}

mc_trace_id
mc_trace_capture (const struct mc_site *site, const void *frame)
{
  if (MC_UNLIKELY (mc_guest))
    return mc_guest->capture_trace (site);
  uintptr_t stack_end = is_on_machine_stack ((uintptr_t)frame)
                            ? stack.high
                            : find_stack_end ((uintptr_t)frame);
  uint64_t hash = hash_trace (site, frame, stack_end);
  uint64_t *recent = &recents[hash >> (64 - RECENT_BITS)];
  uint64_t known = __atomic_load_n (recent, __ATOMIC_ACQUIRE);
  uint32_t tag = (uint32_t)(hash >> (32 - RECENT_BITS)) ^ (uint32_t)hash;
  if (MC_LIKELY (known >> 32 == tag && (mc_trace_id)known))
    return (mc_trace_id)known;

  mc_trace_id id = mc_trace_find (hash);
  id = id ? id : insert (site, frame, stack_end);
  __atomic_store_n (recent, (uint64_t)tag << 32 | id, __ATOMIC_RELEASE);
  return id;
}

unsigned
mc_trace_site_flags (mc_trace_id id)
{
  return id ? entry_of (id)->site.flags : 0;
}

const struct mc_trace *
mc_trace_get (mc_trace_id id)
{
  if (!id)
    return NULL;
  struct entry *entry = entry_of (id);
  struct mc_trace *trace = trace_of (entry);
  struct mc_site now;
  if (trace->site
      && (mc_read_safely (&now, (uintptr_t)trace->site, sizeof now)
              != sizeof now
          || memcmp (&now, &entry->site, sizeof now) != 0))
    trace->site = NULL;
  return trace;
}
