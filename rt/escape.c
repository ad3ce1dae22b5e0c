/* The table of escaped pointers: set-associative, by the pointer's value.

   Nothing waits.  A writer owns an entry while it holds IS_BUSY, and one that
   cannot get it takes another entry.  Readers take no part in that, and each
   outcome of a race lets an access pass.  */

#pragma GCC target("general-regs-only")

#include "escape.h"

#include "heap.h"
#include "report/report.h"
#include "space.h"

#define BUCKET_BITS 12
#define WAYS 8
#define ENTRIES (WAYS << BUCKET_BITS)

/* How many chunks the ids can name.  */
#define ID_STEP ((mc_chunk_id)(sizeof (struct mc_chunk) / MC_CHUNK_ID_SCALE))
#define MAX_CHUNKS ((size_t)INT32_MAX / ID_STEP + 2)

enum route
{
  ROUTE_STORED,
  ROUTE_PASSED,
  ROUTE_RETURNED
};

/* How a value last escaped.  A CHANNEL of 0 proves nothing.  */
struct evidence
{
  uint32_t channel;
  uint8_t route;
  uintptr_t slot;
  uintptr_t activation;
};

struct entry
{
  struct mc_chunk *source;
  /* These tell the source's block from most later ones in its slot.  */
  intptr_t source_end;
  uint32_t source_trace;
  bool is_busy;
  bool is_biased;
  /* A stand-in that is still in use may date from an earlier value.  */
  bool is_recycled;
  struct evidence evidence;
};

enum mark
{
  /* A pointer from here has escaped with no entry.  */
  MARK_LOST,
  /* The source of a biased value, and its natural chunk.  */
  MARK_BIASED,
  MARK_HIDDEN,
  MARKS
};

struct mc_escape_table
{
  /* 0 where the entry is free.  Null itself is never recorded.  */
  uintptr_t values[ENTRIES];
  struct entry entries[ENTRIES];
  /* Two for each entry: the second is for a look-up that is sure.  */
  struct mc_chunk *stand_ins;
  size_t lost_words;
  /* A bit for each chunk.  It outlives the block.  */
  uint64_t marks[MARKS][MAX_CHUNKS / 64 + 1];
};

struct mc_escape_table *mc_escape_table;

static MC_THREAD_LOCAL uint16_t longjmps;

void
mc_escape_start (void)
{
  struct mc_escape_table *table = mc_heap_slot_memory (sizeof *table);
  struct mc_chunk *stand_ins
      = mc_chunks_allocate (2 * ENTRIES * sizeof *stand_ins);
  if (!table || !stand_ins)
    mc_fatal ("no memory for the table of escaped pointers");
  table->stand_ins = stand_ins;

  /* The loser of a race has wasted only address space.  */
  struct mc_escape_table *none = NULL;
  __atomic_compare_exchange_n (&mc_escape_table, &none, table, false,
                               __ATOMIC_RELEASE, __ATOMIC_RELAXED);
}

static inline size_t
number_of (const struct mc_chunk *chunk)
{
  return (size_t)(-(intptr_t)mc_id_of_chunk (chunk) / ID_STEP);
}

static bool
has_mark (const struct mc_chunk *chunk, enum mark mark)
{
  size_t number = number_of (chunk);
  return mc_escape_table->marks[mark][number / 64] >> number % 64 & 1;
}

static void
add_mark (const struct mc_chunk *chunk, enum mark mark)
{
  struct mc_escape_table *table = mc_escape_table;
  if (has_mark (chunk, mark))
    return;
  size_t word = number_of (chunk) / 64;
  __atomic_fetch_or (&table->marks[mark][word],
                     UINT64_C (1) << number_of (chunk) % 64, __ATOMIC_RELAXED);
  for (size_t words = table->lost_words; mark == MARK_LOST && words <= word;)
    if (__atomic_compare_exchange_n (&table->lost_words, &words, word + 1,
                                     true, __ATOMIC_RELAXED, __ATOMIC_RELAXED))
      break;
}

/* The index of the first entry that VALUE can have.  */
static inline size_t
bucket_of (uintptr_t value)
{
  return (value * MC_HASH_MULTIPLIER >> (64 - BUCKET_BITS)) * WAYS;
}

static inline uintptr_t
value_at (size_t index)
{
  return __atomic_load_n (&mc_escape_table->values[index], __ATOMIC_ACQUIRE);
}

static inline bool
is_current (const struct entry *entry)
{
  return entry->source->read_end == entry->source_end
         && entry->source->trace == entry->source_trace;
}

static inline bool
acquire (struct entry *entry)
{
  return !__atomic_exchange_n (&entry->is_busy, true, __ATOMIC_SEQ_CST);
}

static inline void
release (struct entry *entry)
{
  __atomic_store_n (&entry->is_busy, false, __ATOMIC_RELEASE);
}

/* Free the entry at INDEX if its source has died.  */
static void
drop_if_stale (size_t index)
{
  struct entry *entry = &mc_escape_table->entries[index];
  if (!value_at (index) || is_current (entry) || !acquire (entry))
    return;
  uintptr_t value = value_at (index);
  if (value && !is_current (entry))
    {
      entry->is_recycled = true;
      __atomic_store_n (&mc_escape_table->values[index], 0, __ATOMIC_RELEASE);
      mc_map_unveil (value);
    }
  release (entry);
}

/* Put the entries of VALUE whose source is live in FOUND, and count them.  */
static unsigned
find_entries (uintptr_t value, struct entry *found[WAYS])
{
  unsigned count = 0;
  size_t first = bucket_of (value);
  for (size_t i = first; value && i < first + WAYS; i++)
    if (value_at (i) == value)
      {
        if (is_current (&mc_escape_table->entries[i]))
          found[count++] = &mc_escape_table->entries[i];
        else
          drop_if_stale (i);
      }
  return count;
}

static inline size_t
index_of (const struct entry *entry)
{
  return entry - mc_escape_table->entries;
}

/* Fill in the free entry at INDEX, which the caller owns.  */
static bool
publish (size_t index, uintptr_t value, struct mc_chunk *source)
{
  if (!mc_map_veil (value))
    return false;
  struct entry *entry = &mc_escape_table->entries[index];
  entry->source = source;
  entry->source_end = source->read_end;
  entry->source_trace = source->trace;
  entry->is_biased = false;
  entry->evidence.channel = 0;
  for (size_t i = 2 * index; i < 2 * index + 2; i++)
    {
      struct mc_chunk *stand_in = &mc_escape_table->stand_ins[i];
      stand_in->start = value;
      stand_in->read_end = stand_in->write_end = -1;
      stand_in->kind = MC_CHUNK_ESCAPED;
    }
  __atomic_store_n (&mc_escape_table->values[index], value, __ATOMIC_RELEASE);
  return true;
}

/* Own the entry of VALUE and SOURCE, made if need be.  Null without room.  */
static struct entry *
acquire_entry (uintptr_t value, struct mc_chunk *source)
{
  size_t first = bucket_of (value);
  for (size_t i = first; i < first + WAYS; i++)
    {
      struct entry *entry = &mc_escape_table->entries[i];
      if (value_at (i) != value || entry->source != source || !acquire (entry))
        continue;
      if (value_at (i) == value && entry->source == source)
        {
          entry->source_end = source->read_end;
          entry->source_trace = source->trace;
          return entry;
        }
      release (entry);
    }

  for (size_t i = first; i < first + WAYS; i++)
    {
      struct entry *entry = &mc_escape_table->entries[i];
      drop_if_stale (i);
      if (value_at (i) || !acquire (entry))
        continue;
      if (!value_at (i) && publish (i, value, source))
        return entry;
      release (entry);
    }
  return NULL;
}

static inline bool
is_in_range (uintptr_t value, const struct mc_chunk *chunk)
{
  return value >= chunk->start && value <= mc_chunk_end (chunk);
}

/* Gives a token, or 0 if nothing was recorded.  */
static uintptr_t
record (uintptr_t value, struct mc_chunk *source, struct evidence evidence)
{
  if (!value || is_in_range (value, source))
    return 0;
  struct entry *entry = acquire_entry (value, source);
  if (!entry)
    {
      add_mark (source, MARK_LOST);
      return 0;
    }
  entry->evidence = evidence;
  release (entry);
  return index_of (entry) + 1;
}

static inline struct entry *
entry_of (const struct mc_chunk *stand_in)
{
  return &mc_escape_table
              ->entries[(stand_in - mc_escape_table->stand_ins) / 2];
}

static inline bool
is_sure (const struct mc_chunk *stand_in)
{
  return (stand_in - mc_escape_table->stand_ins) % 2;
}

/* VALUE was computed from a stand-in, and may belong to any of its chunks.  */
static uintptr_t
record_derived (uintptr_t value, const struct mc_chunk *stand_in,
                struct evidence evidence)
{
  const struct evidence none = { 0 };
  const struct entry *sure = is_sure (stand_in) ? entry_of (stand_in) : NULL;
  struct mc_chunk *natural = mc_chunk_find (stand_in->start);
  bool is_moved = value != stand_in->start;
  bool may_be_proper = !sure && is_moved && mc_chunk_is_live (natural);
  bool stays_proper = may_be_proper && mc_chunk_find (value) == natural;
  if (may_be_proper && mc_chunk_is_block (natural)
      && is_in_range (stand_in->start, natural))
    record (value, natural, none);

  uintptr_t token = 0;
  struct entry *found[WAYS];
  for (unsigned i = find_entries (stand_in->start, found); i--;)
    {
      struct mc_chunk *source = found[i]->source;
      if (found[i] == sure)
        token = record (value, source, evidence);
      /* A proper pointer that walks through its block must not leave an entry
         at each step.  */
      else if (stays_proper)
        add_mark (source, MARK_LOST);
      else if (is_moved)
        record (value, source, none);
    }
  return token;
}

/* Tells this thread, between two longjmps, from every other.  */
static inline uintptr_t
activation (void)
{
  return (uintptr_t)&longjmps << 16 | longjmps;
}

uintptr_t
mc_escape_record (uintptr_t value, struct mc_chunk *chunk,
                  const struct mc_site *site, uintptr_t slot)
{
  struct evidence evidence = {
    .channel = site->channel,
    .route = slot                             ? ROUTE_STORED
             : site->flags & MC_SITE_ARGUMENT ? ROUTE_PASSED
                                              : ROUTE_RETURNED,
    .slot = slot,
    .activation = activation (),
  };
  uintptr_t token = chunk->kind == MC_CHUNK_ESCAPED
                        ? record_derived (value, chunk, evidence)
                        : record (value, chunk, evidence);
  return evidence.route == ROUTE_PASSED ? token : 0;
}

void
mc_escape_end (uintptr_t token)
{
  if (token - 1 >= ENTRIES || !mc_escape_is_started ())
    return;
  struct evidence *evidence = &mc_escape_table->entries[token - 1].evidence;
  if (evidence->route == ROUTE_PASSED)
    evidence->channel = 0;
}

void
mc_escape_unwound (void)
{
  longjmps++;
}

static bool
slot_holds (uintptr_t slot, uintptr_t value)
{
  typedef uintptr_t __attribute__ ((aligned (1), may_alias)) stored_pointer;
  const struct mc_chunk *chunk = mc_chunk_find (slot);
  return mc_chunk_is_block (chunk)
         && mc_access_fits (chunk, slot, sizeof value, false)
         && *(const stored_pointer *)slot == value;
}

/* Whether the VALUE that arrives by CHANNEL is the one that ENTRY saw.  */
static bool
proves (struct entry *entry, uintptr_t value, uint32_t channel)
{
  struct evidence evidence = entry->evidence;
  if (!channel || channel != evidence.channel)
    return false;
  if (evidence.route == ROUTE_STORED)
    return slot_holds (evidence.slot, value);
  /* A result is received once.  */
  if (evidence.route == ROUTE_RETURNED)
    entry->evidence.channel = 0;
  return evidence.activation == activation ();
}

struct mc_chunk *
mc_escape_lookup (uintptr_t value, uint32_t channel)
{
  struct entry *found[WAYS];
  unsigned count = mc_escape_is_started () ? find_entries (value, found) : 0;
  if (count == 1 && found[0]->is_biased)
    return found[0]->source;
  struct mc_chunk *natural = mc_chunk_find (value);
  if (!count)
    return natural;

  /* Most proper pointers are the start or the end of their block.  */
  bool is_likely_proper
      = mc_chunk_is_live_block (natural)
        && (value == natural->start || value == mc_chunk_end (natural));
  for (unsigned i = 0; i < count && !is_likely_proper; i++)
    if (proves (found[i], value, channel))
      return &mc_escape_table->stand_ins[2 * index_of (found[i]) + 1];
  return &mc_escape_table->stand_ins[2 * index_of (found[0])];
}

struct mc_chunk *
mc_escape_source (uintptr_t value)
{
  struct entry *found[WAYS];
  return mc_escape_is_started () && find_entries (value, found)
             ? found[0]->source
             : NULL;
}

bool
mc_escape_excuses (const struct mc_chunk *chunk,
                   const struct mc_chunk *landing)
{
  return mc_escape_is_started ()
         && (has_mark (chunk, MARK_BIASED) || has_mark (landing, MARK_LOST)
             || has_mark (landing, MARK_HIDDEN));
}

/* A proper pointer that gets the source's id may escape with it, and outlive
   the source.  So its own chunk is marked too.  */
static void
make_biased (struct entry *entry, uintptr_t value)
{
  const struct mc_chunk *natural = mc_chunk_find (value);
  if (natural->kind != MC_CHUNK_UNKNOWN)
    add_mark (natural, MARK_HIDDEN);
  add_mark (entry->source, MARK_BIASED);
  __atomic_store_n (&entry->is_biased, true, __ATOMIC_RELEASE);
}

struct mc_verdict
mc_escape_verdict (const struct mc_chunk *stand_in,
                   const struct mc_access *access,
                   struct mc_verdict by_landing)
{
  struct mc_chunk *landing = by_landing.chunk;
  struct entry *own = entry_of (stand_in);
  bool is_excused = false;

  struct entry *found[WAYS];
  for (unsigned i = find_entries (stand_in->start, found); i--;)
    {
      if (found[i]->source == landing)
        {
          if (by_landing.passes)
            make_biased (found[i], stand_in->start);
          return by_landing;
        }
      is_excused |= mc_escape_excuses (found[i]->source, landing);
    }

  if (!is_current (own))
    return by_landing;
  bool may_be_proper
      = !is_sure (stand_in)
        && (own->is_recycled || landing == mc_chunk_find (stand_in->start));
  /* A proper pointer is also to blame for a dead or read-only block.  */
  bool is_inside = mc_chunk_is_block (landing)
                   && access->address < mc_chunk_end (landing);
  if (by_landing.passes ? is_excused || may_be_proper
                        : is_inside && may_be_proper)
    return by_landing;
  return (struct mc_verdict){ own->source, false };
}

void
mc_escape_visit (void (*visit) (const struct mc_chunk *chunk, void *data),
                 void *data)
{
  if (!mc_escape_is_started ())
    return;
  const struct mc_escape_table *table = mc_escape_table;
  for (size_t i = 0; i < ENTRIES; i++)
    if (value_at (i) && is_current (&table->entries[i]))
      visit (table->entries[i].source, data);

  for (size_t i = 0; i < table->lost_words; i++)
    for (uint64_t rest = table->marks[MARK_LOST][i]; rest; rest &= rest - 1)
      {
        const struct mc_chunk *chunk = mc_chunk_of_id (
            -(mc_chunk_id)(64 * i + __builtin_ctzll (rest)) * ID_STEP);
        if (mc_chunk_is_live_block (chunk))
          visit (chunk, data);
      }
}
