/* Text in labels.  */

#include "shape/dot-label.h"

#include <string.h>

enum
{
  LONGEST_LINE = 72,
  REPLACEMENT_CHARACTER = 0xfffd
};

/* Gives the character at *NEXT, which is before END, and moves past it.  */
static uint32_t
read_character (const uint8_t **next, const uint8_t *end)
{
  static const uint32_t least[] = { 0x80, 0x800, 0x10000 };
  uint8_t first = *(*next)++;
  int more = (first >= 0xc0) + (first >= 0xe0) + (first >= 0xf0);
  if (!more || first >= 0xf8 || end - *next < more)
    return first;
  uint32_t code = first & 0x3f >> more;
  for (int i = 0; i < more; i++)
    {
      if (((*next)[i] & 0xc0) != 0x80)
        return first;
      code = code << 6 | ((*next)[i] & 0x3f);
    }
  if (code < least[more - 1])
    return first;
  *next += more;
  return code;
}

/* XML has no way to write some of the others.  */
static bool
is_printable (uint32_t code)
{
  return (code >= ' ' && code <= '~') || (code >= 0xa0 && code < 0xd800)
         || (code >= 0xe000 && code < 0xfffe)
         || (code >= 0x10000 && code <= 0x10ffff);
}

static void
write_character (FILE *out, uint32_t code)
{
  /* Graphviz expands escapes such as \N.  */
  if (code == '\\')
    fputs ("\\\\", out);
  else if (code == '\t' || code == '\r')
    fputc (' ', out);
  else if (!is_printable (code))
    fprintf (out, "&#%d;", REPLACEMENT_CHARACTER);
  else if (code > '~' || strchr ("&<>\"]", (int)code))
    fprintf (out, "&#%u;", code);
  else
    fputc ((int)code, out);
}

/* At most LIMIT characters of LINE.  */
static void
write_line (FILE *out, struct shape_line line, size_t limit)
{
  const uint8_t *next = (const uint8_t *)line.text;
  const uint8_t *end = next + line.length;
  for (; next < end && limit > 0; limit--)
    write_character (out, read_character (&next, end));
  if (next < end)
    fputs ("...", out);
}

void
shape_label_text (const struct shape_canvas *canvas, const char *text)
{
  write_line (canvas->out, (struct shape_line){ text, strlen (text) },
              SIZE_MAX);
}

void
shape_label_string (const struct shape_canvas *canvas, ir_index string)
{
  shape_label_text (canvas, canvas->unit->strings.items[string]);
}

void
shape_label_place (const struct shape_canvas *canvas, ir_index place)
{
  const struct ir_unit *unit = canvas->unit;
  if (place == IR_NONE || unit->places.items[place].file == IR_NONE)
    {
      fputc ('?', canvas->out);
      return;
    }
  const struct ir_place *where = &unit->places.items[place];
  shape_label_text (canvas, basename (unit->strings.items[where->file]));
  fprintf (canvas->out, ":%u", where->line);
}

void
shape_label_source (const struct shape_canvas *canvas, ir_index place)
{
  struct shape_line line = canvas->source_line (place, canvas->context);
  for (; line.length && (*line.text == ' ' || *line.text == '\t'); line.text++)
    line.length--;
  write_line (canvas->out, line, LONGEST_LINE);
}
