/* The chunk map: entries, large ranges and veils.  */

#pragma GCC target("general-regs-only")

#include "map.h"

#include <sys/mman.h>

#include "space.h"
#include "trie.h"

/* A look-up fills in one page of the map, since it pays for the page anyway.
 */
#define WINDOW (MC_PAGE / sizeof (mc_chunk_id))

/* Past this many windows, unknown memory gets one only if it is mapped, so
   that garbage cannot fill the map.  */
#define FREE_WINDOWS 256

struct mc_signal_lock mc_map_guard;
static uint64_t signals_at_fork;

/* COUNT is 1 for a hidden span.  */
static struct mc_trie spans;
/* Spans of one granule, with the hidden entry and the number of veils.  */
static struct mc_trie veils;
static unsigned unknown_windows;

void
mc_map_start (void)
{
  mc_trie_start ();
}

void
mc_map_lock (void)
{
  signals_at_fork = mc_signal_lock (&mc_map_guard);
}

void
mc_map_unlock (void)
{
  mc_signal_unlock (&mc_map_guard, signals_at_fork);
}

static uintptr_t
granule_of (uintptr_t address)
{
  return address >> MC_GRANULE_BITS;
}

static bool
is_user_range (uintptr_t start, uintptr_t end)
{
  return start < end && (end - 1) >> MC_ADDRESS_BITS == 0;
}

/* The stores are atomic, which also keeps them from becoming a memset.  */
static void
store_entries (uintptr_t first, uintptr_t end, mc_chunk_id id)
{
  mc_chunk_id *map = mc_map;
  for (uintptr_t granule = first; granule < end; granule++)
    __atomic_store_n (&map[granule], id, __ATOMIC_RELEASE);
}

void
mc_map_set (uintptr_t start, uintptr_t end, mc_chunk_id id)
{
  if (!is_user_range (start, end))
    return;
  uintptr_t first = granule_of (start), last = granule_of (end - 1);

  /* Nearly always, no veil is in the way and nobody else is writing.  */
  uint64_t version = mc_signal_lock_wait (&mc_map_guard);
  if (!mc_trie_within (&veils, first, last)
      && !mc_signal_lock_changed (&mc_map_guard, version))
    {
      store_entries (first, last + 1, id);
      __atomic_thread_fence (__ATOMIC_SEQ_CST);
      if (!mc_signal_lock_changed (&mc_map_guard, version))
        return;
    }

  uint64_t signals = mc_signal_lock (&mc_map_guard);
  for (struct mc_span *veil; (veil = mc_trie_within (&veils, first, last));
       first = veil->last + 1)
    {
      store_entries (first, veil->first, id);
      store_entries (veil->first, veil->last + 1, 0);
      veil->id = id;
    }
  store_entries (first, last + 1, id);
  mc_signal_unlock (&mc_map_guard, signals);
}

/* Reads first, so that untouched pages of the map stay so.  */
static void
clear_few_entries (uintptr_t first, uintptr_t end)
{
  for (uintptr_t granule = first; granule < end; granule++)
    if (mc_map[granule])
      store_entries (granule, granule + 1, 0);
}

static void
clear_entries (uintptr_t first, uintptr_t last)
{
  uintptr_t low = MC_ALIGN_UP (first, WINDOW);
  uintptr_t high = MC_ALIGN_DOWN (last + 1, WINDOW);
  if (low < high
      && mc_space_release ((uintptr_t)&mc_map[low],
                           (high - low) * sizeof *mc_map))
    {
      clear_few_entries (first, low);
      clear_few_entries (high, last + 1);
    }
  else
    clear_few_entries (first, last + 1);

  for (struct mc_span *veil; (veil = mc_trie_within (&veils, first, last));
       first = veil->last + 1)
    veil->id = 0;
}

static bool
add_span (uintptr_t start, uintptr_t end, const struct mc_chunk *chunk,
          bool is_hidden)
{
  if (!is_user_range (start, end))
    return false;
  struct mc_span span = { granule_of (start), granule_of (end - 1),
                          mc_id_of_chunk (chunk), is_hidden };
  uint64_t signals = mc_signal_lock (&mc_map_guard);
  bool has_room = mc_trie_prepare (2);
  if (has_room)
    {
      mc_trie_carve (&spans, span.first, span.last);
      mc_trie_insert (&spans, &span);
      clear_entries (span.first, span.last);
    }
  mc_signal_unlock (&mc_map_guard, signals);
  return has_room;
}

bool
mc_map_add_large (uintptr_t start, uintptr_t end, struct mc_chunk *chunk)
{
  return add_span (start, end, chunk, false);
}

bool
mc_map_hide (uintptr_t start, uintptr_t end, const struct mc_chunk *chunk)
{
  uintptr_t first = granule_of (start);
  uint64_t version = mc_signal_lock_wait (&mc_map_guard);
  const struct mc_span *span = mc_trie_within (&spans, first, first);
  bool is_hidden = span && span->count && span->id == mc_id_of_chunk (chunk)
                   && span->last >= granule_of (end - 1);
  return (is_hidden && !mc_signal_lock_changed (&mc_map_guard, version))
         || add_span (start, end, chunk, true);
}

void
mc_map_remove_large (uintptr_t start, uintptr_t end)
{
  if (!is_user_range (start, end))
    return;
  uint64_t signals = mc_signal_lock (&mc_map_guard);
  mc_trie_carve (&spans, granule_of (start), granule_of (end - 1));
  clear_entries (granule_of (start), granule_of (end - 1));
  mc_signal_unlock (&mc_map_guard, signals);
}

/* The granule that the inline look-up reads, which drops the high bits.  */
static uintptr_t
masked_granule_of (uintptr_t address)
{
  return granule_of (address % ((uintptr_t)1 << MC_ADDRESS_BITS));
}

bool
mc_map_veil (uintptr_t address)
{
  uintptr_t granule = masked_granule_of (address);
  uint64_t signals = mc_signal_lock (&mc_map_guard);
  struct mc_span *veil = mc_trie_within (&veils, granule, granule);
  bool has_room = veil || mc_trie_prepare (1);
  if (veil)
    veil->count++;
  else if (has_room)
    {
      mc_trie_insert (
          &veils, &(struct mc_span){ granule, granule, mc_map[granule], 1 });
      clear_few_entries (granule, granule + 1);
    }
  mc_signal_unlock (&mc_map_guard, signals);
  return has_room;
}

void
mc_map_unveil (uintptr_t address)
{
  uintptr_t granule = masked_granule_of (address);
  uint64_t signals = mc_signal_lock (&mc_map_guard);
  struct mc_span *veil = mc_trie_within (&veils, granule, granule);
  if (veil && --veil->count == 0)
    {
      if (veil->id)
        store_entries (granule, granule + 1, veil->id);
      mc_trie_remove (&veils, granule);
    }
  mc_signal_unlock (&mc_map_guard, signals);
}

static mc_chunk_id
find_owner (uintptr_t granule, bool *is_veiled)
{
  mc_chunk_id id;
  uint64_t version;
  do
    {
      version = mc_signal_lock_wait (&mc_map_guard);
      const struct mc_span *veil = mc_trie_within (&veils, granule, granule);
      *is_veiled = veil != NULL;
      id = __atomic_load_n (veil ? &veil->id : &mc_map[granule],
                            __ATOMIC_ACQUIRE);
      if (id == 0)
        {
          const struct mc_span *span
              = mc_trie_within (&spans, granule, granule);
          id = span ? span->id : MC_UNKNOWN_ID;
          *is_veiled |= span && span->count;
        }
    }
  while (mc_signal_lock_changed (&mc_map_guard, version));
  return id;
}

mc_chunk_id
mc_map_peek (uintptr_t address)
{
  bool is_veiled;
  return address >> MC_ADDRESS_BITS
             ? MC_WILD_ID
             : find_owner (granule_of (address), &is_veiled);
}

/* Copy the spans into the empty entries of the window around GRANULE.  */
static void
fill_window (uintptr_t granule)
{
  uintptr_t first = MC_ALIGN_DOWN (granule, WINDOW), last = first + WINDOW - 1;
  uint64_t signals = mc_signal_lock (&mc_map_guard);
  /* A write comes first, so that the page faults once and not twice.  */
  __atomic_fetch_or (&mc_map[first], 0, __ATOMIC_RELAXED);
  const struct mc_span *span = mc_trie_within (&spans, first, last);
  const struct mc_span *veil = mc_trie_within (&veils, first, last);
  for (granule = first; granule <= last; granule++)
    {
      if (span && granule > span->last)
        span = mc_trie_within (&spans, granule, last);
      if (veil && granule == veil->first)
        veil = mc_trie_within (&veils, granule + 1, last);
      else if (mc_map[granule] == 0
               && !(span && span->count && granule >= span->first))
        {
          /* mc_map_set, which takes no lock, must win.  */
          mc_chunk_id empty = 0;
          __atomic_compare_exchange_n (
              &mc_map[granule], &empty,
              span && granule >= span->first ? span->id : MC_UNKNOWN_ID, false,
              __ATOMIC_RELAXED, __ATOMIC_RELAXED);
        }
    }
  mc_signal_unlock (&mc_map_guard, signals);
}

static bool
deserves_window (uintptr_t address, mc_chunk_id id)
{
  if (id != MC_UNKNOWN_ID)
    return id != MC_WILD_ID;
  if (__atomic_load_n (&unknown_windows, __ATOMIC_RELAXED) < FREE_WINDOWS)
    {
      __atomic_fetch_add (&unknown_windows, 1, __ATOMIC_RELAXED);
      return true;
    }
  return mc_syscall (SYS_msync, MC_ALIGN_DOWN (address, MC_PAGE), MC_PAGE,
                     MS_ASYNC, 0)
         == 0;
}

struct mc_chunk *
mc_chunk_search (uintptr_t address)
{
  if (address >> MC_ADDRESS_BITS)
    return mc_chunk_of_id (MC_WILD_ID);
  bool is_veiled;
  uintptr_t granule = granule_of (address);
  mc_chunk_id id = find_owner (granule, &is_veiled);
  if (!is_veiled && mc_map[granule] == 0 && deserves_window (address, id))
    fill_window (granule);
  return mc_chunk_of_id (id);
}
