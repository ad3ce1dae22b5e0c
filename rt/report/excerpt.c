/* Finding a line, and laying it out.  */

#include "excerpt.h"

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

enum
{
  TAB_STOP = 8,
  /* The most bytes of a line that are shown.  */
  WINDOW = 160
};

struct span
{
  const char *start;
  const char *end;
};

static const char *
line_end (const char *start, const char *end)
{
  while (start < end && *start != '\n' && *start != '\r')
    start++;
  return start;
}

/* Empty if there is no such line.  */
static struct span
find_line (struct span file, unsigned line)
{
  const char *start = file.start;
  if (file.end - start >= 3 && memcmp (start, "\xef\xbb\xbf", 3) == 0)
    start += 3;
  for (; line > 1 && start < file.end; line--)
    {
      start = line_end (start, file.end);
      if (file.end - start >= 2 && memcmp (start, "\r\n", 2) == 0)
        start++;
      if (start < file.end)
        start++;
    }
  return (struct span){ start, line_end (start, file.end) };
}

/* The part of LINE to show around POINT.  It starts on a character.  */
static struct span
choose_window (struct span line, const char *point)
{
  if (line.end - line.start <= WINDOW)
    return line;
  struct span shown = line;
  if (point - line.start > WINDOW / 2)
    {
      shown.start = point - WINDOW / 2;
      for (int i = 0; i < 3 && (*shown.start & 0xc0) == 0x80; i++)
        shown.start++;
    }
  if (line.end - shown.start > WINDOW)
    shown.end = shown.start + WINDOW;
  return shown;
}

/* Gives the number of columns before POINT.  */
static unsigned
add_line (struct mc_buffer *out, struct span line, const char *point)
{
  struct span shown = choose_window (line, point);
  unsigned width = 0;
  unsigned indent = 0;
  if (shown.start > line.start)
    {
      mc_buffer_format (out, "...");
      width = 3;
    }

  const char *next = shown.start;
  while (next < shown.end)
    {
      if (next <= point)
        indent = width;
      struct mc_glyph glyph = mc_glyph_of (next, (size_t)(line.end - next));
      if (*next == '\t')
        {
          glyph.width = TAB_STOP - width % TAB_STOP;
          mc_buffer_format (out, "%*s", (int)glyph.width, "");
        }
      else
        mc_buffer_format (out, "%s", glyph.text);
      width += glyph.width;
      next += glyph.size;
    }
  mc_buffer_format (out, "%s\n", next < line.end ? "..." : "");
  return indent;
}

static void
add_excerpt (struct mc_buffer *out, struct span file, unsigned number,
             unsigned column, const char *caret)
{
  struct span line = find_line (file, number);
  size_t offset = column ? column - 1 : 0;
  if (offset >= (size_t)(line.end - line.start))
    return;

  char margin[sizeof "4294967295"];
  int margin_width = snprintf (margin, sizeof margin, "%4u", number);
  mc_buffer_format (out, " %s | ", margin);
  unsigned indent = add_line (out, line, line.start + offset);
  if (column)
    mc_buffer_format (out, " %*s | %*s%s\n", margin_width, "", (int)indent, "",
                      caret);
}

void
mc_excerpt (struct mc_buffer *out, const char *path, unsigned line,
            unsigned column, const char *caret)
{
  /* Merely opening a pipe or a device can block, or have effects.  */
  struct stat status;
  if (!line || stat (path, &status) != 0 || !S_ISREG (status.st_mode))
    return;
  int descriptor = open (path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (descriptor < 0)
    return;
  size_t size = (size_t)status.st_size;
  char *bytes = mmap (NULL, size, PROT_READ, MAP_PRIVATE, descriptor, 0);
  close (descriptor);
  if (bytes == MAP_FAILED)
    return;
  add_excerpt (out, (struct span){ bytes, bytes + size }, line, column, caret);
  munmap (bytes, size);
}
