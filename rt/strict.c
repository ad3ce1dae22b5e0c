/* ISO C's rules for pointers that are not dereferenced.

       int a[4], b[4];
       a + 5        pointer-arithmetic
       a < b        pointer-mismatch

   Unknown memory has no bounds, and so passes.  */

#include "diagnose.h"

/* Report, and give true, if CHUNK is a dead block.  */
static bool
dangles (const struct mc_site *site, const struct mc_chunk *chunk)
{
  if (!mc_chunk_is_block (chunk) || mc_chunk_is_live (chunk))
    return false;
  struct mc_report report = { .kind = mc_dangling_kind (chunk), .site = site };
  mc_report_say (&report, "use of a dangling pointer to ");
  mc_say_block (&report, chunk);
  mc_report_explain_chunk (&report, chunk);
  mc_report (&report);
  return true;
}

static __attribute__ ((noinline)) void
report_arithmetic (const struct mc_site *site, const struct mc_chunk *chunk,
                   uintptr_t result)
{
  struct mc_report report = { .kind = MC_POINTER_ARITHMETIC, .site = site };
  if (mc_chunk_is_block (chunk))
    {
      bool is_before = (intptr_t)(result - chunk->start) < 0;
      mc_report_say (&report, "arithmetic gives a pointer ");
      mc_say_bytes (&report, is_before ? chunk->start - result
                                       : result - mc_chunk_end (chunk));
      mc_report_say (&report, " %s of ",
                     is_before ? "before the start" : "past the end");
      mc_say_block (&report, chunk);
      mc_report_explain_chunk (&report, chunk);
    }
  else
    mc_report_say (&report, "arithmetic on a null pointer");
  mc_report (&report);
}

void
__memcheck_strict_arithmetic (const struct mc_site *site, const void *origin,
                              const void *pointer, const void *result)
{
  const struct mc_chunk *chunk = mc_chunk_find ((uintptr_t)origin);
  if (dangles (site, chunk))
    return;
  if (mc_chunk_is_block (chunk)
          ? (uintptr_t)result - chunk->start > mc_chunk_size (chunk)
          : !pointer && result)
    report_arithmetic (site, chunk, (uintptr_t)result);
}

static void
say_target (struct mc_report *report, const struct mc_chunk *chunk)
{
  if (!mc_chunk_is_block (chunk))
    {
      mc_report_say (report, "a null pointer");
      return;
    }
  mc_report_say (report, "a pointer into ");
  mc_say_block (report, chunk);
  mc_report_explain_chunk (report, chunk);
}

void
__memcheck_strict_pair (const struct mc_site *site, const void *left,
                        const void *right)
{
  const struct mc_chunk *first = mc_chunk_find ((uintptr_t)left);
  const struct mc_chunk *second = mc_chunk_find ((uintptr_t)right);
  if (dangles (site, first) || dangles (site, second) || first == second
      || (left && !mc_chunk_is_block (first))
      || (right && !mc_chunk_is_block (second)))
    return;

  struct mc_report report = { .kind = MC_POINTER_MISMATCH, .site = site };
  mc_report_say (&report, "ordering or difference of ");
  say_target (&report, first);
  mc_report_say (&report, " and ");
  say_target (&report, second);
  mc_report (&report);
}

void
__memcheck_strict_value (const struct mc_site *site, const void *origin)
{
  dangles (site, mc_chunk_find ((uintptr_t)origin));
}
