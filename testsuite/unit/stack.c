/* The slots of locals, against a model that lists the live ones.  */

#include <pthread.h>
#include <signal.h>
#include <sys/time.h>

#include "checked-code.h"
#include "options.h"
#include "ring.h"
#include "stack.h"

enum
{
  MAX_DEPTH = 3000,
  STEPS = 200000,
  FRAME_SIZE = 32
};

static struct named_variable small
    = NAMED_VARIABLE ("small", MC_VARIABLE_LOCAL, 8);
static struct named_variable array
    = NAMED_VARIABLE ("array", MC_VARIABLE_VLA, 0);

/* The frame of a function DEPTH calls below this thread's first.  */
static uintptr_t
frame_at (size_t depth)
{
  return mc_stack_bounds ().high - MC_PAGE - FRAME_SIZE * depth;
}

static bool
is_live (const void *local)
{
  return mc_chunk_is_live (chunk_at (local));
}

static void
count_chunk (const struct mc_chunk *chunk, void *count)
{
  *(size_t *)count += chunk->kind == MC_CHUNK_STACK;
}

static size_t
live_count (void)
{
  size_t count = 0;
  mc_stack_visit (count_chunk, &count);
  return count;
}

static void
test_against_model (void)
{
  static struct mc_variable variables[MAX_DEPTH];
  static uint8_t *locals[MAX_DEPTH];
  size_t depth = 0, goal = 0;
  for (unsigned step = 0; step < STEPS || depth; step++)
    {
      if (depth == goal)
        goal = step >= STEPS ? 0 : pick (pick (50) ? 20 : MAX_DEPTH);
      if (depth < goal)
        {
          size_t size = pick (pick (300) ? 100 : 300000);
          unsigned alignment = pick (300) ? 0 : pick (16);
          variables[depth]
              = (struct mc_variable){ .size = size,
                                      .alignment_log2 = alignment };
          uint8_t *local
              = __memcheck_enter (&variables[depth], frame_at (depth), 1);
          EXPECT ((uintptr_t)local % (1 << alignment) == 0);
          EXPECT (chunk_at (local + size) == chunk_at (local));
          EXPECT (size == 0 || local[size - 1] == MC_FILL);
          memset (local, (uint8_t)depth, size);
          locals[depth++] = local;
        }
      else if (depth > goal)
        {
          uint8_t *local = locals[--depth];
          size_t size = variables[depth].size;
          EXPECT (is_live (local) && mc_chunk_size (chunk_at (local)) == size);
          EXPECT (size == 0 || local[size - 1] == (uint8_t)depth);
          __memcheck_leave (local);
          EXPECT (!is_live (local));
        }
      if (step % 1000 == 0)
        EXPECT (live_count () == depth);
    }
}

static void
test_dead_stays_dead (void)
{
  void *first = __memcheck_enter (&small.variable, frame_at (0), 1);
  __memcheck_leave (first);
  for (unsigned i = 0; i < 32; i++)
    {
      void *later = __memcheck_enter (&small.variable, frame_at (0), 1);
      EXPECT (later != first);
      __memcheck_leave (later);
    }
}

static void
test_allocas (void)
{
  void *blocks[4], *last = NULL;
  for (size_t i = 0; i < 4; i++)
    last = blocks[i]
        = __memcheck_alloca (&array.variable, frame_at (0), 1, 40 * i, last);
  __memcheck_leave_allocas (last, blocks[1]);
  EXPECT (is_live (blocks[1]) && !is_live (blocks[2]) && !is_live (last));
  __memcheck_leave_allocas (blocks[1], NULL);
  EXPECT (live_count () == 0);
}

static void
test_longjmp (void)
{
  uintptr_t stacks = (uintptr_t)unset_block (1 << 16);
  uintptr_t frames[] = { frame_at (0) + 1, frame_at (1), stacks + 60000,
                         stacks + 59900, stacks + 30000 };
  void *locals[5];
  for (size_t i = 0; i < 5; i++)
    locals[i] = __memcheck_enter (&small.variable, frames[i], 1);

  __memcheck_unwound (frame_at (0), 1);
  EXPECT (is_live (locals[0]) && !is_live (locals[1]) && live_count () == 4);
  /* The last is another coroutine's, with its stack in the same block.  */
  __memcheck_unwound (stacks + 59950, 1);
  EXPECT (!is_live (locals[3]) && live_count () == 3);
  for (size_t i = 0; i < 5; i++)
    __memcheck_leave (locals[i]);
}

/* As when unchecked code catches each longjmp.  */
static void
abandon_locals (void)
{
  for (unsigned i = 0; i < 100000; i++)
    __memcheck_enter (&small.variable, frame_at (i % 3), 1);
  EXPECT (mc_own_thread->slot_count <= 1024);
}

static __thread _Alignas(MC_GRANULE) char per_thread[MC_GRANULE];

static void *
run_thread (void *result)
{
  struct mc_stack_bounds stack = mc_stack_bounds ();
  EXPECT (stack.low < (uintptr_t)&stack && (uintptr_t)&stack < stack.high);
  __memcheck_thread_local (per_thread, &small.variable);
  EXPECT (chunk_at (per_thread)->kind == MC_CHUNK_STATIC);
  __memcheck_enter (&small.variable, frame_at (0), 1);
  *(void **)result = per_thread;
  return mc_own_thread;
}

static void
test_threads (void)
{
  void *states[2], *thread_local;
  for (size_t i = 0; i < 2; i++)
    {
      pthread_t thread;
      EXPECT (pthread_create (&thread, NULL, run_thread, &thread_local) == 0);
      pthread_join (thread, &states[i]);
      EXPECT (live_count () == 0);
      EXPECT (chunk_at (thread_local)->kind == MC_CHUNK_UNKNOWN);
    }
  EXPECT (states[0] == states[1]);
}

/* Hold COUNT locals at once, from DEPTH down.  */
static void
nest (size_t depth, unsigned count)
{
  size_t *local = __memcheck_enter (&small.variable, frame_at (depth), 1);
  *local = depth;
  if (count > 1)
    nest (depth + 1, count - 1);
  EXPECT (is_live (local) && *local == depth);
  __memcheck_leave (local);
}

static volatile sig_atomic_t interruptions;

static void
on_alarm (int number)
{
  nest (1000, 70 + number);
  interruptions++;
}

static void
interrupt_locals (void)
{
  signal (SIGALRM, on_alarm);
  setitimer (ITIMER_REAL, &(struct itimerval){ { 0, 100 }, { 0, 100 } }, NULL);
  while (interruptions < 1000)
    nest (0, 1 + pick (300));
}

static void
recurse_for_ever (void)
{
  static struct named_variable big
      = NAMED_VARIABLE ("big", MC_VARIABLE_LOCAL, 1 << 20);
  for (size_t depth = 0; depth < 100000; depth++)
    __memcheck_enter (&big.variable, frame_at (depth), 0);
}

static void
make_negative_array (void)
{
  __memcheck_alloca (&array.variable, frame_at (0), 1, -4, NULL);
}

static void
make_absurd_array (void)
{
  __memcheck_alloca (&array.variable, frame_at (0), 1, (size_t)1 << 39, NULL);
}

static void
use_after_scope (void)
{
  void *local = __memcheck_enter (&small.variable, frame_at (0), 1);
  __memcheck_leave (local);
  TRAP (MC_TRAP_ACCESS, MC_SITE_WRITE, 4, 0, local, id_at (local), 0);
}

int
main (void)
{
  mc_options.leaks = false;
  EXPECT_RUN (abandon_locals, 0, "^$");
  EXPECT_RUN (interrupt_locals, 0, "^$");
  EXPECT_RUN (recurse_for_ever, 70, "'big' of .*memcheck:stack-overflow");
  EXPECT_RUN (make_negative_array, 70, "size -4 .memcheck:stack-overflow");
  EXPECT_RUN (make_absurd_array, 70, "does not fit.*memcheck:stack-overflow");
  EXPECT_RUN (use_after_scope, 70, "to 'small'.*memcheck:use-after-scope");
  test_dead_stays_dead ();
  test_allocas ();
  test_longjmp ();
  test_threads ();
  test_against_model ();
}
