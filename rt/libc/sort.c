/* qsort, which must move the state of elements along with them.

   The library sorts an array that is all set.  For any other it sorts
   pointers to the elements, so that the comparator sees each in its own place,
   and then the elements are moved.  The library makes the same comparisons
   either way, so equal elements end in the same order.  */

#include <errno.h>
#include <stdalign.h>
#include <stdlib.h>
#include <string.h>

#include "bitmap.h"
#include "heap.h"
#include "libc/wrapper.h"
#include "partial.h"
#include "unset.h"

/* The library calls qsort's comparator in this way too.  */
typedef int comparator (const void *left, const void *right, void *data);

struct sort
{
  char *base;
  size_t count;
  size_t size;
  comparator *compare;
  void *data;
};

/* If the SIZE bytes at START are set, make sure that they stay so wherever
   among them MC_FILL is moved.  */
static bool
pin_as_set (const void *start, size_t size)
{
  uintptr_t first = (uintptr_t)start, end = first + size;
  struct mc_chunk *chunk = mc_chunk_find (first);
  if (!(chunk->flags & MC_CHUNK_MAY_BE_UNSET) || end > mc_chunk_end (chunk))
    return true;
  if (mc_unset_find (chunk, first, size) < size
      || (mc_may_be_partial (chunk, first, end - first)
          && mc_partial_next (first, end) < end))
    return false;
  if (!memchr (start, MC_FILL, size))
    return true;

  for (uintptr_t at = first; at < end;)
    {
      size_t offset = at % MC_GRANULE;
      size_t length = mc_min (MC_GRANULE - offset, end - at);
      mc_bitmap_change (chunk, at - offset, ((1u << length) - 1) << offset, 0);
      at += length;
    }
  return true;
}

static int
compare_indirectly (const void *left, const void *right, void *data)
{
  const struct sort *sort = data;
  return sort->compare (*(char *const *)left, *(char *const *)right,
                        sort->data);
}

static void
move (const struct mc_libc_call *call, void *to, const void *from, size_t size)
{
  mc_will_write (call, to, size);
  memcpy (to, from, size);
  mc_has_copied (to, from, size);
}

/* Move the element at SOURCES[I] to index I, a cycle at a time.  */
static void
permute (const struct mc_libc_call *call, const struct sort *sort,
         char **sources, void *spare)
{
  for (size_t i = 0; i < sort->count; i++)
    {
      char *first = sort->base + i * sort->size;
      if (sources[i] == first)
        continue;
      move (call, spare, first, sort->size);
      for (char *hole = first, *source = NULL; source != first; hole = source)
        {
          char **entry = &sources[(hole - sort->base) / sort->size];
          source = *entry;
          *entry = hole;
          move (call, hole, source == first ? spare : source, sort->size);
        }
    }
}

/* Fails if memory is short.  If the comparator jumps out, SOURCES is lost, as
   the library's own array is: neither counts as a leak.  */
static bool
sort_indirectly (const struct mc_libc_call *call, struct sort *sort)
{
  int saved_errno = errno;
  char **sources
      = mc_heap_allocate (mc_array_size (sort->count, sizeof *sources),
                          alignof (char *), MC_CONTENTS_FOREIGN, 0);
  errno = saved_errno;
  if (!sources)
    return false;
  for (size_t i = 0; i < sort->count; i++)
    sources[i] = sort->base + i * sort->size;
  qsort_r (sources, sort->count, sizeof *sources, compare_indirectly, sort);

  saved_errno = errno;
  void *spare = mc_heap_allocate (sort->size, 1, MC_CONTENTS_UNSET, 0);
  if (spare)
    {
      permute (call, sort, sources, spare);
      mc_heap_free (spare, 0);
    }
  mc_heap_free (sources, 0);
  errno = saved_errno;
  return spare != NULL;
}

static void
sort_array (const struct mc_libc_call *call, struct sort sort)
{
  size_t size = mc_array_size (sort.count, sort.size);
  if (sort.count < 2 || size == 0)
    return;
  mc_reads (call, sort.base, size);
  mc_will_write (call, sort.base, size);
  /* An observer must hear of each move.  */
  if (!mc_libc_observer && pin_as_set (sort.base, size))
    qsort_r (sort.base, sort.count, sort.size, sort.compare, sort.data);
  else if (!sort_indirectly (call, &sort))
    {
      qsort_r (sort.base, sort.count, sort.size, sort.compare, sort.data);
      mc_has_written (sort.base, size);
    }
}

MC_WRAPPER (void, qsort,
            (void *base, size_t count, size_t size, comparator *compare))
{
  MC_BEGIN (qsort);
  sort_array (call, (struct sort){ base, count, size, compare, NULL });
}

MC_WRAPPER (void, qsort_r,
            (void *base, size_t count, size_t size, comparator *compare,
             void *data))
{
  MC_BEGIN (qsort_r);
  sort_array (call, (struct sort){ base, count, size, compare, data });
}
