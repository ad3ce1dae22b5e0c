/* The functions of <memcheck.h>.  */

#define __MEMCHECK__ 1
#include "include/memcheck.h"

#include "access.h"
#include "heap.h"
#include "libc/rules.h"
#include "mirror.h"
#include "options.h"
#include "pools/pools.h"
#include "query.h"
#include "unset.h"

static struct mc_chunk *
range_at (const volatile void *pointer, size_t size, bool is_write)
{
  return mc_query_range ((uintptr_t)pointer, (uintptr_t)pointer, size,
                         is_write);
}

/* The live block that ADDRESS is in or just past, or null.  */
static const struct mc_chunk *
block_at (uintptr_t address)
{
  const struct mc_chunk *block = mc_pools_find (address);
  if (!block)
    block = mc_query_block (address);
  return block && mc_access_fits (block, address, 0, false) ? block : NULL;
}

int
memcheck_valid (const volatile void *pointer, size_t size)
{
  return range_at (pointer, size, true) != NULL;
}

int
memcheck_valid_read (const volatile void *pointer, size_t size)
{
  return range_at (pointer, size, false) != NULL;
}

int
memcheck_initialized (const volatile void *pointer, size_t size)
{
  struct mc_chunk *chunk = range_at (pointer, size, false);
  return chunk && mc_query_unset (chunk, (uintptr_t)pointer, size) == size;
}

void *
memcheck_base_addr (const volatile void *pointer)
{
  const struct mc_chunk *block = block_at ((uintptr_t)pointer);
  return block ? (void *)block->start : NULL;
}

size_t
memcheck_block_length (const volatile void *pointer)
{
  const struct mc_chunk *block = block_at ((uintptr_t)pointer);
  return block ? mc_chunk_end (block) - block->start : 0;
}

size_t
memcheck_offset (const volatile void *pointer)
{
  const struct mc_chunk *block = block_at ((uintptr_t)pointer);
  return block ? (uintptr_t)pointer - block->start : 0;
}

/* The block whose state FUNCTION is to change, or null if there is nothing
   to do.  A range that the program could not access is reported.  */
static struct mc_chunk *
block_to_mark (const char *function, uintptr_t address, size_t size,
               bool is_write)
{
  mc_start ();
  struct mc_chunk *chunk = mc_chunk_find (address);
  struct mc_access access = { .function = function,
                              .address = address,
                              .size = size,
                              .is_write = is_write };
  if (!size || chunk->kind == MC_CHUNK_UNKNOWN)
    return NULL;
  if (mc_libc_observer)
    mc_libc_observer (MC_LIBC_WILL_WRITE, (const void *)address, size, NULL);
  return mc_access_fits (chunk, address, size, is_write)
             ? chunk
             : mc_access_judge (&access, chunk);
}

void
memcheck_set_initialized (const volatile void *pointer, size_t size)
{
  struct mc_chunk *block
      = block_to_mark (__func__, (uintptr_t)pointer, size, false);
  if (block)
    mc_unset_mark_set (block, (uintptr_t)pointer, size);
}

void
memcheck_set_uninitialized (volatile void *pointer, size_t size)
{
  struct mc_chunk *block
      = block_to_mark (__func__, (uintptr_t)pointer, size, true);
  if (block && mc_options.uninit)
    mc_unset_mark_unset (block, (uintptr_t)pointer, size);
}

/* The caller of the function that this is written in.  */
#define CALLER mc_trace_capture (NULL, __builtin_frame_address (0))

/* The block or the unknown memory that holds a range of a pool, or null.  A
   range that the program could not access is reported.  */
static struct mc_chunk *
host_of (const char *function, uintptr_t address, size_t size, bool is_write)
{
  mc_start ();
  struct mc_access access = { .function = function,
                              .address = address,
                              .size = size,
                              .is_write = is_write };
  if (!address)
    return NULL;
  struct mc_chunk *host = mc_access_judge (&access, mc_chunk_find (address));
  return host && mc_pools_can_host (host) ? host : NULL;
}

void *
memcheck_add_chunk (void *pointer, size_t size)
{
  struct mc_chunk *host = host_of (__func__, (uintptr_t)pointer, size, true);
  if (host)
    {
      mc_pools_add (host, (uintptr_t)pointer, size, CALLER);
      memcheck_set_uninitialized (pointer, size);
    }
  return pointer;
}

void *
memcheck_adopt_chunk (void *pointer, size_t size)
{
  struct mc_chunk *host = host_of (__func__, (uintptr_t)pointer, size, true);
  if (host)
    mc_pools_add (host, (uintptr_t)pointer, size, CALLER);
  return pointer;
}

void
memcheck_remove_chunk (const volatile void *pointer)
{
  if (mc_pools_exist)
    mc_pools_remove ((uintptr_t)pointer, CALLER);
}

void
memcheck_remove_chunks (const volatile void *pointer, size_t size)
{
  if (size && host_of (__func__, (uintptr_t)pointer, size, false))
    mc_pools_remove_all ((uintptr_t)pointer, size, CALLER);
}

void
memcheck_forget_chunks (const volatile void *pointer, size_t size)
{
  if (size && host_of (__func__, (uintptr_t)pointer, size, false))
    mc_pools_forget ((uintptr_t)pointer, size);
}

void
memcheck_poison (const volatile void *pointer, size_t size)
{
  struct mc_chunk *host
      = size ? host_of (__func__, (uintptr_t)pointer, size, false) : NULL;
  if (host)
    mc_pools_poison (host, (uintptr_t)pointer, size, CALLER);
}

void
memcheck_unpoison (const volatile void *pointer, size_t size)
{
  if (size && host_of (__func__, (uintptr_t)pointer, size, false))
    mc_pools_unpoison ((uintptr_t)pointer, size);
}

size_t
memcheck_check_leaks (void)
{
  mc_start ();
  return mc_options.leaks ? mc_check_leaks () : 0;
}

uint64_t
memcheck_heap_hash (const volatile void *root)
{
  mc_start ();
  return (uint64_t)mc_heap_hash ((uintptr_t)root);
}
