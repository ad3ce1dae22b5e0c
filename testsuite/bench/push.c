/* The time of a push after one change, on heaps of two sizes.  Each figure is
   the least of several rounds.  */

#include <memcheck/state.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define ROUNDS 9
#define CHANGES 50000
#define SMALL 1000
#define LARGE 100000

/* An area holds two pointers and a number.  */
#define POINTER_SIZE 8
#define NUMBER_OFFSET 16
#define AREA_SIZE 24

struct heap
{
  struct memcheck_state *state;
  struct memcheck_pointer *areas;
  size_t count;
};

static void
require (enum memcheck_state_error error)
{
  if (!error)
    return;
  fprintf (stderr, "push: %s\n", memcheck_state_error_text (error));
  exit (1);
}

static struct memcheck_pointer
at (struct memcheck_pointer area, size_t offset)
{
  return (struct memcheck_pointer){ area.area, offset };
}

/* A binary tree, from area 1 on.  */
static struct heap
new_heap (size_t count)
{
  struct heap heap = { memcheck_state_new (NULL),
                       calloc (count + 1, sizeof *heap.areas), count };
  require (heap.state && heap.areas ? 0 : MEMCHECK_STATE_NO_MEMORY);
  for (size_t i = 1; i <= count; i++)
    {
      require (memcheck_state_alloc (heap.state, AREA_SIZE, &heap.areas[i]));
      require (i == 1 ? memcheck_state_set_root (heap.state, heap.areas[i])
                      : memcheck_state_store_pointer (
                          heap.state,
                          at (heap.areas[i / 2], i % 2 * POINTER_SIZE),
                          POINTER_SIZE, heap.areas[i]));
    }
  require (memcheck_state_push (heap.state));
  return heap;
}

static void
change_number (struct memcheck_state *state, struct memcheck_pointer leaf)
{
  require (
      memcheck_state_store_bytes (state, at (leaf, NUMBER_OFFSET), 4, "1234"));
}

static void
add_leaf (struct memcheck_state *state, struct memcheck_pointer leaf)
{
  struct memcheck_pointer area;
  require (memcheck_state_alloc (state, AREA_SIZE, &area));
  require (memcheck_state_store_pointer (state, leaf, POINTER_SIZE, area));
}

/* In nanoseconds.  Both heaps have as many leaves changed, spread over all, so
   that the processor's caches do not count as the module's work.  */
static double
time_changes (const struct heap *heap,
              void (*change) (struct memcheck_state *state,
                              struct memcheck_pointer leaf))
{
  size_t leaves = SMALL / 2, step = heap->count / SMALL;
  clock_t start = clock ();
  for (size_t i = 0; i < CHANGES; i++)
    {
      change (heap->state, heap->areas[heap->count - i % leaves * step]);
      require (memcheck_state_push (heap->state));
      require (memcheck_state_pop (heap->state));
      require (memcheck_state_backtrack (heap->state));
    }
  return 1e9 * (double)(clock () - start) / CLOCKS_PER_SEC / CHANGES;
}

int
main (void)
{
  struct heap heaps[] = { new_heap (SMALL), new_heap (LARGE) };
  printf ("%-24s %12d %12d  ratio\n", "change, push, backtrack", SMALL, LARGE);
  for (int adds = 0; adds < 2; adds++)
    {
      double least[2];
      for (int i = 0; i < 2 * ROUNDS; i++)
        {
          double time
              = time_changes (&heaps[i % 2], adds ? add_leaf : change_number);
          if (i < 2 || time < least[i % 2])
            least[i % 2] = time;
        }
      printf ("%-24s %9.0f ns %9.0f ns  %5.2f\n",
              adds ? "a new leaf" : "a number", least[0], least[1],
              least[1] / least[0]);
    }
  for (int i = 0; i < 2; i++)
    {
      memcheck_state_delete (heaps[i].state);
      free (heaps[i].areas);
    }
  return 0;
}
