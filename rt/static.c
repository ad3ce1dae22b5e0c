/* Globals, and the units that bring them.  The dynamic linker runs one
   constructor or destructor at a time.  */

#include "static.h"

#include <errno.h>
#include <link.h>

#include "access.h"
#include "contracts/abi.h"
#include "guest.h"
#include "kernel.h"
#include "map.h"
#include "pools/pools.h"
#include "report/report.h"

/* From here on a variable is mapped as a large block.  */
#define MIN_LARGE_SIZE ((size_t)256 << 10)

/* Chunks are never given back, so a record outlives its unit, and serves a
   later one.  */
struct record
{
  const struct mc_unit *unit;
  struct record *next;
  size_t capacity;
  bool keeps_bitmap;
  _Alignas(64) struct mc_variable_chunk chunks[];
};

static struct record *records;
static size_t free_record_count;

/* The end of the padding after a variable.  */
static inline uintptr_t
padded_end (uintptr_t end)
{
  return MC_ALIGN_UP (end + 1, MC_GRANULE);
}

static inline bool
is_unowned (uintptr_t address)
{
  return mc_chunk_of_id (mc_map_peek (address))->kind == MC_CHUNK_UNKNOWN;
}

static void
let_all_pass (struct mc_chunk *chunk)
{
  const struct mc_chunk *unknown = mc_chunk_of_id (MC_UNKNOWN_ID);
  chunk->kind = MC_CHUNK_UNKNOWN;
  chunk->flags = 0;
  chunk->start = unknown->start;
  chunk->read_end = unknown->read_end;
  chunk->write_end = unknown->write_end;
}

bool
mc_static_add (struct mc_variable_chunk *chunk, const void *address,
               const struct mc_variable *variable)
{
  uintptr_t start = (uintptr_t)address, end = start + variable->size;
  if (start % MC_GRANULE || !is_unowned (start) || !is_unowned (end))
    return false;

  bool is_read_only = variable->kind == MC_VARIABLE_CONSTANT
                      || variable->kind == MC_VARIABLE_LITERAL;
  chunk->variable = variable;
  chunk->chunk
      = (struct mc_chunk){ .start = start,
                           .read_end = (intptr_t)end,
                           .write_end = is_read_only ? -1 : (intptr_t)end,
                           .kind = MC_CHUNK_STATIC };
  if (variable->size < MIN_LARGE_SIZE)
    mc_map_set (start, padded_end (end), mc_id_of_chunk (&chunk->chunk));
  else if (!mc_map_add_large (start, padded_end (end), &chunk->chunk))
    {
      let_all_pass (&chunk->chunk);
      return false;
    }
  return true;
}

void
mc_static_remove (struct mc_variable_chunk *variable_chunk)
{
  struct mc_chunk *chunk = &variable_chunk->chunk;
  if (chunk->kind != MC_CHUNK_STATIC)
    return;
  mc_pools_release (chunk);
  uintptr_t end = padded_end (mc_chunk_end (chunk));
  if (mc_chunk_size (chunk) < MIN_LARGE_SIZE)
    mc_map_set (chunk->start, end, 0);
  else
    mc_map_remove_large (chunk->start, end);
  let_all_pass (chunk);
}

static struct record *
take_record (size_t count)
{
  for (struct record *record = records; record && free_record_count;
       record = record->next)
    if (!record->unit && record->capacity >= count)
      {
        free_record_count--;
        return record;
      }

  struct record *record
      = mc_chunks_allocate (sizeof *record + count * sizeof record->chunks[0]);
  if (!record)
    mc_fatal ("no memory for the chunks of %zu globals", count);
  record->capacity = count;
  record->next = records;
  __atomic_store_n (&records, record, __ATOMIC_RELEASE);
  return record;
}

void
mc_mark_functions (const struct mc_unit *unit, mc_chunk_id id)
{
  if (unit->flags & MC_UNIT_NO_UNINIT)
    return;
  for (uint32_t i = 0; i < unit->function_count; i++)
    {
      uintptr_t entry = (uintptr_t)mc_follow (&unit->functions[i]);
      if (entry)
        mc_map_set (entry, entry + 1, id);
    }
}

void
__memcheck_add_unit (const struct mc_unit *unit)
{
  int saved_errno = errno;
  mc_start ();
  if (unit->abi_version != MC_ABI_VERSION)
    mc_fatal ("an object file was compiled for version %u of the runtime's "
              "interface, and this runtime has version %u: compile it again",
              unit->abi_version, MC_ABI_VERSION);

  mc_report_add_unit (unit->flags & MC_UNIT_CONTRACTS_ONLY);
  struct record *record = take_record (unit->global_count);
  record->keeps_bitmap = !(unit->flags & MC_UNIT_NO_UNINIT);
  record->unit = unit;
  for (uint32_t i = 0; i < unit->global_count; i++)
    if (mc_static_add (&record->chunks[i], unit->globals[i].address,
                       unit->globals[i].variable)
        && !record->keeps_bitmap)
      record->chunks[i].chunk.flags = MC_CHUNK_EXPOSED;
  mc_mark_functions (unit, MC_CHECKED_CODE_ID);
  errno = saved_errno;
}

/* dl_iterate_phdr starts with the executable.  */
static int
first_module_holds (struct dl_phdr_info *module, size_t size, void *address)
{
  (void)size;
  for (unsigned i = 0; i < module->dlpi_phnum; i++)
    if (module->dlpi_phdr[i].p_type == PT_LOAD
        && (uintptr_t)address - module->dlpi_addr
                   - module->dlpi_phdr[i].p_vaddr
               < module->dlpi_phdr[i].p_memsz)
      return 1;
  return -1;
}

void
__memcheck_remove_unit (const struct mc_unit *unit)
{
  /* The executable is never unmapped.  A library's destructor cannot tell
     dlclose from exit, but unknown memory is safe in either case.  */
  if (dl_iterate_phdr (first_module_holds, (void *)unit) > 0)
    return;

  struct record *record = records;
  while (record && record->unit != unit)
    record = record->next;
  if (!record)
    return;

  mc_mark_functions (unit, 0);
  for (uint32_t i = 0; i < unit->global_count; i++)
    mc_static_remove (&record->chunks[i]);
  record->unit = NULL;
  free_record_count++;
}

void
mc_static_visit (void (*visit) (const struct mc_chunk *chunk, void *data),
                 void *data)
{
  if (mc_guest)
    mc_guest->visit_statics (visit, data);
  for (const struct record *record = records; record; record = record->next)
    for (size_t i = 0; i < record->capacity; i++)
      if (record->chunks[i].chunk.kind == MC_CHUNK_STATIC)
        visit (&record->chunks[i].chunk, data);
}

bool
mc_static_has_checked_unit (uintptr_t start, uintptr_t end)
{
  for (const struct record *record = records; record; record = record->next)
    if ((uintptr_t)record->unit - start < end - start && record->keeps_bitmap)
      return true;
  return false;
}
