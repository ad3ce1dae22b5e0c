/* The printf family.  Each form is called through its twin for
   _FORTIFY_SOURCE, which with a flag of 0 checks nothing more.  */

#include <errno.h>
#include <limits.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

#include "contracts/abi.h"
#include "libc/format.h"
#include "libc/stream.h"
#include "libc/wrapper.h"

/* Arguments after these are not checked.  */
#define MAX_ARGUMENTS 128

MC_DECLARE_REAL (int, vsprintf, (char *, const char *, va_list));
MC_DECLARE_REAL (int, vfprintf, (FILE *, const char *, va_list));
MC_DECLARE_REAL (int, vfwprintf, (FILE *, const wchar_t *, va_list));
MC_DECLARE_REAL (int, vdprintf, (int, const char *, va_list));
MC_DECLARE_REAL (int, vasprintf, (char **, const char *, va_list));
MC_DECLARE_REAL (int, __vsprintf_chk,
                 (char *, int, size_t, const char *, va_list));
MC_DECLARE_REAL (int, __vsnprintf_chk,
                 (char *, size_t, int, size_t, const char *, va_list));
MC_DECLARE_REAL (int, __vswprintf_chk,
                 (wchar_t *, size_t, int, size_t, const wchar_t *, va_list));
MC_DECLARE_REAL (int, __vfprintf_chk, (FILE *, int, const char *, va_list));
MC_DECLARE_REAL (int, __vfwprintf_chk,
                 (FILE *, int, const wchar_t *, va_list));
MC_DECLARE_REAL (int, __vdprintf_chk, (int, int, const char *, va_list));
MC_DECLARE_REAL (int, __vasprintf_chk, (char **, int, const char *, va_list));

/* How an argument is passed.  */
enum passing
{
  PASSING_UNKNOWN,
  PASSING_WORD,
  PASSING_DOUBLE,
  PASSING_LONG_DOUBLE
};

/* A format with its arguments.  */
struct job
{
  const struct mc_libc_call *call;
  struct mc_format format;
  bool has_count;
  /* Whether a string lies where the output could go.  */
  bool may_overlap;
  /* The arguments up to the first that the format does not describe.  */
  int word_count;
  void *words[MAX_ARGUMENTS];
};

static void
note_passing (uint8_t *passings, int argument, enum passing passing)
{
  if (argument != MC_FORMAT_NONE && argument < MAX_ARGUMENTS)
    passings[argument] = passing;
}

/* Fails if no argument points to anything that printf reads or writes.  */
static bool
fetch_arguments (struct job *job, va_list arguments)
{
  uint8_t passings[MAX_ARGUMENTS] = { PASSING_UNKNOWN };
  bool has_string = false;
  struct mc_format format = job->format;
  struct mc_conversion conversion;
  while (mc_next_printf_conversion (&format, &conversion))
    {
      enum passing passing = PASSING_WORD;
      if (conversion.kind == MC_FORMAT_FLOAT)
        passing = conversion.size == sizeof (double) ? PASSING_DOUBLE
                                                     : PASSING_LONG_DOUBLE;
      note_passing (passings, conversion.argument, passing);
      note_passing (passings, conversion.width_argument, PASSING_WORD);
      note_passing (passings, conversion.precision_argument, PASSING_WORD);
      has_string |= conversion.kind == MC_FORMAT_STRING;
      job->has_count |= conversion.kind == MC_FORMAT_COUNT;
    }
  if (!has_string && !job->has_count)
    return false;

  va_list copy;
  va_copy (copy, arguments);
  int i;
  for (i = 0; i < MAX_ARGUMENTS && passings[i] != PASSING_UNKNOWN; i++)
    {
      job->words[i] = NULL;
      if (passings[i] == PASSING_WORD)
        job->words[i] = va_arg (copy, void *);
      else if (passings[i] == PASSING_DOUBLE)
        (void)va_arg (copy, double);
      else
        (void)va_arg (copy, long double);
    }
  va_end (copy);
  job->word_count = i;
  return true;
}

/* The next conversion of this KIND whose arguments are known.  */
static bool
next_of_kind (const struct job *job, struct mc_format *format,
              enum mc_format_kind kind, struct mc_conversion *conversion)
{
  while (job->word_count && mc_next_printf_conversion (format, conversion))
    if (conversion->kind == kind && conversion->argument < job->word_count
        && conversion->precision_argument < job->word_count)
      return true;
  return false;
}

/* The wide characters of STRING that give at most LIMIT bytes of output.  */
static size_t
wide_limit (const struct job *job, const wchar_t *string, size_t limit)
{
  int saved_errno = errno;
  size_t room = mc_readable (job->call, string, limit * MC_WIDE) / MC_WIDE;
  size_t count = 0;
  mbstate_t state = { 0 };
  for (size_t size = 0; size < limit; count++)
    {
      char bytes[MB_LEN_MAX];
      size_t added = count < room && string[count]
                         ? wcrtomb (bytes, string[count], &state)
                         : SIZE_MAX;
      size += mc_min (added, limit);
    }
  errno = saved_errno;
  return count;
}

static struct mc_bytes
uses_string_argument (const struct job *job,
                      const struct mc_conversion *conversion)
{
  const void *string = job->words[conversion->argument];
  /* glibc prints "(null)".  */
  if (!string)
    return (struct mc_bytes){ NULL, 0 };

  int precision
      = conversion->precision_argument == MC_FORMAT_NONE
            ? conversion->precision
            : (int)(intptr_t)job->words[conversion->precision_argument];
  size_t limit = precision < 0 ? MC_NO_LIMIT : (size_t)precision;
  if (precision > 0 && conversion->size > job->format.unit)
    limit = wide_limit (job, string, limit);
  size_t length = mc_uses_text (job->call, string, limit, conversion->size);
  return (struct mc_bytes){ string,
                            mc_min (length + 1, limit) * conversion->size };
}

/* State what is read, and what %n writes.  The output may go to TARGET.  */
static void
start_job (struct job *job, const struct mc_libc_call *call, const void *text,
           size_t unit, va_list arguments, struct mc_bytes target)
{
  job->call = call;
  job->format = (struct mc_format){ .text = text, .unit = unit };
  job->has_count = false;
  job->may_overlap = false;
  job->word_count = 0;
  mc_uses_text (call, text, MC_NO_LIMIT, unit);
  if (!fetch_arguments (job, arguments))
    return;

  struct mc_conversion conversion;
  struct mc_format format = job->format;
  while (next_of_kind (job, &format, MC_FORMAT_STRING, &conversion))
    job->may_overlap
        |= mc_bytes_overlap (uses_string_argument (job, &conversion), target);
  format = job->format;
  while (job->has_count
         && next_of_kind (job, &format, MC_FORMAT_COUNT, &conversion))
    mc_will_write (call, job->words[conversion.argument], conversion.size);
}

static int
finish_job (const struct job *job, int result)
{
  struct mc_conversion conversion;
  struct mc_format format = job->format;
  while (job->has_count
         && next_of_kind (job, &format, MC_FORMAT_COUNT, &conversion))
    mc_has_written (job->words[conversion.argument], conversion.size);
  return result;
}

static void
will_print_to (const struct job *job, struct mc_bytes output)
{
  mc_will_write (job->call, output.start, output.size);
  struct mc_conversion conversion;
  struct mc_format format = job->format;
  while (job->may_overlap
         && next_of_kind (job, &format, MC_FORMAT_STRING, &conversion))
    mc_must_not_overlap (job->call, output,
                         uses_string_argument (job, &conversion));
}

/* Output that leaves the program's memory.  */

/* The value of EXPRESSION, which prints `format' and `arguments'.  */
#define PRINTING(expression) \
  ({ \
    struct job job; \
    start_job (&job, call, format, sizeof *format, arguments, \
               (struct mc_bytes){ NULL, 0 }); \
    finish_job (&job, expression); \
  })

/* Call NAME, in its _chk form if `flag' asks for that form's checks.  */
#define FORTIFIED(name, target) \
  (flag ? MC_REAL (__##name##_chk) (target, flag, format, arguments) \
        : MC_REAL (name) (target, format, arguments))

static int
to_stream (const struct mc_libc_call *call, FILE *stream, int flag,
           const char *format, va_list arguments)
{
  mc_uses_stream (call, stream);
  return PRINTING (FORTIFIED (vfprintf, stream));
}

static int
to_wide_stream (const struct mc_libc_call *call, FILE *stream, int flag,
                const wchar_t *format, va_list arguments)
{
  mc_uses_stream (call, stream);
  return PRINTING (FORTIFIED (vfwprintf, stream));
}

static int
to_file (const struct mc_libc_call *call, int fd, int flag, const char *format,
         va_list arguments)
{
  return PRINTING (FORTIFIED (vdprintf, fd));
}

static int
to_new_block (struct mc_libc_call *call, char **block, int flag,
              const char *format, va_list arguments)
{
  MC_FILLS (block);
  int length = PRINTING (FORTIFIED (vasprintf, block));
  if (length >= 0)
    {
      mc_has_filled (call);
      mc_has_allocated (call, *block);
    }
  return length;
}

/* A family of four, whose first parameter is TARGET, of this TYPE.  */
#define PRINT_TO(name, function, type, character) \
  MC_WRAP_FORMATTED (name, v##name, (type target, const character *format), \
                     function (call, target, 0, format, arguments)) \
  MC_WRAP_FORMATTED (__##name##_chk, __v##name##_chk, \
                     (type target, int flag, const character *format), \
                     function (call, target, flag, format, arguments))

#define PRINT(name, function, character) \
  MC_WRAP_FORMATTED (name, v##name, (const character *format), \
                     function (call, stdout, 0, format, arguments)) \
  MC_WRAP_FORMATTED (__##name##_chk, __v##name##_chk, \
                     (int flag, const character *format), \
                     function (call, stdout, flag, format, arguments))

PRINT (printf, to_stream, char)
PRINT (wprintf, to_wide_stream, wchar_t)
PRINT_TO (fprintf, to_stream, FILE *, char)
PRINT_TO (fwprintf, to_wide_stream, FILE *, wchar_t)
PRINT_TO (dprintf, to_file, int, char)
PRINT_TO (asprintf, to_new_block, char **, char)

/* Output to an array.  */

/* The sizes count characters.  Those that a function lacks are MC_NO_LIMIT. */
struct array
{
  void *start;
  size_t size;
  int flag;
  size_t object_size;
};

/* Print at most SIZE bytes, and leave ARGUMENTS as they are.  */
static int
print_some (struct array array, size_t size, const char *format,
            va_list arguments)
{
  va_list copy;
  va_copy (copy, arguments);
  int length = MC_REAL (__vsnprintf_chk) (size ? array.start : NULL, size,
                                          array.flag, size, format, copy);
  va_end (copy);
  return length;
}

static int
print_all (struct array array, const char *format, va_list arguments)
{
  if (array.size != MC_NO_LIMIT)
    return MC_REAL (__vsnprintf_chk) (array.start, array.size, array.flag,
                                      array.object_size, format, arguments);
  if (array.object_size != MC_NO_LIMIT)
    return MC_REAL (__vsprintf_chk) (array.start, array.flag,
                                     array.object_size, format, arguments);
  return MC_REAL (vsprintf) (array.start, format, arguments);
}

/* The bytes that output of LENGTH writes.  After an error, it is a string of
   unknown length.  */
static size_t
output_size (struct array array, int length)
{
  return mc_min (length < 0 ? 1 : (size_t)length + 1, array.size);
}

static int
to_array (const struct mc_libc_call *call, struct array array,
          const char *format, va_list arguments)
{
  size_t room = mc_min (mc_room (call, array.start), array.size);
  struct job job;
  start_job (&job, call, format, 1, arguments,
             (struct mc_bytes){ array.start, room });

  /* The first attempt cannot leave the array, and mostly is the last.  If
     anything must be known before a byte is written, it only measures.  */
  bool measures
      = job.may_overlap || mc_libc_observer || __memcheck_assigns_open
        || (array.size != MC_NO_LIMIT && array.size > array.object_size);
  room = measures ? 0 : mc_min (mc_min (room, array.object_size), INT_MAX);
  int saved_errno = errno;
  int length = print_some (array, room, format, arguments);
  size_t size = output_size (array, length);
  if (size > room || measures)
    {
      will_print_to (&job, (struct mc_bytes){ array.start, size });
      errno = saved_errno;
      length = print_all (array, format, arguments);
    }
  mc_has_written (array.start, size);
  return finish_job (&job, length);
}

/* The characters that FORMAT gives, or 0 if they cannot be counted.  */
static size_t
wide_length (const wchar_t *format, va_list arguments)
{
  int saved_errno = errno;
  wchar_t *text = NULL;
  size_t length = 0;
  FILE *stream = open_wmemstream (&text, &length);
  if (stream)
    {
      va_list copy;
      va_copy (copy, arguments);
      errno = saved_errno;
      MC_REAL (__vfwprintf_chk) (stream, 0, format, copy);
      va_end (copy);
      fclose (stream);
      free (text);
    }
  errno = saved_errno;
  return length;
}

static int
to_wide_array (const struct mc_libc_call *call, struct array array,
               const wchar_t *format, va_list arguments)
{
  struct mc_bytes output
      = { array.start, mc_array_size (array.size, MC_WIDE) };
  struct job job;
  start_job (&job, call, format, MC_WIDE, arguments, output);
  if (job.may_overlap || output.size > mc_room (call, array.start))
    output.size
        = mc_min (wide_length (format, arguments) + 1, array.size) * MC_WIDE;
  will_print_to (&job, output);
  int length
      = MC_REAL (__vswprintf_chk) (array.start, array.size, array.flag,
                                   array.object_size, format, arguments);
  mc_has_written (array.start,
                  length < 0 ? output.size : (length + 1) * MC_WIDE);
  return finish_job (&job, length);
}

#define ARRAY(...) ((struct array){ start, __VA_ARGS__ })

MC_WRAP_FORMATTED (sprintf, vsprintf, (char *start, const char *format),
                   to_array (call, ARRAY (MC_NO_LIMIT, 0, MC_NO_LIMIT), format,
                             arguments))
MC_WRAP_FORMATTED (__sprintf_chk, __vsprintf_chk,
                   (char *start, int flag, size_t room, const char *format),
                   to_array (call, ARRAY (MC_NO_LIMIT, flag, room), format,
                             arguments))

#define PRINT_LIMITED(name, function, character) \
  MC_WRAP_FORMATTED ( \
      name, v##name, \
      (character * start, size_t size, const character *format), \
      function (call, ARRAY (size, 0, MC_NO_LIMIT), format, arguments)) \
  MC_WRAP_FORMATTED ( \
      __##name##_chk, __v##name##_chk, \
      (character * start, size_t size, int flag, size_t room, \
       const character *format), \
      function (call, ARRAY (size, flag, room), format, arguments))

PRINT_LIMITED (snprintf, to_array, char)
PRINT_LIMITED (swprintf, to_wide_array, wchar_t)
