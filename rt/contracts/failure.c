/* The words of a report of kind `contract'.  */

#include "contracts/failure.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "contracts/integer.h"
#include "query.h"
#include "report/diagnostic.h"

#define MAX_VALUE_TEXT 128

static const char values_start[] = "where ";
static const char witnesses_start[] = "it fails for ";

/* Add `TERM = VALUE' to the last note if that has the same START and room.  */
static void
show (struct mc_contract_thread *thread, const char *start, const char *term,
      const char *value)
{
  struct mc_report *report = &thread->report;
  if (thread->values_end && thread->values_end == report->note_count)
    {
      char *text = report->notes[report->note_count - 1].text;
      size_t length = strlen (text);
      if (strncmp (text, start, strlen (start)) == 0
          && length + strlen (term) + strlen (value) + sizeof ",  = "
                 <= MC_MAX_TEXT)
        {
          stpcpy (stpcpy (stpcpy (stpcpy (text + length, ", "), term), " = "),
                  value);
          return;
        }
    }
  /* The caller of a precondition has the last note.  */
  if (report->note_count >= MC_MAX_NOTES - 1)
    return;
  mc_report_note (report, NULL, 0, "%s%s = %s", start, term, value);
  thread->values_end = report->note_count;
}

static __attribute__ ((format (printf, 2, 3))) void
show_formatted (const char *term, const char *format, ...)
{
  MC_HOLD_THREAD (thread);
  int saved_errno = errno;
  char text[MAX_VALUE_TEXT];
  va_list arguments;
  va_start (arguments, format);
  vsnprintf (text, sizeof text, format, arguments);
  va_end (arguments);
  show (thread, values_start, term, text);
  errno = saved_errno;
}

static void
show_integer (const char *start, const char *term, mc_integer value)
{
  MC_HOLD_THREAD (thread);
  char text[MAX_VALUE_TEXT];
  mc_integer_print (thread, value, text, sizeof text);
  show (thread, start, term, text);
}

void
__memcheck_show_integer (const char *term, mc_integer value)
{
  show_integer (values_start, term, value);
}

void
__memcheck_show_witness (const char *variable, mc_integer value)
{
  show_integer (witnesses_start, variable, value);
}

void
__memcheck_show_real (const char *term, long double value)
{
  show_formatted (term, "%.17Lg", value);
}

void
__memcheck_show_pointer (const char *term, const void *value)
{
  const struct mc_chunk *block = mc_query_block ((uintptr_t)value);
  if (!value)
    show_formatted (term, "\\null");
  else if (!block)
    show_formatted (term, "%p", value);
  else
    show_formatted (term, "%p (offset %ld of %zu bytes%s)", value,
                    (long)((uintptr_t)value - block->start),
                    mc_chunk_size (block),
                    mc_chunk_is_live (block) ? "" : ", dangling");
}

bool
mc_failure_undefined (struct mc_contract_thread *thread, const char *format,
                      ...)
{
  if (thread->is_undefined)
    return false;
  thread->is_undefined = true;
  char text[MC_MAX_TEXT];
  va_list arguments;
  va_start (arguments, format);
  vsnprintf (text, sizeof text, format, arguments);
  va_end (arguments);
  mc_report_note (&thread->report, NULL, 0, "%s", text);
  return true;
}

void
__memcheck_explain_undefined (const char *term, const char *reason)
{
  MC_HOLD_THREAD (thread);
  mc_failure_undefined (thread, "'%s' %s", term, reason);
}

void
__memcheck_contract_forget (void)
{
  MC_HOLD_THREAD (thread);
  thread->report.note_count = thread->values_end = 0;
  thread->is_undefined = false;
}

static const char *
clause_noun (enum mc_clause_kind kind)
{
  static const char *const nouns[] = {
    [MC_CLAUSE_ASSERT] = "assertion",
    [MC_CLAUSE_CHECK] = "check",
    [MC_CLAUSE_REQUIRES] = "precondition",
    [MC_CLAUSE_ENSURES] = "postcondition",
    [MC_CLAUSE_ASSUMES] = "assumption",
    [MC_CLAUSE_COMPLETE] = "completeness of the behaviors",
    [MC_CLAUSE_DISJOINT] = "disjointness of the behaviors",
    [MC_CLAUSE_ASSIGNS] = "assigns clause",
    [MC_CLAUSE_LOOP_INVARIANT] = "loop invariant",
    [MC_CLAUSE_LOOP_VARIANT] = "loop variant",
  };
  return nouns[kind];
}

/* Whether the arguments of a call decide a clause of KIND.  */
static bool
blames_caller (enum mc_clause_kind kind)
{
  return kind == MC_CLAUSE_REQUIRES || kind == MC_CLAUSE_ASSUMES
         || kind == MC_CLAUSE_COMPLETE || kind == MC_CLAUSE_DISJOINT;
}

static bool
is_in_contract (enum mc_clause_kind kind)
{
  return blames_caller (kind) || kind == MC_CLAUSE_ENSURES
         || kind == MC_CLAUSE_ASSIGNS;
}

void
__memcheck_contract_fail (int kind, const char *file, unsigned line,
                          unsigned column, const char *function,
                          const char *name, const char *behavior,
                          const char *text)
{
  /* A copy, since the program's handler of reports may have annotations.  */
  const struct mc_contract_thread *thread = mc_contract_thread ();
  struct mc_report report = thread->report;
  bool is_undefined = thread->is_undefined;
  __memcheck_contract_forget ();

  report.kind = MC_CONTRACT;
  report.goes_on = kind == MC_CLAUSE_CHECK;
  report.clause = &(struct mc_frame){ .function = function,
                                      .place = { file, line, column } };
  mc_report_say (&report, "%s", clause_noun (kind));
  if (name)
    mc_report_say (&report, " '%s'", name);
  if (function && is_in_contract (kind))
    mc_report_say (&report, " of '%s'", function);
  if (behavior)
    mc_report_say (&report, " in behavior '%s'", behavior);
  mc_report_say (&report, is_undefined ? " cannot be evaluated" : " failed");
  if (*text)
    mc_report_say (&report, ": %s", text);

  if (function && blames_caller (kind))
    {
      report.note_count -= report.note_count == MC_MAX_NOTES;
      mc_report_note (&report, NULL, 0, "'%s' was called here", function);
      report.notes[report.note_count - 1].is_at_caller = true;
    }
  mc_report (&report);
}
