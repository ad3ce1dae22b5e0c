/* The scan that lets freed slots be used again.  */

#include "quarantine.h"

#include "access.h"
#include "cache.h"
#include "guest.h"
#include "scan.h"

/* A scan is due when the freed bytes reach this share of the last one's work,
   and at least the minimum for each thread, up to so many.  Time goes as the
   divisor, and memory against.  */
#define WORK_DIVISOR 2
#define MIN_THRESHOLD ((size_t)384 << 10)
#define MAX_COUNTED_THREADS 16

/* How long a thread that has run far ahead of a scan waits for it.  Not for
   good: it may hold the dynamic linker's lock, which the scan needs.  */
#define WAIT_MILLISECONDS 50

/* Idle slabs keep their pages for so many scans, and in a steady heap at
   least up to this size in all.  */
#define MAX_IDLE_SCANS 64
#define MIN_IDLE_SIZE ((size_t)2 << 20)

/* At least the size of the C library's record of a thread, which starts at
   the thread pointer and holds the first values of keys.  */
#define THREAD_RECORD_SIZE 2304
/* Thread-locals farther below the thread pointer are not static ones.  */
#define MAX_STATIC_TLS ((size_t)1 << 20)

static struct
{
  MC_OWN_LINE size_t freed;
  size_t threshold;
} bytes = { .threshold = MIN_THRESHOLD };

/* These are guarded by the lock of scans.  */
static size_t peak_live_size;
static size_t last_slab_count;
static size_t static_tls_size;
/* The mark of this scan.  One that is left from 255 scans ago only keeps its
   slot for one more.  */
static uint8_t epoch;

size_t
mc_quarantine_add (size_t size)
{
  return __atomic_add_fetch (&bytes.freed, size, __ATOMIC_RELAXED);
}

static void
mark (struct mc_scan *scan, const uintptr_t *words, size_t count)
{
  (void)scan;
  uint8_t current = epoch;
  mc_chunk_id last = MC_WILD_ID;
  for (size_t i = 0; i < count; i++)
    *mc_mark_of (mc_scan_owner (words[i], &last)) = current;
}

/* Read the live blocks, and note the slots in quarantine.  */
static void
scan_slabs (struct mc_scan *scan, struct mc_slab *slabs, size_t count)
{
  size_t live_size = 0;
  for (struct mc_slab *slab = slabs; slab < slabs + count; slab++)
    {
      uint64_t candidates = 0;
      for (uint64_t busy = mc_slab_busy (slab); busy;)
        {
          uint64_t bit = busy & -busy;
          const struct mc_chunk *chunk = mc_slab_pop (slab, &busy);
          if (__atomic_load_n (&chunk->flags, __ATOMIC_ACQUIRE)
              & MC_SLOT_QUARANTINED)
            candidates |= bit;
          else if (mc_chunk_is_live (chunk))
            {
              live_size += mc_chunk_size (chunk);
              scan->work += sizeof *chunk;
              mc_scan_block (scan, chunk);
            }
        }
      slab->candidates = candidates;
      scan->work += sizeof *slab;
    }
  if (live_size > peak_live_size)
    peak_live_size = live_size;
}

static int
scan_module (struct dl_phdr_info *module, size_t size, void *scan)
{
  (void)size;
  if (mc_module_is_runtime (module))
    return 0;
  for (int i = 0; i < module->dlpi_phnum; i++)
    {
      const ElfW (Phdr) *segment = &module->dlpi_phdr[i];
      uintptr_t start = module->dlpi_addr + segment->p_vaddr;
      if (segment->p_type == PT_TLS && module->dlpi_tls_data)
        {
          start = (uintptr_t)module->dlpi_tls_data;
          size_t depth = (uintptr_t)__builtin_thread_pointer () - start;
          if (depth > static_tls_size && depth <= MAX_STATIC_TLS)
            static_tls_size = depth;
        }
      else if (segment->p_type != PT_LOAD || !(segment->p_flags & PF_W))
        continue;
      mc_scan_mapped (scan, start, start + segment->p_memsz);
    }
  return 0;
}

static void
scan_other_thread (struct mc_scan *scan, const struct mc_cache *cache)
{
  uintptr_t thread = __atomic_load_n (&cache->thread, __ATOMIC_RELAXED);
  struct mc_stack_bounds stack = cache->stack;
  if (!thread || thread == (uintptr_t)__builtin_thread_pointer ())
    return;
  /* The bounds are torn if the cache is changing hands.  */
  if (stack.low && stack.low < stack.high && thread == cache->thread)
    mc_scan_stack (scan, stack.low, stack.high);
  mc_scan_unstable (scan, thread - static_tls_size,
                    thread + THREAD_RECORD_SIZE);
}

/* Not inlined, so that its frame lies below the registers that its caller
   has saved.  */
static __attribute__ ((noinline)) void
scan_own_thread (struct mc_scan *scan)
{
  uintptr_t here = (uintptr_t)__builtin_frame_address (0);
  uintptr_t thread = (uintptr_t)__builtin_thread_pointer ();
  struct mc_stack_bounds stack = mc_stack_bounds ();
  if (here >= stack.low && here < stack.high)
    mc_scan_readable (scan, here, stack.high);
  else
    {
      /* A coroutine or a signal handler.  */
      mc_scan_stack (scan, stack.low, stack.high);
      mc_scan_unstable (scan, here, here + 4 * MC_PAGE);
    }
  mc_scan_unstable (scan, thread, thread + THREAD_RECORD_SIZE);
}

static void
scan_roots (struct mc_scan *scan)
{
  __builtin_unwind_init ();
  if (mc_guest)
    mc_guest->scan_roots (scan);
  else
    scan_own_thread (scan);
  dl_iterate_phdr (scan_module, scan);
  size_t count;
  const struct mc_cache *caches = mc_caches (&count);
  for (size_t i = 0; i < count; i++)
    scan_other_thread (scan, &caches[i]);
  mc_scan_locals (scan);
}

/* Make the unmarked candidates of SLAB available, and count the others.  */
static size_t
sweep_slab (struct mc_slab *slab)
{
  size_t kept = 0;
  struct mc_slots slots = { 0, slab };
  for (uint64_t candidates = slab->candidates; candidates;)
    {
      uint64_t bit = candidates & -candidates;
      struct mc_chunk *chunk = mc_slab_pop (slab, &candidates);
      if (*mc_mark_of (mc_id_of_chunk (chunk)) == epoch)
        kept++;
      else
        {
          chunk->flags &= ~MC_SLOT_QUARANTINED;
          slots.bits |= bit;
        }
    }
  slab->candidates &= ~slots.bits;
  mc_slab_give (slots);
  return kept;
}

/* Give back the pages of SLAB if it has long been unused, or if it does not
   fit into the *ALLOWANCE that is left for such slabs.  */
static void
age_slab (struct mc_slab *slab, size_t *allowance)
{
  bool is_pinned = slab->size_class >= MC_SMALL_CLASSES && slab->candidates;
  if (!slab->has_pages || (mc_slab_busy (slab) && !is_pinned))
    return;
  size_t size = mc_slab_size (slab);
  if (slab->idle_scans++ == 0)
    return;
  if (slab->idle_scans < MAX_IDLE_SCANS && size <= *allowance)
    *allowance -= size;
  else if (is_pinned)
    mc_slot_trim (slab->chunks);
  else
    mc_slab_trim (slab);
}

/* Pages that were given back and then needed again show that the program
   cycles through more, up to a limit in proportion to its own needs.  While
   the heap grows, idle slabs are of the wrong classes, and add to its peak. */
static size_t
idle_allowance (const struct mc_slab *slabs, size_t count)
{
  size_t wanted = mc_slabs_refaulted () / 4;
  size_t limit = 2 * (MIN_IDLE_SIZE + peak_live_size);
  size_t growth = 0;
  for (; last_slab_count < count; last_slab_count++)
    growth += mc_slab_size (&slabs[last_slab_count]);
  return (growth > bytes.threshold / 4 ? 0
                                       : MIN_IDLE_SIZE + peak_live_size / 2)
         + (wanted < limit ? wanted : limit);
}

static size_t
least_threshold (void)
{
  size_t count, threads = 0;
  const struct mc_cache *caches = mc_caches (&count);
  for (size_t i = 0; i < count && threads < MAX_COUNTED_THREADS; i++)
    threads += __atomic_load_n (&caches[i].thread, __ATOMIC_RELAXED) != 0;
  return (threads ? threads : 1) * MIN_THRESHOLD;
}

static void
scan_locked (void)
{
  struct mc_scan scan = { .found = mark, .is_for_reuse = true };
  size_t count;
  struct mc_slab *slabs = mc_slabs (&count);
  __atomic_store_n (&bytes.freed, 0, __ATOMIC_RELAXED);
  epoch = epoch % UINT8_MAX + 1;
  scan_slabs (&scan, slabs, count);
  scan_roots (&scan);
  mc_scan_flush (&scan);
  if (mc_guest)
    mc_guest->sweep (&scan, epoch);

  /* Backwards, so that the lists hand out low addresses first.  */
  for (size_t i = count; i-- > 0;)
    scan.work += sweep_slab (&slabs[i]) * sizeof (struct mc_chunk);
  size_t allowance = idle_allowance (slabs, count);
  for (size_t i = 0; i < count; i++)
    age_slab (&slabs[i], &allowance);

  size_t share = scan.work / WORK_DIVISOR, least = least_threshold ();
  __atomic_store_n (&bytes.threshold, share > least ? share : least,
                    __ATOMIC_RELAXED);
}

static bool
is_overdue (size_t factor)
{
  return __atomic_load_n (&bytes.freed, __ATOMIC_RELAXED)
         >= factor * __atomic_load_n (&bytes.threshold, __ATOMIC_RELAXED);
}

void
mc_quarantine_poll (void)
{
  if (!is_overdue (1)
      || !mc_scan_try_lock (is_overdue (2) ? WAIT_MILLISECONDS : 0))
    return;
  if (is_overdue (1))
    scan_locked ();
  mc_scan_unlock ();
}

void
mc_quarantine_scan (void)
{
  if (mc_scan_try_lock (WAIT_MILLISECONDS))
    {
      scan_locked ();
      mc_scan_unlock ();
    }
}
