/* The counts of errors.  */

#include "summary.h"

#include "log.h"
#include "options.h"

static _Atomic unsigned long reports[MC_KINDS];
static _Atomic unsigned long fates[MC_FATE_REPEATED + 1];

void
mc_summary_count (enum mc_kind kind, enum mc_fate fate)
{
  fates[fate]++;
  if (fate == MC_FATE_OPEN)
    reports[kind]++;
}

void
mc_summary_clear (void)
{
  for (enum mc_kind kind = 0; kind < MC_KINDS; kind++)
    reports[kind] = 0;
  for (enum mc_fate fate = 0; fate <= MC_FATE_REPEATED; fate++)
    fates[fate] = 0;
}

bool
mc_summary_is_due (void)
{
  return !mc_options.halt
         && (fates[MC_FATE_OPEN] || fates[MC_FATE_SUPPRESSED]);
}

static void
print_count (struct mc_buffer *out, unsigned long count, const char *noun)
{
  mc_buffer_format (out, "%lu %s%s", count, noun, count == 1 ? "" : "s");
}

void
mc_summary_print (void)
{
  if (!mc_summary_is_due ())
    return;
  char bytes[64 * MC_KINDS];
  struct mc_buffer out = { .bytes = bytes, .capacity = sizeof bytes };
  mc_buffer_format (&out, "memcheck: summary: ");
  print_count (&out, fates[MC_FATE_OPEN], "report");
  bool has_list = false;
  for (enum mc_kind kind = 0; kind < MC_KINDS; kind++)
    if (reports[kind])
      {
        mc_buffer_format (&out, "%s%lu %s", has_list ? ", " : " (",
                          reports[kind], mc_kind_tag (kind));
        has_list = true;
      }
  mc_buffer_format (&out, "%s, ", has_list ? ")" : "");
  print_count (&out, fates[MC_FATE_REPEATED], "repeat");
  mc_buffer_format (&out, ", %lu suppressed\n", fates[MC_FATE_SUPPRESSED]);
  mc_log_write (&out);
  mc_summary_clear ();
}
