/* Wrappers, their hints, and the strays that libraries move.  */

#include "library.h"

#include <errno.h>
#include <string.h>
#include <wchar.h>

#include "access.h"
#include "expose.h"
#include "heap.h"
#include "host.h"
#include "libc/rules.h"
#include "libc/table.h"
#include "memory.h"
#include "options.h"

enum move_kind
{
  /* (to, from, count), in units of UNIT bytes.  */
  COPIES,
  /* (from, to, count).  */
  COPIES_REVERSED,
  /* (block, ...) -> block.  */
  REALLOCATES,
  /* Only its wrapper knows what goes where.  */
  PERMUTES
};

struct vm_mover
{
  const char *name;
  enum move_kind kind;
  size_t unit;
};

static const struct vm_mover movers[] = {
  { "memcpy", COPIES, 1 },
  { "memmove", COPIES, 1 },
  { "mempcpy", COPIES, 1 },
  { "__memcpy_chk", COPIES, 1 },
  { "__memmove_chk", COPIES, 1 },
  { "__mempcpy_chk", COPIES, 1 },
  { "wmemcpy", COPIES, sizeof (wchar_t) },
  { "wmemmove", COPIES, sizeof (wchar_t) },
  { "wmempcpy", COPIES, sizeof (wchar_t) },
  { "bcopy", COPIES_REVERSED, 1 },
  { "realloc", REALLOCATES, 1 },
  { "reallocarray", REALLOCATES, 1 },
  { "qsort", PERMUTES, 1 },
  { "qsort_r", PERMUTES, 1 },
};

#define MOVER_COUNT (sizeof movers / sizeof *movers)

/* By wrapper, since a function that dlsym gave the program has no name.  */
static const struct vm_mover *
find_mover (const void *wrapper)
{
  static const void *wrappers[MOVER_COUNT];
  for (size_t i = 0; i < MOVER_COUNT; i++)
    {
      if (!wrappers[i])
        wrappers[i] = mc_libc_wrapper_named (movers[i].name);
      if (wrappers[i] == wrapper)
        return &movers[i];
    }
  return NULL;
}

static void
observe (enum mc_libc_event event, const void *start, size_t size,
         const void *from)
{
  int saved_errno = errno;
  uintptr_t address = (uintptr_t)start;
  if (event == MC_LIBC_HAS_COPIED)
    vm_copy_strays (address, (uintptr_t)from, size);
  else if (event != MC_LIBC_HAS_WRITTEN && vm_settings.observed)
    {
      struct mc_chunk *area = mc_chunk_find (address);
      bool is_write = event != MC_LIBC_WILL_READ;
      if (mc_access_fits (area, address, size, is_write))
        vm_observer (area, address, size, is_write);
    }
  errno = saved_errno;
}

/* Functions that share an address, as memcpy and memmove can, have wrappers
   of their own.  */
static void *
find_wrapper (const struct vm_function *function)
{
  void *by_address = mc_libc_wrapper (function->native);
  void *by_name = by_address ? mc_libc_wrapper_named (function->name) : NULL;
  return by_name ? by_name : by_address;
}

/* Those of <memcheck.h>, and those that annotations call.  */
static bool
is_own (const char *name)
{
  static const char prefix[] = "memcheck_";
  return strncmp (name + strspn (name, "_"), prefix, sizeof prefix - 1) == 0;
}

void
vm_library_bind (struct vm_library_call *library,
                 const struct vm_function *function)
{
  const struct vm_frame *frame = vm_current->frame;
  void *wrapper = find_wrapper (function);
  library->function = function;
  library->code = wrapper ? wrapper : function->native;
  library->is_wrapped = wrapper != NULL;
  library->is_unknown
      = !mc_libc_is_known (function->native) && !is_own (function->name);
  library->is_site_variable = !frame || frame->function->body->is_artificial;
  library->mover = wrapper ? find_mover (wrapper) : NULL;
  if (vm_settings.observed)
    mc_libc_observer = observe;
}

/* Traces keep the address of a site, so each copy lasts.  */
static __attribute__ ((cold)) const struct mc_site *
find_site (struct vm_library_call *library, unsigned hint_count)
{
  int saved_errno = errno;
  const struct mc_site *site = vm_site ();
  if (site != library->sites[0])
    {
      memset (library->sites, 0, sizeof library->sites);
      library->sites[0] = site;
    }
  if (site && !library->sites[hint_count])
    {
      struct mc_site *copy = vm_allocate (1, sizeof *copy);
      *copy = *site;
      if (site->scope)
        copy->scope += (const char *)site - (const char *)copy;
      copy->size = hint_count;
      library->sites[hint_count] = copy;
    }
  errno = saved_errno;
  return library->sites[hint_count];
}

/* Whether the address of POINTER does not tell its area.  */
static inline bool
needs_origin (const struct vm_value *pointer)
{
  return !mc_access_fits (pointer->area, pointer->bits, 0, false)
         && mc_chunk_is_block (pointer->area);
}

/* Give the hint for POINTER its origin.  Gives the new number of hints.  */
static unsigned
add_origin (struct mc_hint *hints, unsigned count,
            const struct vm_value *pointer)
{
  const void *address = (const void *)pointer->bits;
  unsigned i = 0;
  while (i < count && hints[i].pointer != address)
    i++;
  if (i == MC_MAX_HINTS)
    i--;
  if (i == count || hints[i].pointer != address)
    hints[i] = (struct mc_hint){ .pointer = address };
  hints[i].origin = (const void *)pointer->area->start;
  return i == count ? count + 1 : count;
}

static inline void
describe_call (struct vm_library_call *library, const struct vm_call *call)
{
  struct mc_hint *hints = __memcheck_call.hints;
  unsigned count = mc_min (call->hint_count, MC_MAX_HINTS);
  for (unsigned i = 0; i < count; i++)
    {
      hints[i] = call->hints[i];
      hints[i].origin = hints[i].pointer;
    }
  for (unsigned i = 0; i < call->signature->parameters.count; i++)
    if (vm_argument_type (call, i)->kind == IR_POINTER
        && needs_origin (call->arguments[i]))
      count = add_origin (hints, count, call->arguments[i]);

  const struct mc_site *site = library->sites[count];
  if (!site || library->is_site_variable)
    site = find_site (library, count);
  __memcheck_call.site = site;
}

void (*vm_lending_observer) (uintptr_t word);

void
vm_expose_bytes (const void *bytes, size_t size)
{
  uintptr_t word;
  for (size_t i = 0; i + sizeof word <= size; i += sizeof word)
    {
      memcpy (&word, (const char *)bytes + i, sizeof word);
      if (vm_lending_observer)
        vm_lending_observer (word);
      if (mc_options.uninit)
        mc_expose (word, false);
    }
}

/* An integer can hold a pointer too, as those of `syscall' do.  */
static void
expose_arguments (const struct vm_call *call)
{
  for (unsigned i = 0; i < call->signature->parameters.count; i++)
    {
      const struct ir_type *type = vm_argument_type (call, i);
      const struct vm_value *value = call->arguments[i];
      if (type->kind == IR_AGGREGATE)
        vm_expose_bytes ((const void *)value->bits, type->size);
      else if (type->kind != IR_FLOAT && type->size == sizeof value->bits)
        {
          vm_expose_bytes (&value->bits, type->size);
          if (type->kind == IR_POINTER && needs_origin (value))
            vm_expose_bytes (&value->area->start, type->size);
        }
    }
}

static struct vm_move
begin_move (const struct vm_mover *mover, const struct vm_call *call)
{
  uintptr_t first = vm_argument (call, 0).bits;
  uintptr_t second = vm_argument (call, 1).bits;
  if (mover->kind == PERMUTES)
    {
      /* A SIZE of 1 says that the observer is there for this call alone.  */
      bool is_first = !mc_libc_observer;
      mc_libc_observer = observe;
      return (struct vm_move){ .size = is_first };
    }
  if (mover->kind == REALLOCATES)
    {
      const struct mc_chunk *area = mc_heap_find ((const void *)first);
      return (struct vm_move){ 0, first, area ? mc_chunk_size (area) : 0 };
    }

  /* An observer hears of the copy.  */
  size_t size = mc_libc_observer
                    ? 0
                    : mc_array_size (vm_argument (call, 2).bits, mover->unit);
  return mover->kind == COPIES ? (struct vm_move){ first, second, size }
                               : (struct vm_move){ second, first, size };
}

void
vm_library_begin (struct vm_library_call *library, const struct vm_call *call,
                  struct vm_move *move)
{
  if (library->is_wrapped)
    describe_call (library, call);
  else if (library->is_unknown)
    expose_arguments (call);
  if (library->mover && vm_stray_count)
    *move = begin_move (library->mover, call);
}

void
vm_library_end (const struct vm_mover *mover, struct vm_move move,
                uintptr_t result)
{
  int saved_errno = errno;
  if (mover->kind == PERMUTES)
    mc_libc_observer = NULL;
  else if (mover->kind != REALLOCATES)
    vm_copy_strays (move.to, move.from, move.size);
  else
    {
      const struct mc_chunk *area = mc_heap_find ((const void *)result);
      if (area)
        vm_copy_strays (result, move.from,
                        mc_min (move.size, mc_chunk_size (area)));
    }
  errno = saved_errno;
}
