/* The searches behind reach.h.  */

#include "reach.h"

#include <dlfcn.h>
#include <errno.h>
#include <string.h>
#include <unwind.h>

#include "access.h"
#include "scan.h"
#include "stack.h"
#include "static.h"
#include "trace.h"

/* A hook may call malloc through this many functions, itself included.  */
#define MAX_HOOK_DEPTH 2

/* Each round follows pointers at least one step further.  */
#define MAX_ROUNDS 4

#define UNREACHED_CHUNKS 61
#define WORDS_AT_A_TIME 128

enum module_kind
{
  MODULE_NONE,
  /* With at least one checked unit, or with the runtime.  */
  MODULE_CHECKED,
  /* The C library and the dynamic linker, which the runtime's rules cover.  */
  MODULE_LIBC,
  MODULE_UNCHECKED
};

struct module_query
{
  uintptr_t address;
  enum module_kind kind;
};

struct search
{
  const struct mc_chunk *target;
  bool is_found;
  bool has_exposed;
};

uint32_t mc_reach_plain_traces[MC_REACH_TRACES];

/* The chunks that a search did not find.  A run that goes on after a report
   would otherwise search at each use.  */
static struct mc_chunk unreached[UNREACHED_CHUNKS];

static struct mc_range
module_extent (const struct dl_phdr_info *module)
{
  struct mc_range extent = { UINTPTR_MAX, 0 };
  for (unsigned i = 0; i < module->dlpi_phnum; i++)
    if (module->dlpi_phdr[i].p_type == PT_LOAD)
      {
        uintptr_t start = module->dlpi_addr + module->dlpi_phdr[i].p_vaddr;
        extent.start = start < extent.start ? start : extent.start;
        extent.end = start + module->dlpi_phdr[i].p_memsz;
      }
  return extent;
}

static bool
lies_in (uintptr_t address, struct mc_range range)
{
  return address >= range.start && address < range.end;
}

static enum module_kind
kind_of (const struct dl_phdr_info *module)
{
  struct mc_range extent = module_extent (module);
  if (lies_in ((uintptr_t)unreached, extent)
      || mc_static_has_checked_unit (extent.start, extent.end))
    return MODULE_CHECKED;
  return strstr (module->dlpi_name, "/libc.so")
                 || strstr (module->dlpi_name, "/ld-linux")
             ? MODULE_LIBC
             : MODULE_UNCHECKED;
}

static int
answer_query (struct dl_phdr_info *module, size_t size, void *data)
{
  (void)size;
  struct module_query *query = data;
  if (!lies_in (query->address, module_extent (module)))
    return 0;
  query->kind = kind_of (module);
  return 1;
}

/* The C library also calls main, threads, comparisons and handlers, but it
   takes memory from its callbacks for obstacks alone.  */
static bool
is_in_obstack (uintptr_t address)
{
  Dl_info symbol;
  return dladdr ((void *)address, &symbol) && symbol.dli_sname
         && strstr (symbol.dli_sname, "obstack");
}

static uintptr_t
function_around (uintptr_t return_address)
{
  return (uintptr_t)_Unwind_FindEnclosingFunction ((void *)return_address);
}

/* Unchecked objects may be linked with checked ones.  There, the sign is that
   unchecked code was given the callee, and the caller is not marked.  */
static bool
is_call_back (uintptr_t in_callee, uintptr_t in_caller)
{
  return mc_expose_is_callback (function_around (in_callee))
         && mc_map_peek (function_around (in_caller)) != MC_CHECKED_CODE_ID;
}

static bool
comes_from_hook (const struct mc_trace *trace)
{
  for (unsigned i = 0; trace && i < trace->depth && i <= MAX_HOOK_DEPTH; i++)
    {
      struct module_query query = { trace->frames[i] - 1, MODULE_NONE };
      dl_iterate_phdr (answer_query, &query);
      if (query.kind == MODULE_LIBC)
        return is_in_obstack (query.address);
      if (query.kind != MODULE_CHECKED)
        return query.kind == MODULE_UNCHECKED;
      if (i > 0 && is_call_back (trace->frames[i - 1], trace->frames[i]))
        return true;
    }
  return false;
}

bool
mc_reach_examine_trace (struct mc_chunk *chunk)
{
  int saved_errno = errno;
  mc_trace_id trace = chunk->trace;
  bool is_hooked = comes_from_hook (mc_trace_get (trace));
  if (is_hooked)
    mc_expose_chunk (chunk);
  else
    *mc_reach_slot (trace) = trace;
  errno = saved_errno;
  return is_hooked;
}

static inline bool
is_unchecked (const struct mc_chunk *chunk)
{
  return chunk->flags & (MC_CHUNK_EXPOSED | MC_CHUNK_FOREIGN);
}

/* Expose what the words of [START, END) point to.  */
static void
search_range (struct search *search, uintptr_t start, uintptr_t end)
{
  uintptr_t words[WORDS_AT_A_TIME];
  start = MC_ALIGN_UP (start, sizeof words[0]);
  while (start < end && !search->is_found)
    {
      size_t size = end - start < sizeof words ? end - start : sizeof words;
      size_t got = mc_read_safely (words, start, size);
      start = got == size ? start + size
                          : MC_ALIGN_UP (start + got + 1, MC_PAGE);
      for (size_t i = 0; i < got / sizeof words[0]; i++)
        {
          struct mc_chunk *chunk = mc_expose_owner (words[i]);
          search->is_found |= chunk == search->target;
          if (mc_chunk_is_live_block (chunk) && !is_unchecked (chunk))
            {
              mc_expose_chunk (chunk);
              search->has_exposed = true;
            }
        }
    }
}

static bool
is_running_stack (const struct mc_chunk *chunk)
{
  return mc_access_fits (chunk, (uintptr_t)__builtin_frame_address (0), 1,
                         false);
}

/* A coroutine's stack is exposed, but the pointers on it are our own.  */
static void
search_chunk (const struct mc_chunk *chunk, void *search)
{
  if (mc_chunk_is_live_block (chunk) && is_unchecked (chunk)
      && !is_running_stack (chunk))
    search_range (search, chunk->start, mc_chunk_end (chunk));
}

static int
search_module (struct dl_phdr_info *module, size_t size, void *search)
{
  (void)size;
  if (kind_of (module) != MODULE_UNCHECKED)
    return 0;
  for (unsigned i = 0; i < module->dlpi_phnum; i++)
    {
      const ElfW (Phdr) *segment = &module->dlpi_phdr[i];
      uintptr_t start = 0;
      if (segment->p_type == PT_LOAD && segment->p_flags & PF_W)
        start = module->dlpi_addr + segment->p_vaddr;
      else if (segment->p_type == PT_TLS)
        start = (uintptr_t)module->dlpi_tls_data;
      if (start)
        search_range (search, start, start + segment->p_memsz);
    }
  return 0;
}

static bool
is_pointed_to (const struct mc_chunk *chunk)
{
  struct search search = { .target = chunk };
  dl_iterate_phdr (search_module, &search);
  for (unsigned round = 0; round < MAX_ROUNDS && !search.is_found; round++)
    {
      search.has_exposed = false;
      size_t count;
      const struct mc_slab *slabs = mc_slabs (&count);
      for (size_t i = 0; i < count; i++)
        for (uint64_t busy = mc_slab_busy (&slabs[i]); busy;)
          search_chunk (mc_slab_pop (&slabs[i], &busy), &search);
      mc_stack_visit (search_chunk, &search);
      mc_static_visit (search_chunk, &search);
      if (!search.has_exposed)
        break;
    }
  return search.is_found;
}

bool
mc_reach_by_any_way (struct mc_chunk *chunk)
{
  if (!chunk || !mc_chunk_is_block (chunk))
    return false;
  if (is_unchecked (chunk))
    return true;
  struct mc_chunk *known = &unreached[(uintptr_t)chunk % UNREACHED_CHUNKS];
  if (known->start == chunk->start && known->read_end == chunk->read_end
      && known->trace == chunk->trace)
    return false;

  int saved_errno = errno;
  bool is_reached
      = is_running_stack (chunk)
        || (chunk->kind == MC_CHUNK_HEAP && mc_reach_examine_trace (chunk))
        || is_pointed_to (chunk);
  if (is_reached)
    mc_expose_chunk (chunk);
  else
    *known = *chunk;
  errno = saved_errno;
  return is_reached;
}
