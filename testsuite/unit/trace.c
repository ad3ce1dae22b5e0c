/* Traces: one id for each path of calls, whatever the frame pointers hold.  */

#include "trace.h"

#include <sys/mman.h>

#include "outcome.h"

#define FRAMES 16
#define PATHS 20000

struct frame
{
  const void *caller;
  uintptr_t return_address;
} __attribute__ ((aligned (16)));

static const struct mc_site site = { .line = 1 };

static uintptr_t
return_address (unsigned path, unsigned depth)
{
  return 0x400000 + 64 * depth + (path >> 2 * (depth % 8) & 3);
}

static mc_trace_id
capture_path (unsigned path)
{
  struct frame frames[FRAMES];
  for (unsigned i = 0; i < FRAMES; i++)
    frames[i] = (struct frame){ i + 1 < FRAMES ? &frames[i + 1] : NULL,
                                return_address (path, i) };
  return mc_trace_capture (&site, frames);
}

static void
test_depot (void)
{
  static mc_trace_id ids[PATHS];
  for (unsigned path = 0; path < PATHS; path++)
    ids[path] = capture_path (path);
  for (unsigned path = 0; path < PATHS; path++)
    {
      EXPECT (capture_path (path) == ids[path]);
      const struct mc_trace *trace = mc_trace_get (ids[path]);
      EXPECT (trace->site == &site && trace->depth == MC_MAX_TRACE_DEPTH);
      for (unsigned i = 0; i < MC_MAX_TRACE_DEPTH; i++)
        EXPECT (trace->frames[i] == return_address (path, i));
    }
  EXPECT (!mc_trace_get (0));
}

static void
expect_one_frame (struct frame *frame, const void *caller)
{
  *frame = (struct frame){ caller, 0x400000 };
  EXPECT (mc_trace_get (mc_trace_capture (NULL, frame))->depth == 1);
}

static void
test_bad_frames (void)
{
  struct frame frame;
  expect_one_frame (&frame, &frame);
  expect_one_frame (&frame, (char *)&frame + 1);
  expect_one_frame (&frame, (void *)16);
  expect_one_frame (&frame, (void *)-16);

  /* A stack that nobody knows of ends with its page.  */
  char *pages = mmap (NULL, 8192, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  EXPECT (mprotect (pages + 4096, 4096, PROT_NONE) == 0);
  expect_one_frame ((struct frame *)pages, pages + 4096);

  /* One in a heap block ends with the block.  */
  struct frame *stack = calloc (1000, sizeof *stack);
  expect_one_frame (stack, stack + 1000);
  stack->caller = stack + 999;
  EXPECT (mc_trace_get (mc_trace_capture (NULL, stack))->depth == 2);
  free (stack);
}

static void
test_unloaded_site (void)
{
  struct mc_site *page = mmap (NULL, 4096, PROT_READ | PROT_WRITE,
                               MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  mc_trace_id id = mc_trace_capture (page, __builtin_frame_address (0));
  EXPECT (mc_trace_get (id)->site == page);
  munmap (page, 4096);
  EXPECT (!mc_trace_get (id)->site);
}

int
main (void)
{
  test_depot ();
  test_bad_frames ();
  test_unloaded_site ();
}
