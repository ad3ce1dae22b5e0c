/* The runner's command line.  */

#include "command.h"

#include <ctype.h>
#include <string.h>

#include "explore/request.h"
#include "host.h"
#include "objects.h"
#include "report/spelling.h"

struct vm_options vm_options;

struct option
{
  const char *name;
  /* What to call its value in a message.  Null if it takes none.  */
  const char *value;
  /* Each of these may be null.  */
  bool *flag;
  const char **path;
  void (*take) (char *value);
};

static void
take_argument (char *value)
{
  vm_options.arguments.items[vm_options.arguments.count++] = value;
}

static const struct option options[] = {
  { .name = "--Iarg", .value = "WORD", .take = take_argument },
  { .name = "--Ibacktrack", .flag = &vm_options.classic.backtracks },
  { .name = "--Ibacktrack-fine",
    .flag = &vm_options.classic.backtracks_finely },
  { .name = "--Ibitstate", .value = "BITS", .take = explore_take_bitstate },
  { .name = "--Icounterexample",
    .value = "FILE",
    .path = &explore_request.counterexample },
  { .name = "--Iexplore", .flag = &explore_request.explores },
  { .name = "--Iheap-graph",
    .value = "FILE",
    .path = &explore_request.heap_graph },
  { .name = "--Ijobs", .value = "N", .take = explore_take_jobs },
  { .name = "--Imalloc-may-fail", .flag = &explore_request.malloc_may_fail },
  { .name = "--Imax-memory",
    .value = "SIZE",
    .take = explore_take_max_memory },
  { .name = "--Imax-seconds", .value = "N", .take = explore_take_max_seconds },
  { .name = "--Imax-states", .value = "N", .take = explore_take_max_states },
  { .name = "--Ino-reduction", .flag = &explore_request.is_unreduced },
  { .name = "--Ireplay", .value = "FILE", .path = &explore_request.replay },
  { .name = "--Ishard", .value = "I/N", .take = explore_take_shard },
  { .name = "--Iself-check", .flag = &vm_options.classic.checks_itself },
  { .name = "--Istate-reentry-check",
    .flag = &vm_options.classic.checks_reentry },
  { .name = "--Istate-reentry-check-fine",
    .flag = &vm_options.classic.checks_reentry_finely },
  { .name = "--Iprint-ir", .flag = &vm_options.prints_ir },
  { .name = "--Istrict", .flag = &vm_settings.strict },
  { .name = NULL },
};

/* The linker's options whose value is the next word.  */
static const char *const ignored_pairs[]
    = { "-dynamic-linker",  "-e",          "-m",      "-Map", "-o", "-plugin",
        "-rpath",           "-rpath-link", "-soname", "-T",   "-u", "-z",
        "--version-script", NULL };

/* These would change what the program does.  */
static const char *const refused_options[] = { "--wrap", "--defsym", NULL };

static bool
is_named (const char *word, const char *name)
{
  size_t length = strcspn (word, "=");
  return strlen (name) == length && memcmp (word, name, length) == 0;
}

static bool
is_among (const char *word, const char *const *names)
{
  while (*names && !is_named (word, *names))
    names++;
  return *names != NULL;
}

static void
read_own_option (char *word)
{
  struct mc_spelling spelling
      = { .word = word, .length = strcspn (word, "=") };
  const struct option *option = options;
  for (; option->name && !is_named (word, option->name); option++)
    mc_spelling_consider (&spelling, option->name);
  if (!option->name)
    vm_fail ("unknown option '%.*s'; did you mean '%s'?", (int)spelling.length,
             word, spelling.nearest);

  char *value = word[spelling.length] ? word + spelling.length + 1 : NULL;
  if (option->value && !value)
    vm_fail ("option '%s' needs a value: %s=%s", word, word, option->value);
  if (value && !option->value)
    vm_fail ("option '%s' takes no value, but has '%s'", option->name, value);
  if (option->flag)
    *option->flag = true;
  if (option->path && (!value || !*value))
    vm_fail ("option '%s' needs the name of a file", option->name);
  if (option->path)
    *option->path = value;
  if (option->take)
    option->take (value);
}

/* If GCC is given an @FILE, it passes folders and inputs on in one of its own:
   a word to a line, with a backslash before each special character.  Puts the
   words of FILE at WORDS, and gives their end.  */
static char **
split_words (const struct vm_file *file, char **words)
{
  char *text = vm_allocate (file->size + 1, 1);
  for (size_t i = 0; i < file->size; i++)
    {
      if (isspace (file->bytes[i]))
        continue;
      *words++ = text;
      for (; i < file->size && !isspace (file->bytes[i]); i++)
        {
          i += file->bytes[i] == '\\' && i + 1 < file->size;
          *text++ = (char)file->bytes[i];
        }
      text++;
    }
  return words;
}

/* Gives the words, with each @FILE expanded, and sets *COUNT.  */
static char **
expand (int argc, char **argv, size_t *count)
{
  struct vm_file *files = vm_allocate ((size_t)argc, sizeof *files);
  size_t most = (size_t)argc;
  for (int i = 1; i < argc; i++)
    if (argv[i][0] == '@')
      {
        files[i] = vm_file_open (argv[i] + 1);
        most += files[i].size;
      }
  char **words = vm_allocate (most, sizeof *words);
  char **end = words;
  for (int i = 1; i < argc; i++)
    if (files[i].name)
      {
        end = split_words (&files[i], end);
        vm_file_close (&files[i]);
      }
    else
      *end++ = argv[i];
  *count = (size_t)(end - words);
  return words;
}

void
vm_read_options (int argc, char **argv)
{
  size_t count;
  char **words = expand (argc, argv, &count);
  vm_options.arguments.items = vm_allocate (count + 2, sizeof (char *));
  vm_options.arguments.count = 1;
  vm_options.folders.items = vm_allocate (count + 1, sizeof (char *));
  vm_options.inputs.items = vm_allocate (count + 1, sizeof (struct vm_input));

  bool is_whole = false;
  for (size_t i = 0; i < count; i++)
    {
      char *word = words[i];
      if (strncmp (word, "--I", 3) == 0)
        read_own_option (word);
      else if (word[0] != '-')
        vm_options.inputs.items[vm_options.inputs.count++]
            = (struct vm_input){ word, false, is_whole };
      else if (word[1] == 'l' || word[1] == 'L')
        {
          const char *name = word[2] || i + 1 == count ? word + 2 : words[++i];
          if (word[1] == 'L')
            vm_options.folders.items[vm_options.folders.count++] = name;
          else
            vm_options.inputs.items[vm_options.inputs.count++]
                = (struct vm_input){ name, true, is_whole };
        }
      else if (is_among (word, refused_options))
        vm_fail ("the interpreter does not support the linker's option '%s'",
                 word);
      else if (is_among (word, ignored_pairs))
        i += !strchr (word, '=');
      else if (is_named (word, "--whole-archive"))
        is_whole = true;
      else if (is_named (word, "--no-whole-archive"))
        is_whole = false;
    }
}
