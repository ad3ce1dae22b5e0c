/* The reader of suppression files.  */

#include "suppressions.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "spelling.h"

enum
{
  MAX_FILE_SIZE = 1 << 20,
  MAX_LINE_SIZE = 1024,
  /* The most that escaping makes of one byte.  */
  MAX_GROWTH = sizeof "<U+001B>" - 1
};

static const char *const keywords[MC_KEYWORDS] = {
  [MC_KEYWORD_SUPPRESS] = "suppress", [MC_KEYWORD_NOTE] = "note",
  [MC_KEYWORD_ANY_FRAMES] = "...",    [MC_KEYWORD_FUNCTION] = "function",
  [MC_KEYWORD_FILE] = "file",         [MC_KEYWORD_MODULE] = "module",
};

/* Only the pages that are used cost memory.  */
struct storage
{
  char file[MAX_FILE_SIZE + 2];
  char text[MAX_GROWTH * MAX_FILE_SIZE + 1];
  struct mc_suppression_line lines[MAX_FILE_SIZE / (sizeof "..." - 1)];
};

struct reader
{
  const char *path;
  unsigned line_number;
  bool has_header;
  struct mc_buffer text;
  struct mc_suppression_line *lines;
  size_t count;
};

/* The first line that is not UTF-8 outside its comment, or 0.  */
static unsigned latin1_line;

static _Noreturn __attribute__ ((format (printf, 2, 3))) void
refuse (const struct reader *reader, const char *format, ...)
{
  char problem[MC_MAX_TEXT];
  va_list arguments;
  va_start (arguments, format);
  vsnprintf (problem, sizeof problem, format, arguments);
  va_end (arguments);
  mc_fatal ("%s:%u: %s", reader->path, reader->line_number, problem);
}

static size_t
read_file (const char *path, char *bytes)
{
  int file = open (path, O_RDONLY | O_CLOEXEC);
  size_t length = 0;
  ssize_t size = -1;
  while (file >= 0 && length <= MAX_FILE_SIZE
         && (size = read (file, bytes + length, MAX_FILE_SIZE + 1 - length))
                > 0)
    length += (size_t)size;
  if (size < 0)
    mc_fatal ("MEMCHECK_OPTIONS: suppressions: cannot read '%s': %s", path,
              strerrordesc_np (errno));
  if (length > MAX_FILE_SIZE)
    mc_fatal ("%s: a suppression file can have at most %d bytes", path,
              MAX_FILE_SIZE);
  close (file);
  return length;
}

/* Tabs, spaces that do not break, and byte order marks.  */
static bool
is_blank (const char *bytes, const struct mc_glyph *glyph)
{
  return strchr (" \t\f", *bytes) || strcmp (glyph->text, "\u00a0") == 0
         || strcmp (glyph->text, "\ufeff") == 0;
}

/* Keep the line from START to END as reports would show it, with no comment
   and no blank at either end.  */
static char *
clean_line (struct reader *reader, const char *start, const char *end)
{
  struct mc_buffer *out = &reader->text;
  char *line = out->bytes + out->length;
  size_t kept = out->length;
  for (bool follows_blank = true; start < end;)
    {
      if (follows_blank && *start == '#')
        break;
      struct mc_glyph glyph = mc_glyph_of (start, (size_t)(end - start));
      follows_blank = is_blank (start, &glyph);
      if (!follows_blank)
        {
          mc_buffer_add (out, glyph.text, strlen (glyph.text));
          kept = out->length;
          if (!latin1_line && glyph.size == 1 && *start & 0x80)
            latin1_line = reader->line_number;
        }
      else if (out->bytes + kept > line)
        mc_buffer_add (out, " ", 1);
      start += glyph.size;
    }
  out->length = kept;
  mc_buffer_add (out, "", 1);
  return line;
}

static enum mc_keyword
find_keyword (const struct reader *reader, const char *word)
{
  struct mc_spelling spelling = { .word = word, .length = strlen (word) };
  for (enum mc_keyword keyword = 0; keyword < MC_KEYWORDS; keyword++)
    {
      if (strcmp (word, keywords[keyword]) == 0)
        return keyword;
      mc_spelling_consider (&spelling, keywords[keyword]);
    }
  refuse (reader, "unknown keyword '%.64s'; did you mean '%s'?", word,
          spelling.nearest);
}

static void
check_kind (const struct reader *reader, const char *pattern)
{
  struct mc_spelling spelling
      = { .word = pattern, .length = strlen (pattern) };
  for (enum mc_kind kind = 0; kind < MC_KINDS; kind++)
    {
      if (mc_glob_matches (pattern, mc_kind_tag (kind)))
        return;
      mc_spelling_consider (&spelling, mc_kind_tag (kind));
    }
  refuse (reader, "no kind of report matches '%.64s'; did you mean '%s'?",
          pattern, spelling.nearest);
}

static void
read_line (struct reader *reader, char *word)
{
  char *blank = strchrnul (word, ' ');
  const char *pattern = blank + strspn (blank, " ");
  *blank = '\0';

  /* It may come again, so that files can be joined.  */
  if (strcmp (word, MC_SUPPRESSIONS_HEADER) == 0)
    {
      if (strcmp (pattern, MC_SUPPRESSIONS_VERSION) != 0)
        refuse (reader, "the format has version '%.64s', and only %s is known",
                pattern, MC_SUPPRESSIONS_VERSION);
      reader->has_header = true;
      return;
    }
  if (!reader->has_header)
    refuse (reader, "a suppression file must start with '%s %s'",
            MC_SUPPRESSIONS_HEADER, MC_SUPPRESSIONS_VERSION);

  enum mc_keyword keyword = find_keyword (reader, word);
  bool is_bare
      = keyword == MC_KEYWORD_NOTE || keyword == MC_KEYWORD_ANY_FRAMES;
  if (is_bare != !*pattern)
    refuse (reader, "'%s' %s pattern", word, is_bare ? "takes no" : "needs a");
  if (keyword == MC_KEYWORD_SUPPRESS)
    check_kind (reader, pattern);
  else if (!reader->count)
    refuse (reader, "'%s' must follow a line 'suppress KIND'", word);
  reader->lines[reader->count++]
      = (struct mc_suppression_line){ keyword, pattern };
}

void
mc_suppressions_read (const char *path)
{
  struct storage *storage
      = mmap (NULL, sizeof *storage, PROT_READ | PROT_WRITE,
              MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (storage == MAP_FAILED)
    mc_fatal ("no memory for the suppressions of '%s'", path);
  struct reader reader
      = { .path = path,
          .text = { .bytes = storage->text, .capacity = sizeof storage->text },
          .lines = storage->lines };

  const char *end = storage->file + read_file (path, storage->file);
  for (const char *at = storage->file; at < end;)
    {
      reader.line_number++;
      const char *stop = at + strcspn (at, "\r\n");
      if (stop < end && !*stop)
        refuse (&reader, "the line has a null byte; if the file is UTF-16, "
                         "save it as UTF-8");
      if (stop - at > MAX_LINE_SIZE)
        refuse (&reader, "a line can have at most %d bytes", MAX_LINE_SIZE);
      char *line = clean_line (&reader, at, stop);
      if (*line)
        read_line (&reader, line);
      at = stop + 1 + (stop[0] == '\r' && stop[1] == '\n');
    }
  mc_suppressions = storage->lines;
}

void
mc_suppressions_print_doubt (struct mc_buffer *out)
{
  if (latin1_line)
    mc_buffer_format (out,
                      "memcheck: suppressions: line %u is not UTF-8, and was "
                      "read as Latin-1; if it should have matched, save the "
                      "file as UTF-8\n",
                      latin1_line);
  latin1_line = 0;
}
