/* The allocator family, twice over.  Under their own names the functions
   replace the C library's, for unchecked callers.  Checked callers come in by
   __memcheck_NAME, with a site.  Odd arguments are treated as glibc does.  */

#include <dlfcn.h>
#include <errno.h>
#include <link.h>
#include <malloc.h>
#include <stdlib.h>

#include "access.h"
#include "choices.h"
#include "cxx.h"
#include "heap.h"
#include "kernel.h"
#include "options.h"
#include "rules.h"

#define EXPORTED __attribute__ ((visibility ("default")))

/* F (NAME, TYPE, PARAMETERS, ARGUMENTS...) for each of the family.  */
#define FOR_EACH_ALLOCATOR(F) \
  F (malloc, void *, (size_t size), size) \
  F (calloc, void *, (size_t count, size_t size), count, size) \
  F (realloc, void *, (void *block, size_t size), block, size) \
  F (reallocarray, void *, (void *block, size_t count, size_t size), block, \
     count, size) \
  F (free, void, (void *block), block) \
  F (posix_memalign, int, (void **result, size_t alignment, size_t size), \
     result, alignment, size) \
  F (aligned_alloc, void *, (size_t alignment, size_t size), alignment, size) \
  F (memalign, void *, (size_t alignment, size_t size), alignment, size) \
  F (valloc, void *, (size_t size), size) \
  F (pvalloc, void *, (size_t size), size) \
  F (malloc_usable_size, size_t, (void *block), block)

struct caller
{
  /* Null for unchecked code.  */
  const struct mc_site *site;
  const void *frame;
};

enum owner
{
  OWNER_UNKNOWN,
  OWNER_RUNTIME,
  /* The program has its own allocator, or loaded the runtime late.  */
  OWNER_OTHER
};

/* The allocator of the process.  Set before HEAP_OWNER is known.  */
#define DECLARE(name, ...) __typeof__ (name) *name;
static struct
{
  FOR_EACH_ALLOCATOR (DECLARE)
} process;

static enum owner heap_owner;
static bool owns_heap (void);

static inline mc_trace_id
trace_of (struct caller caller)
{
  return mc_trace_capture (caller.site, caller.frame);
}

static inline enum mc_contents
contents_for (struct caller caller)
{
  if (!caller.site)
    return MC_CONTENTS_FOREIGN;
  return mc_options.uninit && !(caller.site->flags & MC_CALL_NO_UNINIT)
             ? MC_CONTENTS_UNSET
             : MC_CONTENTS_UNTRACKED;
}

/* An overflow gives a size that the heap refuses.  */
static inline size_t
array_size (size_t count, size_t size)
{
  size_t total;
  return __builtin_mul_overflow (count, size, &total) ? SIZE_MAX : total;
}

static inline void *
do_malloc (struct caller caller, size_t size)
{
  if (mc_allocation_fails (caller.site))
    return NULL;
  return mc_heap_allocate (size, MC_GRANULE, contents_for (caller),
                           trace_of (caller));
}

static inline void *
do_calloc (struct caller caller, size_t count, size_t size)
{
  if (mc_allocation_fails (caller.site))
    return NULL;
  return mc_heap_allocate (
      array_size (count, size), MC_GRANULE,
      caller.site ? MC_CONTENTS_ZERO : MC_CONTENTS_FOREIGN, trace_of (caller));
}

static inline void
check_family (struct caller caller, const void *block)
{
  if (mc_new_is_used && caller.site && block)
    mc_check_family (caller.site, block);
}

static inline void
do_free (struct caller caller, void *block)
{
  check_family (caller, block);
  if (block && (heap_owner != OWNER_OTHER || mc_heap_find (block)))
    mc_heap_free (block, trace_of (caller));
}

static inline void *
do_realloc (struct caller caller, void *block, size_t size)
{
  if (block && size == 0)
    {
      do_free (caller, block);
      return NULL;
    }
  check_family (caller, block);
  if (mc_allocation_fails (caller.site))
    return NULL;
  return mc_heap_reallocate (block, size, contents_for (caller),
                             trace_of (caller));
}

static inline void *
do_reallocarray (struct caller caller, void *block, size_t count, size_t size)
{
  /* A program that replaces realloc expects this to follow.  */
  if (!caller.site && !owns_heap ())
    return process.realloc (block, array_size (count, size));
  return do_realloc (caller, block, array_size (count, size));
}

static void *
do_memalign (struct caller caller, size_t alignment, size_t size)
{
  if (alignment > SIZE_MAX / 2 + 1)
    {
      errno = EINVAL;
      return NULL;
    }
  if (mc_allocation_fails (caller.site))
    return NULL;
  size_t power = MC_GRANULE;
  while (power < alignment)
    power *= 2;
  return mc_heap_allocate (size, power, contents_for (caller),
                           trace_of (caller));
}

static bool
is_power_of_two (size_t number)
{
  return number && !(number & (number - 1));
}

static inline void *
do_aligned_alloc (struct caller caller, size_t alignment, size_t size)
{
  if (__GLIBC_PREREQ (2, 38) && !is_power_of_two (alignment))
    {
      errno = EINVAL;
      return NULL;
    }
  return do_memalign (caller, alignment, size);
}

/* Check and record that a checked CALLER has RESULT written.  */
static void
write_result (struct caller caller, void **result, void *block)
{
  if (caller.site)
    {
      struct mc_access access = { caller.site, "posix_memalign",
                                  (uintptr_t)result, sizeof *result, true };
      struct mc_chunk *chunk = mc_access_lookup (access.address, 0);
      if (!mc_access_fits (chunk, access.address, access.size, true))
        mc_access_judge (&access, chunk);
      if (mc_libc_observer)
        mc_libc_observer (MC_LIBC_WILL_WRITE, result, sizeof *result, NULL);
    }
  *result = block;
  if (caller.site)
    __memcheck_mark_set (result, sizeof *result, false);
}

static inline int
do_posix_memalign (struct caller caller, void **result, size_t alignment,
                   size_t size)
{
  if (!is_power_of_two (alignment) || alignment < sizeof (void *))
    return EINVAL;
  void *block = do_memalign (caller, alignment, size);
  if (!block)
    return ENOMEM;
  write_result (caller, result, block);
  return 0;
}

static inline void *
do_valloc (struct caller caller, size_t size)
{
  return do_memalign (caller, MC_PAGE, size);
}

static inline void *
do_pvalloc (struct caller caller, size_t size)
{
  size_t rounded = MC_ALIGN_UP (size, MC_PAGE);
  return do_memalign (caller, MC_PAGE, rounded < size ? SIZE_MAX : rounded);
}

/* No more than was asked for, since no more may be used.  */
static inline size_t
do_malloc_usable_size (struct caller caller, void *block)
{
  (void)caller;
  const struct mc_chunk *chunk = mc_heap_find (block);
  return chunk ? mc_chunk_size (chunk) : 0;
}

/* The names are weak, so that a static program can have its own.  The barrier
   prevents a tail call, which would take down the frame that is walked.  */
#define CALL_WITH_FRAME(name, site, ...) \
  __attribute__ ((cleanup (barrier))) const void *frame \
      = __builtin_frame_address (0); \
  return do_##name ((struct caller){ site, frame }, __VA_ARGS__)

static inline void
barrier (const void **frame)
{
  (void)frame;
  __asm__ volatile("");
}

#define DEFINE(name, type, parameters, ...) \
  static type own_##name parameters \
  { \
    CALL_WITH_FRAME (name, NULL, __VA_ARGS__); \
  } \
  EXPORTED type name parameters __attribute__ ((weak, alias ("own_" #name))); \
  EXPORTED type __memcheck_##name parameters; \
  type __memcheck_##name parameters \
  { \
    if (heap_owner != OWNER_RUNTIME && !owns_heap ()) \
      return process.name (__VA_ARGS__); \
    CALL_WITH_FRAME (name, __memcheck_call.site, __VA_ARGS__); \
  }
FOR_EACH_ALLOCATOR (DEFINE)

/* The function that the rest of the process calls by NAME.  LINKED is the one
   that the name means here, which in a shared library may be another.  */
static void *
resolve (const char *name, void *linked)
{
  Dl_info info;
  void *found = dladdr (linked, &info) && info.dli_sname
                    ? dlsym (RTLD_DEFAULT, name)
                    : NULL;
  return found ? found : linked;
}

/* A program that is not position-independent and takes a library function's
   address has a stub for it, which defines nothing.  */
static bool
is_replaced (void *function, void *own)
{
  Dl_info info;
  const ElfW (Sym) *symbol = NULL;
  return function != own
         && !(dladdr1 (function, &info, (void **)&symbol, RTLD_DL_SYMENT)
              && symbol && symbol->st_shndx == SHN_UNDEF);
}

static enum owner
find_owner (void)
{
#define RESOLVE(name, ...) process.name = resolve (#name, name);
  FOR_EACH_ALLOCATOR (RESOLVE)
  if (is_replaced (process.malloc, own_malloc)
      || is_replaced (process.calloc, own_calloc)
      || is_replaced (process.realloc, own_realloc)
      || is_replaced (process.free, own_free))
    return OWNER_OTHER;
  /* Stubs can lead anywhere.  */
  void *block = process.malloc (1);
  enum owner owner = mc_heap_find (block) ? OWNER_RUNTIME : OWNER_OTHER;
  process.free (block);
  return owner;
}

static bool
owns_heap (void)
{
  enum owner owner = __atomic_load_n (&heap_owner, __ATOMIC_ACQUIRE);
  if (owner == OWNER_UNKNOWN)
    {
      int saved_errno = errno;
      owner = find_owner ();
      __atomic_store_n (&heap_owner, owner, __ATOMIC_RELEASE);
      errno = saved_errno;
    }
  return owner == OWNER_RUNTIME;
}

void *
mc_libc_allocate (const struct mc_libc_call *call, size_t size)
{
  if (!owns_heap ())
    return process.malloc (size);
  if (mc_allocation_fails (call->site))
    return NULL;
  return mc_heap_allocate (size, MC_GRANULE, MC_CONTENTS_UNTRACKED,
                           mc_libc_trace (call));
}

/* Later, dlsym could wait for a lock, or clear the program's dlerror.  */
static __attribute__ ((constructor (101))) void
settle_owner (void)
{
  owns_heap ();
}
