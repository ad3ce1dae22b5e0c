/* Reading memory for scans, quickly and without a fault.  */

#include "scan.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/uio.h>
#include <time.h>
#include <unistd.h>

#include "escape.h"
#include "guest.h"
#include "sieve.h"
#include "stack.h"

#ifndef MADV_POPULATE_READ
#define MADV_POPULATE_READ 22
#endif

#define MARKS_SIZE (MC_CHUNK_SPACE / sizeof (struct mc_chunk) + MC_PAGE)
#define WORD sizeof (uintptr_t)
#define BATCH 512
#define COPY_SIZE (4 * MC_PAGE)
#define TAG_BITS 16

/* Ranges of this size are read in lines, most of which hold no pointer.  */
#define LONG_SIZE 512
#define CROWD_SIZE (2 * MC_LINE)

/* From this size on, it pays to ask which pages are in use.  */
#define SPARSE_SIZE (32 * MC_PAGE)
#define PAGES_PER_QUERY 2048
/* A system call takes about as long as reading this many bytes.  */
#define SYSCALL_WORK 4096

#define PAGEMAP_PRESENT_OR_SWAPPED ((uint64_t)3 << 62)

typedef void range_reader (struct mc_scan *, uintptr_t, uintptr_t);

/* Kept off the stack, which may be small, and out of the roots.  */
static struct buffers
{
  uintptr_t words[2 * BATCH];
  char copy[COPY_SIZE + WORD];
  unsigned char is_used[PAGES_PER_QUERY];
  uint64_t pagemap[PAGES_PER_QUERY];
} * buffers;

uint8_t *mc_marks;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

void
mc_scans_start (void)
{
  mc_marks = mc_space_reserve (
      MARKS_SIZE + MC_ALIGN_UP (sizeof *buffers, MC_PAGE), "scans");
  buffers = (struct buffers *)(mc_marks + MARKS_SIZE);
  mc_sieve_start ();
}

void
mc_scan_lock (void)
{
  pthread_mutex_lock (&lock);
}

bool
mc_scan_try_lock (unsigned milliseconds)
{
  if (milliseconds == 0)
    return pthread_mutex_trylock (&lock) == 0;
  struct timespec time;
  clock_gettime (CLOCK_MONOTONIC, &time);
  long nanoseconds = time.tv_nsec + milliseconds * 1000000L;
  time.tv_sec += nanoseconds / 1000000000;
  time.tv_nsec = nanoseconds % 1000000000;
  return pthread_mutex_clocklock (&lock, CLOCK_MONOTONIC, &time) == 0;
}

void
mc_scan_unlock (void)
{
  pthread_mutex_unlock (&lock);
}

void
mc_scan_clear_marks (void)
{
  /* The last slab need not have the last chunks, if threads raced.  */
  size_t count;
  const struct mc_slab *slabs = mc_slabs (&count);
  for (size_t i = 0; i < count; i++)
    memset (mc_mark_of (mc_id_of_chunk (slabs[i].chunks + slabs[i].count - 1)),
            0, slabs[i].count);
}

void
mc_scan_flush (struct mc_scan *scan)
{
  size_t count = scan->pending;
  scan->pending = 0;
  scan->found (scan, buffers->words, count);
}

/* Keep the words at COUNT places, STEP bytes apart, that point into the
   arena.  Data and pointers mix unpredictably, so there is no branch.  */
static inline void
filter (struct mc_scan *scan, const char *place, size_t count, size_t step,
        uintptr_t mask)
{
  uintptr_t arena = mc_arena, *words = buffers->words;
  while (count)
    {
      size_t batch = count < BATCH ? count : BATCH, pending = scan->pending;
      count -= batch;
#pragma GCC unroll 2
      for (; batch; batch--, place += step)
        {
          uintptr_t word;
          memcpy (&word, place, sizeof word);
          word &= mask;
          words[pending] = word;
          pending += word - arena < MC_ARENA_SIZE;
        }
      scan->pending = pending;
      if (pending >= BATCH)
        mc_scan_flush (scan);
    }
}

/* Gives the start of the rest, which is less than a line.  */
static __attribute__ ((noinline)) uintptr_t
filter_lines (struct mc_scan *scan, uintptr_t start, uintptr_t end)
{
  while (end - (start = mc_sieve_lines (start, end)) >= MC_LINE)
    {
      /* Pointers come in crowds.  */
      size_t size = end - start >= CROWD_SIZE ? CROWD_SIZE : MC_LINE;
      filter (scan, (const char *)start, size / WORD, WORD, UINTPTR_MAX);
      start += size;
    }
  return start;
}

void
mc_scan_readable (struct mc_scan *scan, uintptr_t start, uintptr_t end)
{
  if (!scan->is_thorough)
    start = MC_ALIGN_UP (start, WORD);
  if (start + WORD > end)
    return;
  scan->work += end - start;
  if (scan->is_thorough)
    filter (scan, (const char *)start, end - start - WORD + 1, 1,
            UINTPTR_MAX >> TAG_BITS);
  else
    {
      if (end - start >= LONG_SIZE)
        start = filter_lines (scan, start, end);
      filter (scan, (const char *)start, (end - start) / WORD, WORD,
              UINTPTR_MAX);
    }
}

/* For sandboxes that forbid process_vm_readv.  */
static ssize_t
read_through_pipe (void *to, uintptr_t from, size_t size)
{
  int ends[2];
  if (pipe2 (ends, O_CLOEXEC | O_NONBLOCK) != 0)
    return -1;
  size_t done = 0;
  while (done < size)
    {
      size_t piece = MC_PAGE - (from + done) % MC_PAGE;
      long count = mc_syscall (SYS_write, ends[1], from + done,
                               piece < size - done ? piece : size - done, 0);
      if (count <= 0
          || mc_syscall (SYS_read, ends[0], (uintptr_t)to + done, count, 0)
                 != count)
        break;
      done += count;
    }
  mc_syscall (SYS_close, ends[0], 0, 0, 0);
  mc_syscall (SYS_close, ends[1], 0, 0, 0);
  return done;
}

size_t
mc_read_safely (void *to, uintptr_t from, size_t size)
{
  int saved_errno = errno;
  struct iovec local = { to, size }, remote = { (void *)from, size };
  ssize_t count = process_vm_readv (gettid (), &local, 1, &remote, 1, 0);
  if (count < 0 && errno != EFAULT)
    count = read_through_pipe (to, from, size);
  errno = saved_errno;
  return count < 0 ? 0 : count;
}

static void
read_copy (struct mc_scan *scan, uintptr_t start, uintptr_t end)
{
  while (start < end)
    {
      /* The copy keeps the alignment, and the words that straddle its end.  */
      size_t skew = start % WORD, step = COPY_SIZE - skew;
      size_t size
          = end - start < step + WORD - 1 ? end - start : step + WORD - 1;
      uintptr_t copy = (uintptr_t)buffers->copy + skew;
      size_t count = mc_read_safely ((void *)copy, start, size);
      mc_scan_readable (scan, copy, copy + count);
      scan->work += SYSCALL_WORK + count;
      start = count < size ? MC_ALIGN_UP (start + count + 1, MC_PAGE)
                           : start + step;
    }
}

/* Populating fails if a page is unreadable, and is cheaper than a copy.  */
static void
read_probed (struct mc_scan *scan, uintptr_t start, uintptr_t end)
{
  uintptr_t page = MC_ALIGN_DOWN (start, MC_PAGE);
  scan->work += SYSCALL_WORK;
  if (mc_syscall (SYS_madvise, page, end - page, MADV_POPULATE_READ, 0) == 0)
    mc_scan_readable (scan, start, end);
  else
    read_copy (scan, start, end);
}

/* Fill in is_used for COUNT pages.  PAGEMAP is a file, or negative.  */
static bool
query_pages (const struct mc_scan *scan, long pagemap, uintptr_t start,
             size_t count)
{
  if (!scan->reads_swap)
    return mincore ((void *)start, count * MC_PAGE, buffers->is_used) == 0;
  long size = count * sizeof *buffers->pagemap;
  if (mc_syscall (SYS_pread64, pagemap, (uintptr_t)buffers->pagemap, size,
                  start / MC_PAGE * sizeof *buffers->pagemap)
      != size)
    return false;
  for (size_t i = 0; i < count; i++)
    buffers->is_used[i] = !!(buffers->pagemap[i] & PAGEMAP_PRESENT_OR_SWAPPED);
  return true;
}

static void
read_used_pages (struct mc_scan *scan, uintptr_t start, uintptr_t end,
                 range_reader *reader)
{
  if (start >= end)
    return;
  if (end - start < SPARSE_SIZE)
    {
      reader (scan, start, end);
      return;
    }

  /* The C library's calls are cancellation points, which malloc is not.  */
  long pagemap = -1;
  if (scan->reads_swap)
    pagemap = mc_syscall (SYS_open, (uintptr_t) "/proc/thread-self/pagemap",
                          O_RDONLY | O_CLOEXEC, 0, 0);
  /* The used pages from RUN on have yet to be read.  */
  uintptr_t run = start;
  for (uintptr_t page = MC_ALIGN_DOWN (start, MC_PAGE); page < end;)
    {
      size_t count = (MC_ALIGN_UP (end, MC_PAGE) - page) / MC_PAGE;
      count = count < PAGES_PER_QUERY ? count : PAGES_PER_QUERY;
      bool is_known = query_pages (scan, pagemap, page, count);
      scan->work += SYSCALL_WORK + count * WORD;
      for (size_t i = 0; i < count; i++, page += MC_PAGE)
        if (is_known && !(buffers->is_used[i] & 1))
          {
            if (run < page)
              reader (scan, run, page);
            run = page + MC_PAGE;
          }
    }
  if (run < end)
    reader (scan, run, end);
  if (pagemap >= 0)
    mc_syscall (SYS_close, pagemap, 0, 0, 0);
}

void
mc_scan_mapped (struct mc_scan *scan, uintptr_t start, uintptr_t end)
{
  /* A program can only protect a page that is all its own.  */
  if (MC_ALIGN_UP (start, MC_PAGE) + MC_PAGE > end)
    mc_scan_readable (scan, start, end);
  else
    read_used_pages (scan, start, end, read_probed);
}

void
mc_scan_unstable (struct mc_scan *scan, uintptr_t start, uintptr_t end)
{
  read_used_pages (scan, start, end, read_copy);
}

static bool
is_resident (uintptr_t page)
{
  return mincore ((void *)page, MC_PAGE, buffers->is_used) == 0
         && buffers->is_used[0] & 1;
}

void
mc_scan_stack (struct mc_scan *scan, uintptr_t low, uintptr_t high)
{
  /* Go down in doubling steps, until the stack is unmapped or untouched.  The
     first is large enough to be read sparsely.  */
  uintptr_t start = MC_ALIGN_DOWN (high, MC_PAGE);
  for (size_t step = SPARSE_SIZE; high > low; high = start, step *= 2)
    {
      start = start > low + step ? start - step : low;
      uintptr_t page = MC_ALIGN_DOWN (start, MC_PAGE);
      mc_scan_unstable (scan, start, high);
      /* One untouched page may lie in a large buffer.  */
      if (!is_resident (page) && !is_resident (page - SPARSE_SIZE))
        break;
    }
}

void
mc_scan_block (struct mc_scan *scan, const struct mc_chunk *chunk)
{
  intptr_t end = __atomic_load_n (&chunk->read_end, __ATOMIC_RELAXED);
  if (end < 0)
    return;
  /* mprotect rounds its length up.  */
  if (chunk->kind == MC_CHUNK_HEAP && (chunk->flags & MC_SLOT_PAGED))
    read_used_pages (scan, chunk->start, end, read_probed);
  else
    mc_scan_mapped (scan, chunk->start, end);
}

static void
visit_local (const struct mc_chunk *chunk, void *scan)
{
  mc_scan_block (scan, chunk);
}

static void
visit_escaped (const struct mc_chunk *chunk, void *scan)
{
  mc_scan_readable (scan, (uintptr_t)&chunk->start,
                    (uintptr_t)(&chunk->start + 1));
}

void
mc_scan_locals (struct mc_scan *scan)
{
  mc_stack_visit (visit_local, scan);
  mc_escape_visit (visit_escaped, scan);
}

bool
mc_module_is_runtime (const struct dl_phdr_info *module)
{
  static const char name[] = "libmemcheck.so";
  if (mc_guest)
    return !module->dlpi_name[0];
  return strncmp (basename (module->dlpi_name), name, sizeof name - 1) == 0;
}
