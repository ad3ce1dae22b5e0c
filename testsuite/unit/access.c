/* Verdicts, units, and memory that unchecked code can reach.  */

#include <sys/mman.h>

#include "checked-code.h"
#include "options.h"
#include "reach.h"
#include "static.h"

static void
test_against_model (void)
{
  enum
  {
    BLOCKS = 32
  };
  uint8_t *blocks[BLOCKS];
  size_t sizes[BLOCKS];
  for (size_t i = 0; i < BLOCKS; i++)
    blocks[i] = unset_block (sizes[i] = 32 + pick (16));
  /* The odd ones are dead.  */
  for (size_t i = 1; i < BLOCKS; i += 2)
    mc_heap_free (blocks[i], 0);

  static const struct mc_site plain, cast = { .flags = MC_SITE_CAST };
  for (unsigned step = 0; step < 100000; step++)
    {
      size_t origin = pick (BLOCKS),
             target = pick (2) ? origin : pick (BLOCKS);
      size_t offset = pick (48), size = 1 + pick (16);
      struct mc_access access
          = { .site = pick (4) ? &plain : &cast,
              .address = (uintptr_t)blocks[target] + offset,
              .size = size,
              .is_write = pick (2) };
      bool lands = target % 2 == 0 && offset + size <= sizes[target];
      EXPECT (
          mc_access_verdict (&access, chunk_at (blocks[origin])).passes
          == (lands
              && (origin == target || origin % 2 || access.site == &cast)));
    }

  struct mc_chunk *gap = mc_access_lookup ((uintptr_t)blocks[0] + 47, 0);
  EXPECT (sizes[0] == 47 || read_passes (gap, blocks[2], 1));
  EXPECT (!read_passes (gap, blocks[0] + 47, 1));
  EXPECT (read_passes (chunk_at (NULL), blocks[0], 1));
  EXPECT (!read_passes (chunk_at (NULL), (void *)0x20000, 1));
}

static _Alignas(MC_GRANULE) char data[5 * MC_GRANULE];
static struct named_variable table
    = NAMED_VARIABLE ("table", MC_VARIABLE_CONSTANT, MC_GRANULE);

static void
test_statics (void)
{
  char *start = data + MC_GRANULE;
  struct mc_variable_chunk *chunk = mc_chunks_allocate (sizeof *chunk);
  EXPECT (!mc_static_add (chunk, start + 1, &table.variable));
  EXPECT (mc_static_add (chunk, start, &table.variable));
  EXPECT (!mc_static_add (chunk, start, &table.variable));
  EXPECT (chunk_at (start + MC_GRANULE) == &chunk->chunk);
  EXPECT (!read_passes (&chunk->chunk, start + 2 * MC_GRANULE, 1));

  /* START may also be the end of something unchecked.  */
  EXPECT (read_passes (&chunk->chunk, start - 4, 4));
  static const struct mc_site named = { .flags = MC_SITE_NAMED };
  struct mc_access access
      = { .site = &named, .address = (uintptr_t)start - 4, .size = 4 };
  EXPECT (!mc_access_verdict (&access, &chunk->chunk).passes);

  /* Not so for a global that follows a checked one.  */
  struct mc_variable_chunk *next = mc_chunks_allocate (sizeof *next);
  EXPECT (mc_static_add (next, start + 2 * MC_GRANULE, &table.variable));
  EXPECT (!read_passes (&next->chunk, start - 4, 4));
  mc_static_remove (next);

  mc_static_remove (chunk);
  EXPECT (chunk_at (start)->kind == MC_CHUNK_UNKNOWN);
  EXPECT (read_passes (&chunk->chunk, data, sizeof data));
}

static void
write_constant (void)
{
  static const struct mc_global global = { data, &table.variable };
  static mc_relative entry;
  static const struct mc_unit unit
      = { MC_ABI_VERSION, 0, 1, 1, &global, &entry };
  entry = (mc_relative)((uintptr_t)write_constant - (uintptr_t)&entry);
  __memcheck_add_unit (&unit);
  EXPECT (id_at (write_constant) == MC_CHECKED_CODE_ID);
  /* The executable's units stay until the process has gone.  */
  __memcheck_remove_unit (&unit);
  TRAP (MC_TRAP_ACCESS, MC_SITE_WRITE, 1, 0, data, id_at (data), 0);
}

static void
add_other_version (void)
{
  __memcheck_add_unit (&(struct mc_unit){ .abi_version = MC_ABI_VERSION + 1 });
}

static bool
is_exposed (const void *block)
{
  return chunk_at (block)->flags & MC_CHUNK_EXPOSED;
}

static void **
block_holding (void *pointer)
{
  void **block = (void **)unset_block (2 * sizeof *block);
  block[1] = pointer;
  return block;
}

static void
test_exposure (void)
{
  void **inner = block_holding (NULL), **middle = block_holding (inner);
  void **outer = block_holding (middle);
  inner[1] = middle;
  TRAP (MC_TRAP_EXPOSE, 0, 0, 0, free, outer, 0);
  EXPECT (!is_exposed (outer) && !is_exposed (middle));
  TRAP (MC_TRAP_EXPOSE, MC_SITE_CONST_2, 0, 0, 0, -1, outer);
  EXPECT (!is_exposed (outer) && is_exposed (middle) && is_exposed (inner));

  inner[0] = block_holding (NULL);
  mc_expose ((uintptr_t)middle, false);
  EXPECT (is_exposed (inner[0]));

  /* Linked in after the last call, and so found before a report.  */
  void **late = block_holding (NULL);
  middle[0] = block_holding (late);
  EXPECT (!mc_reach_by_any_way (chunk_at (outer)));
  EXPECT (mc_reach_by_any_way (chunk_at (late)) && is_exposed (late));

  uint8_t *stack = unset_block (4 * 4096);
  uint8_t *guard = stack + -(uintptr_t)stack % 4096 + 4096;
  EXPECT (mprotect (guard, 4096, PROT_NONE) == 0);
  mc_expose ((uintptr_t)stack, false);
  mc_expose ((uintptr_t)guard, false);
  EXPECT (is_exposed (stack));
  EXPECT (!mc_reach_by_any_way (chunk_at (unset_block (1))));
}

int
main (void)
{
  mc_options.leaks = false;
  test_against_model ();
  test_statics ();
  EXPECT_RUN (write_constant, 70, "to 'table'.*memcheck:read-only");
  EXPECT_RUN (add_other_version, 71, "compiled for version 2 ");
  test_exposure ();
}
