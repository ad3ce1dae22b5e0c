/* Searching strings and splitting them into tokens.  A search uses its string
   only as far as the match, and its rule takes no longer than it does.  */

#include <limits.h>
#include <string.h>
#include <wchar.h>

#include "libc/wrapper.h"

/* STRING is used up to its end or that of the first match of NEEDLE.  */
static void
finds (const struct mc_libc_call *call, const char *string, const char *needle,
       size_t needle_length)
{
  size_t room = mc_readable (call, string, MC_NO_LIMIT);
  for (size_t window = 256;; window *= 4)
    {
      size_t limit = mc_min (window, room);
      size_t length = strnlen (string, limit);
      const char *found = needle_length == 1
                              ? memchr (string, *needle, length)
                              : memmem (string, length, needle, needle_length);
      if (found || length < limit || limit == room)
        {
          size_t used = found ? found - string + needle_length : length + 1;
          mc_uses (call, string, used);
          return;
        }
    }
}

#define FIND_BYTE(name) \
  MC_WRAP (char *, name, (const char *string, int byte), (string, byte), \
           finds (call, string, &(char){ byte }, 1))
#define FIND_LAST_BYTE(name) \
  MC_WRAP (char *, name, (const char *string, int byte), (string, byte), \
           mc_uses_string (call, string))

FIND_BYTE (strchr)
FIND_BYTE (strchrnul)
FIND_BYTE (index)
FIND_LAST_BYTE (strrchr)
FIND_LAST_BYTE (rindex)
MC_WRAP (char *, strstr, (const char *string, const char *needle),
         (string, needle),
         finds (call, string, needle, mc_uses_string (call, needle)))

MC_WRAPPER (char *, strcasestr, (const char *string, const char *needle))
{
  MC_BEGIN (strcasestr);
  size_t length = mc_uses_string (call, needle);
  size_t room = mc_readable (call, string, MC_NO_LIMIT);
  char *found = MC_REAL (strcasestr) (string, needle);
  mc_uses (call, string,
           found ? found - string + length : strnlen (string, room) + 1);
  return found;
}

/* Spans.  The characters of a string and of its SET have UNIT bytes.  */

struct span
{
  const void *string;
  const void *set;
  size_t unit;
  /* The characters of STRING that can be read.  */
  size_t room;
};

static struct span
start_span (const struct mc_libc_call *call, const void *string,
            const void *set, size_t unit)
{
  mc_uses_text (call, set, MC_NO_LIMIT, unit);
  return (struct span){ string, set, unit,
                        mc_readable (call, string, MC_NO_LIMIT) / unit };
}

/* The end of the run from index I whose characters are all in the set, or all
   outside it.  */
static size_t
skip (const struct span *span, size_t i, bool inside)
{
  if (span->unit != 1)
    {
      const wchar_t *string = span->string;
      while (i < span->room && string[i]
             && (wcschr (span->set, string[i]) != NULL) == inside)
        i++;
      return i;
    }

  bool is_member[UCHAR_MAX + 1] = { [0] = !inside };
  for (const unsigned char *member = span->set; *member; member++)
    is_member[*member] = true;
  const unsigned char *string = span->string;
  while (i < span->room && is_member[string[i]] == inside)
    i++;
  return i;
}

static void
spans (const struct mc_libc_call *call, const void *string, const void *set,
       size_t unit, bool inside)
{
  struct span span = start_span (call, string, set, unit);
  mc_uses (call, string, (skip (&span, 0, inside) + 1) * unit);
}

#define SPAN(type, name, unit, inside) \
  MC_WRAP (type, name, (const void *string, const void *set), (string, set), \
           spans (call, string, set, unit, inside))

SPAN (size_t, strspn, 1, true)
SPAN (size_t, strcspn, 1, false)
SPAN (void *, strpbrk, 1, false)
SPAN (size_t, wcsspn, MC_WIDE, true)
SPAN (size_t, wcscspn, MC_WIDE, false)
SPAN (void *, wcspbrk, MC_WIDE, false)

MC_WRAP (wchar_t *, wcschr, (const wchar_t *string, wchar_t value),
         (string, value),
         spans (call, string, (wchar_t[]){ value, 0 }, sizeof value, false))
MC_WRAP (wchar_t *, wcsrchr, (const wchar_t *string, wchar_t value),
         (string, value), mc_uses_wide_string (call, string))

MC_WRAPPER (wchar_t *, wcsstr, (const wchar_t *string, const wchar_t *needle))
{
  MC_BEGIN (wcsstr);
  size_t length = mc_uses_wide_string (call, needle);
  mc_readable (call, string, sizeof *string);
  wchar_t *found = MC_REAL (wcsstr) (string, needle);
  mc_uses_text (call, string, found ? found - string + length : MC_NO_LIMIT,
                sizeof *string);
  return found;
}

/* Tokens.  */

/* The next token of STRING, which may be null, is used, and the delimiter
   after it becomes a terminator.  */
static void
splits (struct mc_libc_call *call, const char *string, const void *delimiters,
        size_t unit, bool skips_delimiters)
{
  if (!string)
    return;
  struct span span = start_span (call, string, delimiters, unit);
  size_t start = skips_delimiters ? skip (&span, 0, true) : 0;
  size_t end = skip (&span, start, false);
  mc_uses (call, string, (end + 1) * unit);
  if (end < span.room && memcmp (string + end * unit, L"", unit) != 0)
    mc_fills (call, string + end * unit, unit);
}

/* The same for the string at *REST, unless STRING starts a new one.  */
static void
splits_rest (struct mc_libc_call *call, const void *string,
             const void *delimiters, void **rest, size_t unit)
{
  if (!string)
    mc_uses (call, rest, sizeof *rest);
  MC_FILLS (rest);
  splits (call, string ? string : *rest, delimiters, unit, true);
}

#define TOKEN(name, unit) \
  MC_WRAP (void *, name, (void *string, const void *delimiters, void **rest), \
           (string, delimiters, rest), \
           splits_rest (call, string, delimiters, rest, unit))

TOKEN (strtok_r, 1)
TOKEN (wcstok, MC_WIDE)
MC_WRAP (char *, strsep, (char **rest, const char *delimiters),
         (rest, delimiters), MC_UPDATES (rest),
         splits (call, *rest, delimiters, 1, false))

/* strtok keeps its place to itself, and unchecked code can move it.  So where
   a later token lies is known only once it has been found, and the first call
   announces all that the later ones can write.  */
MC_WRAPPER (char *, strtok, (char *string, const char *delimiters))
{
  MC_BEGIN (strtok);
  if (string && mc_libc_observer)
    mc_libc_observer (MC_LIBC_BORROWS, string,
                      mc_uses_string (call, string) + 1, NULL);
  if (string)
    splits (call, string, delimiters, 1, true);
  else
    mc_uses_string (call, delimiters);
  char *token = MC_REAL (strtok) (string, delimiters);
  mc_has_filled (call);
  if (token && !string)
    mc_uses_string (call, token);
  return token;
}
