/* AddressSanitizer's poison macros and Valgrind's requests, in terms of
   <memcheck.h>.  Include it in the place of their headers, or after them:

       #include <memcheck/compat.h>
       VALGRIND_MEMPOOL_ALLOC (pool, object, size);

   No macro changes a byte, since none does under those tools.  Without the
   plugin each is the tool's own, if its header is installed, or else empty. */

#ifndef MEMCHECK_COMPAT_H
#define MEMCHECK_COMPAT_H

#include <memcheck.h>

/* They come first, so that including them later redefines nothing.  */
#if defined __has_include
#if __has_include(<sanitizer/asan_interface.h>)
#include <sanitizer/asan_interface.h>
#endif
#if __has_include(<valgrind/memcheck.h>)
#include <valgrind/memcheck.h>
#endif
#endif

/* Valgrind takes addresses as integers too.  */
#define MEMCHECK_ADDRESS_(address) ((void *)(uintptr_t)(address))
#define MEMCHECK_ON_RANGE_(function, address, size) \
  memcheck_##function (MEMCHECK_ADDRESS_ (address), (size_t)(size))

#if defined __MEMCHECK__ || !defined ASAN_POISON_MEMORY_REGION
#undef ASAN_POISON_MEMORY_REGION
#undef ASAN_UNPOISON_MEMORY_REGION

#define ASAN_POISON_MEMORY_REGION(address, size) \
  MEMCHECK_ON_RANGE_ (poison, address, size)
#define ASAN_UNPOISON_MEMORY_REGION(address, size) \
  MEMCHECK_ON_RANGE_ (unpoison, address, size)
#endif

#if defined __MEMCHECK__ || !defined VALGRIND_MAKE_MEM_NOACCESS
#undef VALGRIND_MAKE_MEM_NOACCESS
#undef VALGRIND_MAKE_MEM_UNDEFINED
#undef VALGRIND_MAKE_MEM_DEFINED
#undef VALGRIND_CHECK_MEM_IS_ADDRESSABLE
#undef VALGRIND_CHECK_MEM_IS_DEFINED
#undef VALGRIND_CHECK_VALUE_IS_DEFINED
#undef VALGRIND_DO_LEAK_CHECK
#undef VALGRIND_MALLOCLIKE_BLOCK
#undef VALGRIND_RESIZEINPLACE_BLOCK
#undef VALGRIND_FREELIKE_BLOCK
#undef VALGRIND_CREATE_MEMPOOL
#undef VALGRIND_CREATE_MEMPOOL_EXT
#undef VALGRIND_DESTROY_MEMPOOL
#undef VALGRIND_MOVE_MEMPOOL
#undef VALGRIND_MEMPOOL_TRIM
#undef VALGRIND_MEMPOOL_ALLOC
#undef VALGRIND_MEMPOOL_CHANGE
#undef VALGRIND_MEMPOOL_FREE

static __inline__ int
memcheck_make_ (void *pointer, size_t size, int is_allowed, int is_set)
{
  if (is_allowed)
    memcheck_unpoison (pointer, size);
  else
    memcheck_poison (pointer, size);
  if (is_set)
    memcheck_set_initialized (pointer, size);
  return 0;
}

static __inline__ void
memcheck_allocate_ (void *pointer, size_t size, int is_set)
{
  if (memcheck_adopt_chunk (pointer, size) && is_set)
    memcheck_set_initialized (pointer, size);
}

static __inline__ int
memcheck_passes_ (void *pointer, size_t size, int must_be_set)
{
  return must_be_set ? memcheck_initialized (pointer, size)
                     : memcheck_valid_read (pointer, size);
}

/* 0, or the address of the first byte that fails.  */
static __inline__ uintptr_t
memcheck_first_bad_ (void *pointer, size_t size, int must_be_set)
{
  size_t good = 0;
  if (!size || memcheck_passes_ (pointer, size, must_be_set))
    return 0;
  while (memcheck_passes_ (pointer, good + 1, must_be_set))
    good++;
  return (uintptr_t)pointer + good;
}

#define VALGRIND_MAKE_MEM_NOACCESS(address, size) \
  memcheck_make_ (MEMCHECK_ADDRESS_ (address), (size_t)(size), 0, 0)
#define VALGRIND_MAKE_MEM_UNDEFINED(address, size) \
  memcheck_make_ (MEMCHECK_ADDRESS_ (address), (size_t)(size), 1, 0)
#define VALGRIND_MAKE_MEM_DEFINED(address, size) \
  memcheck_make_ (MEMCHECK_ADDRESS_ (address), (size_t)(size), 1, 1)

#define VALGRIND_CHECK_MEM_IS_ADDRESSABLE(address, size) \
  memcheck_first_bad_ (MEMCHECK_ADDRESS_ (address), (size_t)(size), 0)
#define VALGRIND_CHECK_MEM_IS_DEFINED(address, size) \
  memcheck_first_bad_ (MEMCHECK_ADDRESS_ (address), (size_t)(size), 1)
#define VALGRIND_CHECK_VALUE_IS_DEFINED(value) \
  VALGRIND_CHECK_MEM_IS_DEFINED (&(value), sizeof (value))
#define VALGRIND_DO_LEAK_CHECK ((void)memcheck_check_leaks ())

#define VALGRIND_MALLOCLIKE_BLOCK(address, size, red_zone, is_zeroed) \
  ((void)(red_zone), memcheck_allocate_ (MEMCHECK_ADDRESS_ (address), \
                                         (size_t)(size), (is_zeroed)))
#define VALGRIND_RESIZEINPLACE_BLOCK(address, old_size, size, red_zone) \
  ((void)(old_size), VALGRIND_MALLOCLIKE_BLOCK (address, size, red_zone, 0))
#define VALGRIND_FREELIKE_BLOCK(address, red_zone) \
  ((void)(red_zone), memcheck_remove_chunk (MEMCHECK_ADDRESS_ (address)))

/* Chunks are known by their addresses alone, so a pool needs no record.  */
#define VALGRIND_CREATE_MEMPOOL(pool, red_zone, is_zeroed) \
  ((void)(pool), (void)(red_zone), (void)(is_zeroed))
#define VALGRIND_CREATE_MEMPOOL_EXT(pool, red_zone, is_zeroed, flags) \
  ((void)(pool), (void)(red_zone), (void)(is_zeroed))
#define VALGRIND_DESTROY_MEMPOOL(pool) ((void)(pool))
#define VALGRIND_MOVE_MEMPOOL(old_pool, pool) ((void)(old_pool), (void)(pool))
#define VALGRIND_MEMPOOL_TRIM(pool, address, size) \
  ((void)(pool), (void)(address), (void)(size))
#define VALGRIND_MEMPOOL_ALLOC(pool, address, size) \
  ((void)(pool), VALGRIND_MALLOCLIKE_BLOCK (address, size, 0, 0))
#define VALGRIND_MEMPOOL_CHANGE(pool, old_address, address, size) \
  ((void)(old_address), VALGRIND_MEMPOOL_ALLOC (pool, address, size))
#define VALGRIND_MEMPOOL_FREE(pool, address) \
  ((void)(pool), VALGRIND_FREELIKE_BLOCK (address, 0))
#endif

#endif
