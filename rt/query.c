/* The answers, in terms of chunks.  */

#include "query.h"

#include <errno.h>

#include "escape.h"
#include "reach.h"
#include "report/mapped.h"
#include "space.h"
#include "unset.h"

/* The kernel reads the new mask before it looks at what to do with it.  So
   this changes nothing, and costs far less than the list of mappings.  */
static bool
is_page_readable (uintptr_t address)
{
  const uintptr_t no_operation = -1;
  uintptr_t page = MC_ALIGN_DOWN (address, MC_PAGE);
  return page
         && (long)mc_syscall (SYS_rt_sigprocmask, no_operation, page, 0,
                              sizeof (uint64_t))
                == -EINVAL;
}

static bool
kernel_allows (uintptr_t address, size_t size, bool is_write)
{
  if (is_write || size > MC_PAGE)
    return mc_is_mapped (address, size, is_write);
  uintptr_t last = address + size - 1;
  return is_page_readable (address)
         && ((address ^ last) < MC_PAGE || is_page_readable (last));
}

struct mc_chunk *
mc_query_range (uintptr_t origin, uintptr_t address, size_t size,
                bool is_write)
{
  mc_start ();
  struct mc_access access
      = { .address = address, .size = size, .is_write = is_write };
  struct mc_chunk *chunk = mc_access_lookup (origin, 0);
  /* An access may pass by landing in another block.  A question has no such
     doubt to give the benefit of.  */
  if (mc_chunk_is_block (chunk) && !mc_chunk_is_live (chunk))
    return NULL;
  struct mc_verdict verdict = mc_access_verdict (&access, chunk);
  if (!verdict.passes)
    return NULL;
  if (verdict.chunk->kind != MC_CHUNK_UNKNOWN)
    return verdict.chunk;
  return !mc_chunk_is_block (chunk)
                 && (!size || kernel_allows (address, size, is_write))
             ? verdict.chunk
             : NULL;
}

size_t
mc_query_unset (struct mc_chunk *chunk, uintptr_t address, size_t size)
{
  size_t offset = mc_unset_find (chunk, address, size);
  return offset < size && mc_reach_by_hook (chunk) ? size : offset;
}

struct mc_chunk *
mc_query_block (uintptr_t pointer)
{
  mc_start ();
  struct mc_chunk *chunk = mc_chunk_find (pointer);
  if (mc_chunk_is_live_block (chunk) && pointer <= mc_chunk_end (chunk))
    return chunk;
  struct mc_chunk *source
      = mc_escape_is_started () ? mc_escape_source (pointer) : NULL;
  if (source)
    return source;
  return mc_chunk_is_block (chunk) && pointer <= mc_chunk_end (chunk) ? chunk
                                                                      : NULL;
}
