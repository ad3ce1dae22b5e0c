/* Between multibyte and wide characters.  How much a conversion touches
   depends on the locale, so the rules rehearse it on a copy of the state.  */

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

#include "libc/wrapper.h"

#define INVALID ((size_t)-1)
#define INCOMPLETE ((size_t)-2)

/* STATE may be null.  A state that the library keeps counts as the initial
   one, which can only make a rehearsal stop early.  */
static mbstate_t
updates_state (struct mc_libc_call *call, mbstate_t *state)
{
  if (!state)
    return (mbstate_t){ 0 };
  MC_USES (&state->__count);
  MC_FILLS (state);
  return *state;
}

/* How much of its source and destination a conversion touches.  */
struct extent
{
  size_t used;
  size_t written;
};

/* Decode at most COUNT characters from at most LIMIT bytes.  */
static struct extent
rehearse_decoding (const struct mc_libc_call *call, const char *from,
                   size_t limit, size_t count, mbstate_t state)
{
  int saved_errno = errno;
  size_t room = count ? mc_readable (call, from, limit) : 0;
  struct extent extent = { 0, 0 };
  for (size_t done = 0; done < count && extent.used < limit;)
    {
      if (extent.used++ == room)
        break;
      size_t result = mbrtowc (NULL, from + extent.used - 1, 1, &state);
      if (result == INVALID)
        break;
      if (result != INCOMPLETE)
        extent.written = ++done * MC_WIDE;
      if (result == 0)
        break;
    }
  errno = saved_errno;
  return extent;
}

/* Encode at most COUNT characters into at most LIMIT bytes.  */
static struct extent
rehearse_encoding (const struct mc_libc_call *call, const wchar_t *from,
                   size_t count, size_t limit, mbstate_t state)
{
  int saved_errno = errno;
  size_t size = limit ? mc_array_size (count, MC_WIDE) : 0;
  size_t room = mc_readable (call, from, size) / MC_WIDE;
  struct extent extent = { 0, 0 };
  for (size_t i = 0; i < count && extent.written < limit; i++)
    {
      extent.used += MC_WIDE;
      char bytes[MB_LEN_MAX];
      size_t length = i < room ? wcrtomb (bytes, from[i], &state) : INVALID;
      if (length == INVALID || length > limit - extent.written)
        break;
      extent.written += length;
      if (from[i] == 0)
        break;
    }
  errno = saved_errno;
  return extent;
}

/* One character.  */

static void
decodes (struct mc_libc_call *call, wchar_t *to, const char *from,
         size_t limit, mbstate_t *state)
{
  mbstate_t copy = updates_state (call, state);
  if (!from)
    return;
  mc_uses (call, from, rehearse_decoding (call, from, limit, 1, copy).used);
  MC_FILLS (to);
}

static void
encodes (struct mc_libc_call *call, char *to, wchar_t value, mbstate_t *state)
{
  int saved_errno = errno;
  mbstate_t copy = updates_state (call, state);
  char bytes[MB_LEN_MAX];
  size_t length = wcrtomb (bytes, value, &copy);
  errno = saved_errno;
  mc_fills (call, to, length == INVALID ? 0 : length);
}

MC_WRAP (int, mblen, (const char *from, size_t limit), (from, limit),
         decodes (call, NULL, from, limit, NULL))
MC_WRAP_IF (result >= 0, int, mbtowc,
            (wchar_t * to, const char *from, size_t limit), (to, from, limit),
            decodes (call, to, from, limit, NULL))
MC_WRAP (size_t, mbrlen, (const char *from, size_t limit, mbstate_t *state),
         (from, limit, state), decodes (call, NULL, from, limit, state))
MC_WRAP (size_t, mbrtowc,
         (wchar_t * to, const char *from, size_t limit, mbstate_t *state),
         (to, from, limit, state), decodes (call, to, from, limit, state))
MC_FORTIFIED (int, wctomb, (char *to, wchar_t value), (to, value),
              encodes (call, to, value, NULL))
MC_FORTIFIED (size_t, wcrtomb, (char *to, wchar_t value, mbstate_t *state),
              (to, value, state), encodes (call, to, value, state))
MC_WRAP (int, mbsinit, (const mbstate_t *state), (state), MC_READS (state))

/* Strings.  LIMIT counts characters of the source, and SIZE those of the
   destination, if there is one.  */

static void
converts (struct mc_libc_call *call, void *to, const void *from, size_t limit,
          size_t size, mbstate_t *state, bool is_decoding)
{
  mbstate_t copy = updates_state (call, state);
  if (!to)
    size = MC_NO_LIMIT;
  struct extent extent
      = is_decoding ? rehearse_decoding (call, from, limit, size, copy)
                    : rehearse_encoding (call, from, limit, size, copy);
  mc_uses (call, from, extent.used);
  mc_fills (call, to, extent.written);
}

#define CONVERT(plain, restartable, limited, is_decoding) \
  MC_FORTIFIED ( \
      size_t, plain, (void *to, const void *from, size_t size), \
      (to, from, size), \
      converts (call, to, from, MC_NO_LIMIT, size, NULL, is_decoding)) \
  MC_FORTIFIED ( \
      size_t, restartable, \
      (void *to, const void **from, size_t size, mbstate_t *state), \
      (to, from, size, state), MC_UPDATES (from), \
      converts (call, to, *from, MC_NO_LIMIT, size, state, is_decoding)) \
  MC_FORTIFIED (size_t, limited, \
                (void *to, const void **from, size_t limit, size_t size, \
                 mbstate_t *state), \
                (to, from, limit, size, state), MC_UPDATES (from), \
                converts (call, to, *from, limit, size, state, is_decoding))

CONVERT (mbstowcs, mbsrtowcs, mbsnrtowcs, true)
CONVERT (wcstombs, wcsrtombs, wcsnrtombs, false)

MC_WRAP (int, wcswidth, (const wchar_t *text, size_t limit), (text, limit),
         mc_uses_text (call, text, limit, MC_WIDE))
MC_WRAP (char *, setlocale, (int category, const char *name), (category, name),
         mc_uses_optional_string (call, name))
