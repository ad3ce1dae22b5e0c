/* From the command line's inputs to units and open libraries.  */

#include "inputs.h"

#include <ctype.h>
#include <dlfcn.h>
#include <limits.h>
#include <search.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "host.h"
#include "ir/format.h"
#include "objects.h"
#include "command.h"

struct candidate
{
  struct ir_unit unit;
  /* False for a member of an archive, until it is needed.  */
  bool is_chosen;
  struct candidate *next;
};

static struct candidate *candidates;
static struct candidate **candidates_end = &candidates;

enum
{
  MAX_SCRIPT_DEPTH = 8
};

static void load (const struct vm_input *input, unsigned depth);

static _Noreturn void
fail_without_ir (const struct vm_file *file, const char *what)
{
  vm_fail ("'%s' holds no code for the interpreter; compile %s with "
           "'--interpret -c'",
           file->name, what);
}

/* Gives whether OBJECT has any.  */
static bool
load_units (const struct vm_file *object, bool is_chosen)
{
  struct vm_file section = vm_object_ir (object);
  if (!section.bytes)
    return false;
  struct ir_reader reader = { .next = section.bytes,
                              .end = section.bytes + section.size,
                              .allocate = vm_allocate };
  do
    {
      struct candidate *added = vm_allocate (1, sizeof *added);
      if (!ir_read (&reader, &added->unit))
        vm_fail ("'%s' %s", object->name, reader.problem);
      added->is_chosen = is_chosen;
      *candidates_end = added;
      candidates_end = &added->next;
    }
  while (reader.next < reader.end);
  return true;
}

/* Machine code in an archive cannot be run.  That is no error in one that a
   script names, as libc.so names libc_nonshared.a.  */
static void
load_archive (const struct vm_file *archive, bool is_whole, bool is_named)
{
  bool has_members = false, has_units = false;
  struct vm_file member;
  for (size_t position = 0; vm_archive_next (archive, &position, &member);)
    if (vm_file_kind (&member) == VM_FILE_OBJECT)
      {
        has_members = true;
        has_units |= load_units (&member, is_whole);
      }
  if (is_named && has_members && !has_units)
    fail_without_ir (archive, "its members");
}

static void
open_library (const char *path)
{
  char full[PATH_MAX];
  /* A name with no slash would be sought in the system's folders.  */
  snprintf (full, sizeof full, "%s%s", strchr (path, '/') ? "" : "./", path);
  if (!dlopen (full, RTLD_LAZY | RTLD_GLOBAL))
    vm_fail ("cannot open the library '%s': %s", path, dlerror ());
}

/* The next word or parenthesis of a linker script, or null at its end.  */
static const char *
next_token (const struct vm_file *script, size_t *position)
{
  const char *next = (const char *)script->bytes + *position;
  const char *end = (const char *)script->bytes + script->size;
  while (next < end)
    if (isspace ((unsigned char)*next) || strchr (",;\"", *next))
      next++;
    else if (end - next >= 2 && memcmp (next, "/*", 2) == 0)
      {
        next = memmem (next + 2, (size_t)(end - next - 2), "*/", 2);
        next = next ? next + 2 : end;
      }
    else
      break;
  if (next == end)
    return NULL;

  size_t length = 1;
  while (!strchr ("()", *next) && next + length < end
         && !strchr ("(),;\" \t\r\n", next[length]))
    length++;
  *position = (size_t)(next - (const char *)script->bytes) + length;
  return memcpy (vm_allocate (length + 1, 1), next, length);
}

/* Only the lists of GROUP and INPUT count.  */
static void
load_script (const struct vm_file *script, unsigned depth)
{
  if (depth == MAX_SCRIPT_DEPTH)
    vm_fail ("the linker script '%s' is nested more than %d deep",
             script->name, MAX_SCRIPT_DEPTH);
  bool has_lists = false, is_list = false;
  unsigned nesting = 0;
  size_t position = 0;
  bool is_text = !memchr (script->bytes, '\0', script->size);
  for (const char *token; is_text && (token = next_token (script, &position));)
    if (*token == '(')
      {
        nesting++;
        has_lists |= is_list;
      }
    else if (*token == ')')
      nesting -= nesting > 0;
    else if (nesting == 0)
      is_list = strcmp (token, "GROUP") == 0 || strcmp (token, "INPUT") == 0;
    else if (is_list && strcmp (token, "AS_NEEDED") != 0)
      {
        bool is_library = strncmp (token, "-l", 2) == 0;
        load (&(struct vm_input){ is_library ? token + 2 : token, is_library,
                                  false },
              depth + 1);
      }
  if (!has_lists)
    vm_fail ("'%s' is not an object file, an archive or a library",
             script->name);
}

/* The file in FOLDER whose name has these three parts, or null.  */
static const char *
find_in (const char *folder, const char *prefix, const char *name,
         const char *suffix)
{
  char path[PATH_MAX];
  size_t length = (size_t)snprintf (path, sizeof path, "%s/%s%s%s", folder,
                                    prefix, name, suffix);
  if (length >= sizeof path || access (path, F_OK) != 0)
    return NULL;
  return memcpy (vm_allocate (length + 1, 1), path, length);
}

/* A script's files are sought where libraries are, too.  */
static const char *
find (const struct vm_input *input, bool is_in_script)
{
  const char *name = input->name, *path = NULL;
  if (!input->is_library && (!is_in_script || access (name, F_OK) == 0))
    return name;
  for (ir_index i = 0; i < vm_options.folders.count && !path; i++)
    {
      const char *folder = vm_options.folders.items[i];
      if (!input->is_library || name[0] == ':')
        path = find_in (folder, "", name + input->is_library, "");
      else if (!(path = find_in (folder, "lib", name, ".so")))
        path = find_in (folder, "lib", name, ".a");
    }
  if (!path)
    vm_fail ("cannot find %s%s", input->is_library ? "-l" : "", name);
  return path;
}

/* DEPTH counts the scripts that led here.  */
static void
load (const struct vm_input *input, unsigned depth)
{
  struct vm_file file = vm_file_open (find (input, depth > 0));
  switch (vm_file_kind (&file))
    {
    case VM_FILE_OBJECT:
      if (!load_units (&file, true))
        fail_without_ir (&file, "it");
      break;
    case VM_FILE_SHARED:
      open_library (file.name);
      break;
    case VM_FILE_ARCHIVE:
      load_archive (&file, input->is_whole, depth == 0);
      break;
    case VM_FILE_OTHER:
      load_script (&file, depth);
      break;
    }
  vm_file_close (&file);
}

/* Trees of names, for tsearch.  */
struct names
{
  void *wanted;
  void *defined;
};

static int
compare_names (const void *a, const void *b)
{
  return strcmp (a, b);
}

static void
keep_name (void *name)
{
  (void)name;
}

static bool
defines (const struct ir_symbol *symbol)
{
  return (symbol->flags & (IR_PUBLIC | IR_INLINE_ONLY)) == IR_PUBLIC
         && symbol->definition != IR_NONE;
}

static void
note_names (struct names *names, const struct ir_unit *unit)
{
  for (ir_index i = 0; i < unit->symbols.count; i++)
    {
      const struct ir_symbol *symbol = &unit->symbols.items[i];
      const char *name = unit->strings.items[symbol->name];
      if (defines (symbol))
        tsearch (name, &names->defined, compare_names);
      else if ((symbol->flags & (IR_PUBLIC | IR_WEAK)) == IR_PUBLIC)
        tsearch (name, &names->wanted, compare_names);
    }
}

static bool
is_needed (const struct names *names, const struct ir_unit *unit)
{
  for (ir_index i = 0; i < unit->symbols.count; i++)
    {
      const struct ir_symbol *symbol = &unit->symbols.items[i];
      const char *name = unit->strings.items[symbol->name];
      if (defines (symbol) && tfind (name, &names->wanted, compare_names)
          && !tfind (name, &names->defined, compare_names))
        return true;
    }
  return false;
}

static void
choose_members (void)
{
  struct names names = { NULL, NULL };
  tsearch ("main", &names.wanted, compare_names);
  for (struct candidate *each = candidates; each; each = each->next)
    if (each->is_chosen)
      note_names (&names, &each->unit);
  for (bool has_grown = true; has_grown;)
    {
      has_grown = false;
      for (struct candidate *each = candidates; each; each = each->next)
        if (!each->is_chosen && is_needed (&names, &each->unit))
          {
            each->is_chosen = has_grown = true;
            note_names (&names, &each->unit);
          }
    }
  tdestroy (names.wanted, keep_name);
  tdestroy (names.defined, keep_name);
}

const struct ir_unit *const *
vm_load_inputs (size_t *count)
{
  for (ir_index i = 0; i < vm_options.inputs.count; i++)
    load (&vm_options.inputs.items[i], 0);
  size_t most = 0;
  bool has_members = false;
  for (struct candidate *each = candidates; each; each = each->next, most++)
    has_members |= !each->is_chosen;
  if (has_members)
    choose_members ();

  const struct ir_unit **units = vm_allocate (most + 1, sizeof (void *));
  *count = 0;
  for (struct candidate *each = candidates; each; each = each->next)
    if (each->is_chosen)
      units[(*count)++] = &each->unit;
  if (*count == 0)
    vm_fail ("no input defines 'main'");
  return units;
}
