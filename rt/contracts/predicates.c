/* ACSL's predicates and functions of memory.  Each is a leaf that settles a
   range of a live block in the present, and otherwise jumps to the general
   case.  */

#include "contracts/failure.h"
#include "contracts/snapshot.h"
#include "query.h"
#include "reach.h"

/* The block of ORIGIN, if one look at the map finds it and AT is now.  */
MC_INLINE const struct mc_chunk *
plain_block (mc_snapshot at, const void *origin)
{
  uintptr_t address = (uintptr_t)origin;
  if (MC_UNLIKELY (at | address >> MC_ADDRESS_BITS))
    return NULL;
  mc_chunk_id id = mc_map[address >> MC_GRANULE_BITS];
  const struct mc_chunk *chunk = mc_chunk_of_id (id);
  return MC_LIKELY (id && mc_chunk_is_block (chunk)
                    && (intptr_t)address <= chunk->read_end)
             ? chunk
             : NULL;
}

static inline uintptr_t
address_of (const void *origin, long offset)
{
  return (uintptr_t)origin + (uintptr_t)offset;
}

/* The same, if the range lies in it.  */
MC_INLINE const struct mc_chunk *
plain_range (mc_snapshot at, const void *origin, long offset, long size,
             bool is_write)
{
  const struct mc_chunk *chunk = plain_block (at, origin);
  return MC_LIKELY (chunk
                    && mc_access_fits (chunk, address_of (origin, offset),
                                       size, is_write))
             ? chunk
             : NULL;
}

/* What is known of a range that is not empty.  */
struct range
{
  uintptr_t address;
  size_t size;
  const struct mc_saved_block *saved;
  /* Where it is not saved, and is valid.  */
  struct mc_chunk *chunk;
  bool is_valid;
};

static struct range
find_range (mc_snapshot at, const void *origin, long offset, long size,
            bool is_write)
{
  struct range range
      = { address_of (origin, offset), size, NULL, NULL, false };
  range.saved = mc_snapshot_find (at, (uintptr_t)origin, range.address, size);
  if (!range.saved)
    range.chunk
        = mc_query_range ((uintptr_t)origin, range.address, size, is_write);
  range.is_valid = range.saved ? mc_access_fits (&range.saved->chunk,
                                                 range.address, size, is_write)
                               : range.chunk != NULL;
  return range;
}

static size_t
first_unset (const struct range *range)
{
  return range->saved
             ? mc_snapshot_unset (range->saved, range->address, range->size)
             : mc_query_unset (range->chunk, range->address, range->size);
}

MC_OUT_OF_LINE int
is_valid (mc_snapshot at, const void *origin, long offset, long size,
          bool is_write)
{
  return size <= 0 || find_range (at, origin, offset, size, is_write).is_valid;
}

int
__memcheck_contract_valid (mc_snapshot at, const void *origin, long offset,
                           long size)
{
  if (plain_range (at, origin, offset, size, true))
    return true;
  return is_valid (at, origin, offset, size, true);
}

int
__memcheck_contract_valid_read (mc_snapshot at, const void *origin,
                                long offset, long size)
{
  if (plain_range (at, origin, offset, size, false))
    return true;
  return is_valid (at, origin, offset, size, false);
}

/* Whether a range in CHUNK is seen to be set with no loop.  */
MC_INLINE bool
is_plainly_set (const struct mc_chunk *chunk, uintptr_t address, long size)
{
  typedef uint64_t word __attribute__ ((may_alias));
  const uint64_t ones = UINT64_MAX / UINT8_MAX;
  if (!(chunk->flags & MC_CHUNK_MAY_BE_UNSET))
    return true;
  size_t first = address % sizeof (word);
  if (size == 0 || first + size > sizeof (word))
    return false;
  /* A byte of MC_FILL becomes 0, and those outside the range do not.  */
  uint64_t inside = UINT64_MAX >> 8 * (sizeof (word) - size) << 8 * first;
  uint64_t bytes
      = (*(const word *)(address - first) ^ MC_FILL * ones) | ~inside;
  return !((bytes - ones) & ~bytes & ones << 7);
}

MC_OUT_OF_LINE int
is_initialized (mc_snapshot at, const void *origin, long offset, long size)
{
  if (size <= 0)
    return true;
  struct range range = find_range (at, origin, offset, size, false);
  return range.is_valid && first_unset (&range) == range.size;
}

int
__memcheck_contract_initialized (mc_snapshot at, const void *origin,
                                 long offset, long size)
{
  const struct mc_chunk *chunk = plain_range (at, origin, offset, size, false);
  if (chunk && is_plainly_set (chunk, address_of (origin, offset), size))
    return true;
  return is_initialized (at, origin, offset, size);
}

MC_OUT_OF_LINE const void *
find_bytes (mc_snapshot at, const void *origin, long offset, long size)
{
  if (size <= 0)
    return "";
  struct range range = find_range (at, origin, offset, size, false);
  /* A refusal is a report, so it is worth the search for an excuse.  */
  if (!range.is_valid
      || (first_unset (&range) < range.size
          && !mc_reach_by_any_way (range.chunk)))
    return NULL;
  return range.saved
             ? range.saved->bytes + (range.address - range.saved->chunk.start)
             : (const void *)range.address;
}

const void *
__memcheck_contract_read (mc_snapshot at, const void *origin, long offset,
                          long size)
{
  uintptr_t address = address_of (origin, offset);
  const struct mc_chunk *chunk = plain_range (at, origin, offset, size, false);
  if (chunk && is_plainly_set (chunk, address, size))
    return (const void *)address;
  return find_bytes (at, origin, offset, size);
}

/* The block of POINTER as it was AT, live or dead, or null.  */
MC_OUT_OF_LINE const struct mc_chunk *
find_block (mc_snapshot at, const void *pointer)
{
  uintptr_t address = (uintptr_t)pointer;
  const struct mc_saved_block *saved
      = mc_snapshot_find (at, address, address, 0);
  if (!saved)
    return mc_query_block (address);
  return mc_chunk_is_block (&saved->chunk) ? &saved->chunk : NULL;
}

int
__memcheck_contract_freeable (mc_snapshot at, const void *origin, long offset)
{
  const struct mc_chunk *block = find_block (at, origin);
  return block && block->kind == MC_CHUNK_HEAP && mc_chunk_is_live (block)
         && block->start == address_of (origin, offset);
}

int
__memcheck_contract_dangling (mc_snapshot at, const void *pointer)
{
  const struct mc_chunk *block = find_block (at, pointer);
  return block && !mc_chunk_is_live (block);
}

int
__memcheck_contract_separated (const void *left, long left_offset,
                               long left_size, const void *right,
                               long right_offset, long right_size)
{
  __int128 left_start = (__int128)(uintptr_t)left + left_offset;
  __int128 right_start = (__int128)(uintptr_t)right + right_offset;
  if (left_size <= 0 || right_size <= 0
      || left_start + left_size <= right_start
      || right_start + right_size <= left_start)
    return true;
  /* A range that runs off its block does not run into another.  */
  const struct mc_chunk *left_block = plain_block (MC_HERE, left);
  const struct mc_chunk *right_block = plain_block (MC_HERE, right);
  return left_block && right_block && left_block != right_block;
}

MC_OUT_OF_LINE void *
find_base (mc_snapshot at, const void *origin)
{
  const struct mc_chunk *block = find_block (at, origin);
  return block ? (void *)block->start : NULL;
}

void *
__memcheck_contract_base_addr (mc_snapshot at, const void *origin)
{
  const struct mc_chunk *block = plain_block (at, origin);
  return block ? (void *)block->start : find_base (at, origin);
}

MC_OUT_OF_LINE unsigned long
find_length (mc_snapshot at, const void *origin)
{
  const struct mc_chunk *block = find_block (at, origin);
  return block ? mc_chunk_size (block) : 0;
}

unsigned long
__memcheck_contract_block_length (mc_snapshot at, const void *origin)
{
  const struct mc_chunk *block = plain_block (at, origin);
  return block ? block->read_end - block->start : find_length (at, origin);
}

/* Add notes on what is wrong with a range, if anything is.  */
static void
describe_range (struct mc_report *report, const char *term, mc_snapshot at,
                const void *origin, long offset, long size)
{
  struct range range = find_range (at, origin, offset, size, false);
  const struct mc_chunk *block = find_block (at, origin);
  size_t unset = range.is_valid ? first_unset (&range) : 0;
  if (range.is_valid && unset < range.size)
    mc_report_note (report, NULL, 0, "byte %zu of '%s' is not initialized",
                    unset, term);
  else if (is_valid (at, origin, offset, size, true))
    return;
  else if (range.is_valid)
    mc_report_note (report, NULL, 0, "'%s' is read-only", term);
  else if (!origin)
    mc_report_note (report, NULL, 0, "'%s' goes through a null pointer", term);
  else if (!block)
    mc_report_note (report, NULL, 0, "'%s' is at %#zx, which is in no block",
                    term, range.address);
  else if (!mc_chunk_is_live (block))
    mc_report_note (report, NULL, 0, "'%s' is in a block that %s", term,
                    block->kind == MC_CHUNK_HEAP ? "was freed"
                                                 : "is out of scope");
  else
    mc_report_note (
        report, NULL, 0, "'%s' is %ld byte%s at offset %ld of a block of %zu",
        term, size, size == 1 ? "" : "s", (long)(range.address - block->start),
        mc_chunk_size (block));
  /* A snapshot has no copy of a variable's description.  */
  if (block && (at == MC_HERE || block->kind == MC_CHUNK_HEAP))
    mc_report_explain_chunk (report, block);
}

void
__memcheck_show_range (const char *term, mc_snapshot at, const void *origin,
                       long offset, long size)
{
  MC_HOLD_THREAD (thread);
  if (size > 0)
    describe_range (&thread->report, term, at, origin, offset, size);
}

void
__memcheck_explain_read (const char *term, mc_snapshot at, const void *origin,
                         long offset, long size)
{
  MC_HOLD_THREAD (thread);
  if (mc_failure_undefined (thread, "'%s' cannot be read", term) && size > 0)
    describe_range (&thread->report, term, at, origin, offset, size);
}
