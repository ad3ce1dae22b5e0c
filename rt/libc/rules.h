/* The vocabulary in which each wrapper says what its function does to the
   program's memory.  This is read (2):

       MC_BEGIN (read);
       mc_will_write (call, buffer, size);
       ssize_t result = MC_REAL (read) (fd, buffer, size);
       if (result > 0)
         mc_has_written (buffer, result);

   A rule that comes before the call checks its range, reports what is wrong,
   and announces the range to the observer.  Wrappers state every access in
   this way, though they may first look at bytes to find where a range ends.
   If the options say to go on after a report, the call is made as written.

   An empty range always passes.  Rules hold nothing that must be released, so
   a thread may be cancelled or jump out of a wrapper.  They keep errno.  */

#ifndef MEMCHECK_LIBC_RULES_H
#define MEMCHECK_LIBC_RULES_H

#include "chunk.h"
#include "trace.h"

#define MC_NO_LIMIT SIZE_MAX
#define MC_MAX_FILLS 4

/* The UNIT of wide text.  That of narrow text is 1.  */
#define MC_WIDE sizeof (wchar_t)
struct mc_bytes
{
  const void *start;
  size_t size;
};

/* One call of a wrapper.  */
struct mc_libc_call
{
  const char *function;
  const void *frame;
  /* A copy of __memcheck_call, which callbacks and handlers overwrite.  */
  const struct mc_site *site;
  unsigned hint_count;
  unsigned fill_count;
  struct mc_hint hints[MC_MAX_HINTS];
  struct mc_bytes fills[MC_MAX_FILLS];
};

enum mc_libc_event
{
  /* Before the access, with an upper bound of its size.  */
  MC_LIBC_WILL_READ,
  MC_LIBC_WILL_WRITE,
  /* The library keeps the range, and may write it in any later call.  */
  MC_LIBC_BORROWS,
  /* After the access, with its size.  */
  MC_LIBC_HAS_WRITTEN,
  MC_LIBC_HAS_COPIED
};

/* If not null, hears of each range that is not empty.  FROM is the source of
   MC_LIBC_HAS_COPIED, and otherwise null.  It must keep errno.  */
extern MC_HIDDEN void (*mc_libc_observer) (enum mc_libc_event event,
                                           const void *start, size_t size,
                                           const void *from);

/* FRAME is the wrapper's own.  */
void mc_libc_begin (struct mc_libc_call *call, const char *function,
                    const void *frame);

/* Before the call.  */

/* The range is read, but its bytes may be unset, as padding is.  */
void mc_reads (const struct mc_libc_call *call, const void *start,
               size_t size);

/* The range is read, and decides a result or leaves the process.  */
void mc_uses (const struct mc_libc_call *call, const void *start, size_t size);

/* The characters of UNIT bytes at TEXT are used, up to a terminator or LIMIT
   of them.  Gives their number, without the terminator.  */
size_t mc_uses_text (const struct mc_libc_call *call, const void *text,
                     size_t limit, size_t unit);

/* At most this range is written.  */
void mc_will_write (const struct mc_libc_call *call, const void *start,
                    size_t size);

/* All of the range is written if the call succeeds: mc_will_write now, and
   mc_has_written in mc_has_filled.  A null START stands for no range.  */
void mc_fills (struct mc_libc_call *call, const void *start, size_t size);

/* The library keeps the range and writes it later, so its block counts as set
   for good.  A null START stands for no range.  */
void mc_borrows (const struct mc_libc_call *call, const void *start,
                 size_t size);

void mc_must_not_overlap (const struct mc_libc_call *call, struct mc_bytes to,
                          struct mc_bytes from);

/* After the call.  */

void mc_has_written (const void *start, size_t size);
void mc_has_filled (const struct mc_libc_call *call);

/* The bytes at TO are now as set or unset as those at FROM were.  */
void mc_has_copied (const void *to, const void *from, size_t size);

/* The library allocated BLOCK, which may be null, for the program to free.  */
void mc_has_allocated (const struct mc_libc_call *call, void *block);

/* A block for the program to free, from whichever allocator the process has.
   It counts as set.  */
void *mc_libc_allocate (const struct mc_libc_call *call, size_t size);

/* Questions, for ranges whose end depends on the data.  */

/* How many of LIMIT bytes at START can be searched.  The first is checked as
   if it were read, so the result is 0 only if LIMIT is.  */
size_t mc_readable (const struct mc_libc_call *call, const void *start,
                    size_t limit);

/* How many bytes at START are known to be writable.  Reports nothing.  */
size_t mc_room (const struct mc_libc_call *call, const void *start);

/* Where the program made the call.  */
static inline mc_trace_id
mc_libc_trace (const struct mc_libc_call *call)
{
  return mc_trace_capture (call->site, call->frame);
}

/* Short forms.  */

/* The size of an array, or one that no block has if it overflows.  */
static inline size_t
mc_array_size (size_t count, size_t unit)
{
  size_t size;
  return __builtin_mul_overflow (count, unit, &size) ? SIZE_MAX : size;
}

static inline bool
mc_bytes_overlap (struct mc_bytes a, struct mc_bytes b)
{
  uintptr_t distance = (uintptr_t)b.start - (uintptr_t)a.start;
  return a.size && b.size && (distance < a.size || -distance < b.size);
}

static inline size_t
mc_uses_string (const struct mc_libc_call *call, const char *string)
{
  return mc_uses_text (call, string, MC_NO_LIMIT, 1);
}

static inline size_t
mc_uses_wide_string (const struct mc_libc_call *call, const wchar_t *string)
{
  return mc_uses_text (call, string, MC_NO_LIMIT, sizeof *string);
}

static inline void
mc_uses_optional_string (const struct mc_libc_call *call, const char *string)
{
  if (string)
    mc_uses_string (call, string);
}

/* For the object that POINTER, which may be null, points to.  */
#define MC_READS(pointer) \
  mc_reads (call, pointer, (pointer) ? sizeof *(pointer) : 0)
#define MC_USES(pointer) \
  mc_uses (call, pointer, (pointer) ? sizeof *(pointer) : 0)
#define MC_FILLS(pointer) mc_fills (call, pointer, sizeof *(pointer))
#define MC_UPDATES(pointer) (MC_USES (pointer), MC_FILLS (pointer))

#endif
