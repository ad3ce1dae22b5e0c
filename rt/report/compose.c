/* The words of a report.  */

#include "report.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "frames.h"

/* TEXT has MC_MAX_TEXT bytes.  It ends in "..." if that is too few.  */
__attribute__ ((format (printf, 2, 0))) static void
append (char *text, const char *format, va_list arguments)
{
  int saved_errno = errno;
  size_t length = strlen (text);
  size_t room = MC_MAX_TEXT - length;
  int size = vsnprintf (text + length, room, format, arguments);
  if (size > 0 && (size_t)size >= room)
    memcpy (text + MC_MAX_TEXT - sizeof "...", "...", sizeof "...");
  errno = saved_errno;
}

void
mc_report_say (struct mc_report *report, const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  append (report->text, format, arguments);
  va_end (arguments);
}

void
mc_report_say_list (struct mc_report *report, const char *format,
                    va_list arguments)
{
  append (report->text, format, arguments);
}

void
mc_report_note (struct mc_report *report, const struct mc_variable *variable,
                mc_trace_id trace, const char *format, ...)
{
  if (report->note_count == MC_MAX_NOTES)
    return;
  struct mc_note *note = &report->notes[report->note_count++];
  note->variable = variable;
  note->trace = trace;
  note->is_at_caller = false;
  note->text[0] = '\0';
  va_list arguments;
  va_start (arguments, format);
  append (note->text, format, arguments);
  va_end (arguments);
}

static const char *
bytes_word (size_t size)
{
  return size == 1 ? "byte" : "bytes";
}

static void
explain_block (struct mc_report *report, const struct mc_chunk *chunk,
               size_t size)
{
  bool is_live = mc_chunk_is_live (chunk);
  mc_trace_id last = is_live ? chunk->trace : (mc_trace_id)~chunk->write_end;
  mc_report_note (report, NULL, last, "the block of %zu %s was %s %s", size,
                  bytes_word (size), is_live ? "allocated" : "freed",
                  last ? "here" : "at an unknown place");
  if (!is_live && chunk->trace)
    mc_report_note (report, NULL, chunk->trace, "it was allocated here");
}

static void
explain_variable (struct mc_report *report, const struct mc_variable *variable,
                  size_t size)
{
  static const struct
  {
    const char *noun;
    const char *verb;
  } words[] = {
    [MC_VARIABLE_LOCAL] = { "local variable", "is declared" },
    [MC_VARIABLE_VLA] = { "variable-length array", "is declared" },
    [MC_VARIABLE_ALLOCA] = { "alloca block", "was allocated" },
    [MC_VARIABLE_GLOBAL] = { "global variable", "is declared" },
    [MC_VARIABLE_CONSTANT] = { "constant", "is declared" },
    [MC_VARIABLE_LITERAL] = { "string literal", "is" },
    [MC_VARIABLE_THREAD_LOCAL] = { "thread-local variable", "is declared" },
    [MC_VARIABLE_MEMBER] = { "member", "is declared" },
  };
  const char *noun = words[variable->kind].noun;
  const char *name = mc_follow (&variable->name);
  bool is_named = name && name[0] && variable->kind != MC_VARIABLE_ALLOCA
                  && variable->kind != MC_VARIABLE_LITERAL;
  char subject[MC_MAX_TEXT];
  if (is_named)
    snprintf (subject, sizeof subject, "%s '%.128s'", noun, name);

  if (variable->file)
    mc_report_note (report, variable, 0, "the %s of %zu %s %s here",
                    is_named ? subject : noun, size, bytes_word (size),
                    words[variable->kind].verb);
  else
    mc_report_note (report, NULL, 0, "the %s has %zu %s",
                    is_named ? subject : noun, size, bytes_word (size));
}

void
mc_report_explain_chunk (struct mc_report *report,
                         const struct mc_chunk *chunk)
{
  size_t size = mc_chunk_end (chunk) - chunk->start;
  if (chunk->kind == MC_CHUNK_HEAP)
    explain_block (report, chunk, size);
  else if (chunk->kind == MC_CHUNK_STACK || chunk->kind == MC_CHUNK_STATIC)
    {
      const struct mc_variable *variable
          = ((const struct mc_variable_chunk *)chunk)->variable;
      if (variable && mc_frame_source->is_loaded (variable))
        explain_variable (report, variable, size);
    }
}
