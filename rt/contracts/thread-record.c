/* The records of threads, and their pieces and tables.  */

#include "contracts/thread-record.h"

#include <errno.h>
#include <pthread.h>
#include <string.h>

#include "contracts/activation.h"
#include "guest.h"
#include "heap.h"
#include "space.h"

enum
{
  MIN_PIECE_LOG2 = 6,
  /* From this size on, a spare piece gives its pages back.  */
  RELEASED_LOG2 = 24,
  MIN_TABLE_CAPACITY = 8
};

static struct mc_contract_thread *records;
static MC_THREAD_LOCAL struct mc_contract_thread *own_record;

static pthread_key_t end_key;
static bool has_end_key;

static void *
take_pages (size_t size)
{
  int saved_errno = errno;
  void *pages = mc_heap_slot_memory (MC_ALIGN_UP (size, MC_PAGE));
  if (!pages)
    mc_fatal ("no memory for %zu more bytes of the state of contracts", size);
  errno = saved_errno;
  return pages;
}

static struct mc_contract_thread *
take_record (void)
{
  struct mc_contract_thread *thread
      = __atomic_load_n (&records, __ATOMIC_ACQUIRE);
  for (; thread; thread = thread->next)
    if (!__atomic_exchange_n (&thread->is_taken, true, __ATOMIC_ACQUIRE))
      return thread;

  thread = take_pages (sizeof *thread);
  thread->is_taken = true;
  while (!__atomic_compare_exchange_n (&records, &thread->next, thread, false,
                                       __ATOMIC_RELEASE, __ATOMIC_RELAXED))
    ;
  return thread;
}

/* A thread can exit, or be cancelled, within any number of functions.  */
static void
end_thread (void *record)
{
  struct mc_contract_thread *thread = record;
  mc_activations_end (thread);
  own_record = NULL;
  __atomic_store_n (&thread->is_taken, false, __ATOMIC_RELEASE);
}

static __attribute__ ((constructor)) void
create_end_key (void)
{
  has_end_key = pthread_key_create (&end_key, end_thread) == 0;
}

struct mc_contract_thread *
mc_contract_thread (void)
{
  struct mc_contract_thread **link
      = mc_guest ? mc_guest->contract_thread () : NULL;
  if (!link)
    link = &own_record;
  while (MC_UNLIKELY (*link && (*link)->is_busy))
    link = &(*link)->inner;
  if (MC_UNLIKELY (!*link))
    {
      *link = take_record ();
      if (link == &own_record && has_end_key)
        pthread_setspecific (end_key, own_record);
    }
  return *link;
}

static void
add_spare (struct mc_contract_thread *thread, struct mc_piece *piece)
{
  piece->next = thread->spare[piece->size_log2];
  thread->spare[piece->size_log2] = piece;
}

static void
make_spares (struct mc_contract_thread *thread, size_t size_log2)
{
  size_t size = (size_t)1 << size_log2;
  char *pages = take_pages (size);
  for (size_t offset = 0; offset < MC_PAGE; offset += size)
    {
      struct mc_piece *piece = (struct mc_piece *)(pages + offset);
      piece->size_log2 = size_log2;
      add_spare (thread, piece);
    }
}

void *
mc_piece_take (struct mc_contract_thread *thread, struct mc_piece **list,
               size_t size)
{
  size_t last
      = (sizeof (struct mc_piece) + size - 1) | ((1 << MIN_PIECE_LOG2) - 1);
  size_t size_log2 = 64 - __builtin_clzl (last);
  if (!thread->spare[size_log2])
    make_spares (thread, size_log2);
  struct mc_piece *piece = thread->spare[size_log2];
  thread->spare[size_log2] = piece->next;
  piece->next = *list;
  *list = piece;
  return piece->bytes;
}

static void
drop_first (struct mc_contract_thread *thread, struct mc_piece **list)
{
  struct mc_piece *piece = *list;
  *list = piece->next;
  if (piece->size_log2 >= RELEASED_LOG2)
    mc_space_release ((uintptr_t)piece + MC_PAGE,
                      ((size_t)1 << piece->size_log2) - MC_PAGE);
  add_spare (thread, piece);
}

void
mc_piece_drop (struct mc_contract_thread *thread, struct mc_piece **list,
               const void *bytes)
{
  while (*list && (*list)->bytes != bytes)
    list = &(*list)->next;
  if (*list)
    drop_first (thread, list);
}

void
mc_pieces_drop (struct mc_contract_thread *thread, struct mc_piece **list)
{
  while (*list)
    drop_first (thread, list);
}

/* The entry of KEY, or the empty one where it belongs.  */
static struct mc_table_entry *
find_entry (const struct mc_table *table, uintptr_t key)
{
  size_t index = key * MC_HASH_MULTIPLIER >> 32;
  for (;; index++)
    {
      struct mc_table_entry *entry
          = &table->entries[index & (table->capacity - 1)];
      if (entry->key == key || !entry->key)
        return entry;
    }
}

uintptr_t
mc_table_get (const struct mc_table *table, uintptr_t key)
{
  return table->count ? find_entry (table, key)->value : 0;
}

static void
grow_table (struct mc_contract_thread *thread, struct mc_table *table)
{
  struct mc_table old = *table;
  table->capacity = old.capacity ? 2 * old.capacity : MIN_TABLE_CAPACITY;
  table->pieces = NULL;
  size_t size = table->capacity * sizeof *table->entries;
  table->entries
      = memset (mc_piece_take (thread, &table->pieces, size), 0, size);
  for (size_t i = 0; i < old.capacity; i++)
    if (old.entries[i].key)
      *find_entry (table, old.entries[i].key) = old.entries[i];
  mc_pieces_drop (thread, &old.pieces);
}

void
mc_table_put (struct mc_contract_thread *thread, struct mc_table *table,
              uintptr_t key, uintptr_t value)
{
  if (2 * table->count >= table->capacity)
    grow_table (thread, table);
  struct mc_table_entry *entry = find_entry (table, key);
  table->count += !entry->key;
  *entry = (struct mc_table_entry){ key, value };
}

void
mc_table_clear (struct mc_contract_thread *thread, struct mc_table *table)
{
  mc_pieces_drop (thread, &table->pieces);
  *table = (struct mc_table){ 0 };
}
