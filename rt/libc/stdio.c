/* Streams, apart from printf and scanf.  */

#include <string.h>
#include <sys/types.h>
#include <wchar.h>

#include "libc/stream.h"
#include "libc/wrapper.h"

/* Opening.  */

#define OPEN(name) \
  MC_WRAP (FILE *, name, (const char *path, const char *mode), (path, mode), \
           mc_uses_optional_string (call, path), mc_uses_string (call, mode))
#define REOPEN(name) \
  MC_WRAP (FILE *, name, (const char *path, const char *mode, FILE *stream), \
           (path, mode, stream), mc_uses_optional_string (call, path), \
           mc_uses_string (call, mode), mc_uses_stream (call, stream))

OPEN (fopen)
OPEN (fopen64)
OPEN (popen)
REOPEN (freopen)
REOPEN (freopen64)
MC_WRAP (FILE *, fdopen, (int fd, const char *mode), (fd, mode),
         mc_uses_string (call, mode))

MC_WRAPPER (FILE *, fmemopen, (void *buffer, size_t size, const char *mode))
{
  MC_BEGIN (fmemopen);
  mc_uses_string (call, mode);
  if (mode[0] != 'r' || strchr (mode, '+'))
    mc_borrows (call, buffer, size);
  else if (buffer)
    mc_reads (call, buffer, size);
  return MC_REAL (fmemopen) (buffer, size, mode);
}

MC_WRAP (int, setvbuf, (FILE * stream, char *buffer, int mode, size_t size),
         (stream, buffer, mode, size), mc_uses_stream (call, stream),
         mc_borrows (call, buffer, mode == _IONBF ? 0 : size))
MC_WRAP_VOID (setbuf, (FILE * stream, char *buffer), (stream, buffer),
              mc_uses_stream (call, stream), mc_borrows (call, buffer, BUFSIZ))
MC_WRAP_VOID (setbuffer, (FILE * stream, char *buffer, size_t size),
              (stream, buffer, size), mc_uses_stream (call, stream),
              mc_borrows (call, buffer, size))

/* The block of a memory stream becomes the program's when the stream is
   closed.  With more of them open than this, the others' blocks stay the
   library's, and so are never reported as leaks.  */
#define MAX_MEMORY_STREAMS 64

static struct
{
  FILE *stream;
  void **block;
} memory_streams[MAX_MEMORY_STREAMS];

static void
remember_memory_stream (FILE *stream, void **block)
{
  for (size_t i = 0; stream && i < MAX_MEMORY_STREAMS; i++)
    if (__sync_bool_compare_and_swap (&memory_streams[i].stream, NULL, stream))
      {
        memory_streams[i].block = block;
        return;
      }
}

/* Where STREAM stores its block, or null.  */
static void **
forget_memory_stream (FILE *stream)
{
  for (size_t i = 0; i < MAX_MEMORY_STREAMS; i++)
    if (__atomic_load_n (&memory_streams[i].stream, __ATOMIC_RELAXED)
        == stream)
      {
        void **block = memory_streams[i].block;
        memory_streams[i].block = NULL;
        __atomic_store_n (&memory_streams[i].stream, NULL, __ATOMIC_RELEASE);
        return block;
      }
  return NULL;
}

#define OPEN_MEMORY(name) \
  MC_WRAP_THEN (remember_memory_stream (result, block), FILE *, name, \
                (void **block, size_t *size), (block, size), \
                mc_borrows (call, block, sizeof *block), \
                mc_borrows (call, size, sizeof *size))

OPEN_MEMORY (open_memstream)
OPEN_MEMORY (open_wmemstream)

MC_WRAPPER (int, fclose, (FILE * stream))
{
  MC_BEGIN (fclose);
  mc_uses_stream (call, stream);
  void **block = forget_memory_stream (stream);
  MC_FILLS (block);
  int result = MC_REAL (fclose) (stream);
  mc_has_filled (call);
  if (block)
    mc_has_allocated (call, *block);
  return result;
}

/* Positions.  */

#define POSITION(name, type, rule) \
  MC_WRAP_IF (result == 0, int, name, (FILE * stream, type * position), \
              (stream, position), mc_uses_stream (call, stream), \
              rule (position))

POSITION (fgetpos, fpos_t, MC_FILLS)
POSITION (fgetpos64, fpos64_t, MC_FILLS)
POSITION (fsetpos, const fpos_t, MC_READS)
POSITION (fsetpos64, const fpos64_t, MC_READS)

/* Writing.  */

#define WRITE(name) \
  MC_WRAP (size_t, name, \
           (const void *data, size_t size, size_t count, FILE *stream), \
           (data, size, count, stream), \
           mc_uses (call, data, mc_array_size (count, size)), \
           size &&count ? mc_uses_stream (call, stream) : (void)0)
#define WRITE_TEXT(name, unit) \
  MC_WRAP (int, name, (const void *text, FILE *stream), (text, stream), \
           mc_uses_text (call, text, MC_NO_LIMIT, unit), \
           mc_uses_stream (call, stream))

WRITE (fwrite)
WRITE (fwrite_unlocked)
WRITE_TEXT (fputs, 1)
WRITE_TEXT (fputs_unlocked, 1)
WRITE_TEXT (fputws, MC_WIDE)
WRITE_TEXT (fputws_unlocked, MC_WIDE)
MC_WRAP (int, puts, (const char *text), (text), mc_uses_string (call, text))
MC_WRAP_VOID (perror, (const char *text), (text),
              mc_uses_optional_string (call, text))

/* Reading.  */

/* The library is asked for bytes, not elements, so as to learn how much of an
   incomplete element it wrote.  EXPRESSION reads `total' of them.  */
#define READ(name, parameters, expression) \
  MC_WRAPPER (size_t, name, parameters) \
  { \
    MC_BEGIN (name); \
    size_t total = mc_array_size (count, size); \
    if (total == 0) \
      return 0; \
    mc_will_write (call, buffer, total); \
    mc_uses_stream (call, stream); \
    size_t written = expression; \
    mc_has_written (buffer, written); \
    return written == total ? count : written / size; \
  }

#define READ_ELEMENTS(name) \
  READ (name, (void *buffer, size_t size, size_t count, FILE *stream), \
        MC_REAL (name) (buffer, 1, total, stream)) \
  READ (__##name##_chk, \
        (void *buffer, size_t room, size_t size, size_t count, FILE *stream), \
        MC_REAL (__##name##_chk) (buffer, room, 1, total, stream))

READ_ELEMENTS (fread)
READ_ELEMENTS (fread_unlocked)

static void
will_read_line (const struct mc_libc_call *call, void *line, int count,
                FILE *stream, size_t unit)
{
  mc_will_write (call, line, count > 0 ? count * unit : 0);
  mc_uses_stream (call, stream);
}

/* LINE, unless it is null, was read into room for COUNT characters.  */
static void
has_read_line (const void *line, size_t count, size_t unit)
{
  if (!line)
    return;
  const char *bytes = line;
  size_t length = unit == 1 ? strlen (line) : wcslen (line);
  size_t size = (length + 1) * unit;
  /* With no newline, the first terminator may have come from the input.  The
     one that the library added is then at or before the last.  */
  if (length + 1 < count
      && (length == 0 || memcmp (bytes + size - 2 * unit, L"\n", unit) != 0))
    size = (const char *)memrchr (line, 0, count * unit) - bytes + 1;
  mc_has_written (line, size);
}

#define READ_LINE(name, unit) \
  MC_WRAP_THEN (has_read_line (result, count, unit), void *, name, \
                (void *line, int count, FILE *stream), (line, count, stream), \
                will_read_line (call, line, count, stream, unit)) \
  MC_WRAP_THEN (has_read_line (result, count, unit), void *, __##name##_chk, \
                (void *line, size_t room, int count, FILE *stream), \
                (line, room, count, stream), \
                will_read_line (call, line, count, stream, unit))

READ_LINE (fgets, 1)
READ_LINE (fgets_unlocked, 1)
READ_LINE (fgetws, MC_WIDE)
READ_LINE (fgetws_unlocked, MC_WIDE)

static ssize_t
read_delimited (struct mc_libc_call *call, char **line, size_t *size,
                int delimiter, FILE *stream)
{
  if (!line || !size)
    return getdelim (line, size, delimiter, stream);
  mc_uses_stream (call, stream);
  MC_UPDATES (line);
  MC_FILLS (size);
  char *old_line = *line;
  if (old_line)
    {
      MC_USES (size);
      mc_will_write (call, old_line, *size);
    }

  ssize_t length = getdelim (line, size, delimiter, stream);
  if (*line != old_line)
    {
      mc_has_filled (call);
      mc_has_allocated (call, *line);
    }
  if (length >= 0)
    mc_has_written (*line, length + 1);
  return length;
}

MC_WRAPPER (ssize_t, getline, (char **line, size_t *size, FILE *stream))
{
  MC_BEGIN (getline);
  return read_delimited (call, line, size, '\n', stream);
}

#define READ_DELIMITED(name) \
  MC_WRAPPER (ssize_t, name, \
              (char **line, size_t *size, int delimiter, FILE *stream)) \
  { \
    MC_BEGIN (getdelim); \
    return read_delimited (call, line, size, delimiter, stream); \
  }

READ_DELIMITED (getdelim)
/* With optimization, <stdio.h> turns getline into this.  */
READ_DELIMITED (__getdelim)
