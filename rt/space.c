/* Reserving address space, and the chunks that stand for no block.  */

#pragma GCC target("general-regs-only")

#include "space.h"

#include <asm/prctl.h>
#include <errno.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include "map.h"
#include "report/report.h"

#define USER_SPACE ((uintptr_t)1 << MC_ADDRESS_BITS)
#define MAP_SIZE (USER_SPACE / MC_GRANULE * sizeof (mc_chunk_id))
#define BITMAP_SIZE (USER_SPACE / 8)
#define NULL_SIZE ((uintptr_t)64 << 10)
#define HUGE_PAGE ((uintptr_t)2 << 20)
#define CHUNK_ALIGNMENT 64
#define MAX_RESERVATIONS 24

mc_chunk_id *mc_map;
uint8_t *mc_bitmap;

static size_t chunk_bytes;
static struct mc_range reservations[MAX_RESERVATIONS];
static size_t reservation_count;

static bool
is_limited (int resource)
{
  struct rlimit limit;
  return getrlimit (resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
}

static const char *
explain_refusal (int error)
{
  if (error != ENOMEM)
    return "the system refuses the mapping";
  if (is_limited (RLIMIT_AS))
    return "the address space is limited; lift that with 'ulimit -v "
           "unlimited'";
  if (is_limited (RLIMIT_DATA))
    return "the data segment is limited; lift that with 'ulimit -d "
           "unlimited'";
  return "either vm.overcommit_memory is 2, and must be 0 or 1, or another "
         "tool has taken the address space";
}

void *
mc_space_reserve (size_t size, const char *purpose)
{
  if (reservation_count == MAX_RESERVATIONS)
    mc_fatal ("too many reservations to add one for %s", purpose);
  void *memory = mmap (NULL, size, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (memory == MAP_FAILED)
    mc_fatal ("cannot reserve %zu MiB of address space (not of memory) for "
              "%s: %s",
              size >> 20, purpose, explain_refusal (errno));
  /* A core dump would walk every page, and huge pages would make sparse
     tables dense.  */
  madvise (memory, size, MADV_DONTDUMP);
  madvise (memory, size, MADV_NOHUGEPAGE);

  uintptr_t start = (uintptr_t)memory;
  size_t at = reservation_count++;
  for (; at > 0 && reservations[at - 1].start > start; at--)
    reservations[at] = reservations[at - 1];
  reservations[at] = (struct mc_range){ start, start + size };
  return memory;
}

const struct mc_range *
mc_space_reservations (size_t *count)
{
  *count = reservation_count;
  return reservations;
}

bool
mc_space_release (uintptr_t start, size_t size)
{
  return mc_syscall (SYS_madvise, start, size, MADV_DONTNEED, 0) == 0;
}

void
mc_space_will_fill (uintptr_t start, size_t size)
{
  uintptr_t low = MC_ALIGN_UP (start, HUGE_PAGE);
  uintptr_t high = MC_ALIGN_DOWN (start + size, HUGE_PAGE);
  if (low < high)
    mc_syscall (SYS_madvise, low, high - low, MADV_HUGEPAGE, 0);
}

void
mc_region_reserve (struct mc_region *region, size_t size, const char *purpose)
{
  region->base = mc_space_reserve (size, purpose);
  region->size = size;
}

void *
mc_region_take (struct mc_region *region, size_t size, size_t alignment)
{
  uintptr_t base = (uintptr_t)region->base;
  size_t used = __atomic_load_n (&region->used, __ATOMIC_RELAXED), offset;
  do
    {
      offset = MC_ALIGN_UP (base + used, alignment) - base;
      if (offset > region->size || size > region->size - offset)
        return NULL;
    }
  while (!__atomic_compare_exchange_n (&region->used, &used, offset + size,
                                       true, __ATOMIC_RELAXED,
                                       __ATOMIC_RELAXED));
  return region->base + offset;
}

void *
mc_chunks_allocate (size_t size)
{
  size_t used = __atomic_load_n (&chunk_bytes, __ATOMIC_RELAXED), total;
  do
    {
      if (size > MC_CHUNK_SPACE - used)
        return NULL;
      total = used + MC_ALIGN_UP (size, CHUNK_ALIGNMENT);
    }
  while (!__atomic_compare_exchange_n (&chunk_bytes, &used, total, true,
                                       __ATOMIC_RELAXED, __ATOMIC_RELAXED));
  return (char *)mc_map - total;
}

static void
define_chunk (mc_chunk_id id, enum mc_chunk_kind kind, intptr_t end)
{
  *mc_chunk_of_id (id)
      = (struct mc_chunk){ .read_end = end, .write_end = end, .kind = kind };
}

void
mc_space_start (void)
{
  /* Apart, since an unlimited stack leaves no hole that would hold both.  A
     page more lets wide loads run over the end.  */
  char *chunks
      = mc_space_reserve (MC_CHUNK_SPACE + MAP_SIZE + MC_PAGE, "the map");
  mc_bitmap = mc_space_reserve (BITMAP_SIZE + MC_PAGE, "the bitmap");
  mc_map = (mc_chunk_id *)(chunks + MC_CHUNK_SPACE);
  long error
      = mc_syscall (SYS_arch_prctl, ARCH_SET_GS, (uintptr_t)mc_map, 0, 0);
  if (error)
    mc_fatal ("cannot set the base of segment %%gs: %s", strerror (-error));

  mc_chunks_allocate ((size_t)-MC_WILD_ID * MC_CHUNK_ID_SCALE);
  define_chunk (MC_CHECKED_CODE_ID, MC_CHUNK_UNKNOWN, USER_SPACE);
  define_chunk (MC_UNKNOWN_ID, MC_CHUNK_UNKNOWN, USER_SPACE);
  define_chunk (MC_NULL_ID, MC_CHUNK_NULL, -1);
  define_chunk (MC_WILD_ID, MC_CHUNK_WILD, -1);

  /* The two tables make a third of all addresses writable, where a stray
     pointer would otherwise have faulted.  */
  struct mc_chunk *wild = mc_chunk_of_id (MC_WILD_ID);
  uintptr_t map = (uintptr_t)mc_map, bitmap = (uintptr_t)mc_bitmap;
  mc_map_start ();
  mc_map_add_large (0, NULL_SIZE, mc_chunk_of_id (MC_NULL_ID));
  mc_map_add_large (map + MC_PAGE, map + MAP_SIZE, wild);
  mc_map_add_large (bitmap + MC_PAGE, bitmap + BITMAP_SIZE, wild);
}
