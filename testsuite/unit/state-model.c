/* <memcheck/state.h> against a model that copies whole heaps, and compares
   them by numbering their areas in a walk from the root.  */

#include <memcheck/state.h>

#include "outcome.h"

#define OK(call) EXPECT ((call) == MEMCHECK_STATE_OK)

#define AREAS 12
#define MAX_SIZE 140
#define MAX_DEPTH 6
#define STEPS 400
#define NO_TARGET (-1)

/* The value that starts at a byte.  None does if SIZE is 0.  */
struct value
{
  uint8_t size;
  uint8_t kind;
  uint8_t content;
  int8_t target;
  uint8_t target_offset;
};

struct area
{
  bool exists;
  bool is_freed;
  uint8_t size;
  uint64_t id;
  struct value values[MAX_SIZE];
};

/* Area 0 is the root.  */
struct heap
{
  struct area areas[AREAS];
};

static struct heap heap, saved[MAX_DEPTH];
static size_t depth;
static struct memcheck_state *state;
static uint64_t random_state;
/* Few sizes and places make the same heaps come again.  */
static bool is_narrow;
static unsigned leaks;

/* The request for memory with this number is refused.  */
static size_t requests, refused_request, live_bytes;
static bool has_refused;

static unsigned
below (unsigned limit)
{
  random_state = random_state * 6364136223846793005 + 1442695040888963407;
  return (random_state >> 33) % limit;
}

static void *
resize (void *data, void *block, size_t old_size, size_t new_size)
{
  (void)data;
  if (new_size && ++requests == refused_request)
    {
      has_refused = true;
      return NULL;
    }
  live_bytes += new_size - old_size;
  if (new_size)
    return block ? realloc (block, new_size) : calloc (1, new_size);
  free (block);
  return NULL;
}

static void
note_leak (void *data, struct memcheck_pointer area)
{
  (void)data;
  size_t size;
  OK (memcheck_state_size (state, area, &size));
  for (int i = 0; i < AREAS; i++)
    if (heap.areas[i].exists && heap.areas[i].id == area.area)
      leaks += 1u << i;
}

/* Whether the call was made.  It may fail only for lack of memory.  */
static bool
succeeds (enum memcheck_state_error error)
{
  EXPECT (error == (has_refused ? MEMCHECK_STATE_NO_MEMORY : 0));
  has_refused = false;
  return !error;
}

static struct memcheck_pointer
pointer_to (int area, size_t offset)
{
  return area == NO_TARGET
             ? (struct memcheck_pointer){ 0 }
             : (struct memcheck_pointer){ heap.areas[area].id, offset };
}

/* Copy what the root reaches to FORM, in an order that goes by shape alone.
   Gives a bit for each such area.  */
static unsigned
find_form (struct heap *form)
{
  int order[AREAS] = { 0 }, numbers[AREAS] = { 0 }, count = 1;
  unsigned reached = 1;
  memset (form, 0, sizeof *form);
  for (int i = 0; i < count; i++)
    {
      struct area *area = &form->areas[i];
      memcpy (area, &heap.areas[order[i]], sizeof *area);
      area->id = 0;
      for (struct value *v = area->values; v < area->values + MAX_SIZE; v++)
        if (v->size && v->target != NO_TARGET)
          {
            if (!(reached >> v->target & 1))
              {
                reached |= 1u << v->target;
                numbers[v->target] = count;
                order[count++] = v->target;
              }
            v->target = (int8_t)numbers[v->target];
          }
    }
  return reached;
}

/* Each pair of a form and a hash that any run has met.  */
static struct sighting
{
  struct memcheck_hash form;
  struct memcheck_hash hash;
} sightings[1 << 13];
static size_t sighting_count, repeats;

static void
compare_hash (void)
{
  struct sighting new;
  if (!succeeds (memcheck_state_hash (state, &new.hash)))
    return;
  struct heap form;
  find_form (&form);
  new.form = memcheck_hash_bytes (&form, sizeof form);
  for (size_t i = 0; i < sighting_count; i++)
    {
      bool is_same = sightings[i].form.low == new.form.low;
      EXPECT (is_same == (sightings[i].hash.low == new.hash.low));
      EXPECT (is_same == (sightings[i].hash.high == new.hash.high));
      if (is_same)
        {
          repeats++;
          return;
        }
    }
  if (sighting_count == sizeof sightings / sizeof *sightings)
    sighting_count = 0;
  sightings[sighting_count++] = new;
}

static bool
store (struct memcheck_pointer at, const struct value *value,
       struct memcheck_pointer target)
{
  struct memcheck_value given = { .kind = value->kind,
                                  .size = value->size,
                                  .data = &value->content,
                                  .data_size = 1,
                                  .hash = { value->content, 0 },
                                  .target = target };
  return succeeds (memcheck_state_store (state, at, &given));
}

/* Build the same heap in a new state, in a random order.  */
static void
compare_with_rebuilt (void)
{
  struct memcheck_state *original = state;
  struct heap kept = heap;
  state = memcheck_state_new (NULL);
  unsigned first = below (AREAS);
  for (int i = 0; i < AREAS; i++)
    {
      struct area *area = &heap.areas[(first + 5 * i) % AREAS];
      struct memcheck_pointer pointer;
      OK (memcheck_state_alloc (state, area->size, &pointer));
      area->id = pointer.area;
    }
  for (int i = AREAS; i-- > 0;)
    {
      const struct area *area = &heap.areas[i];
      for (size_t offset = area->exists ? area->size : 0; offset-- > 0;)
        {
          const struct value *value = &area->values[offset];
          if (value->size)
            store (pointer_to (i, offset), value,
                   pointer_to (value->target, value->target_offset));
        }
      if (area->is_freed)
        OK (memcheck_state_free (state, pointer_to (i, 0)));
    }
  OK (memcheck_state_set_root (state, pointer_to (0, 0)));
  compare_hash ();
  memcheck_state_delete (state);
  state = original;
  heap = kept;
  compare_hash ();
}

static void
note_value (void *data, size_t offset, const struct memcheck_value *value)
{
  struct value *seen = (struct value *)data + offset;
  *seen = (struct value){ value->size, value->kind,
                          *(const uint8_t *)value->data, NO_TARGET,
                          value->target.offset };
  for (int i = 0; i < AREAS; i++)
    if (heap.areas[i].exists && heap.areas[i].id == value->target.area)
      seen->target = (int8_t)i;
}

static void
compare_contents (void)
{
  size_t count = 0;
  for (int i = 0; i < AREAS; i++)
    {
      const struct area *area = &heap.areas[i];
      if (!area->exists)
        continue;
      count++;
      struct value seen[MAX_SIZE] = { 0 };
      EXPECT (memcheck_state_load_overlapping (state, pointer_to (i, 0),
                                               area->size, note_value, seen)
              == (area->is_freed ? MEMCHECK_STATE_FREED_AREA : 0));
      EXPECT (memcmp (seen, area->values, sizeof seen) == 0);
    }
  EXPECT (memcheck_state_statistics (state).areas == count);
  EXPECT (memcheck_state_saved_count (state) == depth);
}

static bool
allocate (int index)
{
  size_t size = is_narrow ? 16 : index ? below (MAX_SIZE + 1) : MAX_SIZE;
  struct memcheck_pointer pointer;
  if (!succeeds (memcheck_state_alloc (state, size, &pointer)))
    return false;
  struct area *area = memset (&heap.areas[index], 0, sizeof *area);
  area->exists = true;
  area->size = size;
  area->id = pointer.area;
  return true;
}

/* A pointer to TARGET if that exists, and otherwise any other value.  */
static void
store_somewhere (int target)
{
  int index = (int)below (AREAS);
  while (!heap.areas[index].exists || heap.areas[index].is_freed)
    index--;
  struct area *area = &heap.areas[index];
  struct value value = { 0, below (3), !is_narrow * below (2), NO_TARGET, 0 };
  if (heap.areas[target].exists)
    {
      value.kind = MEMCHECK_VALUE_POINTER;
      value.target = (int8_t)target;
      value.target_offset
          = is_narrow ? 0 : below (heap.areas[target].size + 1);
    }
  value.size = value.kind == MEMCHECK_VALUE_BYTES ? 1
               : is_narrow                        ? 8
                                                  : 1 + below (9);
  if (value.size > area->size)
    return;
  size_t start
      = is_narrow ? 8 * below (2) : below (area->size - value.size + 1);
  if (!store (pointer_to (index, start), &value,
              pointer_to (value.target, value.target_offset)))
    return;
  for (size_t i = 0; i < start + value.size; i++)
    if (i + area->values[i].size > start)
      area->values[i] = (struct value){ 0 };
  area->values[start] = value;
}

static void
push (void)
{
  leaks = 0;
  if (depth == MAX_DEPTH || !succeeds (memcheck_state_push (state)))
    return;
  struct heap form;
  unsigned reached = find_form (&form), expected = 0;
  for (int i = 0; i < AREAS; i++)
    if (heap.areas[i].exists && !(reached >> i & 1))
      {
        expected |= !heap.areas[i].is_freed << i;
        memset (&heap.areas[i], 0, sizeof *heap.areas);
      }
  EXPECT (leaks == expected);
  saved[depth++] = heap;
}

static void
step (void)
{
  int index = (int)below (AREAS);
  struct area *area = &heap.areas[index];
  unsigned choice = below (40);
  if (choice < 8 && !area->exists)
    {
      if (allocate (index))
        store_somewhere (index);
    }
  else if (choice < 26)
    store_somewhere (index);
  else if (choice < 27 && index && area->exists && !area->is_freed)
    {
      if (!succeeds (memcheck_state_free (state, pointer_to (index, 0))))
        return;
      area->is_freed = true;
      memset (area->values, 0, sizeof area->values);
    }
  else if (choice < 30)
    push ();
  else if (choice < 32 && depth)
    {
      OK (memcheck_state_pop (state));
      depth--;
    }
  else if (choice < 34 && depth)
    {
      OK (memcheck_state_backtrack (state));
      heap = saved[depth - 1];
    }
  else if (choice < 39)
    compare_hash ();
  else
    compare_with_rebuilt ();
}

static void
run (unsigned seed)
{
  random_state = seed;
  is_narrow = seed % 2;
  depth = requests = 0;
  memset (&heap, 0, sizeof heap);
  /* The self-check reads everything again, so some runs go without it.  */
  struct memcheck_state_options options
      = { resize, note_leak, NULL, seed % 4 < 2 };
  state = memcheck_state_new (&options);
  if (succeeds (state ? 0 : MEMCHECK_STATE_NO_MEMORY) && allocate (0))
    {
      OK (memcheck_state_set_root (state, pointer_to (0, 0)));
      for (int i = 0; i < STEPS; i++)
        {
          step ();
          compare_contents ();
        }
    }
  memcheck_state_delete (state);
  EXPECT (live_bytes == 0);
}

int
main (int argc, char **argv)
{
  unsigned seeds = argc > 1 ? (unsigned)atoi (argv[1]) : 120;
  for (unsigned seed = 0; seed < seeds; seed++)
    {
      snprintf (run_output, sizeof run_output, "with the seed %u\n", seed);
      refused_request = 0;
      run (seed);
      for (size_t count = seed % 15 ? 0 : requests; count; count--)
        {
          refused_request = count;
          run (seed);
        }
    }
  EXPECT (repeats > seeds);
  return 0;
}
