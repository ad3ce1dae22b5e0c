/* Output without streams or the heap.  */

#include "buffer.h"

#include <errno.h>
#include <poll.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

void
mc_buffer_add (struct mc_buffer *out, const char *bytes, size_t size)
{
  if (size > out->capacity - out->length)
    return;
  memcpy (out->bytes + out->length, bytes, size);
  out->length += size;
}

void
mc_buffer_format (struct mc_buffer *out, const char *format, ...)
{
  size_t room = out->capacity - out->length;
  va_list arguments;
  va_start (arguments, format);
  int size = vsnprintf (out->bytes + out->length, room, format, arguments);
  va_end (arguments);
  if (size > 0 && (size_t)size < room)
    out->length += (size_t)size;
}

struct range
{
  uint32_t first;
  uint32_t last;
};

/* Each list ends with a LAST of 0.  These move the cursor, or change the
   direction of the text.  */
static const struct range controls[] = {
  { 0, 0x1f },        { 0x7f, 0x9f },     { 0x61c, 0x61c }, { 0x200e, 0x200f },
  { 0x2028, 0x202e }, { 0x2066, 0x2069 }, { 0, 0 }
};

/* The main blocks only.  wcwidth would depend on the program's locale.  */
static const struct range combining[]
    = { { 0x300, 0x36f },   { 0x1ab0, 0x1aff }, { 0x1dc0, 0x1dff },
        { 0x200b, 0x200d }, { 0x20d0, 0x20ff }, { 0x3099, 0x309a },
        { 0xfe00, 0xfe0f }, { 0xfeff, 0xfeff }, { 0, 0 } };
static const struct range wide[] = { { 0x1100, 0x115f },
                                     { 0x2e80, 0xa4cf },
                                     { 0xac00, 0xd7a3 },
                                     { 0xf900, 0xfaff },
                                     { 0xfe30, 0xfe6f },
                                     { 0xff00, 0xff60 },
                                     { 0xffe0, 0xffe6 },
                                     { 0x1f300, 0x1f6ff },
                                     { 0x1f900, 0x1faff },
                                     { 0x20000, 0x3fffd },
                                     { 0, 0 } };

static bool
is_among (uint32_t code, const struct range *ranges)
{
  for (; ranges->last; ranges++)
    if (code >= ranges->first && code <= ranges->last)
      return true;
  return false;
}

/* The length of the sequence of several bytes that starts BYTES, with its
   value in CODE, or 0 if there is no valid one.  */
static unsigned
decode (const unsigned char *bytes, size_t size, uint32_t *code)
{
  static const uint32_t least[] = { 0, 0, 0x80, 0x800, 0x10000 };
  if (bytes[0] < 0xc0 || bytes[0] >= 0xf8)
    return 0;
  unsigned length = 2U + (bytes[0] >= 0xe0) + (bytes[0] >= 0xf0);
  if (length > size)
    return 0;
  uint32_t value = bytes[0] & (0x7fU >> length);
  for (unsigned i = 1; i < length; i++)
    {
      if ((bytes[i] & 0xc0) != 0x80)
        return 0;
      value = value << 6 | (bytes[i] & 0x3fU);
    }
  if (value < least[length] || value > 0x10ffff
      || (value >= 0xd800 && value <= 0xdfff))
    return 0;
  *code = value;
  return length;
}

struct mc_glyph
mc_glyph_of (const char *bytes, size_t size)
{
  uint32_t code = (unsigned char)bytes[0];
  unsigned length = decode ((const unsigned char *)bytes, size, &code);
  struct mc_glyph glyph = { .size = length ? length : 1, .width = 1 };

  if (is_among (code, controls))
    glyph.width
        = (unsigned)snprintf (glyph.text, sizeof glyph.text, "<U+%04X>", code);
  else if (!length && code >= 0x80)
    {
      glyph.text[0] = (char)(0xc0 | code >> 6);
      glyph.text[1] = (char)(0x80 | (code & 0x3f));
    }
  else
    {
      memcpy (glyph.text, bytes, glyph.size);
      if (is_among (code, combining))
        glyph.width = 0;
      else if (is_among (code, wide))
        glyph.width = 2;
    }
  return glyph;
}

void
mc_buffer_escape (struct mc_buffer *out, const char *text)
{
  const char *end = text + strlen (text);
  while (text < end)
    {
      struct mc_glyph glyph = mc_glyph_of (text, (size_t)(end - text));
      mc_buffer_add (out, glyph.text, strlen (glyph.text));
      text += glyph.size;
    }
}

int
mc_buffer_write (struct mc_buffer *out, int descriptor)
{
  int error = 0;
  for (size_t done = 0; !error && done < out->length;)
    {
      ssize_t size = write (descriptor, out->bytes + done, out->length - done);
      if (size > 0)
        done += (size_t)size;
      else if (size < 0 && errno == EAGAIN)
        poll (&(struct pollfd){ .fd = descriptor, .events = POLLOUT }, 1, -1);
      else if (size == 0 || errno != EINTR)
        error = size ? errno : EIO;
    }
  out->length = 0;
  return error;
}
