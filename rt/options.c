/* The table of options, and its reader.  */

#include "options.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "report/buffer.h"
#include "report/report.h"
#include "report/spelling.h"

#define COUNT(array) (sizeof (array) / sizeof *(array))

enum
{
  MAX_STATUS = 255,
  /* The most bytes of a bad setting that an error quotes.  */
  MAX_QUOTED = 64
};

struct mc_options mc_options = {
  .leaks = true, .uninit = true, .obstacks = true, .halt = true, .exitcode = 70
};

/* A piece of the environment, with no null at its end.  */
struct word
{
  const char *start;
  size_t length;
};

struct option
{
  const char *name;
  /* Stores VALUE in FIELD, or ends the process.  */
  void (*parse) (const struct option *option, struct word value);
  void *field;
  const char *values;
  const char *help;
};

static int
quoted_length (struct word word)
{
  return (int)MIN (word.length, MAX_QUOTED);
}

static bool
is_word (struct word word, const char *text)
{
  return word.length == strlen (text)
         && memcmp (word.start, text, word.length) == 0;
}

static _Noreturn void
refuse_value (const struct option *option, struct word value, int nearest)
{
  mc_fatal ("MEMCHECK_OPTIONS: '%s' takes %s, not '%.*s'; "
            "did you mean '%s=%d'?",
            option->name, option->values, quoted_length (value), value.start,
            option->name, nearest);
}

static void
parse_flag (const struct option *option, struct word value)
{
  /* Those at odd positions mean 0.  */
  static const char *const meanings[]
      = { "1", "0", "yes", "no", "true", "false", "on", "off", "y", "n" };
  if (is_word (value, "0") || is_word (value, "1"))
    {
      *(bool *)option->field = is_word (value, "1");
      return;
    }

  struct mc_spelling spelling
      = { .word = value.start, .length = value.length };
  bool nearest = true;
  for (size_t i = 0; i < COUNT (meanings); i++)
    {
      mc_spelling_consider (&spelling, meanings[i]);
      if (spelling.nearest == meanings[i])
        nearest = i % 2 == 0;
    }
  refuse_value (option, value, nearest);
}

static void
parse_status (const struct option *option, struct word value)
{
  int *field = option->field;
  int status = 0;
  size_t digits = 0;
  for (size_t i = 0; i < value.length; i++)
    if (value.start[i] >= '0' && value.start[i] <= '9')
      {
        status = MIN (10 * status + value.start[i] - '0', MAX_STATUS + 1);
        digits++;
      }
  if (!digits || digits < value.length || status > MAX_STATUS)
    refuse_value (option, value, digits ? MIN (status, MAX_STATUS) : *field);
  *field = status;
}

static void
parse_path (const struct option *option, struct word value)
{
  if (!value.length || value.length >= PATH_MAX)
    mc_fatal ("MEMCHECK_OPTIONS: '%s' takes the name of a file", option->name);
  *(char *)mempcpy (option->field, value.start, value.length) = '\0';
}

static const struct option options[] = {
  { "leaks", parse_flag, &mc_options.leaks, "0 or 1",
    "report unreachable blocks (default 1)" },
  { "uninit", parse_flag, &mc_options.uninit, "0 or 1",
    "report uses of unset values (default 1)" },
  { "obstacks", parse_flag, &mc_options.obstacks, "0 or 1",
    "check each object of an obstack (default 1)" },
  { "halt", parse_flag, &mc_options.halt, "0 or 1",
    "stop at the first error (default 1)" },
  { "abort", parse_flag, &mc_options.abort, "0 or 1",
    "end by abort, not with a status (default 0)" },
  { "log", parse_path, mc_options.log, "a file",
    "write reports to this name, plus the process id" },
  { "sarif", parse_path, mc_options.sarif, "a file",
    "also write reports here, as SARIF 2.1.0" },
  { "suppressions", parse_path, mc_options.suppressions, "a file",
    "pass over the errors that its rules match" },
  { "print-suppressions", parse_flag, &mc_options.print_suppressions, "0 or 1",
    "follow each report by its rule (default 0)" },
  { "replay", parse_path, mc_options.replay, "a file",
    "make the choices of this counterexample" },
  { "exitcode", parse_status, &mc_options.exitcode, "0 to 255",
    "the exit status after an error (default 70)" },
  { "help", parse_flag, &mc_options.help, "0 or 1",
    "print this list, and then run (default 0)" },
};

static const struct option *
find_option (struct word name)
{
  struct mc_spelling spelling = { .word = name.start, .length = name.length };
  for (size_t i = 0; i < COUNT (options); i++)
    {
      if (is_word (name, options[i].name))
        return &options[i];
      mc_spelling_consider (&spelling, options[i].name);
    }
  mc_fatal ("MEMCHECK_OPTIONS: unknown option '%.*s'; did you mean '%s'?",
            quoted_length (name), name.start, spelling.nearest);
}

static struct word
trim (const char *start, const char *end)
{
  static const char blanks[] = " \t\r\n";
  while (start < end && strchr (blanks, *start))
    start++;
  while (start < end && strchr (blanks, end[-1]))
    end--;
  return (struct word){ start, (size_t)(end - start) };
}

static void
apply (struct word setting)
{
  const char *end = setting.start + setting.length;
  const char *equals = memchr (setting.start, '=', setting.length);
  const struct option *option
      = find_option (trim (setting.start, equals ? equals : end));
  option->parse (option, trim (equals ? equals + 1 : end, end));
}

static void
print_help (void)
{
  char bytes[128 * (COUNT (options) + 1)];
  struct mc_buffer out = { .bytes = bytes, .capacity = sizeof bytes };
  mc_buffer_format (&out, "MEMCHECK_OPTIONS holds NAME=VALUE settings, "
                          "separated by ':' or ',':\n");
  for (size_t i = 0; i < COUNT (options); i++)
    mc_buffer_format (&out, "  %-20s%-10s%s\n", options[i].name,
                      options[i].values, options[i].help);
  mc_buffer_write (&out, STDERR_FILENO);
}

/* Whether the process is a probe of Autoconf, CMake or Meson.  Those free
   nothing, and take any status but 0 for a missing feature.  */
static bool
is_configure_probe (void)
{
  const char *name = program_invocation_short_name;
  return strcmp (name, "conftest") == 0
         || strncmp (name, "cmTC_", strlen ("cmTC_")) == 0
         || strstr (program_invocation_name, "/meson-private/");
}

void
mc_options_start (void)
{
  if (is_configure_probe ())
    mc_options.leaks = false;
  const char *text = secure_getenv ("MEMCHECK_OPTIONS");
  while (text && *text)
    {
      const char *end = text + strcspn (text, ":,");
      struct word setting = trim (text, end);
      if (setting.length)
        apply (setting);
      text = *end ? end + 1 : end;
    }
  if (mc_options.help)
    print_help ();
}
