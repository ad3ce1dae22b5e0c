/* The printer for CI.  */

#include "sarif.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "exclusive.h"
#include "log.h"
#include "options.h"

enum
{
  /* Strings are cut here, so that the largest result fits.  */
  MAX_STRING = PATH_MAX,
  MAX_RESULT_SIZE = 64 << 20,
  MAX_HEAD_SIZE = 4096
};

static const char tail[] = "\n]}]}\n";
#define TAIL_LENGTH (sizeof tail - 1)

/* In a message, braces are doubled: single ones mark placeholders.  */
static void
print_string (struct mc_buffer *out, const char *text, bool is_message)
{
  const char *end = text + strnlen (text, MAX_STRING);
  mc_buffer_format (out, "\"");
  while (text < end)
    {
      struct mc_glyph glyph = mc_glyph_of (text, (size_t)(end - text));
      if (*text == '"' || *text == '\\')
        mc_buffer_format (out, "\\");
      else if (is_message && (*text == '{' || *text == '}'))
        mc_buffer_add (out, text, 1);
      mc_buffer_add (out, glyph.text, strlen (glyph.text));
      text += glyph.size;
    }
  mc_buffer_format (out, "\"");
}

static void
print_message (struct mc_buffer *out, const char *text)
{
  mc_buffer_format (out, "\"message\":{\"text\":");
  print_string (out, text, true);
  mc_buffer_format (out, "}");
}

static void
print_uri (struct mc_buffer *out, const char *file)
{
  static const char unreserved[] = "abcdefghijklmnopqrstuvwxyz"
                                   "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-._~/";
  mc_buffer_format (out, "\"%s", file[0] == '/' ? "file://" : "");
  for (size_t i = 0; file[i] && i < MAX_STRING; i++)
    if (strchr (unreserved, file[i]))
      mc_buffer_add (out, &file[i], 1);
    else
      mc_buffer_format (out, "%%%02X", (unsigned char)file[i]);
  mc_buffer_format (out, "\"");
}

/* A member of a location, which PLACE must have a file for.  */
static void
print_place (struct mc_buffer *out, const struct mc_place *place)
{
  mc_buffer_format (out,
                    "\"physicalLocation\":{\"artifactLocation\":{\"uri\":");
  print_uri (out, place->file);
  mc_buffer_format (out, "}");
  if (place->line)
    {
      mc_buffer_format (out, ",\"region\":{\"startLine\":%u", place->line);
      if (place->column)
        mc_buffer_format (out, ",\"startColumn\":%u", place->column);
      mc_buffer_format (out, "}");
    }
  mc_buffer_format (out, "}");
}

static void
print_frame (struct mc_buffer *out, const struct mc_frame *frame)
{
  mc_buffer_format (out, "{\"location\":{");
  if (frame->place.file)
    print_place (out, &frame->place);
  else
    mc_buffer_format (out,
                      "\"physicalLocation\":{\"address\":"
                      "{\"relativeAddress\":%" PRIuPTR "}}",
                      frame->offset);
  if (frame->function)
    {
      mc_buffer_format (out, ",\"logicalLocations\":[{\"kind\":\"function\","
                             "\"name\":");
      print_string (out, frame->function, false);
      mc_buffer_format (out, "}]");
    }
  mc_buffer_format (out, "}");
  if (frame->module)
    {
      mc_buffer_format (out, ",\"module\":");
      print_string (out, frame->module, false);
    }
  mc_buffer_format (out, "}");
}

/* Each has the id of its location, since no two may be equal.  */
static void
print_stacks (struct mc_buffer *out, const struct mc_diagnostic *diagnostic)
{
  const char *separator = "";
  for (unsigned i = 0; i < diagnostic->message_count; i++)
    {
      const struct mc_message *message = &diagnostic->messages[i];
      if (!message->backtrace.count)
        continue;
      mc_buffer_format (out, "%s{\"properties\":{\"locationId\":%u},",
                        separator, i);
      print_message (out, message->text);
      mc_buffer_format (out, ",\"frames\":[");
      for (unsigned j = 0; j < message->backtrace.count; j++)
        {
          mc_buffer_format (out, "%s", j ? "," : "");
          print_frame (out, &message->backtrace.frames[j]);
        }
      mc_buffer_format (out, "]}");
      separator = ",";
    }
}

static void
print_location (struct mc_buffer *out, const struct mc_message *message,
                unsigned id)
{
  mc_buffer_format (out, "{\"id\":%u,", id);
  print_message (out, message->text);
  if (message->place.file)
    {
      mc_buffer_format (out, ",");
      print_place (out, &message->place);
    }
  mc_buffer_format (out, "}");
}

struct result
{
  const struct mc_diagnostic *diagnostic;
  struct mc_buffer out;
  bool is_whole;
};

static void
print_result (void *data)
{
  struct result *result = data;
  const struct mc_diagnostic *diagnostic = result->diagnostic;
  struct mc_buffer *out = &result->out;
  mc_buffer_format (out, ",\n{\"ruleId\":\"%s\",\"level\":\"error\",",
                    diagnostic->tag);
  print_message (out, diagnostic->messages[0].text);
  mc_buffer_format (out, ",\"locations\":[");
  print_location (out, &diagnostic->messages[0], 0);
  mc_buffer_format (out, "],\"relatedLocations\":[");
  for (unsigned i = 1; i < diagnostic->message_count; i++)
    {
      mc_buffer_format (out, "%s", i > 1 ? "," : "");
      print_location (out, &diagnostic->messages[i], i);
    }
  mc_buffer_format (out, "],\"stacks\":[");
  print_stacks (out, diagnostic);
  mc_buffer_format (out, "],\"properties\":{\"process\":%d}}%s", getpid (),
                    tail);
  result->is_whole = true;
}

/* These give the number of an error, or 0.  */

static int
write_at (int file, off_t offset, struct mc_buffer text)
{
  return lseek (file, offset, SEEK_SET) < 0 ? errno
                                            : mc_buffer_write (&text, file);
}

static int
write_empty_log (int file)
{
  char bytes[MAX_HEAD_SIZE];
  struct mc_buffer out = { .bytes = bytes, .capacity = sizeof bytes };
  mc_buffer_format (
      &out, "{\"$schema\":\"https://docs.oasis-open.org/sarif/sarif/v2.1.0/"
            "errata01/os/schemas/sarif-schema-2.1.0.json\",\n"
            "\"version\":\"2.1.0\",\"runs\":[{\"tool\":{\"driver\":{"
            "\"name\":\"memcheck\",\"rules\":[");
  for (enum mc_kind kind = 0; kind < MC_KINDS; kind++)
    mc_buffer_format (&out, "%s{\"id\":\"%s\"}", kind ? "," : "",
                      mc_kind_tag (kind));
  mc_buffer_format (&out, "]}},\n\"results\":[%s", tail);
  return ftruncate (file, 0) != 0 ? errno : write_at (file, 0, out);
}

/* Where the tail of FILE starts, with the byte before it in *LAST.  -1 if it
   has none: it is new, or somebody else has written it.  */
static off_t
find_tail (int file, char *last)
{
  char end[1 + TAIL_LENGTH];
  off_t offset = lseek (file, -(off_t)sizeof end, SEEK_END);
  if (offset < 0 || read (file, end, sizeof end) != sizeof end
      || memcmp (end + 1, tail, TAIL_LENGTH) != 0)
    return -1;
  *last = end[0];
  return offset + 1;
}

static int
append_result (int file, struct mc_buffer result)
{
  char last = '[';
  off_t offset = find_tail (file, &last);
  if (offset < 0)
    {
      int error = write_empty_log (file);
      if (error)
        return error;
      offset = find_tail (file, &last);
    }
  if (last == '[')
    {
      result.bytes++;
      result.length--;
    }

  /* The old tail needs no new room, so a full disk leaves a whole file.  */
  int error = write_at (file, offset, result);
  if (error && ftruncate (file, offset + (off_t)TAIL_LENGTH) == 0)
    write_at (file, offset,
              (struct mc_buffer){ (char *)tail, 0, TAIL_LENGTH });
  return error;
}

/* Add RESULT to the file at PATH or, if it is null, start the file afresh.  */
static int
update (const char *path, const struct mc_buffer *result)
{
  int file = open (path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  if (file < 0)
    return errno;
  flock (file, LOCK_EX);
  int error = result ? append_result (file, *result) : write_empty_log (file);
  return close (file) != 0 && !error ? errno : error;
}

void
mc_sarif_start (void)
{
  if (!mc_options.sarif[0])
    return;
  char path[PATH_MAX];
  mc_path_anchor (mc_options.sarif, "sarif");
  mc_path_expand (path, mc_options.sarif);
  struct stat status;
  if (stat (path, &status) == 0 && !S_ISREG (status.st_mode))
    mc_fatal ("MEMCHECK_OPTIONS: sarif: '%s' is not a regular file", path);
  int error = update (path, NULL);
  if (error)
    mc_fatal ("MEMCHECK_OPTIONS: sarif: cannot write '%s': %s", path,
              strerrordesc_np (error));
}

void
mc_sarif_add (const struct mc_diagnostic *diagnostic)
{
  if (!mc_options.sarif[0])
    return;
  char path[PATH_MAX];
  mc_path_expand (path, mc_options.sarif);
  char *bytes = mmap (NULL, MAX_RESULT_SIZE, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  int error = ENOMEM;
  if (bytes != MAP_FAILED)
    {
      struct result result = { diagnostic,
                               { .bytes = bytes, .capacity = MAX_RESULT_SIZE },
                               false };
      mc_attempt (print_result, &result);
      error = result.is_whole ? update (path, &result.out) : EFAULT;
      munmap (bytes, MAX_RESULT_SIZE);
    }
  if (error)
    mc_log_complain ("sarif", path, error);
}
