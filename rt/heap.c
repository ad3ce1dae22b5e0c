/* Allocating and freeing blocks.  */

#include "heap.h"

#include <errno.h>
#include <string.h>
#include <sys/mman.h>

#include "access.h"
#include "cache.h"
#include "contracts/abi.h"
#include "pools/pools.h"
#include "quarantine.h"
#include "report/report.h"
#include "unset.h"

/* A thread tells the quarantine of its frees in batches of this size.  */
#define FREE_BATCH ((intptr_t)16 << 10)

/* A freed block keeps its pages for the next one, which saves their faults,
   unless more than this much is waiting for a scan.  */
#define MAX_KEPT ((size_t)40 << 20)

/* From this size on, the kernel is asked if it would grant the memory.  */
#define HUGE_SIZE ((size_t)256 << 20)

/* The bytes that this thread may free before it tells the quarantine.  */
static MC_THREAD_LOCAL intptr_t free_credit;

const struct mc_life_observer *mc_life_observer;

/* The arena is exempt from the kernel's accounting, but a request for more
   than the machine has must fail as it would without us.  */
static bool
kernel_would_grant (size_t size)
{
  if (size < HUGE_SIZE)
    return true;
  void *trial = mmap (NULL, size, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  return trial != MAP_FAILED && munmap (trial, size) == 0;
}

static struct mc_slots
find_slots (unsigned size_class)
{
  mc_quarantine_poll ();
  struct mc_slots slots = mc_slab_take (size_class);
  if (!slots.bits)
    slots = mc_slab_create (size_class);
  if (!slots.bits)
    {
      mc_quarantine_scan ();
      slots = mc_slab_take (size_class);
    }
  /* The scan that freed them has left their chunks in its own cache.  */
  for (uint64_t bits = slots.bits; bits;)
    __builtin_prefetch (mc_slab_pop (slots.slab, &bits), 1);
  return slots;
}

/* MC_CLASSES if no slot will do.  */
static unsigned
choose_class (size_t size, size_t alignment)
{
  if (size >= MC_MAX_SLOT - MC_PAGE || alignment > MC_MAX_SLOT)
    return MC_CLASSES;
  /* A page follows each large block, to take unchecked code's overruns.  */
  size_t gap = size < MC_MAX_SMALL_SLOT ? 1 : MC_PAGE;
  return mc_class_above (MC_ALIGN_UP (size + gap, alignment) - 1);
}

static __attribute__ ((noinline)) struct mc_chunk *
take_slot_slowly (size_t size, size_t alignment)
{
  int saved_errno = errno;
  mc_start ();
  unsigned size_class = choose_class (size, alignment);
  bool is_cached = mc_cache_attach () && size_class < MC_SMALL_CLASSES;
  struct mc_slots uncached = { 0 };
  struct mc_slots *slots
      = is_cached ? &mc_cache->slots[size_class] : &uncached;
  if (!slots->bits && size_class < MC_CLASSES && kernel_would_grant (size))
    *slots = find_slots (size_class);
  if (!slots->bits)
    {
      errno = ENOMEM;
      return NULL;
    }

  struct mc_chunk *chunk = mc_slab_pop (slots->slab, &slots->bits);
  mc_slab_give (uncached);
  if (alignment >= MC_PAGE)
    chunk->flags |= MC_SLOT_PAGED;
  errno = saved_errno;
  return chunk;
}

static inline struct mc_chunk *
take_slot (size_t size, size_t alignment)
{
  if (MC_LIKELY (size < MC_MAX_SMALL_SLOT && alignment <= MC_GRANULE))
    {
      struct mc_slots *slots = &mc_cache->slots[mc_class_above (size)];
      if (MC_LIKELY (slots->bits))
        return mc_slab_pop (slots->slab, &slots->bits);
    }
  return take_slot_slowly (size, alignment);
}

/* Clear at least the bytes from FROM to SIZE of a slot.  */
static inline void
clear (char *block, size_t from, size_t size)
{
  if (from == 0 && size <= 2 * MC_GRANULE)
    {
      memset (block, 0, MC_GRANULE);
      memset (block + (size > MC_GRANULE ? MC_GRANULE : 0), 0, MC_GRANULE);
    }
  else if (from < size)
    memset (block + from, 0, size - from);
}

/* The caller will write the first COPIED bytes.  */
static inline void
start_block (struct mc_chunk *chunk, size_t size, enum mc_contents contents,
             mc_trace_id trace, size_t copied)
{
  char *block = (char *)chunk->start;
  bool track = contents == MC_CONTENTS_UNSET;
  /* What a slot held before would mislead scans, so it never survives.  */
  if ((chunk->flags & MC_SLOT_DIRTY) && (!track || size > MC_MAX_FILL))
    clear (block, track ? MC_MAX_FILL : copied, size);
  chunk->flags |= MC_SLOT_DIRTY;
  chunk->trace = trace;
  chunk->kind = MC_CHUNK_HEAP;
  chunk->write_end = chunk->read_end = (intptr_t)(block + size);
  mc_unset_fresh (chunk, track);
  if (MC_UNLIKELY (__memcheck_assigns_open))
    __memcheck_assigns_fresh (block);
  if (contents == MC_CONTENTS_FOREIGN)
    chunk->flags |= MC_CHUNK_FOREIGN;
  else if (MC_UNLIKELY (mc_life_observer))
    mc_life_observer->has_begun (chunk);
}

/* A leak check may stop this thread at any point, and must then find a
   pointer to each live block that it is working on.  */
static inline void
keep_in_register (const void *block)
{
  __asm__ volatile("" : : "r"(block) : "memory");
}

void *
mc_heap_allocate (size_t size, size_t alignment, enum mc_contents contents,
                  mc_trace_id trace)
{
  struct mc_chunk *chunk = take_slot (size, alignment);
  if (!chunk)
    return NULL;
  void *block = (void *)chunk->start;
  start_block (chunk, size, contents, trace, 0);
  return block;
}

static void
say_where (struct mc_report *report, const struct mc_chunk *chunk,
           uintptr_t address)
{
  uintptr_t end = mc_chunk_end (chunk);
  const char *what = chunk->kind == MC_CHUNK_STACK    ? "a local variable"
                     : chunk->kind == MC_CHUNK_STATIC ? "a static object"
                     : mc_chunk_is_live (chunk)       ? "a heap block"
                                                      : "a freed block";
  size_t distance = address - (address > end ? end : chunk->start);
  if (address == chunk->start)
    mc_report_say (report, "to ");
  else
    mc_report_say (report, "%zu byte%s %s ", distance,
                   distance == 1 ? "" : "s",
                   address > end ? "past the end of" : "into");
  mc_report_say (report, "%s of %zu byte%s", what, end - chunk->start,
                 end - chunk->start == 1 ? "" : "s");
}

static __attribute__ ((cold, noinline)) void
report_bad_free (const char *function, uintptr_t address, mc_trace_id trace)
{
  const struct mc_chunk *chunk = mc_chunk_find (address);
  struct mc_report report = { .kind = MC_INVALID_FREE, .trace = trace };
  if (chunk->kind == MC_CHUNK_HEAP && chunk->start == address)
    {
      report.kind = MC_DOUBLE_FREE;
      mc_report_say (&report, "'%s' of a block that is already freed",
                     function);
      mc_report_explain_chunk (&report, chunk);
    }
  else if (chunk->kind == MC_CHUNK_HEAP || chunk->kind == MC_CHUNK_STACK
           || chunk->kind == MC_CHUNK_STATIC)
    {
      mc_report_say (&report, "'%s' of a pointer ", function);
      say_where (&report, chunk, address);
      mc_report_explain_chunk (&report, chunk);
    }
  else
    {
      struct mc_stack_bounds stack = mc_stack_bounds ();
      mc_report_say (
          &report, "'%s' of the address %#zx, which %s", function, address,
          address >= stack.low && address < stack.high ? "lies on the stack"
                                                       : "no allocation gave");
    }
  mc_report (&report);
}

MC_INLINE struct mc_chunk *
find_block (const void *block)
{
  if (!MC_LIKELY (mc_map))
    mc_start ();
  struct mc_chunk *chunk = mc_chunk_find ((uintptr_t)block);
  return MC_LIKELY (chunk->start == (uintptr_t)block
                    && chunk->kind == MC_CHUNK_HEAP
                    && mc_chunk_is_live (chunk))
             ? chunk
             : NULL;
}

struct mc_chunk *
mc_heap_find (const void *block)
{
  return find_block (block);
}

/* CHUNK is dead, and not yet in quarantine.  */
static __attribute__ ((noinline)) void
settle_frees (struct mc_chunk *chunk)
{
  int saved_errno = errno;
  /* Credit is counted as freed when it is given.  */
  intptr_t credit = mc_cache_attach () ? FREE_BATCH : 0;
  bool is_over_limit = mc_quarantine_add (credit - free_credit) > MAX_KEPT;
  free_credit = credit;
  if (chunk->size_class >= MC_SMALL_CLASSES)
    {
      /* The C library unmaps such blocks, so programs free them with their
         guard pages still in place.  */
      if (chunk->flags & MC_SLOT_PAGED)
        mprotect ((void *)chunk->start, mc_slot_size (chunk->size_class),
                  PROT_READ | PROT_WRITE);
      if (is_over_limit)
        mc_slot_trim (chunk);
    }
  errno = saved_errno;
}

static inline void
release (struct mc_chunk *chunk)
{
  free_credit -= mc_slot_size (chunk->size_class) + sizeof *chunk;
  if (!MC_LIKELY (free_credit >= 0))
    settle_frees (chunk);
  /* From here on, a scan may hand the slot to another thread.  */
  __atomic_store_n (&chunk->flags,
                    (chunk->flags & ~MC_SLOT_PAGED) | MC_SLOT_QUARANTINED,
                    __ATOMIC_RELEASE);
}

void
mc_heap_release (struct mc_chunk *chunk)
{
  release (chunk);
}

MC_OUT_OF_LINE void
release_observed (struct mc_chunk *chunk)
{
  if (chunk->flags & MC_CHUNK_FOREIGN || !mc_life_observer->has_ended (chunk))
    release (chunk);
}

static inline void
end_block (struct mc_chunk *chunk, void *block, mc_trace_id trace)
{
  mc_pools_release (chunk);
  mc_chunk_kill (chunk, trace);
  keep_in_register (block);
  if (MC_UNLIKELY (mc_life_observer))
    release_observed (chunk);
  else
    release (chunk);
}

static inline bool
is_in_slab (const struct mc_chunk *chunk, const struct mc_slab *slab)
{
  return slab && chunk >= slab->chunks && chunk < slab->chunks + slab->count;
}

/* Later slabs have lower chunks, unless threads raced to make them.  Then this
   may give null.  */
static struct mc_slab *
find_slab (const struct mc_chunk *chunk)
{
  size_t count;
  struct mc_slab *slab = mc_slabs (&count);
  while (count > 1)
    {
      size_t half = count / 2;
      slab += slab[half - 1].chunks > chunk ? half : 0;
      count -= half;
    }
  return is_in_slab (chunk, slab) ? slab : NULL;
}

void
mc_heap_unmake (struct mc_chunk *chunk)
{
  mc_chunk_kill (chunk, 0);
  if (chunk->size_class < MC_SMALL_CLASSES)
    {
      struct mc_slots *slots = &mc_cache->slots[chunk->size_class];
      if (is_in_slab (chunk, slots->slab))
        {
          slots->bits |= UINT64_C (1) << (chunk - slots->slab->chunks);
          return;
        }
    }
  struct mc_slab *slab
      = chunk->flags & MC_SLOT_PAGED ? NULL : find_slab (chunk);
  if (slab)
    mc_slab_give (
        (struct mc_slots){ UINT64_C (1) << (chunk - slab->chunks), slab });
  else
    release (chunk);
}

void
mc_heap_free (void *block, mc_trace_id trace)
{
  struct mc_chunk *chunk = find_block (block);
  if (chunk)
    end_block (chunk, block, trace);
  else if (block)
    report_bad_free ("free", (uintptr_t)block, trace);
}

/* Copy SIZE bytes to the new block TO from FROM, which is about to die.  Past
   the fill, pages are moved instead, so that untouched ones stay so.  */
static void
move_contents (char *to, char *from, size_t size)
{
  if (size >= 2 * MC_MAX_FILL)
    {
      int saved_errno = errno;
      size_t moved = MC_ALIGN_UP (size, MC_PAGE) - MC_MAX_FILL - MC_PAGE;
      char *target = to + MC_MAX_FILL;
      if (mremap (from + MC_MAX_FILL, moved, moved,
                  MREMAP_MAYMOVE | MREMAP_FIXED | MREMAP_DONTUNMAP, target)
          != MAP_FAILED)
        {
          memcpy (target + moved, from + MC_MAX_FILL + moved,
                  size - MC_MAX_FILL - moved);
          size = MC_MAX_FILL;
        }
      /* A failure may have come after the target was unmapped.  */
      else if (mmap (target, moved, PROT_READ | PROT_WRITE,
                     MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_FIXED,
                     -1, 0)
               == MAP_FAILED)
        mc_fatal ("cannot map a block of %zu bytes: %s", size,
                  strerror (errno));
      errno = saved_errno;
    }
  memcpy (to, from, size);
}

void *
mc_heap_reallocate (void *block, size_t size, enum mc_contents contents,
                    mc_trace_id trace)
{
  struct mc_chunk *old = mc_heap_find (block);
  if (!old)
    {
      if (block)
        report_bad_free ("realloc", (uintptr_t)block, trace);
      return mc_heap_allocate (size, MC_GRANULE, contents, trace);
    }

  struct mc_chunk *chunk = take_slot (size, MC_GRANULE);
  if (!chunk)
    return NULL;
  void *moved = (void *)chunk->start;
  size_t old_size = mc_chunk_size (old);
  size_t copied = size < old_size ? size : old_size;
  start_block (chunk, size, contents, trace, copied);
  move_contents (moved, block, copied);
  mc_unset_copy (chunk, chunk->start, old, old->start, copied);
  end_block (old, block, trace);
  return moved;
}

void
mc_heap_adopt (void *block, mc_trace_id trace)
{
  struct mc_chunk *chunk = mc_heap_find (block);
  if (chunk)
    {
      chunk->trace = trace;
      if (mc_life_observer && chunk->flags & MC_CHUNK_FOREIGN)
        mc_life_observer->has_begun (chunk);
      chunk->flags &= ~MC_CHUNK_FOREIGN;
    }
}
