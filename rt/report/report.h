/* One model for every report.  A check fills in a struct mc_report and hands
   it to mc_report, which adds the stack, prints it and decides what follows:

       struct mc_report report = { .kind = MC_DOUBLE_FREE, .site = site };
       mc_report_say (&report, "the block of %zu bytes is freed again", size);
       mc_report_explain_chunk (&report, chunk);
       mc_report (&report);

   Nothing here uses the heap that is being checked.  */

#ifndef MEMCHECK_REPORT_H
#define MEMCHECK_REPORT_H

#include <stdarg.h>

#include "chunk.h"
#include "trace.h"

enum mc_kind
{
  MC_OUT_OF_BOUNDS,
  MC_USE_AFTER_FREE,
  MC_USE_AFTER_SCOPE,
  MC_UNINITIALIZED,
  MC_NULL_DEREFERENCE,
  MC_WILD_POINTER,
  MC_READ_ONLY,
  MC_STACK_OVERFLOW,
  MC_DOUBLE_FREE,
  MC_INVALID_FREE,
  MC_OVERLAP,
  MC_LEAK,
  MC_POINTER_ARITHMETIC,
  MC_POINTER_MISMATCH,
  MC_CONTRACT,
  MC_ASSERTION,
  /* Only the interpreter finds these.  */
  MC_ARITHMETIC,
  MC_DEADLOCK,
  MC_DATA_RACE
};

#define MC_KINDS (MC_DATA_RACE + 1)

#define MC_MAX_TEXT 256
#define MC_MAX_NOTES 8

/* A note is placed at VARIABLE's declaration, or else at TRACE, or else where
   its report is.  */
struct mc_note
{
  const struct mc_variable *variable;
  mc_trace_id trace;
  /* Instead, it is placed at the call of its report's function.  */
  bool is_at_caller;
  char text[MC_MAX_TEXT];
};

struct mc_report
{
  enum mc_kind kind;
  /* The place is SITE with the current stack, or else TRACE, or else the
     innermost frame of the current stack that is the user's code.  */
  const struct mc_site *site;
  mc_trace_id trace;
  /* If not null, the function and the place of an annotation, as a SITE.  */
  const struct mc_frame *clause;
  /* The run goes on, whatever the options say.  */
  bool goes_on;
  char text[MC_MAX_TEXT];
  unsigned note_count;
  struct mc_note notes[MC_MAX_NOTES];
};

/* Append to the first line.  */
void mc_report_say (struct mc_report *report, const char *format, ...)
    __attribute__ ((format (printf, 2, 3)));
void mc_report_say_list (struct mc_report *report, const char *format,
                         va_list arguments)
    __attribute__ ((format (printf, 2, 0)));

void mc_report_note (struct mc_report *report,
                     const struct mc_variable *variable, mc_trace_id trace,
                     const char *format, ...)
    __attribute__ ((format (printf, 4, 5)));

/* Add notes on where the block was freed, and allocated or declared.  */
void mc_report_explain_chunk (struct mc_report *report,
                              const struct mc_chunk *chunk);

/* Open what the options name.  A failure ends the process.  */
void mc_reports_start (void);

/* Print REPORT and end the process.  Returns, with errno unchanged, if the
   options or the program's handler say to go on.  Leaks return too, so that
   all are printed: mc_report_finish follows them.  Gives false if the error
   does not count, as when it is suppressed or its kind is off.  */
bool mc_report (const struct mc_report *report);

/* Each unit says whether it was built with `contracts-only'.  While all were,
   mc_report turns off every other kind.  */
void mc_report_add_unit (bool is_contracts_only);
bool mc_report_is_on (enum mc_kind kind);

/* If not null, hears of each error that counts, before it is printed.  It
   need not return.  */
extern MC_HIDDEN void (*mc_report_observer) (const struct mc_report *report);

/* For a signal that came at the instruction INTERRUPTED.  The first always
   ends the process.  The second is for a crash that is no memory error: it
   prints TEXT and the stack with no tag, and returns.  */
_Noreturn void mc_report_fault (const struct mc_report *report,
                                uintptr_t interrupted);
void mc_report_crash (const char *text, uintptr_t interrupted);

/* At exit, after the leak check: print any summary and, if anything was
   reported, flush the program's streams and end with the status for errors. */
void mc_report_finish (void);

/* The status for a failure of memcheck, as opposed to the program.  */
#define MC_FATAL_STATUS 71

/* The runtime itself cannot go on.  Says why, and ends the process.  */
_Noreturn void mc_fatal (const char *format, ...)
    __attribute__ ((format (printf, 1, 2)));

#endif
