/* The arena, and the lists of slabs that all threads share.  */

#include "slab.h"

#include <pthread.h>
#include <sys/mman.h>

#include "heap.h"

#define SMALL_ZONE_SIZE ((size_t)1 << 40)
#define SLOT_MEMORY_SIZE ((size_t)1 << 40)

/* A slab is set up all at once, so it is kept about this small.  */
#define SLAB_SIZE ((size_t)16 << 10)

/* The used part of a zone joins core dumps in steps of this size.  */
#define DUMP_STEP ((size_t)64 << 20)

/* Past this size, a huge page more or less makes little difference.  */
#define HUGE_PAGES_FROM ((size_t)16 << 20)

uintptr_t mc_arena;

/* Small slots lie apart from large ones, so that their map is dense.  */
static struct mc_region small_zone, large_zone;
static struct mc_region slot_memory;
static struct mc_region slab_table;
static size_t slab_count;

/* Each thread has a home, and a slab goes back to that of the thread that took
   it last.  So threads share no lock, and slots stay in one core's cache.  */
#define HOMES 16

static struct home
{
  /* Guards the lists, and the slabs whose home this is.  */
  MC_OWN_LINE pthread_mutex_t lock;
  struct mc_slab *lists[MC_CLASSES];
} homes[HOMES];

static unsigned threads_at_home;
/* One more than the index of this thread's home, or 0.  */
static MC_THREAD_LOCAL unsigned own_home;

/* Guards the growth of the table.  */
static MC_OWN_LINE pthread_mutex_t table_lock = PTHREAD_MUTEX_INITIALIZER;
static size_t refaulted;

/* Small slots, their map and their chunks are dense, and in a big heap most of
   their cost is page faults and misses in the TLB.  */
void
mc_slabs_use_huge_pages (size_t from)
{
  uintptr_t start = mc_arena + from;
  size_t size = SMALL_ZONE_SIZE - from;
  madvise ((void *)start, size, MADV_HUGEPAGE);
  madvise (
      (void *)MC_ALIGN_DOWN ((uintptr_t)&mc_map[start / MC_GRANULE], MC_PAGE),
      size / MC_GRANULE * sizeof *mc_map, MADV_HUGEPAGE);
  madvise ((char *)mc_map - MC_CHUNK_SPACE, MC_CHUNK_SPACE - from,
           MADV_HUGEPAGE);
}

void
mc_slabs_start (void)
{
  char *arena = mc_space_reserve (MC_ARENA_SIZE, "the heap");
  mc_arena = (uintptr_t)arena;
  /* Each zone starts with a gap, or its base would keep a block alive.  */
  small_zone = (struct mc_region){ arena, SMALL_ZONE_SIZE, MC_PAGE };
  large_zone = (struct mc_region){ arena + SMALL_ZONE_SIZE,
                                   MC_ARENA_SIZE - SMALL_ZONE_SIZE, MC_PAGE };
  mc_map_add_large (mc_arena + MC_GRANULE, mc_arena + MC_ARENA_SIZE,
                    mc_chunk_of_id (MC_WILD_ID));
  mc_region_reserve (&slot_memory, SLOT_MEMORY_SIZE, "the slots of locals");
  mc_region_reserve (&slab_table, MC_CHUNK_SPACE, "the table of slabs");
  mc_slabs_use_huge_pages (HUGE_PAGES_FROM);
  for (unsigned i = 0; i < HOMES; i++)
    homes[i].lock = (pthread_mutex_t)PTHREAD_ADAPTIVE_MUTEX_INITIALIZER_NP;
}

void
mc_slabs_lock (void)
{
  pthread_mutex_lock (&table_lock);
  for (unsigned i = 0; i < HOMES; i++)
    pthread_mutex_lock (&homes[i].lock);
}

void
mc_slabs_unlock (void)
{
  for (unsigned i = 0; i < HOMES; i++)
    pthread_mutex_unlock (&homes[i].lock);
  pthread_mutex_unlock (&table_lock);
}

static unsigned
find_own_home (void)
{
  if (!own_home)
    own_home
        = __atomic_fetch_add (&threads_at_home, 1, __ATOMIC_RELAXED) % HOMES
          + 1;
  return own_home - 1;
}

struct mc_slab *
mc_slabs (size_t *count)
{
  *count = __atomic_load_n (&slab_count, __ATOMIC_ACQUIRE);
  return (struct mc_slab *)slab_table.base;
}

size_t
mc_slabs_refaulted (void)
{
  return __atomic_load_n (&refaulted, __ATOMIC_RELAXED);
}

/* Like mc_region_take, for memory that holds the program's data.  */
static void *
take_dumped (struct mc_region *zone, size_t size, size_t alignment)
{
  size_t before = __atomic_load_n (&zone->used, __ATOMIC_RELAXED);
  char *memory = mc_region_take (zone, size, alignment);
  if (!memory)
    return NULL;
  size_t after = memory + size - zone->base;
  if (before <= MC_PAGE || after > MC_ALIGN_UP (before, DUMP_STEP))
    mc_syscall (SYS_madvise, (uintptr_t)zone->base,
                MC_ALIGN_UP (after, DUMP_STEP), MADV_DODUMP, 0);
  return memory;
}

void *
mc_heap_slot_memory (size_t size)
{
  mc_start ();
  return take_dumped (&slot_memory, size, MC_PAGE);
}

void *
mc_arena_take (size_t size, size_t alignment)
{
  return take_dumped (&large_zone, size, alignment);
}

bool
mc_arena_is_vacant (uintptr_t address)
{
  const struct mc_region *zone
      = address < (uintptr_t)large_zone.base ? &small_zone : &large_zone;
  return address - mc_arena < MC_ARENA_SIZE
         && address - (uintptr_t)zone->base
                >= __atomic_load_n (&zone->used, __ATOMIC_RELAXED);
}

static unsigned
slots_per_slab (size_t slot_size)
{
  size_t count = SLAB_SIZE / slot_size;
  return count > 64 ? 64 : count > 0 ? count : 1;
}

static bool
pair_slot (struct mc_chunk *chunk, uintptr_t start, unsigned size_class)
{
  *chunk = (struct mc_chunk){ .start = start,
                              .read_end = ~(intptr_t)start,
                              .write_end = -1,
                              .size_class = size_class,
                              .kind = MC_CHUNK_UNUSED };
  uintptr_t end = start + mc_slot_size (size_class);
  if (size_class >= MC_SMALL_CLASSES)
    return mc_map_add_large (start, end, chunk);
  mc_map_set (start, end, mc_id_of_chunk (chunk));
  return true;
}

struct mc_slots
mc_slab_create (unsigned size_class)
{
  size_t size = mc_slot_size (size_class);
  unsigned count = slots_per_slab (size);
  char *memory
      = take_dumped (size_class < MC_SMALL_CLASSES ? &small_zone : &large_zone,
                     count * size, size & -size);
  struct mc_chunk *chunks
      = memory ? mc_chunks_allocate (count * sizeof *chunks) : NULL;
  if (!chunks)
    return (struct mc_slots){ 0 };
  for (unsigned i = 0; i < count; i++)
    if (!pair_slot (&chunks[i], (uintptr_t)memory + i * size, size_class))
      return (struct mc_slots){ 0 };

  /* The table cannot fill up: a slab is smaller than its chunks.  */
  pthread_mutex_lock (&table_lock);
  struct mc_slab *slab = (struct mc_slab *)slab_table.base + slab_count;
  *slab = (struct mc_slab){ .chunks = chunks,
                            .count = count,
                            .home = find_own_home (),
                            .size_class = size_class,
                            .has_pages = true };
  __atomic_store_n (&slab_count, slab_count + 1, __ATOMIC_RELEASE);
  pthread_mutex_unlock (&table_lock);
  return (struct mc_slots){ mc_slab_all (slab), slab };
}

static struct mc_slots
take_from (struct home *home, unsigned size_class)
{
  struct mc_slots slots = { 0 };
  if (!__atomic_load_n (&home->lists[size_class], __ATOMIC_RELAXED))
    return slots;
  pthread_mutex_lock (&home->lock);
  struct mc_slab *slab = home->lists[size_class];
  if (slab)
    {
      home->lists[size_class] = slab->next;
      slots = (struct mc_slots){ slab->available, slab };
      slab->available = 0;
      slab->idle_scans = 0;
      if (!slab->has_pages)
        __atomic_fetch_add (&refaulted, mc_slab_size (slab), __ATOMIC_RELAXED);
      slab->has_pages = true;
      __atomic_store_n (&slab->home, find_own_home (), __ATOMIC_RELEASE);
    }
  pthread_mutex_unlock (&home->lock);
  return slots;
}

struct mc_slots
mc_slab_take (unsigned size_class)
{
  unsigned own = find_own_home ();
  unsigned count = __atomic_load_n (&threads_at_home, __ATOMIC_RELAXED);
  if (count - 1 >= HOMES)
    count = HOMES;
  struct mc_slots slots = { 0 };
  for (unsigned i = 0; i < count && !slots.bits; i++)
    slots = take_from (&homes[(own + i) % count], size_class);
  return slots;
}

static struct home *
lock_home_of (const struct mc_slab *slab)
{
  for (;;)
    {
      uint8_t index = __atomic_load_n (&slab->home, __ATOMIC_ACQUIRE);
      pthread_mutex_lock (&homes[index].lock);
      if (__atomic_load_n (&slab->home, __ATOMIC_RELAXED) == index)
        return &homes[index];
      pthread_mutex_unlock (&homes[index].lock);
    }
}

void
mc_slab_give (struct mc_slots slots)
{
  struct mc_slab *slab = slots.slab;
  if (!slots.bits)
    return;
  struct home *home = lock_home_of (slab);
  if (!slab->available)
    {
      slab->next = home->lists[slab->size_class];
      home->lists[slab->size_class] = slab;
    }
  slab->available |= slots.bits;
  pthread_mutex_unlock (&home->lock);
}

void
mc_slot_trim (struct mc_chunk *chunk)
{
  if ((chunk->flags & MC_SLOT_DIRTY)
      && mc_space_release (chunk->start, mc_slot_size (chunk->size_class)))
    chunk->flags &= ~MC_SLOT_DIRTY;
}

static struct mc_range
range_of (const struct mc_slab *slab)
{
  uintptr_t start = slab->chunks->start;
  return (struct mc_range){ start, start + mc_slab_size (slab) };
}

/* The range of SLAB and its trimmed neighbours, until it covers WANTED.  */
static struct mc_range
trimmed_run (const struct mc_slab *slab, struct mc_range wanted)
{
  const struct mc_slab *slabs = (const struct mc_slab *)slab_table.base;
  struct mc_range run = range_of (slab);
  for (const struct mc_slab *other = slab;
       run.start > wanted.start && other-- > slabs && !other->has_pages
       && range_of (other).end == run.start;)
    run.start = range_of (other).start;
  for (const struct mc_slab *other = slab;
       run.end < wanted.end && ++other < slabs + slab_count
       && !other->has_pages && range_of (other).start == run.end;)
    run.end = range_of (other).end;
  return run;
}

/* The units of UNIT bytes that meet SLAB, and hold only trimmed slabs.  */
static struct mc_range
trimmed_units (const struct mc_slab *slab, size_t unit)
{
  struct mc_range own = range_of (slab);
  struct mc_range units
      = { MC_ALIGN_DOWN (own.start, unit), MC_ALIGN_UP (own.end, unit) };
  struct mc_range run = trimmed_run (slab, units);
  if (run.start > units.start)
    units.start += unit;
  if (run.end < units.end)
    units.end -= unit;
  return units;
}

/* Small slabs share pages, and more of them share a page of the bitmap.  */
static void
trim_small (const struct mc_slab *slab)
{
  struct mc_range pages = trimmed_units (slab, MC_PAGE);
  if (pages.start < pages.end)
    mc_space_release (pages.start, pages.end - pages.start);
  pages = trimmed_units (slab, 8 * MC_PAGE);
  if (pages.start < pages.end)
    mc_space_release ((uintptr_t)mc_bitmap + pages.start / 8,
                      (pages.end - pages.start) / 8);
}

void
mc_slab_trim (struct mc_slab *slab)
{
  mc_slabs_lock ();
  if (!mc_slab_busy (slab))
    {
      if (slab->size_class >= MC_SMALL_CLASSES)
        mc_slot_trim (slab->chunks);
      else
        trim_small (slab);
      slab->has_pages = false;
    }
  mc_slabs_unlock ();
}
