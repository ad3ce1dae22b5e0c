/* The printer for people and their editors.  */

#include "text.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "excerpt.h"

struct style
{
  const char *place;
  const char *error;
  const char *note;
  const char *end;
  const char *caret;
};

static const struct style plain = { "", "", "", "", "^" };

/* GCC's default colors.  */
static const struct style colored
    = { "\33[01m\33[K", "\33[01;31m\33[K", "\33[01;36m\33[K", "\33[m\33[K",
        "\33[01;31m\33[K^\33[m\33[K" };

bool
mc_text_wants_color (int descriptor)
{
  const char *no_color = getenv ("NO_COLOR");
  const char *gcc_colors = getenv ("GCC_COLORS");
  const char *terminal = getenv ("TERM");
  return !(no_color && no_color[0]) && !(gcc_colors && !gcc_colors[0])
         && terminal && strcmp (terminal, "dumb") != 0 && isatty (descriptor);
}

/* Like GCC, put the program's name where no place is known.  */
static void
print_heading (struct mc_buffer *out, const struct mc_place *place,
               bool is_error, const struct style *style)
{
  mc_buffer_format (out, "%s", style->place);
  mc_buffer_escape (out,
                    place->file ? place->file : program_invocation_short_name);
  if (place->file && place->line)
    {
      mc_buffer_format (out, ":%u", place->line);
      if (place->column)
        mc_buffer_format (out, ":%u", place->column);
    }
  mc_buffer_format (out, ":%s %s%s: %s", style->end,
                    is_error ? style->error : style->note,
                    is_error ? "error" : "note", style->end);
}

static void
print_frame (struct mc_buffer *out, const struct mc_frame *frame)
{
  mc_buffer_format (out, "    #%u ", frame->number);
  if (frame->function)
    {
      mc_buffer_escape (out, frame->function);
      mc_buffer_format (out, " ");
    }
  if (frame->place.file)
    {
      mc_buffer_escape (out, frame->place.file);
      mc_buffer_format (out, ":%u\n", frame->place.line);
    }
  else if (frame->module)
    {
      mc_buffer_format (out, "(");
      mc_buffer_escape (out, frame->module);
      mc_buffer_format (out, "+%#" PRIxPTR ")\n", frame->offset);
    }
  else
    mc_buffer_format (out, "(%#" PRIxPTR ")\n", frame->offset);
}

static void
print_gap (struct mc_buffer *out, unsigned count)
{
  if (count)
    mc_buffer_format (out, "    ... %u more frame%s\n", count,
                      count == 1 ? "" : "s");
}

static void
print_backtrace (struct mc_buffer *out, const struct mc_backtrace *backtrace)
{
  unsigned next = 0;
  for (unsigned i = 0; i < backtrace->count; i++)
    {
      const struct mc_frame *frame = &backtrace->frames[i];
      print_gap (out, frame->number - next);
      print_frame (out, frame);
      next = frame->number + 1;
    }
  print_gap (out, backtrace->depth - next);
}

void
mc_text_print (struct mc_buffer *out, const struct mc_diagnostic *diagnostic,
               bool color)
{
  const struct style *style = color ? &colored : &plain;
  const struct mc_message *error = &diagnostic->messages[0];
  print_heading (out, &error->place, true, style);
  mc_buffer_escape (out, error->text);
  /* The tag is kept whole, so that a search finds it in color too.  */
  if (diagnostic->tag)
    mc_buffer_format (out, " %s[memcheck:%s]%s", style->error, diagnostic->tag,
                      style->end);
  mc_buffer_format (out, "\n");
  mc_excerpt (out, diagnostic->source, error->place.line, error->place.column,
              style->caret);
  print_backtrace (out, &error->backtrace);

  for (unsigned i = 1; i < diagnostic->message_count; i++)
    {
      const struct mc_message *note = &diagnostic->messages[i];
      print_heading (out, &note->place, false, style);
      mc_buffer_escape (out, note->text);
      mc_buffer_format (out, "\n");
      print_backtrace (out, &note->backtrace);
    }

  if (diagnostic->thread)
    {
      print_heading (out, &error->place, false, style);
      mc_buffer_format (out, "the error is in thread %d '",
                        diagnostic->thread);
      mc_buffer_escape (out, diagnostic->thread_name);
      mc_buffer_format (out, "'\n");
    }
}
