/* The table of visited states.  */

#include "visited.h"

#include <errno.h>
#include <limits.h>

#include "board.h"

#define SEGMENTS 256
#define FIRST_CAPACITY 512
#define MAX_DOUBLINGS 18
#define BITS_OF_STATE 3

/* Each size of each segment has a place of its own in WORDS.  */
#define ROOM (sizeof *words * SEGMENTS * FIRST_CAPACITY * 2 << MAX_DOUBLINGS)

/* What look-ups read lies apart from what additions write.  */
static struct
{
  _Atomic uint8_t doublings[SEGMENTS];
  struct
  {
    _Alignas(64) atomic_flag lock;
    size_t count;
  } segments[SEGMENTS];
} * table;

static _Atomic uint64_t *words;
static unsigned bitstate;

void
explore_visited_reset (unsigned given_bitstate)
{
  if (table)
    {
      explore_wipe (table, sizeof *table);
      explore_wipe (words, ROOM);
    }
  else
    {
      table = explore_share (sizeof *table);
      words = explore_share (ROOM);
    }
  bitstate = given_bitstate;
}

static inline size_t
capacity_of (size_t segment)
{
  return (size_t)FIRST_CAPACITY << table->doublings[segment];
}

static inline _Atomic uint64_t *
entries_of (size_t segment, size_t capacity)
{
  return words + (SEGMENTS + segment) * capacity;
}

/* Where KEY is, or would go.  */
static inline _Atomic uint64_t *
seek (size_t segment, size_t capacity, uint64_t key)
{
  _Atomic uint64_t *entries = entries_of (segment, capacity);
  size_t i = key & (capacity - 1);
  for (uint64_t entry; (entry = entries[i]) && entry != key;)
    i = (i + 1) & (capacity - 1);
  return &entries[i];
}

/* A look-up that is still in the old entries finds zeros, and takes the lock.
 */
static void
grow (size_t segment, size_t capacity)
{
  if (table->doublings[segment] == MAX_DOUBLINGS)
    mc_fatal ("the table of visited states is full");
  _Atomic uint64_t *old = entries_of (segment, capacity);
  for (size_t i = 0; i < capacity; i++)
    if (old[i])
      atomic_store_explicit (seek (segment, 2 * capacity, old[i]), old[i],
                             memory_order_relaxed);
  table->doublings[segment]++;
  explore_wipe (old, capacity * sizeof *old);
}

static bool
add_entry (size_t segment, uint64_t key)
{
  int saved_errno = errno;
  explore_lock (&table->segments[segment].lock);
  size_t capacity = capacity_of (segment);
  _Atomic uint64_t *place = seek (segment, capacity, key);
  bool is_new = !*place;
  if (is_new)
    {
      atomic_store_explicit (place, key, memory_order_relaxed);
      if (++table->segments[segment].count > capacity / 4 * 3)
        grow (segment, capacity);
    }
  explore_unlock (&table->segments[segment].lock);
  errno = saved_errno;
  return is_new;
}

static bool
add_bits (mc_hash hash)
{
  size_t count = ((size_t)1 << bitstate) / 64;
  _Atomic uint64_t *word = &words[(size_t)(hash >> 64) & (count - 1)];
  uint64_t mask = 0;
  for (unsigned i = 0; i < BITS_OF_STATE; i++, hash /= 64)
    mask |= UINT64_C (1) << hash % 64;
  return mask & ~*word && mask & ~atomic_fetch_or (word, mask);
}

bool
explore_visited_add (mc_hash hash)
{
  if (bitstate)
    return add_bits (hash);
  size_t segment = (size_t)(hash >> 64) % SEGMENTS;
  uint64_t key = (uint64_t)hash ?: 1;
  return *seek (segment, capacity_of (segment), key) != key
         && add_entry (segment, key);
}

size_t
explore_visited_size (void)
{
  if (bitstate)
    return ((size_t)1 << bitstate) / CHAR_BIT;
  size_t size = 0;
  for (size_t i = 0; i < SEGMENTS; i++)
    size += capacity_of (i) * sizeof *words;
  return size;
}
