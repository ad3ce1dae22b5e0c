/* Escaped pointers.  The property: whatever has escaped before, no pointer is
   blamed for an access within the block that it came from.  */

#include "escape.h"
#include "checked-code.h"
#include "options.h"

enum
{
  SIZE = 48,
  CHANNEL = 7,
  BLOCKS = 64,
  POINTERS = 64,
  STEPS = 200000
};

static uintptr_t
escape (const uint8_t *value, struct mc_chunk *chunk, const void *slot)
{
  return TRAP (MC_TRAP_ESCAPE, MC_SITE_ARGUMENT, 0, CHANNEL, value,
               mc_id_of_chunk (chunk), slot);
}

/* As checked code does it, so that the veil is tested too.  */
static struct mc_chunk *
look_up (const uint8_t *value, uint32_t channel)
{
  mc_chunk_id id = mc_map[(uintptr_t)value >> MC_GRANULE_BITS];
  return id ? mc_chunk_of_id (id)
            : mc_escape_lookup ((uintptr_t)value, channel);
}

static bool
is_blamed (const uint8_t *value, uint32_t channel)
{
  return !read_passes (look_up (value, channel), value, 1);
}

static void
test_evidence (void)
{
  uint8_t *source = unset_block (SIZE), *natural = unset_block (SIZE);
  uint8_t *value = natural + 8;
  uintptr_t token = escape (value, chunk_at (source), NULL);
  EXPECT (is_blamed (value, CHANNEL));
  EXPECT (!is_blamed (value, CHANNEL + 1) && !is_blamed (value + 1, CHANNEL));
  EXPECT (!read_passes (look_up (value, 0), source + SIZE, 1));
  TRAP (MC_TRAP_ESCAPE_END, 0, 0, 0, token, 0, 0);
  EXPECT (!is_blamed (value, CHANNEL));

  escape (value, chunk_at (source), NULL);
  mc_escape_unwound ();
  EXPECT (!is_blamed (value, CHANNEL));
  escape (natural, chunk_at (source), NULL);
  EXPECT (!is_blamed (natural, CHANNEL));

  uint8_t **slot = (uint8_t **)unset_block (sizeof *slot);
  escape (value, chunk_at (source), slot);
  *slot = value;
  EXPECT (is_blamed (value, CHANNEL));
  escape (value + 1, look_up (value, CHANNEL), NULL);
  EXPECT (is_blamed (value + 1, CHANNEL));
  *slot = NULL;
  EXPECT (!is_blamed (value, CHANNEL));

  *slot = value;
  mc_heap_free (source, 0);
  EXPECT (look_up (value, CHANNEL) == chunk_at (natural));
}

static void
find_chunk (const struct mc_chunk *chunk, void *wanted)
{
  if (chunk == *(struct mc_chunk **)wanted)
    *(struct mc_chunk **)wanted = NULL;
}

static bool
is_visited (struct mc_chunk *chunk)
{
  mc_escape_visit (find_chunk, &chunk);
  return !chunk;
}

static void
test_biased (void)
{
  uint8_t *source = unset_block (SIZE), *natural = unset_block (SIZE);
  uint8_t *value = natural + 8;
  escape (value, chunk_at (source), NULL);
  EXPECT (is_visited (chunk_at (source)) && !is_visited (chunk_at (natural)));
  EXPECT (read_passes (look_up (value, CHANNEL), source, SIZE));
  EXPECT (look_up (value, CHANNEL) == chunk_at (source));
  EXPECT (!is_blamed (value, CHANNEL));
  EXPECT (!read_passes (look_up (value, CHANNEL), source + SIZE, 1));
}

static void
test_against_model (void)
{
  uint8_t *blocks[BLOCKS];
  for (size_t i = 0; i < BLOCKS; i++)
    blocks[i] = unset_block (SIZE);
  struct
  {
    uint8_t *value, *block;
  } pointers[POINTERS] = { 0 };

  for (unsigned step = 0; step < STEPS; step++)
    {
      __auto_type pointer = &pointers[pick (POINTERS)];
      if (!pointer->block || !mc_heap_find (pointer->block) || pick (6) == 0)
        pointer->value = pointer->block = blocks[pick (BLOCKS)];

      struct mc_chunk *chunk = look_up (pointer->value, CHANNEL);
      if (pick (2))
        EXPECT (read_passes (chunk, pointer->block + pick (SIZE), 1));
      pointer->value += 8 * pick (21) - 80;
      if (!mc_access_fits (chunk, (uintptr_t)pointer->value, 0, false))
        mc_escape_end (escape (pointer->value, chunk, NULL));

      if (pick (10) == 0)
        {
          uint8_t **block = &blocks[pick (BLOCKS)];
          for (size_t i = 0; i < POINTERS; i++)
            if (pointers[i].block == *block)
              pointers[i].block = NULL;
          mc_heap_free (*block, 0);
          *block = unset_block (SIZE);
        }
    }
}

static void
test_overflow (void)
{
  enum
  {
    COUNT = 50000
  };
  static uint8_t *blocks[COUNT];
  for (size_t i = 0; i < COUNT; i++)
    {
      blocks[i] = unset_block (SIZE);
      escape (blocks[i] - 24, chunk_at (blocks[i]), NULL);
    }
  for (size_t i = 0; i < COUNT; i++)
    EXPECT (read_passes (look_up (blocks[i] - 24, 0), blocks[i], SIZE));
  for (size_t i = COUNT - 20; i < COUNT; i++)
    EXPECT (is_visited (chunk_at (blocks[i])));
}

int
main (void)
{
  mc_options.leaks = false;
  test_evidence ();
  test_biased ();
  test_against_model ();
  test_overflow ();
}
