/* Slots for locals, and room for static areas.  In the chunk of a local, FRAME
   says whether it is addressed, PREVIOUS is its thread, NEXT links its list,
   TRACE counts the slot's uses, and SIZE_CLASS is the slot's logarithm.  */

#include "areas.h"

#include <string.h>

#include "access.h"
#include "heap.h"
#include "masks.h"
#include "options.h"
#include "pools/pools.h"
#include "quarantine.h"
#include "scan.h"
#include "schedule.h"
#include "stack.h"
#include "unset.h"

#define CLASSES MC_SLOT_BITS
#define STATICS_SIZE ((size_t)256 << 30)

/* A batch has about this many bytes of slots.  */
#define BATCH_SIZE ((size_t)4 << 10)
#define MIN_LARGE_SIZE ((size_t)128 << 10)

/* Only the pages of a slot that are used cost memory, and scans are dear, so
   an ended local counts as freed with this share of its size.  */
#define SIZE_DIVISOR 4

/* A free slot of this size gives its pages back.  */
#define MIN_TRIMMED_SIZE ((size_t)8 << 20)

struct batch
{
  struct batch *next;
  size_t count;
  _Alignas(64) struct mc_variable_chunk slots[];
};

static struct batch *batches;
static struct mc_variable_chunk *free_slots[CLASSES];
static struct mc_variable_chunk *ended_slots;
/* What the quarantine has yet to hear of.  */
static size_t ended_size;
/* Of the live locals of all threads.  */
static size_t live_size;

static struct mc_region variables, constants;
static struct mc_variable_chunk *statics;

static void
map_range (struct mc_chunk *chunk, size_t size)
{
  if (size < MIN_LARGE_SIZE)
    mc_map_set (chunk->start, chunk->start + size, mc_id_of_chunk (chunk));
  else if (!mc_map_add_large (chunk->start, chunk->start + size, chunk))
    mc_fatal ("no memory for the map of an area of %zu bytes", size);
}

void
vm_visit_locals (mc_chunk_visitor *visit, void *data)
{
  for (const struct batch *batch = batches; batch; batch = batch->next)
    for (size_t i = 0; i < batch->count; i++)
      if (mc_chunk_is_live (&batch->slots[i].chunk))
        visit (&batch->slots[i].chunk, data);
}

static void
count_own_local (const struct mc_chunk *chunk, void *used)
{
  const struct mc_variable_chunk *slot = (const void *)chunk;
  if (slot->previous == vm_current
      && slot->variable->kind != MC_VARIABLE_THREAD_LOCAL)
    *(size_t *)used += mc_chunk_size (chunk);
}

/* Asked only when the slots must grow, which endless recursion makes them.  */
static void
check_room (const struct mc_variable *variable, size_t size)
{
  size_t limit = mc_stack_locals_limit (vm_current && vm_current->schedule
                                            ? vm_current->schedule->stack_size
                                            : 0);
  if (size > limit)
    mc_stack_overflow (variable, size, 0);
  if (live_size + size <= limit)
    return;
  size_t used = 0;
  vm_visit_locals (count_own_local, &used);
  if (used + size > limit)
    mc_stack_overflow (variable, size, used);
}

static inline void
free_slot (struct mc_variable_chunk *slot)
{
  slot->next = free_slots[slot->chunk.size_class];
  free_slots[slot->chunk.size_class] = slot;
}

static void
add_batch (unsigned size_class)
{
  size_t size = (size_t)1 << size_class;
  size_t count = size < BATCH_SIZE ? BATCH_SIZE / size : 1;
  char *memory = mc_arena_take (count * size, size);
  struct batch *batch
      = mc_chunks_allocate (sizeof *batch + count * sizeof *batch->slots);
  if (!memory || !batch)
    mc_fatal ("no memory for a local of up to %zu bytes", size);
  for (size_t i = count; i-- > 0;)
    {
      uintptr_t start = (uintptr_t)memory + i * size;
      batch->slots[i].chunk = (struct mc_chunk){ .start = start,
                                                 .read_end = ~(intptr_t)start,
                                                 .write_end = -1,
                                                 .size_class = size_class,
                                                 .kind = MC_CHUNK_UNUSED };
      map_range (&batch->slots[i].chunk, size);
      free_slot (&batch->slots[i]);
    }
  batch->count = count;
  batch->next = batches;
  __atomic_store_n (&batches, batch, __ATOMIC_RELEASE);
}

/* A slot has room for a gap after the local.  */
static inline unsigned
class_of (const struct mc_variable *variable, size_t size)
{
  unsigned size_class = 64 - __builtin_clzl (size | (MC_GRANULE - 1));
  return size_class > variable->alignment_log2 ? size_class
                                               : variable->alignment_log2;
}

static inline struct mc_chunk *
occupy (unsigned size_class, const struct mc_variable *variable, size_t size,
        bool is_addressed)
{
  struct mc_variable_chunk *slot = free_slots[size_class];
  free_slots[size_class] = slot->next;
  slot->chunk.read_end = slot->chunk.write_end
      = (intptr_t)(slot->chunk.start + size);
  slot->chunk.trace++;
  slot->chunk.kind = MC_CHUNK_STACK;
  slot->variable = variable;
  slot->frame = is_addressed;
  slot->previous = vm_current;
  live_size += size;
  if (MC_UNLIKELY (mc_life_observer))
    mc_life_observer->has_begun (&slot->chunk);
  return &slot->chunk;
}

static void
refill (unsigned size_class, const struct mc_variable *variable, size_t size)
{
  mc_quarantine_add (ended_size);
  ended_size = 0;
  mc_quarantine_poll ();
  if (size_class < CLASSES && free_slots[size_class])
    return;
  if (variable->kind != MC_VARIABLE_THREAD_LOCAL)
    check_room (variable, size);
  if (size_class >= CLASSES)
    mc_fatal ("no memory for a variable of %zu bytes", size);
  add_batch (size_class);
}

MC_OUT_OF_LINE struct mc_chunk *
start_local (const struct mc_variable *variable, size_t size,
             bool is_addressed, bool is_unset)
{
  unsigned size_class = class_of (variable, size);
  if (size_class >= CLASSES || !free_slots[size_class])
    refill (size_class, variable, size);
  struct mc_chunk *area = occupy (size_class, variable, size, is_addressed);
  mc_unset_fresh (area, is_unset);
  /* What the slot held before would mislead scans.  */
  if (!(area->flags & MC_CHUNK_MAY_BE_UNSET))
    memset ((void *)area->start, 0, size);
  return area;
}

struct mc_chunk *
vm_area_local (const struct mc_variable *variable, size_t size,
               bool is_addressed)
{
  static const struct mc_variable unnamed;
  if (!variable)
    variable = &unnamed;
  unsigned size_class = class_of (variable, size);
  if (MC_UNLIKELY (size_class > MC_GRANULE_BITS + 2 || !free_slots[size_class]
                   || free_slots[size_class]->chunk.flags
                          != MC_CHUNK_MAY_BE_UNSET))
    return start_local (variable, size, is_addressed, true);

  /* The slot is small, and its last local left nothing in the bitmap.  */
  struct mc_chunk *area = occupy (size_class, variable, size, is_addressed);
  __m128i *granules = (__m128i *)area->start;
  size_t last = size / MC_GRANULE;
  granules[0] = granules[last] = mc_fill_vector ();
  if (last > 1)
    granules[1] = granules[2] = mc_fill_vector ();
  return area;
}

static inline void
kill_local (struct mc_chunk *area)
{
  live_size -= (uintptr_t)area->read_end - area->start;
  area->read_end = ~area->read_end;
  area->write_end = -1;
}

void
vm_area_release (struct mc_chunk *area)
{
  struct mc_variable_chunk *slot = (struct mc_variable_chunk *)area;
  size_t size = mc_chunk_size (area);
  if (!slot->frame)
    {
      free_slot (slot);
      return;
    }
  slot->next = ended_slots;
  ended_slots = slot;
  ended_size += sizeof *slot / 2 + size / SIZE_DIVISOR;
}

void
vm_area_end (struct mc_chunk *area)
{
  mc_pools_release (area);
  kill_local (area);
  if (MC_LIKELY (!mc_life_observer) || !mc_life_observer->has_ended (area))
    vm_area_release (area);
}

void
vm_area_revive (struct mc_chunk *area)
{
  area->write_end = area->read_end = ~area->read_end;
  live_size += mc_chunk_size (area);
}

void
vm_area_unmake (struct mc_chunk *area)
{
  kill_local (area);
  free_slot ((struct mc_variable_chunk *)area);
}

void
vm_sweep_locals (struct mc_scan *scan, uint8_t mark)
{
  if (!vm_is_host_thread)
    return;
  for (struct mc_variable_chunk **link = &ended_slots, *slot; (slot = *link);)
    if (*mc_mark_of (mc_id_of_chunk (&slot->chunk)) == mark)
      {
        link = &slot->next;
        scan->work += sizeof *slot;
      }
    else
      {
        *link = slot->next;
        free_slot (slot);
        size_t size = (size_t)1 << slot->chunk.size_class;
        if (size >= MIN_TRIMMED_SIZE)
          mc_space_release (slot->chunk.start, size);
      }
}

static bool
is_constant (const struct mc_variable *variable)
{
  return variable
         && (variable->kind == MC_VARIABLE_CONSTANT
             || variable->kind == MC_VARIABLE_LITERAL);
}

struct mc_chunk *
vm_area_static (const struct mc_variable *variable, size_t size)
{
  if (variable && variable->kind == MC_VARIABLE_THREAD_LOCAL)
    return start_local (variable, size, true, false);

  /* Constants lie apart, since scans need not read them.  */
  struct mc_region *region = is_constant (variable) ? &constants : &variables;
  if (!region->base)
    mc_region_reserve (region, STATICS_SIZE, "static variables");
  size_t alignment = (size_t)1 << (variable ? variable->alignment_log2 : 0);
  size_t padded = MC_ALIGN_UP (size + 1, MC_GRANULE);
  char *memory
      = size < STATICS_SIZE ? mc_region_take (
            region, padded, alignment > MC_GRANULE ? alignment : MC_GRANULE)
                            : NULL;
  struct mc_variable_chunk *area = mc_chunks_allocate (sizeof *area);
  if (!memory || !area)
    vm_fail ("no room for a static variable of %zu bytes", size);

  intptr_t end = (intptr_t)(memory + size);
  area->chunk = (struct mc_chunk){ .start = (uintptr_t)memory,
                                   .read_end = end,
                                   .write_end = end,
                                   .kind = MC_CHUNK_STATIC };
  area->variable = variable;
  area->next = statics;
  statics = area;
  map_range (&area->chunk, padded);
  return &area->chunk;
}

void
vm_area_seal (struct mc_chunk *area)
{
  if (is_constant (((struct mc_variable_chunk *)area)->variable))
    area->write_end = -1;
}

void
vm_visit_statics (mc_chunk_visitor *visit, void *data)
{
  for (const struct mc_variable_chunk *area = statics; area; area = area->next)
    visit (&area->chunk, data);
}

void
vm_scan_statics (struct mc_scan *scan)
{
  uintptr_t start = (uintptr_t)variables.base;
  mc_scan_mapped (scan, start, start + variables.used);
}
