/* Matching rules against stacks, and making a rule from one.  */

#include "suppressions.h"

#include <string.h>
#include <sys/param.h>

enum
{
  /* A rule that is printed names so many frames, and so much of each.  */
  PRINTED_FRAMES = 4,
  PRINTED_LENGTH = 400
};

const struct mc_suppression_line *mc_suppressions;

static const char *
next_character (const char *text)
{
  do
    text++;
  while ((*text & 0xc0) == 0x80);
  return text;
}

bool
mc_glob_matches (const char *pattern, const char *text)
{
  /* Only the last star ever needs to take more.  */
  const char *after_star = NULL, *taken = NULL;
  while (*text)
    {
      bool is_quoted = pattern[0] == '\\' && pattern[1];
      if (*pattern == '*')
        {
          after_star = ++pattern;
          taken = text;
        }
      else if (*pattern == '?')
        {
          pattern++;
          text = next_character (text);
        }
      else if (pattern[is_quoted] == *text)
        {
          pattern += 1 + is_quoted;
          text++;
        }
      else if (after_star)
        {
          pattern = after_star;
          text = taken = next_character (taken);
        }
      else
        return false;
    }
  return !pattern[strspn (pattern, "*")];
}

/* Put in NAME, of PATH_MAX bytes, what KEYWORD asks of FRAME.  The names of
   clones, such as `f.part.0', depend on the optimizer, and lose their ends. */
static bool
name_frame (char *name, const struct mc_frame *frame, enum mc_keyword keyword)
{
  const char *text = keyword == MC_KEYWORD_FUNCTION ? frame->function
                     : keyword == MC_KEYWORD_FILE   ? frame->place.file
                                                    : frame->module;
  if (!text || !text[0])
    return false;
  struct mc_buffer out = { .bytes = name, .capacity = PATH_MAX - 1 };
  mc_buffer_escape (&out, text);
  name[out.length] = '\0';
  if (keyword == MC_KEYWORD_FUNCTION)
    *strchrnul (name + 1, '.') = '\0';
  return true;
}

static bool
frame_matches (const struct mc_suppression_line *line,
               const struct mc_frame *frame)
{
  char name[PATH_MAX];
  if (!name_frame (name, frame, line->keyword))
    return strcmp (line->pattern, "*") == 0;
  /* A path is matched from its start, or from after any slash.  */
  for (const char *rest = name; !mc_glob_matches (line->pattern, rest); rest++)
    if (line->keyword == MC_KEYWORD_FUNCTION || !(rest = strchr (rest, '/')))
      return false;
  return true;
}

static bool
is_for_frames (const struct mc_suppression_line *line)
{
  return line->keyword >= MC_KEYWORD_ANY_FRAMES;
}

/* Whether the lines from LINE on match the first *DEPTH frames of STACK.  */
static bool
stack_matches (const struct mc_suppression_line *line,
               const struct mc_backtrace *stack, unsigned *depth)
{
  const struct mc_suppression_line *after_gap = NULL;
  unsigned at = 0, taken = 0;
  while (is_for_frames (line))
    if (line->keyword == MC_KEYWORD_ANY_FRAMES)
      {
        after_gap = ++line;
        taken = at;
      }
    else if (at == stack->count)
      return false;
    else if (frame_matches (line, &stack->frames[at]))
      {
        line++;
        at++;
      }
    else if (after_gap)
      {
        line = after_gap;
        at = ++taken;
      }
    else
      return false;
  *depth = at ? stack->frames[at - 1].number + 1 : 0;
  return true;
}

static bool
some_note_matches (const struct mc_suppression_line *line,
                   const struct mc_diagnostic *diagnostic)
{
  unsigned depth;
  for (unsigned i = 1; i < diagnostic->message_count; i++)
    if (stack_matches (line, &diagnostic->messages[i].backtrace, &depth))
      return true;
  return false;
}

static bool
rule_matches (const struct mc_suppression_line *line,
              const struct mc_diagnostic *diagnostic, unsigned *depth)
{
  if (!mc_glob_matches (line->pattern, diagnostic->tag)
      || !stack_matches (line + 1, &diagnostic->messages[0].backtrace, depth))
    return false;
  while ((++line)->keyword != MC_KEYWORD_SUPPRESS)
    if (line->keyword == MC_KEYWORD_NOTE
        && !some_note_matches (line + 1, diagnostic))
      return false;
  return true;
}

bool
mc_suppressions_match (const struct mc_diagnostic *diagnostic, unsigned *depth)
{
  for (const struct mc_suppression_line *line = mc_suppressions;
       line && line->pattern; line++)
    if (line->keyword == MC_KEYWORD_SUPPRESS
        && rule_matches (line, diagnostic, depth))
      return true;
  return false;
}

static void
print_pattern (struct mc_buffer *out, const char *name)
{
  for (const char *at = name; *at; at = next_character (at))
    {
      if (at - name >= PRINTED_LENGTH)
        {
          mc_buffer_format (out, "*");
          return;
        }
      if (strchr ("*?\\#", *at))
        mc_buffer_format (out, "\\");
      mc_buffer_add (out, at, (size_t)(next_character (at) - at));
    }
}

static void
print_frame (struct mc_buffer *out, const struct mc_frame *frame)
{
  char name[PATH_MAX];
  if (name_frame (name, frame, MC_KEYWORD_FUNCTION))
    {
      mc_buffer_format (out, "  function ");
      print_pattern (out, name);
    }
  else if (name_frame (name, frame, MC_KEYWORD_MODULE))
    {
      mc_buffer_format (out, "  module ");
      print_pattern (out, basename (name));
    }
  else
    mc_buffer_format (out, "  function *");
  mc_buffer_format (out, "\n");
}

void
mc_suppression_print (struct mc_buffer *out,
                      const struct mc_diagnostic *diagnostic)
{
  const struct mc_backtrace *stack = &diagnostic->messages[0].backtrace;
  mc_buffer_format (out, "%s %s\nsuppress %s\n", MC_SUPPRESSIONS_HEADER,
                    MC_SUPPRESSIONS_VERSION, diagnostic->tag);
  for (unsigned i = 0; i < MIN (stack->count, PRINTED_FRAMES); i++)
    print_frame (out, &stack->frames[i]);
  mc_buffer_format (out, "\n");
}
