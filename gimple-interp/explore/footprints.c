/* Footprints, their indices and their images.  */

#include "footprints.h"

#include "access.h"
#include "images.h"
#include "vm/places.h"
#include "vm/schedule.h"
#include "vm/table.h"

/* Areas are cut into spans of so many bytes, from their starts.  */
#define SPAN 32
#define MIN_BUCKET_BITS 4

/* Beside enum explore_access_flag.  */
#define RELEASE 4

/* After the frames, so that it seldom decides an area's canonical address.  */
#define RANK (INT32_MAX - 1)
#define UP_TO_DATE UINT32_MAX

/* Some accesses to one span from one place, or a release.  */
struct mark
{
  /* Of the span or the object.  */
  uintptr_t address;
  /* A bit for each byte.  0 once the area has ended, and 1 in a release.  */
  uint32_t bytes;
  uint32_t flags;
  mc_trace_id trace;
  /* 1 plus the index of the previous mark in its bucket, or 0.  */
  uint32_t previous;
};

struct footprint
{
  MC_ARRAY (struct mark) marks;
  /* The marks before this have a release after them, or are one.  */
  size_t released;
  /* For each, 1 plus the index of its last mark, or 0.  */
  MC_ARRAY (uint32_t) buckets;
  unsigned bucket_bits;
  struct explore_image *image;
  /* Anything else means that IMAGE may differ from MARKS.  */
  uint32_t freshness;
};

/* By the index of the thread's schedule.  The others were never used.  */
static struct footprint *footprints;
static uint32_t footprint_count;

#define FOR_EACH_FOOTPRINT(each) \
  for (struct footprint *each = footprints; \
       each != footprints + footprint_count; each++)

/* The marks that may have ADDRESS, from the last to the first.  */
#define FOR_EACH_CANDIDATE(each, footprint, address) \
  for (struct mark *each = mark_at (footprint, *bucket (footprint, address)); \
       each; each = mark_at (footprint, each->previous))

static inline uint32_t *
bucket (const struct footprint *footprint, uintptr_t address)
{
  return footprint->buckets.items
         + (address * MC_HASH_MULTIPLIER >> (64 - footprint->bucket_bits));
}

static inline struct mark *
mark_at (const struct footprint *footprint, uint32_t number)
{
  return number ? footprint->marks.items + number - 1 : NULL;
}

static inline uint32_t
thread_of (const struct footprint *footprint)
{
  return (uint32_t)(footprint - footprints) + 1;
}

/* MARKS has room.  */
static inline void
link_mark (struct footprint *footprint, struct mark mark)
{
  uint32_t *last = bucket (footprint, mark.address);
  mark.previous = *last;
  footprint->marks.items[footprint->marks.count++] = mark;
  *last = footprint->marks.count;
  if (mark.flags == RELEASE)
    footprint->released = footprint->marks.count;
}

/* Keep the marks from FIRST on that still say something, and index them.  */
static void
rebuild (struct footprint *footprint, size_t first)
{
  struct mark *marks = footprint->marks.items;
  size_t count = 0;
  for (size_t i = first; i < footprint->marks.count; i++)
    if (marks[i].flags == RELEASE ? count : marks[i].bytes)
      marks[count++] = marks[i];

  unsigned bits = MIN_BUCKET_BITS;
  while ((size_t)1 << bits < 2 * count)
    bits++;
  footprint->bucket_bits = bits;
  EXPLORE_RESERVE (footprint->buckets, (size_t)1 << bits);
  EXPLORE_RESERVE (footprint->marks, (size_t)1 << bits);
  memset (footprint->buckets.items, 0, sizeof (uint32_t) << bits);

  footprint->marks.count = footprint->released = 0;
  for (size_t i = 0; i < count; i++)
    link_mark (footprint, footprint->marks.items[i]);
  footprint->freshness = 0;
}

static struct footprint *
footprint_of (uint32_t thread)
{
  if (!footprints)
    footprints = vm_allocate (VM_MAX_THREADS, sizeof *footprints);
  while (footprint_count < thread)
    rebuild (&footprints[footprint_count++], 0);
  return &footprints[thread - 1];
}

static void
append (struct footprint *footprint, struct mark mark)
{
  if (footprint->marks.count >> footprint->bucket_bits)
    rebuild (footprint, 0);
  link_mark (footprint, mark);
  footprint->freshness = 0;
}

static inline uintptr_t
first_span (const struct explore_access *access)
{
  return access->address - (access->address - access->area->start) % SPAN;
}

/* The bytes of ACCESS in the span at START, which it meets.  */
static inline uint32_t
bytes_in_span (const struct explore_access *access, uintptr_t start)
{
  size_t from = access->address > start ? access->address - start : 0;
  size_t to = access->address + access->size - start;
  return (uint32_t)(((uint64_t)1 << (to < SPAN ? to : SPAN))
                    - ((uint64_t)1 << from));
}

static inline bool
races (unsigned flags, unsigned other_flags)
{
  return other_flags != RELEASE && (flags | other_flags) & EXPLORE_WRITES
         && !(flags & other_flags & EXPLORE_ATOMIC);
}

struct explore_conflict
explore_footprints_check (const struct explore_access *access)
{
  uintptr_t end = access->address + access->size;
  FOR_EACH_FOOTPRINT (other)
    if (other->marks.count && thread_of (other) != access->thread)
      for (uintptr_t span = first_span (access); span < end; span += SPAN)
        FOR_EACH_CANDIDATE (mark, other, span)
          if (mark->address == span && races (access->flags, mark->flags)
              && mark->bytes & bytes_in_span (access, span))
            return (struct explore_conflict){ thread_of (other), mark->flags,
                                              mark->trace };
  return (struct explore_conflict){ 0 };
}

/* Whether an access with FLAGS races with all that one with OTHER does.  */
static inline bool
subsumes (unsigned flags, unsigned other)
{
  return flags == other || flags == EXPLORE_WRITES;
}

static void
add_bytes (struct footprint *footprint, uintptr_t span, uint32_t bytes,
           unsigned flags)
{
  const struct mark *first = footprint->marks.items + footprint->released;
  struct mark *latest = NULL;
  FOR_EACH_CANDIDATE (mark, footprint, span)
    if (mark < first)
      break;
    else if (mark->address == span && subsumes (mark->flags, flags))
      {
        bytes &= ~mark->bytes;
        if (!latest && mark->flags == flags)
          latest = mark;
      }
  if (!bytes)
    return;

  mc_trace_id trace = vm_trace (vm_current, NULL);
  if (latest && latest->trace == trace)
    {
      latest->bytes |= bytes;
      footprint->freshness = 0;
    }
  else
    append (footprint, (struct mark){ span, bytes, flags, trace, 0 });
}

void
explore_footprint_add (const struct explore_access *access)
{
  struct footprint *footprint = footprint_of (access->thread);
  uintptr_t end = access->address + access->size;
  for (uintptr_t span = first_span (access); span < end; span += SPAN)
    add_bytes (footprint, span, bytes_in_span (access, span), access->flags);
}

void
explore_footprint_release (uint32_t thread, uintptr_t object)
{
  struct footprint *footprint = footprint_of (thread);
  if (footprint->marks.count)
    append (footprint, (struct mark){ object, 1, RELEASE, 0, 0 });
}

void
explore_footprints_acquire (uintptr_t object)
{
  FOR_EACH_FOOTPRINT (footprint)
    FOR_EACH_CANDIDATE (mark, footprint, object)
      if (mark->address == object && mark->flags == RELEASE)
        {
          rebuild (footprint, mark - footprint->marks.items);
          break;
        }
}

void
explore_footprint_clear (uint32_t thread)
{
  struct footprint *footprint = footprint_of (thread);
  if (footprint->marks.count)
    rebuild (footprint, footprint->marks.count);
}

static void
forget_span (struct footprint *footprint, uintptr_t span)
{
  uint32_t *link = bucket (footprint, span);
  for (struct mark *mark; (mark = mark_at (footprint, *link));)
    if (mark->address == span && mark->flags != RELEASE)
      {
        mark->bytes = 0;
        *link = mark->previous;
        footprint->freshness = 0;
      }
    else
      link = &mark->previous;
}

void
explore_footprints_forget (const struct mc_chunk *area)
{
  uintptr_t end = mc_chunk_end (area);
  FOR_EACH_FOOTPRINT (footprint)
    if (footprint->marks.count)
      for (uintptr_t span = area->start; span < end; span += SPAN)
        forget_span (footprint, span);
}

/* A mark is two entries: its address with its trace, and then the rest.  */
static void
save (struct footprint *footprint)
{
  if (!footprint->image)
    footprint->image = explore_image_new (thread_of (footprint), RANK,
                                          &footprint->freshness);
  rebuild (footprint, 0);
  struct explore_pen pen = explore_open (footprint->image);
  for (size_t i = 0; i < footprint->marks.count; i++)
    {
      const struct mark *mark = &footprint->marks.items[i];
      explore_put (&pen, 2 * i, mark->address, mark->trace);
      explore_put (&pen, 2 * i + 1, (uint64_t)mark->flags << 32 | mark->bytes,
                   0);
    }
  explore_close (&pen);
}

static void
restore (struct footprint *footprint)
{
  const struct explore_image *image = footprint->image;
  size_t count = image ? image->entries.count / 2 : 0;
  EXPLORE_RESERVE (footprint->marks, count);
  footprint->marks.count = count;
  for (size_t i = 0; i < count; i++)
    {
      const struct explore_entry *pair = image->entries.items + 2 * i;
      footprint->marks.items[i]
          = (struct mark){ pair[0].word, (uint32_t)pair[1].word,
                           pair[1].word >> 32, (mc_trace_id)pair[0].note, 0 };
    }
  rebuild (footprint, 0);
}

static inline void
refresh (void (*copy) (struct footprint *footprint))
{
  FOR_EACH_FOOTPRINT (footprint)
    if (footprint->freshness != UP_TO_DATE)
      {
        copy (footprint);
        footprint->freshness = UP_TO_DATE;
      }
}

void
explore_footprints_save (void)
{
  refresh (save);
}

void
explore_footprints_restore (void)
{
  refresh (restore);
}
