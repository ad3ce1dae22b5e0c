/* Taking snapshots, and finding blocks in them.  */

#include "contracts/snapshot.h"

#include <limits.h>
#include <string.h>

#include "escape.h"
#include "map.h"
#include "query.h"
#include "space.h"

#define WINDOW_SIZE ((size_t)64 << 10)

struct mc_saved_memory
{
  /* Of the same activation.  */
  struct mc_saved_memory *next;
  /* By the address of the chunk, which belongs to its slot for good.  */
  struct mc_table blocks;
  struct mc_saved_block *windows;
  struct mc_saved_block *waiting;
  struct mc_piece *pieces;
};

static void
empty (struct mc_contract_thread *thread, struct mc_saved_memory *memory)
{
  mc_table_clear (thread, &memory->blocks);
  mc_pieces_drop (thread, &memory->pieces);
  memory->windows = NULL;
}

mc_snapshot
__memcheck_snapshot_begin (mc_anchor *anchor, mc_snapshot previous)
{
  MC_HOLD_THREAD (thread);
  if (previous)
    {
      empty (thread, (struct mc_saved_memory *)previous);
      return previous;
    }
  struct mc_activation *activation = mc_activation_of (anchor);
  struct mc_saved_memory *memory
      = mc_piece_take (thread, &activation->pieces, sizeof *memory);
  *memory = (struct mc_saved_memory){ .next = activation->snapshots };
  activation->snapshots = memory;
  return (mc_snapshot)memory;
}

void
mc_snapshots_end (struct mc_contract_thread *thread,
                  struct mc_activation *activation)
{
  for (struct mc_saved_memory *memory = activation->snapshots; memory;
       memory = memory->next)
    empty (thread, memory);
}

static const uint8_t *
copy_unset (struct mc_contract_thread *thread, struct mc_saved_memory *memory,
            struct mc_chunk *chunk)
{
  size_t size = mc_chunk_size (chunk);
  size_t at = mc_query_unset (chunk, chunk->start, size);
  if (at == size)
    return NULL;
  size_t length = size / CHAR_BIT + 1;
  uint8_t *bits
      = memset (mc_piece_take (thread, &memory->pieces, length), 0, length);
  while (at < size)
    {
      bits[at / CHAR_BIT] |= 1 << at % CHAR_BIT;
      at++;
      at += mc_query_unset (chunk, chunk->start + at, size - at);
    }
  return bits;
}

static struct mc_saved_block *
copy_block (struct mc_contract_thread *thread, struct mc_saved_memory *memory,
            const struct mc_chunk *chunk)
{
  size_t size = mc_chunk_is_live (chunk) ? mc_chunk_size (chunk) : 0;
  /* The copy is as aligned as the block, up to a granule.  */
  size_t head = MC_ALIGN_UP (sizeof (struct mc_saved_block), MC_GRANULE);
  struct mc_saved_block *block
      = mc_piece_take (thread, &memory->pieces, head + size);
  *block = (struct mc_saved_block){ .chunk = *chunk };
  if (mc_chunk_is_live (chunk))
    block->bytes
        = memcpy ((char *)block + head, (const void *)chunk->start, size);
  return block;
}

/* Save CHUNK, and if IS_DEEP see to it that its pointers are followed.  */
static void
reach (struct mc_contract_thread *thread, struct mc_saved_memory *memory,
       struct mc_chunk *chunk, bool is_deep)
{
  struct mc_saved_block *block = (struct mc_saved_block *)mc_table_get (
      &memory->blocks, (uintptr_t)chunk);
  if (!block)
    {
      block = copy_block (thread, memory, chunk);
      if (block->bytes)
        block->unset = copy_unset (thread, memory, chunk);
      mc_table_put (thread, &memory->blocks, (uintptr_t)chunk,
                    (uintptr_t)block);
    }
  if (block->bytes && is_deep && !block->is_followed)
    {
      block->is_followed = true;
      block->next = memory->waiting;
      memory->waiting = block;
    }
}

/* WORD may well be no pointer.  Gives false if it has no block.  */
static bool
reach_word (struct mc_contract_thread *thread, struct mc_saved_memory *memory,
            uintptr_t word, bool is_deep)
{
  if (word >> MC_ADDRESS_BITS)
    return false;
  struct mc_chunk *source
      = mc_escape_is_started () ? mc_escape_source (word) : NULL;
  if (source)
    reach (thread, memory, source, is_deep);
  struct mc_chunk *chunk = mc_chunk_of_id (mc_map_peek (word));
  if (mc_chunk_is_block (chunk))
    reach (thread, memory, chunk, is_deep);
  return source || mc_chunk_is_block (chunk);
}

static void
follow (struct mc_contract_thread *thread, struct mc_saved_memory *memory,
        const struct mc_saved_block *block)
{
  uintptr_t word;
  for (size_t at = 0; at + sizeof word <= mc_chunk_size (&block->chunk);
       at += sizeof word)
    {
      memcpy (&word, block->bytes + at, sizeof word);
      if (word >= MC_PAGE)
        reach_word (thread, memory, word, true);
    }
}

static void
add_window (struct mc_contract_thread *thread, struct mc_saved_memory *memory,
            uintptr_t root, bool is_deep)
{
  uintptr_t start = MC_ALIGN_DOWN (root, MC_PAGE), end = start;
  while (end < root + WINDOW_SIZE && mc_query_range (root, end, 1, false))
    end += MC_PAGE;
  if (end == start)
    return;
  struct mc_chunk bounds = { .start = start, .read_end = (intptr_t)end };
  bounds.write_end = mc_query_range (root, root, 1, true) ? (intptr_t)end : -1;
  struct mc_saved_block *window = copy_block (thread, memory, &bounds);
  window->next = memory->windows;
  memory->windows = window;
  if (is_deep)
    follow (thread, memory, window);
}

void
__memcheck_snapshot_add (mc_snapshot snapshot, const void *root, int is_deep)
{
  MC_HOLD_THREAD (thread);
  struct mc_saved_memory *memory = (struct mc_saved_memory *)snapshot;
  if (!reach_word (thread, memory, (uintptr_t)root, is_deep)
      && mc_chunk_find ((uintptr_t)root)->kind == MC_CHUNK_UNKNOWN)
    add_window (thread, memory, (uintptr_t)root, is_deep);
  while (memory->waiting)
    {
      struct mc_saved_block *block = memory->waiting;
      memory->waiting = block->next;
      follow (thread, memory, block);
    }
}

static const struct mc_saved_block *
block_of (const struct mc_saved_memory *memory, const struct mc_chunk *chunk)
{
  return (const struct mc_saved_block *)mc_table_get (&memory->blocks,
                                                      (uintptr_t)chunk);
}

const struct mc_saved_block *
mc_snapshot_find (mc_snapshot at, uintptr_t origin, uintptr_t address,
                  size_t size)
{
  const struct mc_saved_memory *memory = (const struct mc_saved_memory *)at;
  if (!memory)
    return NULL;
  const struct mc_chunk *chunk = mc_chunk_find (origin);
  const struct mc_saved_block *block = block_of (memory, chunk);
  if (block && mc_access_fits (&block->chunk, address, size, false))
    return block;
  const struct mc_chunk *source
      = mc_escape_is_started () ? mc_escape_source (origin) : NULL;
  if (source)
    return block_of (memory, source);
  if (chunk->kind == MC_CHUNK_UNKNOWN)
    for (block = memory->windows; block; block = block->next)
      if (mc_access_fits (&block->chunk, address, size, false))
        break;
  return block;
}

size_t
mc_snapshot_unset (const struct mc_saved_block *block, uintptr_t address,
                   size_t size)
{
  size_t first = address - block->chunk.start;
  if (block->unset)
    for (size_t at = first; at < first + size; at++)
      if (block->unset[at / CHAR_BIT] >> at % CHAR_BIT & 1)
        return at - first;
  return size;
}
