/* Blocks from new, and functions that units share.  */

#include "cxx.h"

#include "diagnose.h"
#include "heap.h"
#include "static.h"
#include "unset.h"

#define FAMILY (MC_CALL_NEW | MC_CALL_NEW_ARRAY)

bool mc_new_is_used;
static bool new_is_replaced;

void
__memcheck_new (const struct mc_site *site, void *block)
{
  struct mc_chunk *chunk = mc_heap_find (block);
  if (!chunk || !(chunk->flags & MC_CHUNK_FOREIGN))
    return;
  if (!mc_new_is_used)
    mc_new_is_used = true;
  mc_heap_adopt (block, mc_trace_capture (site, __builtin_frame_address (0)));
  mc_unset_fresh (chunk, !(site->flags & MC_CALL_NO_UNINIT));
}

void
__memcheck_new_is_replaced (void)
{
  new_is_replaced = true;
}

static const char *
by_family (unsigned flags, const char *plain, const char *single,
           const char *array)
{
  return flags & MC_CALL_NEW         ? single
         : flags & MC_CALL_NEW_ARRAY ? array
                                     : plain;
}

void
mc_check_family (const struct mc_site *site, const void *block)
{
  const struct mc_chunk *chunk = mc_heap_find (block);
  if (!chunk || chunk->flags & MC_CHUNK_FOREIGN || new_is_replaced)
    return;
  unsigned made = mc_trace_site_flags (chunk->trace) & FAMILY;
  if (made == (site->flags & FAMILY))
    return;

  struct mc_report report = { .kind = MC_INVALID_FREE, .site = site };
  mc_report_say (&report, "'%s' of a block that came from '%s'",
                 by_family (site->flags, "free", "delete", "delete[]"),
                 by_family (made, "malloc", "new", "new[]"));
  mc_report_explain_chunk (&report, chunk);
  mc_report (&report);
}

void
__memcheck_delete (const struct mc_site *site, void *block)
{
  if (block)
    mc_check_family (site, block);
}

static void
mark_shared (const mc_relative *start, const mc_relative *end, mc_chunk_id id)
{
  mc_start ();
  mc_mark_functions (
      &(struct mc_unit){ .function_count = end - start, .functions = start },
      id);
}

void
__memcheck_add_shared (const mc_relative *start, const mc_relative *end)
{
  mark_shared (start, end, MC_CHECKED_CODE_ID);
}

void
__memcheck_remove_shared (const mc_relative *start, const mc_relative *end)
{
  mark_shared (start, end, MC_UNKNOWN_ID);
}
