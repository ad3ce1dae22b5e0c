/* Reports: their text, their stacks, and what follows them.  */

#include "report/report.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>

#include "heap.h"
#include "options.h"
#include "outcome.h"
#include "report/frames.h"
#include "report/text.h"

/* What the plugin would emit.  */
static struct
{
  struct mc_variable variable;
  struct mc_scope scope;
  char function[16];
  char file[16];
  char name[16];
} unit = { .function = "fail", .file = "list.c", .name = "ta\33ble" };

static struct mc_site site;

#define LINK(field, target) \
  ((field) = (mc_relative)((intptr_t)(target) - (intptr_t) & (field)))

static void
describe_unit (void)
{
  site = (struct mc_site){ .line = 41, .column = 12 };
  unit.variable = (struct mc_variable){ .line = 3,
                                        .column = 5,
                                        .kind = MC_VARIABLE_GLOBAL };
  LINK (site.scope, &unit.scope);
  LINK (unit.scope.function, unit.function);
  LINK (unit.scope.file, unit.file);
  LINK (unit.variable.name, unit.name);
  LINK (unit.variable.file, unit.file);
}

static __attribute__ ((noinline)) void
fail (enum mc_kind kind, const struct mc_site *place,
      const struct mc_chunk *chunk)
{
  struct mc_report report = { .kind = kind, .site = place };
  mc_report_say (&report, "read of %d", 8);
  mc_report_say (&report, " bytes");
  if (chunk)
    mc_report_explain_chunk (&report, chunk);
  errno = EDOM;
  mc_report (&report);
  EXPECT (errno == EDOM);
}

static void
at_site (void)
{
  struct mc_variable_chunk table
      = { .chunk = { .start = 32, .read_end = 72, .kind = MC_CHUNK_STATIC },
          .variable = &unit.variable };
  printf ("before\n");
  fail (MC_OUT_OF_BOUNDS, &site, &table.chunk);
}

static void
after_free (void)
{
  mc_trace_id trace = mc_trace_capture (&site, __builtin_frame_address (0));
  void *block = mc_heap_allocate (1, 16, MC_CONTENTS_ZERO, trace);
  mc_heap_free (block, trace);
  fail (MC_USE_AFTER_FREE, &site, mc_chunk_find ((uintptr_t)block));
}

static void
going_on (void)
{
  mc_options.halt = false;
  mc_options.uninit = false;
  mc_options.exitcode = 3;
  for (int i = 0; i < 1000; i++)
    fail (MC_OUT_OF_BOUNDS, &site, NULL);
  fail (MC_UNINITIALIZED, &site, NULL);
  fail (MC_OVERLAP, &site, NULL);
  if (fork () == 0)
    {
      mc_report_finish ();
      _exit (0);
    }
  int status;
  wait (&status);
  printf ("child %d", status);
  mc_report_finish ();
}

static void
aborting (void)
{
  mc_options.abort = true;
  fail (MC_OVERLAP, &site, NULL);
}

static void
with_closed_stream (void)
{
  close (STDERR_FILENO);
  fail (MC_OVERLAP, &site, NULL);
}

static void
with_broken_pipe (void)
{
  int ends[2];
  EXPECT (pipe (ends) == 0);
  close (ends[0]);
  dup2 (ends[1], STDERR_FILENO);
  mc_options.halt = false;
  fail (MC_OVERLAP, &site, NULL);
}

static void *
fail_in_thread (void *argument)
{
  pthread_setname_np (pthread_self (), "worker");
  fail (MC_OVERLAP, &site, NULL);
  return argument;
}

static void
in_threads (void)
{
  pthread_attr_t attributes;
  pthread_attr_init (&attributes);
  pthread_attr_setstacksize (&attributes, 32768);
  flockfile (stdout);
  pthread_t thread;
  for (int i = 0; i < 4; i++)
    EXPECT (pthread_create (&thread, &attributes, fail_in_thread, NULL) == 0);
  pthread_join (thread, NULL);
}

/* What the frame source below does.  */
static unsigned fake_period;
static bool fake_faults;

static void
add_fake_frames (struct mc_backtrace *backtrace, uintptr_t interrupted)
{
  for (unsigned i = 0; i < 1000; i++)
    mc_backtrace_add (
        backtrace,
        &(struct mc_frame){ .function = "f",
                            .place = { "a.c", 1 + i % fake_period } });
  if (fake_faults)
    *(volatile char *)interrupted = 0;
  mc_backtrace_add (backtrace, &(struct mc_frame){ .function = "main",
                                                   .place = { "a.c", 9 } });
}

static void
with_fake_frames (void)
{
  struct mc_frame_source source = *mc_frame_source;
  source.add_current = add_fake_frames;
  mc_frame_source = &source;
  fail (MC_OVERLAP, NULL, NULL);
  mc_frame_source = NULL;
}

static void
test_frame_source (void)
{
  fake_period = 2;
  EXPECT_RUN (with_fake_frames, 70,
              "^a.c:1: error: .*#5 f a.c:2\n    ... 994 more frames\n"
              "    #1000 main a.c:9\n$");
  fake_period = 1000;
  EXPECT_RUN (with_fake_frames, 70,
              "#47 f a.c:48\n    ... 937 more frames\n    #985 f a.c:986\n");
  fake_faults = true;
  EXPECT_RUN (with_fake_frames, 70, "^a.c:1: error: .*#999 f a.c:1000\n$");
}

static void
test_color (void)
{
  int terminal = posix_openpt (O_RDWR | O_NOCTTY);
  unsetenv ("NO_COLOR");
  unsetenv ("GCC_COLORS");
  setenv ("TERM", "xterm", true);
  EXPECT (mc_text_wants_color (terminal));
  EXPECT_RUN (aborting, -SIGABRT, "^[^\33]*$");
  setenv ("NO_COLOR", "1", true);
  EXPECT (!mc_text_wants_color (terminal));
  unsetenv ("NO_COLOR");
  setenv ("GCC_COLORS", "", true);
  EXPECT (!mc_text_wants_color (terminal));
  unsetenv ("GCC_COLORS");
  setenv ("TERM", "dumb", true);
  EXPECT (!mc_text_wants_color (terminal));
}

int
main (void)
{
  describe_unit ();
  EXPECT_RUN (at_site, 70,
              "^before\nlist.c:41:12: error: read of 8 bytes "
              "\\[memcheck:out-of-bounds]\n    #0 fail list.c:41\n"
              "    #1 at_site .* main " REST "list.c:3:5: note: the global "
              "variable 'ta<U.001B>ble' of 40 bytes is declared here\n$");
  EXPECT_RUN (after_free, 70,
              "\nlist.c:41:12: note: the block of 1 byte was freed here\n"
              "    #0 fail list.c:41\n.*"
              "\nlist.c:41:12: note: it was allocated here\n    #0 ");
  EXPECT_RUN (
      going_on, 3,
      "out-of-bounds.*overlap.*child 0memcheck: summary: 2 reports "
      "\\(1 out-of-bounds, 1 overlap\\), 999 repeats, 0 suppressed\n$");
  EXPECT (output_count ("[memcheck:") == 2);
  EXPECT_RUN (with_closed_stream, 70, "^$");
  EXPECT_RUN (with_broken_pipe, 0, "^$");
  EXPECT_RUN (in_threads, 70,
              "#1 fail_in_thread " REST
              "list.c:41:12: note: the error is in thread [0-9]+ 'worker'\n$");
  EXPECT (output_count ("[memcheck:") == 1);
  test_frame_source ();
  test_color ();
}
