/* Which reports are printed, and what follows them.  */

#include "report.h"

#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdio_ext.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define __MEMCHECK__ 1
#include "include/memcheck.h"

#include "exclusive.h"
#include "guest.h"
#include "log.h"
#include "options.h"
#include "sarif.h"
#include "seen.h"
#include "space.h"
#include "summary.h"
#include "suppressions.h"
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

static memcheck_handler *handler;
static void *handler_data;
static MC_THREAD_LOCAL bool is_in_handler;

/* Shared by the steps of all reports, which take turns.  */
static struct mc_diagnostic diagnostic;

struct delivery
{
  const struct mc_report *report;
  uintptr_t interrupted;
  bool is_tagged;
  bool halts;
  struct mc_buffer out;
};

/* What is learnt of an error before it is known whether to print it.  */
struct examination
{
  const struct mc_report *report;
  uintptr_t interrupted;
  bool is_suppressed;
  /* The frames that the suppression rests on.  */
  unsigned depth;
  /* For the handler, which runs while other threads make their reports.  */
  struct memcheck_report view;
  char file[2 * MC_MAX_TEXT];
  char function[MC_MAX_TEXT];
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

static void
format_text (void *data)
{
  struct delivery *delivery = data;
  mc_text_print (&delivery->out, &diagnostic, mc_log_wants_color ());
  /* No rule applies to a signal.  */
  if (!diagnostic.tag || delivery->interrupted)
    return;
  mc_suppressions_print_doubt (&delivery->out);
  if (mc_options.print_suppressions)
    mc_suppression_print (&delivery->out, &diagnostic);
}

static void
summarize (void *data)
{
  (void)data;
  mc_attempt (flush_output, NULL);
  mc_summary_print ();
}

/* Within mc_exclusively, so that no other report is cut off or follows.
   The program's handler for abort must run outside.  */
static void
conclude (void *data)
{
  (void)data;
  mc_summary_print ();
  if (!mc_options.abort)
    _exit (mc_options.exitcode);
}

/* Inlining and unrolling give one place many sites.  But leaks at one place
   differ by their stacks.  */
static bool
is_new (const struct mc_report *report)
{
  return mc_seen_add (report->kind == MC_LEAK ? mc_key_of_cause (report)
                                              : mc_key_of_place (&diagnostic));
}

static void
deliver (void *data)
{
  static char bytes[MAX_REPORT_SIZE];

  struct delivery *delivery = data;
  const struct mc_report *report = delivery->report;
  mc_diagnostic_resolve (&diagnostic, report, delivery->interrupted);
  if (!delivery->is_tagged)
    diagnostic.tag = NULL;
  else
    {
      bool repeats = !delivery->halts && !is_new (report);
      mc_summary_count (report->kind,
                        repeats ? MC_FATE_REPEATED : MC_FATE_OPEN);
      if (repeats)
        return;
      mc_sarif_add (&diagnostic);
    }

  delivery->out
      = (struct mc_buffer){ .bytes = bytes, .capacity = sizeof bytes };
  mc_attempt (format_text, delivery);
  mc_attempt (flush_output, NULL);
  mc_log_write (&delivery->out);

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
take_step (void (*step) (void *data), void *data,
           const struct mc_report *report)
{
  if (!mc_exclusively (step, data))
    mc_fatal ("while making a report: %s", report->text);
}

static void
submit (struct delivery *delivery)
{
  take_step (deliver, delivery, delivery->report);
}

static const char *
copy_name (char *copy, size_t size, const char *name)
{
  return name && snprintf (copy, size, "%s", name) > 0 ? copy : NULL;
}

static void
read_diagnostic (void *data)
{
  struct examination *result = data;
  const struct mc_message *error = &diagnostic.messages[0];
  struct memcheck_report *view = &result->view;
  view->line = error->place.line;
  view->column = error->place.column;
  view->file
      = copy_name (result->file, sizeof result->file, error->place.file);
  view->function = copy_name (result->function, sizeof result->function,
                              error->backtrace.frames[0].function);
  result->is_suppressed = mc_suppressions_match (&diagnostic, &result->depth);
}

static void
examine (void *data)
{
  struct examination *result = data;
  const struct mc_report *report = result->report;
  result->view.kind = mc_kind_tag (report->kind);
  result->view.message = report->text;
  mc_diagnostic_resolve (&diagnostic, report, result->interrupted);
  mc_attempt (read_diagnostic, result);
}

static bool
has_handler (void)
{
  return handler && !is_in_handler;
}

static enum memcheck_action
ask_handler (const struct examination *examination)
{
  memcheck_handler *function = handler;
  if (!function || is_in_handler)
    return MEMCHECK_DEFAULT;
  int saved_errno = errno;
  is_in_handler = true;
  enum memcheck_action action = function (&examination->view, handler_data);
  is_in_handler = false;
  errno = saved_errno;
  return action;
}

void
memcheck_set_handler (memcheck_handler *function, void *data)
{
  handler_data = data;
  __atomic_store_n (&handler, function, __ATOMIC_RELEASE);
}

static void
start_child (void)
{
  mc_summary_clear ();
  mc_keys_renew ();
}

void
mc_reports_start (void)
{
  mc_log_start ();
  if (mc_options.suppressions[0])
    mc_suppressions_read (mc_options.suppressions);
  mc_sarif_start ();
  pthread_atfork (NULL, NULL, start_child);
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

/* The keys under which the fate of an error is kept.  Walking the stack is
   slow, so the second is made only if the first settles nothing.  */
struct keys
{
  uint64_t cause;
  uint64_t stack;
};

static enum mc_fate
recall (const struct mc_report *report, struct keys *keys)
{
  keys->stack = keys->cause = mc_key_of_cause (report);
  enum mc_fate fate = mc_settled_find (keys->cause);
  unsigned depth = mc_depth_of_cause (report);
  bool needs_stack
      = mc_suppressions ? depth < UINT_MAX : depth == 0 && !mc_options.halt;
  if (fate != MC_FATE_OPEN || !needs_stack)
    return fate;
  keys->stack = mc_key_of_stack (keys->cause);
  return mc_settled_find (keys->stack);
}

/* FATE rests on DEPTH frames of the stack.  */
static void
remember (const struct mc_report *report, const struct keys *keys,
          enum mc_fate fate, unsigned depth)
{
  if (depth <= mc_depth_of_cause (report))
    mc_settled_add (keys->cause, fate);
  else if (keys->stack != keys->cause && depth <= mc_depth_of_stack ())
    mc_settled_add (keys->stack, fate);
}

/* Not inlined: an examination takes much stack.  Gives MEMCHECK_IGNORE for a
   suppressed error too.  */
MC_OUT_OF_LINE enum memcheck_action
screen (const struct mc_report *report, const struct keys *keys)
{
  struct examination examination = { .report = report };
  take_step (examine, &examination, report);
  if (!examination.is_suppressed)
    return ask_handler (&examination);
  remember (report, keys, MC_FATE_SUPPRESSED, examination.depth);
  return MEMCHECK_IGNORE;
}

bool
mc_report (const struct mc_report *report)
{
  if (!mc_report_is_on (report->kind))
    return false;
  struct keys keys;
  enum mc_fate fate = recall (report, &keys);
  enum memcheck_action action = MEMCHECK_DEFAULT;
  if (fate == MC_FATE_OPEN ? mc_suppressions || has_handler ()
                           : fate == MC_FATE_REPEATED && has_handler ())
    action = screen (report, &keys);
  if (fate == MC_FATE_SUPPRESSED || action == MEMCHECK_IGNORE)
    {
      mc_summary_count (report->kind, MC_FATE_SUPPRESSED);
      return false;
    }

  if (mc_report_observer)
    mc_report_observer (report);
  struct delivery delivery = { .report = report, .is_tagged = true };
  delivery.halts = action == MEMCHECK_HALT
                   || (action != MEMCHECK_CONTINUE && mc_options.halt
                       && report->kind != MC_LEAK && !report->goes_on);
  failed_process = getpid ();
  if (fate == MC_FATE_REPEATED && !delivery.halts)
    {
      mc_summary_count (report->kind, fate);
      return true;
    }
  submit (&delivery);
  if (delivery.halts)
    halt ();
  /* With other callers, the same place may be suppressed.  */
  remember (report, &keys, MC_FATE_REPEATED, mc_suppressions ? 2 : 1);
  return true;
}

void
mc_report_fault (const struct mc_report *report, uintptr_t interrupted)
{
  /* A guest cannot be run from a signal handler.  */
  if (has_handler () && !mc_guest)
    {
      struct examination examination
          = { .report = report, .interrupted = interrupted };
      take_step (examine, &examination, report);
      ask_handler (&examination);
    }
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
    {
      if (mc_summary_is_due ())
        mc_exclusively (summarize, NULL);
      return;
    }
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
