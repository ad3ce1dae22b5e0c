/* The rules, in terms of chunks.  */

#include "libc/rules.h"

#include <errno.h>
#include <string.h>
#include <wchar.h>

#include "access.h"
#include "contracts/abi.h"
#include "expose.h"
#include "heap.h"
#include "report/report.h"
#include "unset.h"

void (*mc_libc_observer) (enum mc_libc_event event, const void *start,
                          size_t size, const void *from);

static inline void
announce (enum mc_libc_event event, const void *start, size_t size,
          const void *from)
{
  if (event == MC_LIBC_WILL_WRITE && MC_UNLIKELY (__memcheck_assigns_open))
    __memcheck_assigns_store (start, size);
  if (MC_UNLIKELY (mc_libc_observer))
    mc_libc_observer (event, start, size, from);
}

void
mc_libc_begin (struct mc_libc_call *call, const char *function,
               const void *frame)
{
  const volatile struct mc_call *source = &__memcheck_call;
  const struct mc_site *site = source->site;
  call->function = function;
  call->frame = frame;
  call->site = site;
  call->fill_count = 0;
  call->hint_count = site ? mc_min (site->size, MC_MAX_HINTS) : 0;
  for (unsigned i = 0; i < call->hint_count; i++)
    {
      call->hints[i].origin = source->hints[i].origin;
      call->hints[i].member = source->hints[i].member;
      call->hints[i].member_size = source->hints[i].member_size;
      /* Last, so that a hint which a signal handler has replaced meanwhile
         applies to no argument of this call.  */
      call->hints[i].pointer = source->hints[i].pointer;
    }
}

/* What a pointer may reach.  */
struct target
{
  struct mc_chunk *chunk;
  /* A size of 0 if the pointer did not come from an array member.  */
  struct mc_bytes member;
};

static inline struct target
target_of (const struct mc_libc_call *call, const void *pointer)
{
  const struct mc_hint *found = NULL;
  bool agreed = true;
  for (unsigned i = 0; i < call->hint_count; i++)
    if (call->hints[i].pointer == pointer)
      {
        /* Two arguments are equal, and either could be meant.  */
        if (found && found->member_size != call->hints[i].member_size)
          agreed = false;
        found = &call->hints[i];
      }

  const void *origin = found ? found->origin : pointer;
  struct target target = { .chunk = mc_access_lookup ((uintptr_t)origin, 0) };
  if (found && agreed)
    target.member = (struct mc_bytes){ found->member, found->member_size };
  return target;
}

static inline size_t
room_in_chunk (const struct mc_chunk *chunk, const void *start, bool is_write)
{
  if (!mc_access_fits (chunk, (uintptr_t)start, 0, is_write))
    return 0;
  return (is_write ? chunk->write_end : chunk->read_end) - (uintptr_t)start;
}

static inline size_t
room_in_member (struct mc_bytes member, const void *start)
{
  size_t offset = (uintptr_t)start - (uintptr_t)member.start;
  if (member.size == 0)
    return SIZE_MAX;
  return offset < member.size ? member.size - offset : 0;
}

/* The name in the program's source, where headers redirect the call.  */
struct source_name
{
  char text[32];
};

static __attribute__ ((cold)) const char *
source_name (const struct mc_libc_call *call, struct source_name *name)
{
  const char *symbol = call->function;
  if (strncmp (symbol, "__isoc", strlen ("__isoc")) == 0)
    return symbol + strlen ("__isoc99_");
  const char *suffix = strstr (symbol, "_chk");
  if (!suffix)
    return symbol;
  symbol += strlen ("__");
  size_t length = mc_min (suffix - symbol, sizeof name->text - 1);
  *(char *)mempcpy (name->text, symbol, length) = '\0';
  return name->text;
}

/* A pointer to an access by `call', good until the end of the block.  */
#define ACCESS(start, bytes, writes) \
  (&(struct mc_access){ .site = call->site, \
                        .function \
                        = source_name (call, &(struct source_name){ "" }), \
                        .address = (uintptr_t)(start), \
                        .size = (bytes), \
                        .is_write = (writes) })

/* The chunk that the range lies in, or null after a report.  */
static inline struct mc_chunk *
check (const struct mc_libc_call *call, struct target target,
       const void *start, size_t size, bool is_write)
{
  struct mc_chunk *chunk = target.chunk;
  if (!mc_access_fits (chunk, (uintptr_t)start, size, is_write))
    chunk = mc_access_judge (ACCESS (start, size, is_write), chunk);
  if (chunk && size > room_in_member (target.member, start))
    {
      mc_access_report_member (ACCESS (start, size, is_write),
                               (uintptr_t)target.member.start,
                               target.member.size);
      return NULL;
    }
  return chunk;
}

static inline void
use (const struct mc_libc_call *call, struct target target, const void *start,
     size_t size)
{
  const struct mc_chunk *chunk = check (call, target, start, size, false);
  if (chunk && (chunk->flags & MC_CHUNK_MAY_BE_UNSET))
    {
      size_t offset = mc_unset_find (chunk, (uintptr_t)start, size);
      if (offset < size)
        mc_access_report_unset (ACCESS (start, size, false), chunk, offset);
    }
  announce (MC_LIBC_WILL_READ, start, size, NULL);
}

/* mc_readable, for a LIMIT that is not 0.  */
static inline size_t
readable (const struct mc_libc_call *call, struct target target,
          const void *start, size_t limit)
{
  const struct mc_chunk *chunk = check (call, target, start, 1, false);
  size_t room = chunk ? room_in_chunk (chunk, start, false) : 0;
  if (room == 0)
    return mc_min (limit, PTRDIFF_MAX);
  return mc_min (limit, mc_min (room, room_in_member (target.member, start)));
}

size_t
mc_readable (const struct mc_libc_call *call, const void *start, size_t limit)
{
  return limit ? readable (call, target_of (call, start), start, limit) : 0;
}

size_t
mc_room (const struct mc_libc_call *call, const void *start)
{
  struct target target = target_of (call, start);
  return mc_min (room_in_chunk (target.chunk, start, true),
                 room_in_member (target.member, start));
}

void
mc_reads (const struct mc_libc_call *call, const void *start, size_t size)
{
  if (size == 0)
    return;
  check (call, target_of (call, start), start, size, false);
  announce (MC_LIBC_WILL_READ, start, size, NULL);
}

void
mc_uses (const struct mc_libc_call *call, const void *start, size_t size)
{
  if (size != 0)
    use (call, target_of (call, start), start, size);
}

static inline size_t
text_length (const void *text, size_t limit, size_t unit)
{
  return unit == 1 ? strnlen (text, limit) : wcsnlen (text, limit);
}

size_t
mc_uses_text (const struct mc_libc_call *call, const void *text, size_t limit,
              size_t unit)
{
  if (limit == 0)
    return 0;
  struct target target = target_of (call, text);
  size_t room = readable (call, target, text, mc_array_size (limit, unit));
  size_t count = unit == 1 ? room : room / MC_WIDE;
  size_t length = text_length (text, count, unit);
  use (call, target, text, mc_min (length + 1, limit) * unit);
  if (length == count && count < limit)
    length = text_length (text, mc_min (limit, PTRDIFF_MAX / unit), unit);
  return length;
}

void
mc_will_write (const struct mc_libc_call *call, const void *start, size_t size)
{
  if (size == 0)
    return;
  check (call, target_of (call, start), start, size, true);
  announce (MC_LIBC_WILL_WRITE, start, size, NULL);
}

void
mc_fills (struct mc_libc_call *call, const void *start, size_t size)
{
  if (!start)
    return;
  if (call->fill_count == MC_MAX_FILLS)
    mc_fatal ("the wrapper of %s fills too many ranges", call->function);
  mc_will_write (call, start, size);
  call->fills[call->fill_count++] = (struct mc_bytes){ start, size };
}

void
mc_borrows (const struct mc_libc_call *call, const void *start, size_t size)
{
  if (!start || size == 0)
    return;
  struct mc_chunk *chunk
      = check (call, target_of (call, start), start, size, true);
  if (chunk && chunk->kind != MC_CHUNK_UNKNOWN)
    mc_expose_chunk (chunk);
  announce (MC_LIBC_BORROWS, start, size, NULL);
}

static void __attribute__ ((cold, noinline))
report_overlap (const struct mc_libc_call *call, struct mc_bytes to,
                struct mc_bytes from)
{
  uintptr_t target = (uintptr_t)to.start, source = (uintptr_t)from.start;
  uintptr_t first = target > source ? target : source;
  size_t shared = mc_min (target + to.size, source + from.size) - first;
  struct mc_report report = { .kind = MC_OVERLAP, .site = call->site };
  mc_report_say (&report,
                 "the source and destination of %s overlap by %zu byte%s",
                 source_name (call, &(struct source_name){ "" }), shared,
                 shared == 1 ? "" : "s");
  mc_report_explain_chunk (&report, mc_chunk_find (first));
  mc_report (&report);
}

void
mc_must_not_overlap (const struct mc_libc_call *call, struct mc_bytes to,
                     struct mc_bytes from)
{
  if (mc_bytes_overlap (to, from))
    report_overlap (call, to, from);
}

void
mc_has_written (const void *start, size_t size)
{
  if (size == 0)
    return;
  struct mc_chunk *chunk = mc_chunk_find ((uintptr_t)start);
  size_t inside = mc_min (size, room_in_chunk (chunk, start, true));
  if (inside && (chunk->flags & MC_CHUNK_MAY_BE_UNSET))
    mc_unset_mark_set (chunk, (uintptr_t)start, inside);
  announce (MC_LIBC_HAS_WRITTEN, start, size, NULL);
}

void
mc_has_filled (const struct mc_libc_call *call)
{
  for (unsigned i = 0; i < call->fill_count; i++)
    mc_has_written (call->fills[i].start, call->fills[i].size);
}

void
mc_has_copied (const void *to, const void *from, size_t size)
{
  if (size == 0)
    return;
  struct mc_chunk *to_chunk = mc_chunk_find ((uintptr_t)to);
  const struct mc_chunk *from_chunk = mc_chunk_find ((uintptr_t)from);
  if (room_in_chunk (to_chunk, to, true) < size
      || room_in_chunk (from_chunk, from, false) < size)
    {
      mc_has_written (to, size);
      return;
    }
  mc_unset_copy (to_chunk, (uintptr_t)to, from_chunk, (uintptr_t)from, size);
  announce (MC_LIBC_HAS_COPIED, to, size, from);
}

void
mc_has_allocated (const struct mc_libc_call *call, void *block)
{
  if (!block)
    return;
  int saved_errno = errno;
  mc_heap_adopt (block, mc_libc_trace (call));
  errno = saved_errno;
}
