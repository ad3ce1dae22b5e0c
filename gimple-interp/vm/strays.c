/* Stored pointers that lie outside their area.  */

#include "strays.h"

#include <stdlib.h>
#include <string.h>

#include "host.h"
#include "pools/pools.h"
#include "table.h"

struct stray
{
  /* Complemented, like BITS, so that scans do not take them for pointers.  0
     in an empty entry.  */
  uintptr_t place;
  uint64_t bits;
  /* The start of its area, or 0 once the place holds an ordinary pointer.  The
     table is on the heap, so this does keep the area reachable.  */
  uintptr_t start;
};

size_t vm_stray_count;
uint8_t vm_stray_filter[1 << VM_STRAY_FILTER_BITS];

static struct stray *table;
static size_t capacity;

static struct stray *
find (uintptr_t place)
{
  size_t i = place * MC_HASH_MULTIPLIER >> 32;
  while (table[i &= capacity - 1].place && table[i].place != ~place)
    i++;
  return &table[i];
}

static bool
is_current (const struct stray *entry)
{
  uintptr_t place = ~entry->place;
  const struct mc_chunk *holder = mc_chunk_find (place);
  /* Memory of no area may have been unmapped.  */
  return entry->start
         && (!mc_chunk_is_block (holder)
             || (mc_access_fits (holder, place, sizeof entry->bits, false)
                 && !memcmp ((const void *)place, &(uint64_t){ ~entry->bits },
                             sizeof entry->bits)));
}

/* Drop the entries that have lapsed, and leave room for as many again.  */
static void
rebuild (void)
{
  const size_t min_capacity = 256;
  struct stray *old = table, *end = old + capacity;
  size_t count = 0;
  for (struct stray *entry = old; entry != end; entry++)
    if (entry->place && is_current (entry))
      count++;
    else
      entry->place = 0;

  for (capacity = min_capacity; capacity < 4 * count;)
    capacity *= 2;
  table = calloc (capacity, sizeof *table);
  if (!table)
    vm_fail ("out of memory for %zu pointers outside their blocks", count);
  memset (vm_stray_filter, 0, sizeof vm_stray_filter);
  for (const struct stray *entry = old; entry != end; entry++)
    if (entry->place)
      {
        *find (~entry->place) = *entry;
        *vm_stray_filter_entry (~entry->bits) = 1;
      }
  vm_stray_count = count;
  free (old);
}

void
vm_note_pointer (uintptr_t place, struct vm_value pointer)
{
  if (pointer.area->kind == MC_CHUNK_POOL)
    pointer.area = mc_pools_escape (pointer.area, pointer.bits);
  if (!vm_is_stray (pointer))
    {
      if (vm_may_be_stray (pointer.bits))
        find (place)->start = 0;
      return;
    }
  if (2 * vm_stray_count >= capacity)
    rebuild ();
  struct stray *entry = find (place);
  vm_stray_count += !entry->place;
  *entry = (struct stray){ ~place, ~pointer.bits, pointer.area->start };
  *vm_stray_filter_entry (pointer.bits) = 1;
}

struct vm_value
vm_recall_pointer (uintptr_t place, uint64_t bits)
{
  if (!vm_may_be_stray (bits))
    return vm_pointer (bits);
  const struct stray *entry = find (place);
  if (entry->start && entry->bits == ~bits)
    return (struct vm_value){ bits, 0, mc_chunk_find (entry->start) };
  return vm_pointer (bits);
}

void
vm_copy_strays (uintptr_t to, uintptr_t from, size_t size)
{
  const size_t word = sizeof (uint64_t);
  if (!vm_stray_count || size < word)
    return;
  /* As in memmove, no entry is replaced before it has been read.  */
  size_t skipped = -from % word, count = (size - skipped) / word;
  bool is_backward = to - from < size;
  for (size_t i = 0; i < count; i++)
    {
      size_t offset = skipped + word * (is_backward ? count - 1 - i : i);
      uint64_t bits;
      memcpy (&bits, (const void *)(to + offset), word);
      if (vm_may_be_stray (bits))
        vm_note_pointer (to + offset, vm_recall_pointer (from + offset, bits));
    }
}
