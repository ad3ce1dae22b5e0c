/* The reader of counterexamples.  */

#include "replay.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "space.h"

#define MAX_SIZE ((size_t)1 << 30)
#define MIN_STEP_SIZE (sizeof "1 wake 1 a:1" - 1)
#define BLANKS " \t"
#define BYTE_ORDER_MARK "\xef\xbb\xbf"

const char *const mc_step_names[MC_STEP_KINDS]
    = { "choice", "allocation", "thread", "wake" };

struct reader
{
  const char *path;
  /* What is left of the file, and of the line.  */
  char *rest;
  char *at;
  size_t line;
};

static __attribute__ ((format (printf, 1, 2))) const char *
problem (const char *format, ...)
{
  static char text[2 * PATH_MAX];
  va_list arguments;
  va_start (arguments, format);
  vsnprintf (text, sizeof text, format, arguments);
  va_end (arguments);
  return text;
}

static const char *
expected (const struct reader *reader, const char *what)
{
  if (!reader->at)
    return problem ("the counterexample '%s' is damaged: it is cut short",
                    reader->path);
  return problem (
      "the counterexample '%s' is damaged: line %zu should have %s",
      reader->path, reader->line, what);
}

/* Go to the next line that is not blank.  */
static bool
next_line (struct reader *reader)
{
  while (*reader->rest)
    {
      char *start = reader->rest, *end = start + strcspn (start, "\r\n");
      reader->rest = end + (*end != '\0') + (end[0] == '\r' && end[1] == '\n');
      reader->line++;
      while (end > start && strchr (BLANKS, end[-1]))
        end--;
      *end = '\0';
      reader->at = start + strspn (start, BLANKS);
      if (*reader->at)
        return true;
    }
  reader->at = NULL;
  return false;
}

/* A word must end at END.  */
static bool
advance (struct reader *reader, char *end)
{
  if (end == reader->at || !strchr (BLANKS, *end))
    return false;
  reader->at = end + strspn (end, BLANKS);
  return true;
}

static bool
take_words (struct reader *reader, const char *words)
{
  for (size_t length; *words; words += length + (words[length] != '\0'))
    {
      length = strcspn (words, " ");
      if (strncmp (reader->at, words, length) != 0
          || !advance (reader, reader->at + length))
        return false;
    }
  return true;
}

static bool
take_number (struct reader *reader, int base, uint64_t *number)
{
  char *end;
  errno = 0;
  *number = strtoull (reader->at, &end, base);
  return !errno && advance (reader, end);
}

static bool
take_step (struct reader *reader, struct mc_step *step)
{
  uint64_t thread, line;
  if (!take_number (reader, 10, &thread) || thread - 1 >= UINT32_MAX)
    return false;
  while (step->kind < MC_STEP_KINDS
         && !take_words (reader, mc_step_names[step->kind]))
    step->kind++;
  if (step->kind == MC_STEP_KINDS || !take_number (reader, 10, &step->value))
    return false;

  char *colon = strrchr (reader->at, ':');
  if (!colon || colon == reader->at)
    return false;
  *colon = '\0';
  step->file = reader->at;
  reader->at = colon + 1;
  if (!take_number (reader, 10, &line) || line > UINT32_MAX)
    return false;
  step->thread = thread;
  step->line = line;
  return !*reader->at;
}

static const char *
parse (struct mc_replay *replay, struct reader *reader)
{
  uint64_t number;
  if (!next_line (reader) || !take_words (reader, MC_REPLAY_TITLE))
    return problem ("'%s' is not a counterexample: it does not begin with "
                    "'" MC_REPLAY_TITLE "'",
                    reader->path);
  if (!take_number (reader, 10, &number) || *reader->at)
    return expected (reader, "a version");
  if (number != MC_REPLAY_VERSION)
    return problem ("the counterexample '%s' has version %lu of the format, "
                    "and this memcheck reads version %d",
                    reader->path, number, MC_REPLAY_VERSION);
  if (!next_line (reader) || !take_words (reader, "program")
      || !take_number (reader, 16, &replay->program) || *reader->at)
    return expected (reader, "'program' and a hexadecimal number");
  if (!next_line (reader) || !take_words (reader, "options"))
    return expected (reader, "'options'");
  replay->options = reader->at;

  while (next_line (reader) && !take_words (reader, "end"))
    if (!take_step (reader, &replay->steps[replay->count++]))
      return expected (reader, "a step, as in '1 choice 0 list.c:12'");
  if (!reader->at || !take_number (reader, 10, &number) || *reader->at
      || number != replay->count)
    return expected (reader, "the number of steps before it");
  return next_line (reader) ? expected (reader, "nothing") : NULL;
}

const char *
mc_replay_read (struct mc_replay *replay, const char *path)
{
  int file = open (path, O_RDONLY | O_CLOEXEC);
  size_t most_steps = MAX_SIZE / MIN_STEP_SIZE + 1;
  char *text = mc_space_reserve (MAX_SIZE + most_steps * sizeof *replay->steps,
                                 "a counterexample");
  *replay = (struct mc_replay){ .steps = (struct mc_step *)(text + MAX_SIZE) };

  /* In pieces, so that a file which is no text is refused at once.  */
  size_t size = 0;
  ssize_t piece = -1;
  bool is_text = true;
  while (file >= 0 && is_text && size + MC_PAGE < MAX_SIZE
         && (piece = TEMP_FAILURE_RETRY (read (file, text + size, MC_PAGE)))
                > 0)
    {
      is_text = !memchr (text + size, 0, piece);
      size += piece;
    }
  int error = errno;
  if (file >= 0)
    close (file);
  if (piece < 0)
    return problem ("cannot read the counterexample '%s': %s", path,
                    strerror (error));
  if (piece > 0)
    return problem ("the counterexample '%s' is damaged: it is %s", path,
                    is_text ? "larger than 1 GiB" : "not text in UTF-8");

  if (strncmp (text, BYTE_ORDER_MARK, strlen (BYTE_ORDER_MARK)) == 0)
    text += strlen (BYTE_ORDER_MARK);
  return parse (replay, &(struct reader){ .path = path, .rest = text });
}

bool
mc_replay_has_option (const struct mc_replay *replay, const char *name)
{
  struct reader reader = { .at = (char *)replay->options };
  while (!take_words (&reader, name))
    if (!advance (&reader, reader.at + strcspn (reader.at, BLANKS)))
      return false;
  return true;
}
