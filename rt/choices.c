/* memcheck_choose, SV-COMP's functions, and the replay of their values.  */

#include "choices.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "heap.h"
#include "options.h"
#include "replay.h"
#include "report/buffer.h"
#include "report/diagnostic.h"
#include "report/exclusive.h"

/* Weak, since programs often have their own.  */
#define DEFINE(type, name, parameters) \
  __attribute__ ((weak, visibility ("default"))) type name parameters; \
  type name parameters

bool (*mc_allocation_chooser) (void);

static struct mc_replay replay;
static size_t position;

static _Noreturn void
refuse (const char *problem)
{
  mc_fatal ("step %zu of '%s' %s.  It is from another program or other "
            "input, or the optimizer has removed a call",
            position + 1, mc_options.replay, problem);
}

/* The optimizer merges calls and drops frames, so the test is a loose one.
   Without debug information there is none.  */
static void
check_place (void *data)
{
  static struct mc_diagnostic diagnostic;
  static const struct mc_report here;
  const struct mc_step *step = data;
  mc_diagnostic_resolve (&diagnostic, &here, 0);
  if (!diagnostic.messages->place.file)
    return;
  const struct mc_backtrace *stack = &diagnostic.messages->backtrace;
  for (unsigned i = 0; i < stack->count; i++)
    {
      char name[PATH_MAX] = "";
      struct mc_buffer out = { .bytes = name, .capacity = sizeof name - 1 };
      if (stack->frames[i].place.file)
        mc_buffer_escape (&out, basename (stack->frames[i].place.file));
      if (strcmp (name, step->file) == 0)
        return;
    }
  refuse ("is in another source file");
}

/* The value of the next step, which must not be above GREATEST.  */
static uint64_t
take (enum mc_step_kind kind, uint64_t greatest)
{
  if (!replay.steps)
    return 0;
  if (position == replay.count)
    {
      /* A search meets a leak at the choice that follows it.  */
      if (mc_report_is_on (MC_LEAK))
        mc_check_leaks ();
      mc_report_finish ();
      refuse ("is missing");
    }
  struct mc_step *step = &replay.steps[position];
  if (step->kind != kind || step->value > greatest)
    refuse ("does not fit the call that the program makes");
  if (!position)
    {
      int saved_errno = errno;
      mc_exclusively (check_place, step);
      errno = saved_errno;
    }
  position++;
  return step->value;
}

static bool
replay_allocation (void)
{
  return take (MC_STEP_ALLOCATION, true);
}

void
mc_choices_start (void)
{
  if (!*mc_options.replay)
    return;
  const char *problem = mc_replay_read (&replay, mc_options.replay);
  if (problem)
    mc_fatal ("%s", problem);
  for (size_t i = 0; i < replay.count; i++)
    if (replay.steps[i].kind >= MC_STEP_THREAD)
      mc_fatal ("'%s' has a schedule of threads, which only "
                "'gcc --interpret --Ireplay' can follow",
                mc_options.replay);
  if (mc_replay_has_option (&replay, MC_REPLAY_ALLOCATIONS))
    mc_allocation_chooser = replay_allocation;
}

static void
assume (bool condition)
{
  if (condition)
    return;
  fflush (NULL);
  dprintf (STDERR_FILENO,
           "memcheck: an assumption does not hold, so the run ends here\n");
  mc_report_finish ();
  _exit (EXIT_SUCCESS);
}

static void
reach (const char *name)
{
  struct mc_report report = { .kind = MC_ASSERTION };
  mc_report_say (&report, "%s is called", name);
  mc_report (&report);
}

DEFINE (int, memcheck_choose, (int count))
{
  assume (count > 0);
  return count == 1 ? 0 : (int)take (MC_STEP_CHOICE, count - 1);
}

DEFINE (void, memcheck_assume, (int condition)) { assume (condition); }
DEFINE (void, __VERIFIER_assume, (int condition)) { assume (condition); }
DEFINE (void, reach_error, (void)) { reach (__func__); }
DEFINE (void, __VERIFIER_error, (void)) { reach (__func__); }

#define MC_NONDET(name, type) \
  DEFINE (type, __VERIFIER_nondet_##name, (void)) \
  { \
    union \
    { \
      uint64_t bits; \
      int64_t integer; \
      double real; \
    } value = { take (MC_STEP_CHOICE, sizeof (type) == 1   ? UINT8_MAX \
                                      : sizeof (type) == 2 ? UINT16_MAX \
                                                           : UINT64_MAX) }; \
    return (type) __builtin_choose_expr(MC_IS_REAL (type), value.real, \
                                        value.integer); \
  }
#include "nondet.def"
