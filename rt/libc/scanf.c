/* The scanf family.

   How much a %s writes is known only after the input is gone.  So the library
   is given `%ms' in its place, and the string that it allocates is checked and
   then copied.  %n goes through a variable too, since the result does not say
   whether it was reached.  The rest is written in place.  */

#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

#include "libc/format.h"
#include "libc/stream.h"
#include "libc/wrapper.h"
#include "report/report.h"

/* A format with more conversions or arguments is refused, since what it
   writes would otherwise seem unset.  */
#define MAX_FIELDS 4096

#define UNTOUCHED (-1)

/* A conversion that assigns.  */
struct field
{
  struct mc_conversion conversion;
  void *destination;
  /* Whether the library is given the variable below in its place.  */
  bool is_redirected;
  union
  {
    void *string;
    long long count;
  };
};

/* A function of the library: a source, a format and its arguments.  */
typedef int scanner (void *source, const void *format, va_list arguments);

static bool
is_redirected_string (const struct field *field)
{
  return field->is_redirected && field->conversion.kind == MC_FORMAT_STRING;
}

/* Fields that share an argument are written in place, in their order.  */
static bool
can_redirect (const struct field *field, const struct field *fields,
              size_t count)
{
  const struct mc_conversion *conversion = &field->conversion;
  if (conversion->allocates
      || (conversion->kind != MC_FORMAT_STRING
          && conversion->kind != MC_FORMAT_COUNT))
    return false;
  for (const struct field *other = fields; other < fields + count; other++)
    if (other != field && other->conversion.argument == conversion->argument)
      return false;
  return true;
}

/* The bytes that FIELD writes: for a string, the first character.  */
static size_t
field_size (const struct field *field)
{
  const struct mc_conversion *conversion = &field->conversion;
  if (conversion->allocates)
    return sizeof (void *);
  if (conversion->kind == MC_FORMAT_CHARACTERS && conversion->width > 0)
    return conversion->width * conversion->size;
  return conversion->size;
}

/* With its terminator.  The input may hold null characters, but the library
   trims the block to fit.  */
static size_t
string_size (const void *string, size_t unit)
{
  const struct mc_chunk *chunk = mc_chunk_find ((uintptr_t)string);
  if (chunk->kind == MC_CHUNK_HEAP)
    return mc_chunk_end (chunk) - chunk->start;
  return ((unit == 1 ? strlen (string) : wcslen (string)) + 1) * unit;
}

static void
deliver (const struct mc_libc_call *call, void *to, const void *from,
         size_t size)
{
  mc_will_write (call, to, size);
  memcpy (to, from, size);
  mc_has_written (to, size);
}

/* The library assigned the first ASSIGNED of the fields other than %n.  */
static void
finish_fields (const struct mc_libc_call *call, struct field *fields,
               size_t count, int assigned)
{
  int saved_errno = errno;
  for (struct field *field = fields; field < fields + count; field++)
    if (field->conversion.kind == MC_FORMAT_COUNT)
      {
        if (!field->is_redirected)
          mc_has_written (field->destination, field_size (field));
        else if (assigned > 0 || field->count != UNTOUCHED)
          deliver (call, field->destination, &field->count,
                   field_size (field));
      }
    else if (assigned-- <= 0)
      break;
    else if (is_redirected_string (field))
      {
        deliver (call, field->destination, field->string,
                 string_size (field->string, field->conversion.size));
        free (field->string);
      }
    else
      {
        mc_has_written (field->destination, field_size (field));
        if (field->conversion.allocates)
          mc_has_allocated (call, *(void **)field->destination);
      }
  errno = saved_errno;
}

static bool
next_field (struct mc_format *format, struct mc_conversion *conversion)
{
  while (mc_next_scanf_conversion (format, conversion))
    if (conversion->argument != MC_FORMAT_NONE)
      return true;
  return false;
}

/* Copy the LENGTH characters of FORMAT and its terminator to TO, with an m in
   each redirected string.  */
static void
rewrite_format (char *to, struct mc_format format, size_t length,
                const struct field *fields, size_t count)
{
  const char *text = format.text;
  size_t done = 0;
  for (const struct field *field = fields; field < fields + count; field++)
    if (is_redirected_string (field))
      {
        size_t next = field->conversion.modifier_index * format.unit;
        to = mempcpy (to, text + done, next - done);
        to = mempcpy (to, L"m", format.unit);
        done = next;
      }
  memcpy (to, text + done, (length + 1) * format.unit - done);
}

/* Make LIST give the pointers at WORDS.  In the x86-64 ABI, a list whose six
   integer registers are spent takes the rest from an array.  */
static void
make_list (va_list list, void **words)
{
  list->gp_offset = 6 * sizeof (void *);
  list->overflow_arg_area = words;
}

static int
scan (const struct mc_libc_call *call, scanner *function, void *source,
      struct mc_format format, va_list arguments)
{
  size_t length = mc_uses_text (call, format.text, MC_NO_LIMIT, format.unit);
  size_t count = 0, word_count = 0;
  struct mc_conversion conversion;
  for (struct mc_format rest = format; next_field (&rest, &conversion);
       count++)
    if ((size_t)conversion.argument >= word_count)
      word_count = conversion.argument + 1UL;
  if (count == 0)
    return function (source, format.text, arguments);
  if (count > MAX_FIELDS || word_count > MAX_FIELDS)
    mc_fatal ("cannot check a format of %s with more than %d arguments",
              call->function, MAX_FIELDS);

  void *words[word_count];
  va_list list;
  va_copy (list, arguments);
  for (size_t i = 0; i < word_count; i++)
    words[i] = va_arg (list, void *);

  struct field fields[count];
  struct mc_format rest = format;
  for (struct field *field = fields; field < fields + count; field++)
    {
      next_field (&rest, &field->conversion);
      field->destination = words[field->conversion.argument];
      field->count = UNTOUCHED;
    }
  for (struct field *field = fields; field < fields + count; field++)
    {
      field->is_redirected = can_redirect (field, fields, count);
      if (field->is_redirected)
        words[field->conversion.argument] = &field->count;
      else
        mc_will_write (call, field->destination, field_size (field));
    }

  wchar_t text[((length + count + 1) * format.unit) / MC_WIDE + 1];
  rewrite_format ((char *)text, format, length, fields, count);
  make_list (list, words);
  int result = function (source, text, list);
  va_end (list);
  finish_fields (call, fields, count, result);
  return result;
}

static int
scan_stream (const struct mc_libc_call *call, scanner *function, FILE *stream,
             struct mc_format format, va_list arguments)
{
  mc_uses_stream (call, stream);
  return scan (call, function, stream, format, arguments);
}

static int
scan_string (const struct mc_libc_call *call, scanner *function, void *string,
             struct mc_format format, va_list arguments)
{
  mc_uses_text (call, string, MC_NO_LIMIT, format.unit);
  return scan (call, function, string, format, arguments);
}

#define FORMAT(size, is_old) \
  ((struct mc_format){ \
      .text = format, .unit = (size), .a_allocates = (is_old) })

/* The six functions whose names start with PREFIX and end with NAME.  */
#define SCAN(prefix, name, unit, is_old) \
  MC_WRAP_FORMATTED (prefix##f##name, prefix##vf##name, \
                     (void *stream, const void *format), \
                     scan_stream (call, MC_REAL (prefix##vf##name), stream, \
                                  FORMAT (unit, is_old), arguments)) \
  MC_WRAP_FORMATTED (prefix##name, prefix##v##name, (const void *format), \
                     scan_stream (call, MC_REAL (prefix##vf##name), stdin, \
                                  FORMAT (unit, is_old), arguments)) \
  MC_WRAP_FORMATTED (prefix##s##name, prefix##vs##name, \
                     (void *string, const void *format), \
                     scan_string (call, MC_REAL (prefix##vs##name), string, \
                                  FORMAT (unit, is_old), arguments))

SCAN (, scanf, 1, true)
SCAN (, wscanf, MC_WIDE, true)
SCAN (__isoc99_, scanf, 1, false)
SCAN (__isoc99_, wscanf, MC_WIDE, false)
#if __GLIBC_PREREQ(2, 38)
SCAN (__isoc23_, scanf, 1, false)
SCAN (__isoc23_, wscanf, MC_WIDE, false)
#endif
