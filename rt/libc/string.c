/* Measuring, copying and comparing strings, narrow and wide.  */

#include <ctype.h>
#include <string.h>
#include <wchar.h>
#include <wctype.h>

#include "libc/quick.h"
#include "libc/wrapper.h"

/* Measuring.  */

MC_OUT_OF_LINE size_t
strlen_by_rules (const char *string)
{
  MC_BEGIN (strlen);
  return mc_uses_string (call, string);
}

MC_WRAPPER (size_t, strlen, (const char *string))
{
  size_t length = mc_quick_length (string);
  return length != MC_NOT_QUICK ? length : strlen_by_rules (string);
}

MC_WRAPPER (size_t, strnlen, (const char *string, size_t limit))
{
  MC_BEGIN (strnlen);
  return mc_uses_text (call, string, limit, 1);
}

MC_WRAPPER (size_t, wcslen, (const wchar_t *string))
{
  MC_BEGIN (wcslen);
  return mc_uses_wide_string (call, string);
}

MC_WRAPPER (size_t, wcsnlen, (const wchar_t *string, size_t limit))
{
  MC_BEGIN (wcsnlen);
  return mc_uses_text (call, string, limit, MC_WIDE);
}

/* Copying.  Characters have UNIT bytes, and limits count characters.  */

static void
fills_text (struct mc_libc_call *call, void *to, size_t size)
{
  /* mc_fills takes a null pointer for an optional result.  */
  if (to)
    mc_fills (call, to, size);
  else
    mc_will_write (call, to, size);
}

/* With a LIMIT, the destination is padded up to it.  */
static void
copies (struct mc_libc_call *call, void *to, const void *from, size_t limit,
        bool pads, size_t unit)
{
  size_t length = mc_uses_text (call, from, limit, unit);
  size_t size = mc_min (length + 1, limit) * unit;
  fills_text (call, to, pads ? mc_array_size (limit, unit) : size);
  mc_must_not_overlap (call, (struct mc_bytes){ to, size },
                       (struct mc_bytes){ from, size });
}

static void
appends (struct mc_libc_call *call, void *to, const void *from, size_t limit,
         size_t unit)
{
  size_t kept = mc_uses_text (call, to, MC_NO_LIMIT, unit);
  size_t length = mc_uses_text (call, from, limit, unit);
  struct mc_bytes whole = { to, (kept + length + 1) * unit };
  struct mc_bytes source = { from, mc_min (length + 1, limit) * unit };
  fills_text (call, to, whole.size);
  mc_must_not_overlap (call, whole, source);
}

MC_OUT_OF_LINE char *
strcpy_by_rules (char *to, const char *from)
{
  MC_BEGIN (strcpy);
  copies (call, to, from, MC_NO_LIMIT, false, 1);
  memmove (to, from, strlen (from) + 1);
  mc_has_filled (call);
  return to;
}

MC_WRAPPER (char *, strcpy, (char *to, const char *from))
{
  size_t length = mc_quick_length (from);
  struct mc_quick target = mc_quick_target (to, true);
  if (length < target.room && !(target.flags & MC_CHUNK_PARTIAL)
      && !mc_bytes_overlap ((struct mc_bytes){ to, length + 1 },
                            (struct mc_bytes){ from, length + 1 }))
    return mc_quick_move (to, from, length + 1);
  return strcpy_by_rules (to, from);
}

MC_WRAP (char *, __strcpy_chk, (char *to, const char *from, size_t room),
         (to, from, room), copies (call, to, from, MC_NO_LIMIT, false, 1))

#define COPY(name, unit) \
  MC_FORTIFIED (void *, name, (void *to, const void *from), (to, from), \
                copies (call, to, from, MC_NO_LIMIT, false, unit))
#define COPY_PADDED(name, unit) \
  MC_FORTIFIED (void *, name, (void *to, const void *from, size_t limit), \
                (to, from, limit), \
                copies (call, to, from, limit, true, unit))
#define APPEND(name, unit) \
  MC_FORTIFIED (void *, name, (void *to, const void *from), (to, from), \
                appends (call, to, from, MC_NO_LIMIT, unit))
#define APPEND_LIMITED(name, unit) \
  MC_FORTIFIED (void *, name, (void *to, const void *from, size_t limit), \
                (to, from, limit), appends (call, to, from, limit, unit))

COPY (stpcpy, 1)
COPY (wcscpy, MC_WIDE)
COPY (wcpcpy, MC_WIDE)
COPY_PADDED (strncpy, 1)
COPY_PADDED (stpncpy, 1)
COPY_PADDED (wcsncpy, MC_WIDE)
COPY_PADDED (wcpncpy, MC_WIDE)
APPEND (strcat, 1)
APPEND (wcscat, MC_WIDE)
APPEND_LIMITED (strncat, 1)
APPEND_LIMITED (wcsncat, MC_WIDE)

static void *
duplicate (const struct mc_libc_call *call, const void *text, size_t limit,
           size_t unit)
{
  size_t size = mc_uses_text (call, text, limit, unit) * unit;
  char *copy = mc_libc_allocate (call, size + unit);
  if (copy)
    {
      mc_will_write (call, copy, size + unit);
      memset (mempcpy (copy, text, size), 0, unit);
      mc_has_written (copy, size + unit);
    }
  return copy;
}

MC_WRAPPER (char *, strdup, (const char *string))
{
  MC_BEGIN (strdup);
  return duplicate (call, string, MC_NO_LIMIT, 1);
}

MC_WRAPPER (char *, strndup, (const char *string, size_t limit))
{
  MC_BEGIN (strndup);
  return duplicate (call, string, limit, 1);
}

MC_WRAPPER (wchar_t *, wcsdup, (const wchar_t *string))
{
  MC_BEGIN (wcsdup);
  return duplicate (call, string, MC_NO_LIMIT, MC_WIDE);
}

/* Comparing, which ends at the first difference.  */

static wint_t
character_at (const void *text, size_t i, size_t unit, bool folds_case)
{
  if (unit == 1)
    {
      int byte = ((const unsigned char *)text)[i];
      return folds_case ? tolower (byte) : byte;
    }
  wint_t wide = ((const wchar_t *)text)[i];
  return folds_case ? towlower (wide) : wide;
}

static void
compares (const struct mc_libc_call *call, const void *left, const void *right,
          size_t limit, size_t unit, bool folds_case)
{
  size_t size = mc_array_size (limit, unit);
  size_t room = mc_readable (call, left, size);
  room = mc_readable (call, right, room);

  size_t same = 0;
  if (unit == 1 && !folds_case)
    same = mc_first_difference (left, right, room, MC_STOP_AT_TERMINATOR);
  else
    for (size_t count = room / unit; same < count; same++)
      {
        wint_t character = character_at (left, same, unit, folds_case);
        if (character == 0
            || character != character_at (right, same, unit, folds_case))
          break;
      }
  size_t used = mc_min (same + 1, limit) * unit;
  /* A range that does not fit is the fault, whatever the other holds.  */
  if (used > room)
    mc_reads (call, right, used);
  mc_uses (call, left, used);
  mc_uses (call, right, used);
}

MC_OUT_OF_LINE int
compare_by_rules (const char *function, const char *left, const char *right,
                  size_t limit)
{
  MC_BEGIN_AS (function);
  compares (call, left, right, limit, 1, false);
  return strncmp (left, right, limit);
}

MC_INLINE int
compare (const char *function, const char *left, const char *right,
         size_t limit)
{
  int result;
  if (mc_quick_compare (left, right, limit, mc_quick_common_room (left, right),
                        MC_STOP_AT_TERMINATOR, &result))
    return result;
  return compare_by_rules (function, left, right, limit);
}

MC_WRAPPER (int, strcmp, (const char *left, const char *right))
{
  return compare ("strcmp", left, right, MC_NO_LIMIT);
}

MC_WRAPPER (int, strncmp, (const char *left, const char *right, size_t limit))
{
  return compare ("strncmp", left, right, limit);
}

#define COMPARE(name, unit, folds_case) \
  MC_WRAP (int, name, (const void *left, const void *right), (left, right), \
           compares (call, left, right, MC_NO_LIMIT, unit, folds_case))
#define COMPARE_LIMITED(name, unit, folds_case) \
  MC_WRAP (int, name, (const void *left, const void *right, size_t limit), \
           (left, right, limit), \
           compares (call, left, right, limit, unit, folds_case))

COMPARE (strcasecmp, 1, true)
COMPARE (wcscmp, MC_WIDE, false)
COMPARE (wcscasecmp, MC_WIDE, true)
COMPARE_LIMITED (strncasecmp, 1, true)
COMPARE_LIMITED (wcsncmp, MC_WIDE, false)
COMPARE_LIMITED (wcsncasecmp, MC_WIDE, true)

/* Collating, which can look at all of both strings.  */

#define COLLATE(name, unit) \
  MC_WRAP (int, name, (const void *left, const void *right), (left, right), \
           mc_uses_text (call, left, MC_NO_LIMIT, unit), \
           mc_uses_text (call, right, MC_NO_LIMIT, unit))
#define TRANSFORM(name, unit) \
  MC_WRAP (size_t, name, (void *to, const void *from, size_t limit), \
           (to, from, limit), mc_uses_text (call, from, MC_NO_LIMIT, unit), \
           fills_text (call, to, \
                       mc_min (MC_REAL (name) (NULL, from, 0) + 1, limit) \
                           * (unit)))

COLLATE (strcoll, 1)
COLLATE (strverscmp, 1)
COLLATE (wcscoll, MC_WIDE)
TRANSFORM (strxfrm, 1)
TRANSFORM (wcsxfrm, MC_WIDE)
