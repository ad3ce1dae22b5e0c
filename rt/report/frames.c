/* The frames of machine code: libgcc unwinds, and libbacktrace names.  */

#include "frames.h"

#include <backtrace.h>
#include <string.h>
#include <sys/auxv.h>
#include <unistd.h>
#include <unwind.h>

#include "module.h"

enum
{
  /* A smashed stack can lead the unwinder in a circle.  */
  MAX_DEPTH = 1 << 22,
  MAX_INLINING = 32,
  /* No less than the size of _start up to its call, and no more than the
     whole of it with its padding.  */
  ENTRY_SIZE = 48
};

/* What the debug information and the symbol table say of one address.  */
struct lookup
{
  uintptr_t pc;
  struct mc_module module;
  const char *symbol;
  unsigned count;
  struct mc_frame frames[MAX_INLINING];
};

static struct backtrace_state *state;

/* The module of the runtime, and the directory of its sources as DWARF names
   it, of length 0 if it does not.  */
static struct mc_module runtime;
static const char *runtime_directory;
static size_t runtime_directory_length;

/* With a final slash, or empty.  */
static char working_directory[PATH_MAX + 1];

static bool
starts_with (const char *text, const char *prefix)
{
  return text && strncmp (text, prefix, strlen (prefix)) == 0;
}

/* Missing information shows as a frame without it.  */
static void
ignore_error (void *data, const char *message, int number)
{
  (void)data, (void)message, (void)number;
}

static void
take_symbol (void *data, uintptr_t pc, const char *name, uintptr_t value,
             uintptr_t size)
{
  (void)pc, (void)value, (void)size;
  ((struct lookup *)data)->symbol = name;
}

static int
take_line (void *data, uintptr_t pc, const char *file, int line,
           const char *function)
{
  (void)pc;
  struct lookup *lookup = data;
  if (lookup->count == MAX_INLINING)
    lookup->count--;
  lookup->frames[lookup->count++] = (struct mc_frame){
    .function = function,
    .place = { .file = line > 0 ? file : NULL, .line = (unsigned)line },
  };
  return 0;
}

/* Gives at least one frame.  */
static void
look_up (struct lookup *lookup, uintptr_t pc)
{
  lookup->pc = pc;
  lookup->symbol = NULL;
  lookup->count = 0;
  if (pc < lookup->module.start || pc >= lookup->module.end)
    mc_module_find (&lookup->module, pc);
  if (state && lookup->module.is_code)
    {
      backtrace_pcinfo (state, pc, take_line, ignore_error, lookup);
      backtrace_syminfo (state, pc, take_symbol, ignore_error, lookup);
    }
  if (!lookup->count)
    take_line (lookup, pc, NULL, 0, NULL);
  struct mc_frame *outermost = &lookup->frames[lookup->count - 1];
  if (!outermost->function)
    outermost->function = lookup->symbol;
}

static void
prepare (void)
{
  if (!getcwd (working_directory, PATH_MAX) || !working_directory[1])
    working_directory[0] = '\0';
  else
    memcpy (strchr (working_directory, '\0'), "/", 2);

  /* libbacktrace reads the list of modules only once for each state.  */
  unsigned long long generation = runtime.generation;
  mc_module_find (&runtime, (uintptr_t)take_symbol);
  if (state && generation == runtime.generation)
    return;
  state = backtrace_create_state (NULL, false, ignore_error, NULL);

  struct lookup self = { 0 };
  look_up (&self, (uintptr_t)take_symbol);
  runtime_directory = self.frames[self.count - 1].place.file;
  const char *rest = runtime_directory
                         ? strstr (runtime_directory, "report/frames.c")
                         : NULL;
  runtime_directory_length = rest ? (size_t)(rest - runtime_directory) : 0;
}

static bool
is_runtime (const struct lookup *lookup)
{
  if (lookup->module.start != runtime.start)
    return false;
  if (!runtime.is_executable)
    return true;

  /* The runtime is linked into the program.  */
  const char *file = lookup->frames[lookup->count - 1].place.file;
  if (file)
    return runtime_directory_length
           && strncmp (file, runtime_directory, runtime_directory_length) == 0;
  return starts_with (lookup->symbol, "__memcheck_")
         || starts_with (lookup->symbol, "memcheck_")
         || (!runtime_directory_length && starts_with (lookup->symbol, "mc_"));
}

static bool
is_start_up (const struct lookup *lookup)
{
  const char *symbol = lookup->symbol;
  if (!symbol)
    return lookup->pc - getauxval (AT_ENTRY) < ENTRY_SIZE;
  /* The name is not reserved, but only libc's is called from clone.  */
  if (strcmp (symbol, "start_thread") == 0)
    return !lookup->module.is_executable
           || !lookup->frames[lookup->count - 1].place.file;
  return starts_with (symbol, "__libc_start_")
         || starts_with (symbol, "__clone") || strcmp (symbol, "_start") == 0;
}

enum mc_owner
mc_owner_of_file (const char *file)
{
  return starts_with (file, "/usr/include/")
                 || starts_with (file, "/usr/lib/gcc/")
             ? MC_OWNER_SYSTEM_HEADER
             : MC_OWNER_USER;
}

static enum mc_owner
owner_of (const struct mc_module *module, const char *file)
{
  if (!module->is_executable
      && (starts_with (module->path, "/lib/")
          || starts_with (module->path, "/lib64/")
          || starts_with (module->path, "/usr/lib/")
          || starts_with (module->path, "/usr/lib64/")
          || starts_with (module->path, "linux-vdso")))
    return MC_OWNER_SYSTEM_LIBRARY;
  return mc_owner_of_file (file);
}

/* Add the frames of LOOKUP.  False if nothing of interest can follow.  */
static bool
add_lookup (struct mc_backtrace *backtrace, const struct lookup *lookup)
{
  if (is_runtime (lookup))
    return true;
  if (is_start_up (lookup))
    return false;

  for (unsigned i = 0; i < lookup->count; i++)
    {
      struct mc_frame frame = lookup->frames[i];
      const char *file = frame.place.file;
      frame.module = lookup->module.path;
      frame.offset = lookup->pc - lookup->module.base;
      frame.owner = owner_of (&lookup->module, file);
      frame.is_inlined = i + 1 < lookup->count;
      /* What C's system headers inline are fortified wrappers and
         intrinsics, which stand for the call itself.  */
      if (frame.is_inlined && frame.owner == MC_OWNER_SYSTEM_HEADER
          && !strstr (file, "/c++/"))
        continue;
      if (starts_with (file, working_directory))
        frame.place.file += strlen (working_directory);
      mc_backtrace_add (backtrace, &frame);
    }
  return true;
}

struct walk
{
  struct mc_backtrace *backtrace;
  /* Frames are skipped until this address comes.  */
  uintptr_t interrupted;
  unsigned depth;
  struct lookup lookup;
};

static _Unwind_Reason_Code
visit_frame (struct _Unwind_Context *context, void *data)
{
  struct walk *walk = data;
  int is_exact = 0;
  uintptr_t pc = _Unwind_GetIPInfo (context, &is_exact);
  if (!pc || ++walk->depth > MAX_DEPTH)
    return _URC_END_OF_STACK;
  if (walk->interrupted && pc != walk->interrupted)
    return _URC_NO_REASON;
  walk->interrupted = 0;

  /* A return address may belong to the next line.  */
  pc -= !is_exact;
  if (pc != walk->lookup.pc)
    look_up (&walk->lookup, pc);
  return add_lookup (walk->backtrace, &walk->lookup) ? _URC_NO_REASON
                                                     : _URC_END_OF_STACK;
}

static void
add_current (struct mc_backtrace *backtrace, uintptr_t interrupted)
{
  prepare ();
  struct walk walk = { .backtrace = backtrace, .interrupted = interrupted };
  _Unwind_Backtrace (visit_frame, &walk);
}

static void
add_trace (struct mc_backtrace *backtrace, const struct mc_trace *trace)
{
  prepare ();
  struct lookup lookup = { 0 };
  for (uint32_t i = 0; i < trace->depth; i++)
    {
      look_up (&lookup, trace->frames[i] - 1);
      /* Code that keeps no frame pointer leaves arbitrary words here.  */
      if (lookup.module.is_code && !add_lookup (backtrace, &lookup))
        break;
    }
}

static bool
is_loaded (const void *description)
{
  struct mc_module module;
  return mc_module_find (&module, (uintptr_t)description);
}

static bool
find_source (char *path, const char *file, const struct mc_site *site,
             const struct mc_frame *frame)
{
  struct mc_module module = { .path = frame->module };
  if (site)
    mc_module_find (&module, (uintptr_t)site);

  /* DWARF may have the whole of a name that the site has the end of.  */
  const char *whole = frame->place.file;
  if (whole && whole[0] == '/' && strlen (whole) > strlen (file))
    {
      const char *end = whole + strlen (whole) - strlen (file);
      if (end[-1] == '/' && strcmp (end, file) == 0)
        file = whole;
    }
  return module.path && mc_module_find_source (path, file, module.path);
}

const struct mc_frame_source *mc_frame_source
    = &(const struct mc_frame_source){ add_current, add_trace, is_loaded,
                                       find_source };
