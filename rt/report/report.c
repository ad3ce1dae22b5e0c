/* Which reports are printed, and what follows them.  */

#include "report.h"

#include <poll.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdio_ext.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "exclusive.h"
#include "options.h"
#include "seen.h"
#include "text.h"
#include "trace.h"

enum
{
  MAX_REPORT_SIZE = 1 << 17,
  FLUSH_WAIT_MILLISECONDS = 1000
};

void (*mc_report_observer) (const struct mc_report *report);

/* The process that had an error.  Its children start with a clean record.  */
static _Atomic pid_t failed_process;

static bool has_contracts_only_unit, has_other_unit;

struct delivery
{
  const struct mc_report *report;
  uintptr_t interrupted;
  bool is_tagged;
  bool halts;
  struct mc_diagnostic *diagnostic;
  struct mc_buffer out;
};

/* Another thread may hold the stream, and the reader of a full pipe may be
   waiting for this one.  */
static void
flush_output (void *data)
{
  (void)data;
  if (ftrylockfile (stdout) != 0)
    return;
  struct pollfd output = { .fd = fileno_unlocked (stdout), .events = POLLOUT };
  if (output.fd >= 0 && __fpending (stdout)
      && poll (&output, 1, FLUSH_WAIT_MILLISECONDS) > 0)
    fflush_unlocked (stdout);
  funlockfile (stdout);
}

static uint64_t
mix_number (uint64_t key, uint64_t number)
{
  return mc_seen_mix (key, &number, sizeof number);
}

static uint64_t
mix_text (uint64_t key, const char *text)
{
  return mc_seen_mix (key, text, strlen (text));
}

static uint64_t
mix_place (uint64_t key, const struct mc_place *place)
{
  key = mix_text (key, place->file);
  return mix_number (mix_number (key, place->line), place->column);
}

/* A test that needs no stack, for an error in a loop.  */
static bool
has_new_cause (const struct mc_report *report)
{
  if (!report->site && !report->trace && !report->clause)
    return true;
  uint64_t key = mix_number (MC_SEEN_SEED, report->kind);
  if (report->clause)
    key = mix_place (key, &report->clause->place);
  key = mix_number (key, (uintptr_t)report->site);
  key = mix_number (key, report->trace);
  return mc_seen_add (report->kind == MC_LEAK ? mix_text (key, report->text)
                                              : key);
}

/* Inlining and unrolling give one place many sites.  */
static bool
has_new_place (const struct mc_diagnostic *diagnostic)
{
  const struct mc_message *error = &diagnostic->messages[0];
  uint64_t key = mix_text (MC_SEEN_SEED, diagnostic->tag);
  if (error->place.file)
    key = mix_place (key, &error->place);
  else
    for (unsigned i = 0; i < error->backtrace.count; i++)
      key = mix_number (key, error->backtrace.frames[i].offset);
  return mc_seen_add (key);
}

static void
format_text (void *data)
{
  struct delivery *delivery = data;
  mc_text_print (&delivery->out, delivery->diagnostic,
                 mc_text_wants_color (STDERR_FILENO));
}

/* Within mc_exclusively, so that no other report is cut off or follows.
   The program's handler for abort must run outside.  */
static void
conclude (void *data)
{
  (void)data;
  if (!mc_options.abort)
    _exit (mc_options.exitcode);
}

static void
deliver (void *data)
{
  static struct mc_diagnostic diagnostic;
  static char bytes[MAX_REPORT_SIZE];

  struct delivery *delivery = data;
  const struct mc_report *report = delivery->report;
  bool may_repeat = delivery->is_tagged && !delivery->halts;
  if (may_repeat && !has_new_cause (report))
    return;
  mc_diagnostic_resolve (&diagnostic, report, delivery->interrupted);
  /* Leaks at one place differ by their stacks.  */
  if (may_repeat && report->kind != MC_LEAK && !has_new_place (&diagnostic))
    return;
  if (!delivery->is_tagged)
    diagnostic.tag = NULL;

  delivery->diagnostic = &diagnostic;
  delivery->out
      = (struct mc_buffer){ .bytes = bytes, .capacity = sizeof bytes };
  mc_attempt (format_text, delivery);
  mc_attempt (flush_output, NULL);
  mc_buffer_write (&delivery->out, STDERR_FILENO);

  if (delivery->halts)
    conclude (NULL);
}

static _Noreturn void
halt (void)
{
  if (mc_options.abort)
    abort ();
  _exit (mc_options.exitcode);
}

static void
submit (struct delivery *delivery)
{
  if (!mc_exclusively (deliver, delivery))
    mc_fatal ("while making a report: %s", delivery->report->text);
}

void
mc_report_add_unit (bool is_contracts_only)
{
  *(is_contracts_only ? &has_contracts_only_unit : &has_other_unit) = true;
  /* A contract's report tells which block it means, not who is to blame for
     its life, and deep traces would be the main cost of the run.  */
  const uint32_t short_depth = 3;
  mc_traces_set_depth (has_other_unit ? MC_MAX_TRACE_DEPTH : short_depth);
}

bool
mc_report_is_on (enum mc_kind kind)
{
  if (has_contracts_only_unit && !has_other_unit)
    return kind == MC_CONTRACT;
  return (kind != MC_LEAK || mc_options.leaks)
         && (kind != MC_UNINITIALIZED || mc_options.uninit);
}

void
mc_report (const struct mc_report *report)
{
  if (!mc_report_is_on (report->kind))
    return;
  if (mc_report_observer)
    mc_report_observer (report);
  bool halts = mc_options.halt && report->kind != MC_LEAK && !report->goes_on;
  failed_process = getpid ();
  submit (&(struct delivery){
      .report = report, .is_tagged = true, .halts = halts });
  if (halts)
    halt ();
}

void
mc_report_fault (const struct mc_report *report, uintptr_t interrupted)
{
  if (mc_report_observer)
    mc_report_observer (report);
  submit (&(struct delivery){ .report = report,
                              .interrupted = interrupted,
                              .is_tagged = true,
                              .halts = true });
  halt ();
}

void
mc_report_crash (const char *text, uintptr_t interrupted)
{
  struct mc_report report = { 0 };
  mc_report_say (&report, "%s", text);
  submit (&(struct delivery){ .report = &report, .interrupted = interrupted });
}

/* So that the status says what went wrong, even if nobody is reading.  */
static void
block_broken_pipe (void)
{
  sigset_t set;
  sigemptyset (&set);
  sigaddset (&set, SIGPIPE);
  pthread_sigmask (SIG_BLOCK, &set, NULL);
}

void
mc_report_finish (void)
{
  if (failed_process != getpid ())
    return;
  block_broken_pipe ();
  /* This flushes as exit does.  fflush (NULL) would wait for any thread that
     is blocked in reading a stream.  */
  fcloseall ();
  mc_exclusively (conclude, NULL);
  halt ();
}

void
mc_fatal (const char *format, ...)
{
  char text[2 * MC_MAX_TEXT];
  va_list arguments;
  va_start (arguments, format);
  vsnprintf (text, sizeof text, format, arguments);
  va_end (arguments);

  char bytes[2 * sizeof text];
  struct mc_buffer out = { .bytes = bytes, .capacity = sizeof bytes - 1 };
  mc_buffer_format (&out, "memcheck: fatal error: ");
  mc_buffer_escape (&out, text);
  bytes[out.length++] = '\n';
  block_broken_pipe ();
  mc_buffer_write (&out, STDERR_FILENO);
  _exit (MC_FATAL_STATUS);
}
