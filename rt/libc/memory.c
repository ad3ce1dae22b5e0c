/* Functions on arrays of bytes and of wide characters.  */

#include <string.h>
#include <wchar.h>

#include "libc/quick.h"
#include "libc/wrapper.h"

#define WIDE_BYTES(count) mc_array_size (count, MC_WIDE)

/* Copying.  */

static void
will_move (const struct mc_libc_call *call, void *to, const void *from,
           size_t size)
{
  mc_reads (call, from, size);
  mc_will_write (call, to, size);
}

static void
will_copy (const struct mc_libc_call *call, void *to, const void *from,
           size_t size)
{
  will_move (call, to, from, size);
  /* Compilers use memcpy to assign a structure, which may be to itself.  */
  if (to != from)
    mc_must_not_overlap (call, (struct mc_bytes){ to, size },
                         (struct mc_bytes){ from, size });
}

MC_INLINE bool
moves_quickly (void *to, const void *from, size_t size)
{
  struct mc_quick target = mc_quick_target (to, true);
  struct mc_quick source = mc_quick_target (from, false);
  if (size - 1 >= mc_min (target.room, source.room))
    return false;
  unsigned flags = target.flags | source.flags;
  return !(flags & MC_CHUNK_MAY_BE_UNSET)
         || (!(flags & MC_CHUNK_PARTIAL) && mc_quick_lacks_fill (from, size));
}

MC_OUT_OF_LINE void *
memcpy_by_rules (void *to, const void *from, size_t size)
{
  MC_BEGIN (memcpy);
  will_copy (call, to, from, size);
  memmove (to, from, size);
  mc_has_copied (to, from, size);
  return to;
}

MC_WRAPPER (void *, memcpy, (void *to, const void *from, size_t size))
{
  if (moves_quickly (to, from, size)
      && !mc_bytes_overlap ((struct mc_bytes){ to, size },
                            (struct mc_bytes){ from, size }))
    return mc_quick_move (to, from, size);
  return memcpy_by_rules (to, from, size);
}

MC_OUT_OF_LINE void *
move_by_rules (const char *function, void *to, const void *from, size_t size)
{
  MC_BEGIN_AS (function);
  will_move (call, to, from, size);
  memmove (to, from, size);
  mc_has_copied (to, from, size);
  return to;
}

MC_WRAPPER (void *, memmove, (void *to, const void *from, size_t size))
{
  if (moves_quickly (to, from, size))
    return mc_quick_move (to, from, size);
  return move_by_rules ("memmove", to, from, size);
}

MC_WRAPPER (void, bcopy, (const void *from, void *to, size_t size))
{
  move_by_rules ("bcopy", to, from, size);
}

#define CHECKED_COPY(name, rule) \
  MC_WRAP_THEN (mc_has_copied (to, from, size), void *, name, \
                (void *to, const void *from, size_t size, size_t room), \
                (to, from, size, room), rule (call, to, from, size))

#define COPY(name, unit, rule) \
  MC_FORTIFIED_THEN (mc_has_copied (to, from, count *(unit)), void *, name, \
                     (void *to, const void *from, size_t count), \
                     (to, from, count), \
                     rule (call, to, from, mc_array_size (count, unit)))

CHECKED_COPY (__memcpy_chk, will_copy)
CHECKED_COPY (__memmove_chk, will_move)
COPY (mempcpy, 1, will_copy)
COPY (wmemcpy, MC_WIDE, will_copy)
COPY (wmempcpy, MC_WIDE, will_copy)
COPY (wmemmove, MC_WIDE, will_move)

/* Filling.  */

MC_OUT_OF_LINE void *
memset_by_rules (void *to, int byte, size_t size)
{
  MC_BEGIN (memset);
  mc_will_write (call, to, size);
  memset (to, byte, size);
  mc_has_written (to, size);
  return to;
}

MC_WRAPPER (void *, memset, (void *to, int byte, size_t size))
{
  struct mc_quick target = mc_quick_target (to, true);
  if (size - 1 < target.room && (unsigned char)byte != MC_FILL
      && !(target.flags & MC_CHUNK_PARTIAL))
    return MC_REAL (memset) (to, byte, size);
  return memset_by_rules (to, byte, size);
}

MC_WRAP (void *, __memset_chk, (void *to, int byte, size_t size, size_t room),
         (to, byte, size, room), mc_fills (call, to, size))
MC_FORTIFIED (wchar_t *, wmemset, (wchar_t * to, wchar_t value, size_t count),
              (to, value, count), mc_fills (call, to, WIDE_BYTES (count)))
MC_WRAP_VOID (bzero, (void *to, size_t size), (to, size),
              mc_fills (call, to, size))
MC_WRAP_VOID (explicit_bzero, (void *to, size_t size), (to, size),
              mc_fills (call, to, size))
MC_WRAP_VOID (__explicit_bzero_chk, (void *to, size_t size, size_t room),
              (to, size, room), mc_fills (call, to, size))

/* Comparing.  Any of the bytes may be read, but those after the first
   difference decide nothing.  */

static void
compares (const struct mc_libc_call *call, const void *left, const void *right,
          size_t size)
{
  mc_reads (call, left, size);
  mc_reads (call, right, size);
  size_t used = mc_min (mc_first_difference (left, right, size, 0) + 1, size);
  mc_uses (call, left, used);
  mc_uses (call, right, used);
}

MC_OUT_OF_LINE int
compare_by_rules (const char *function, const void *left, const void *right,
                  size_t size)
{
  MC_BEGIN_AS (function);
  compares (call, left, right, size);
  return memcmp (left, right, size);
}

#define COMPARE(name) \
  MC_WRAPPER (int, name, (const void *left, const void *right, size_t size)) \
  { \
    int result; \
    if (size <= mc_quick_common_room (left, right) \
        && mc_quick_compare (left, right, size, size, 0, &result)) \
      return result; \
    return compare_by_rules (#name, left, right, size); \
  }

COMPARE (memcmp)
COMPARE (bcmp)
MC_WRAP (int, wmemcmp,
         (const wchar_t *left, const wchar_t *right, size_t count),
         (left, right, count),
         compares (call, left, right, WIDE_BYTES (count)))

/* Searching.  */

/* The bytes are used up to the first that equals BYTE.  Gives their number. */
static size_t
searches (const struct mc_libc_call *call, const char *start, int byte,
          size_t size)
{
  if (size == 0)
    return 0;
  size_t room = mc_readable (call, start, size);
  const char *found = memchr (start, byte, room);
  size_t used = found ? (size_t)(found - start) + 1 : mc_min (room + 1, size);
  mc_uses (call, start, used);
  return used;
}

MC_WRAP (void *, memchr, (const void *start, int byte, size_t size),
         (start, byte, size), searches (call, start, byte, size))
MC_WRAP (void *, rawmemchr, (const void *start, int byte), (start, byte),
         searches (call, start, byte, MC_NO_LIMIT))

MC_WRAPPER (void *, memccpy,
            (void *to, const void *from, int byte, size_t limit))
{
  MC_BEGIN (memccpy);
  size_t size = searches (call, from, byte, limit);
  will_copy (call, to, from, size);
  void *result = MC_REAL (memccpy) (to, from, byte, limit);
  mc_has_copied (to, from, size);
  return result;
}

MC_WRAPPER (wchar_t *, wmemchr,
            (const wchar_t *start, wchar_t value, size_t count))
{
  MC_BEGIN (wmemchr);
  size_t room = mc_readable (call, start, WIDE_BYTES (count)) / sizeof *start;
  const wchar_t *found = MC_REAL (wmemchr) (start, value, room);
  size_t last = found ? (size_t)(found - start) : room;
  mc_uses (call, start, WIDE_BYTES (mc_min (last + 1, count)));
  return MC_REAL (wmemchr) (start, value, count);
}

MC_WRAPPER (void *, memrchr, (const char *start, int byte, size_t size))
{
  MC_BEGIN (memrchr);
  mc_reads (call, start, size);
  char *found = MC_REAL (memrchr) (start, byte, size);
  const char *first = found ? found : start;
  mc_uses (call, first, start + size - first);
  return found;
}

MC_WRAPPER (void *, memmem,
            (const char *start, size_t size, const void *needle,
             size_t length))
{
  MC_BEGIN (memmem);
  mc_reads (call, start, size);
  mc_uses (call, needle, length);
  char *found = MC_REAL (memmem) (start, size, needle, length);
  if (length <= size)
    mc_uses (call, start, found ? found - start + length : size);
  return found;
}
