/* <memcheck/state.h>: its errors, and what its operations cost.  */

#include <memcheck/state.h>

#include "outcome.h"

#define OK(call) EXPECT ((call) == MEMCHECK_STATE_OK)
#define FAILS(call, error) EXPECT ((call) == MEMCHECK_STATE_##error)

static const struct memcheck_pointer null;
static struct memcheck_state *state;
static struct memcheck_pointer root;
static size_t requests;

static void *
resize (void *data, void *block, size_t old_size, size_t new_size)
{
  (void)data, (void)old_size;
  requests++;
  if (new_size)
    return block ? realloc (block, new_size) : calloc (1, new_size);
  free (block);
  return NULL;
}

static struct memcheck_pointer
new_area (size_t size)
{
  struct memcheck_pointer area;
  OK (memcheck_state_alloc (state, size, &area));
  return area;
}

static struct memcheck_pointer
at (struct memcheck_pointer area, size_t offset)
{
  return (struct memcheck_pointer){ area.area, offset };
}

static void
start (size_t root_size)
{
  memcheck_state_delete (state);
  state = memcheck_state_new (
      &(struct memcheck_state_options){ .resize = resize });
  root = new_area (root_size);
  FAILS (memcheck_state_push (state), NO_ROOT);
  OK (memcheck_state_set_root (state, root));
}

static void
test_errors (void)
{
  start (16);
  struct memcheck_pointer area = new_area (8), pointer = area;
  struct memcheck_value value = { .kind = MEMCHECK_VALUE_OPAQUE };
  char bytes[9] = { 0 };
  ptrdiff_t distance;
  size_t size;

  FAILS (memcheck_state_pop (state), NOTHING_SAVED);
  FAILS (memcheck_state_backtrack (state), NOTHING_SAVED);
  FAILS (memcheck_state_set_root (state, area), ROOT_IS_FIXED);
  FAILS (memcheck_state_free (state, root), ROOT_IS_FIXED);
  FAILS (memcheck_state_alloc (state, SIZE_MAX, &pointer), NO_MEMORY);
  FAILS (memcheck_state_store (state, area, &value), BAD_VALUE);
  FAILS (memcheck_state_load (state, null, &value), NULL_POINTER);
  FAILS (memcheck_state_load (state, area, &value), UNDEFINED_LOAD);
  FAILS (memcheck_state_load (state, at (area, 8), &value), OUT_OF_BOUNDS);
  FAILS (memcheck_state_store_bytes (state, area, 9, bytes), OUT_OF_BOUNDS);
  FAILS (memcheck_state_store_bytes (state, at (area, 1), SIZE_MAX, bytes),
         OUT_OF_BOUNDS);
  FAILS (memcheck_state_free (state, at (area, 1)), NOT_AREA_START);

  FAILS (memcheck_state_move (state, &pointer, -1),
         UNDEFINED_POINTER_OPERATION);
  OK (memcheck_state_move (state, &pointer, 8));
  FAILS (memcheck_state_move (state, &pointer, 1),
         UNDEFINED_POINTER_OPERATION);
  OK (memcheck_state_difference (state, area, pointer, &distance));
  EXPECT (distance == -8);
  FAILS (memcheck_state_difference (state, area, root, &distance),
         UNDEFINED_POINTER_OPERATION);
  OK (memcheck_state_size (state, pointer, &size));
  EXPECT (size == 8);

  OK (memcheck_state_store_pointer (state, root, 4, area));
  OK (memcheck_state_store_bytes (state, at (root, 4), 2, "ab"));
  FAILS (memcheck_state_load_bytes (state, root, 1, bytes), WRONG_KIND);
  FAILS (memcheck_state_load_pointer (state, at (root, 4), &pointer),
         WRONG_KIND);
  FAILS (memcheck_state_load_bytes (state, at (root, 4), 3, bytes),
         UNDEFINED_LOAD);
  OK (memcheck_state_load_bytes (state, at (root, 4), 2, bytes));
  EXPECT (strcmp (bytes, "ab") == 0);

  OK (memcheck_state_free (state, area));
  OK (memcheck_state_push (state));
  OK (memcheck_state_load_pointer (state, root, &pointer));
  FAILS (memcheck_state_load (state, pointer, &value), FREED_AREA);
  FAILS (memcheck_state_free (state, pointer), FREED_AREA);
  pointer = new_area (1);
  OK (memcheck_state_backtrack (state));
  new_area (1);
  FAILS (memcheck_state_free (state, pointer), STALE_POINTER);
  FAILS (memcheck_state_store_pointer (state, root, 8, pointer),
         STALE_POINTER);

  for (int error = 0; error <= MEMCHECK_STATE_CORRUPT; error++)
    for (int other = error + 1; other <= MEMCHECK_STATE_CORRUPT + 1; other++)
      EXPECT (strcmp (memcheck_state_error_text (error),
                      memcheck_state_error_text (other))
              != 0);
}

static void
test_sharing (void)
{
  start (4000);
  struct memcheck_value value = { .kind = MEMCHECK_VALUE_OPAQUE,
                                  .size = 4,
                                  .data = "x + 1",
                                  .data_size = 6,
                                  .hash = memcheck_hash_bytes ("x + 1", 6) };
  for (size_t offset = 0; offset < 4000; offset += 4)
    OK (memcheck_state_store (state, at (root, offset), &value));
  EXPECT (memcheck_state_statistics (state).values == 1);

  OK (memcheck_state_push (state));
  OK (memcheck_state_store (state, root, &value));
  EXPECT (memcheck_state_statistics (state).delta_bytes == 0);
  for (int i = 0; i < 1000; i++)
    OK (memcheck_state_store_bytes (state, root, sizeof i, &i));
  EXPECT (memcheck_state_statistics (state).delta_bytes <= 40);
}

/* The root holds COUNT areas, or is the top of a binary tree of them.  */
static void
test_work (size_t count, bool is_tree)
{
  start (is_tree ? 24 : 8 * count);
  struct memcheck_pointer *areas = calloc (count, sizeof *areas);
  areas[0] = root;
  for (size_t i = 1; i < count; i++)
    OK (memcheck_state_store_pointer (
        state, is_tree ? at (areas[i / 2], i % 2 * 8) : at (root, 8 * i), 8,
        areas[i] = new_area (24)));
  OK (memcheck_state_push (state));

  for (int round = 0; round < 3; round++)
    {
      struct memcheck_state_statistics before
          = memcheck_state_statistics (state);
      size_t requests_before = requests;
      OK (memcheck_state_store_pointer (state, areas[count - 1], 8,
                                        new_area (24)));
      OK (memcheck_state_push (state));
      OK (memcheck_state_pop (state));
      OK (memcheck_state_backtrack (state));
      struct memcheck_state_statistics after
          = memcheck_state_statistics (state);
      EXPECT (after.lines_hashed - before.lines_hashed == 2);
      EXPECT (after.areas_placed - before.areas_placed == 1);
      EXPECT (round == 0 || requests == requests_before);
    }
  OK (memcheck_state_check (state));
  free (areas);
}

/* Nothing may recurse on the length of a path.  */
static void
test_long_list (void)
{
  start (8);
  struct memcheck_pointer last = root;
  for (int i = 0; i < 200000; i++)
    {
      struct memcheck_pointer next = new_area (8);
      OK (memcheck_state_store_pointer (state, last, 8, next));
      last = next;
    }
  OK (memcheck_state_push (state));
  OK (memcheck_state_store_pointer (state, root, 8, null));
  OK (memcheck_state_push (state));
  EXPECT (memcheck_state_statistics (state).areas == 1);
}

int
main (void)
{
  test_errors ();
  test_sharing ();
  test_work (5000, false);
  test_work (5000, true);
  test_long_list ();
  memcheck_state_delete (state);
  return 0;
}
