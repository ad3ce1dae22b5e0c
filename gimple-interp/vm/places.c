/* Sites, variables, traces and the frames of reports.  */

#include "places.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "report/frames.h"
#include "report/module.h"
#include "table.h"

/* The scope of its site is its own.  */
struct place
{
  struct mc_site site;
  struct mc_scope scope;
  /* Where the unit was compiled, or null.  */
  const char *directory;
};

/* What was made for each op, function and string.  */
static struct vm_table made;

static const struct mc_frame_source *machine_frames;

/* A copy of string INDEX that an mc_relative can reach, or null.  */
static const char *
near_string (const struct ir_unit *unit, ir_index index)
{
  if (index == IR_NONE)
    return NULL;
  const char *text = unit->strings.items[index];
  const char *known = vm_table_get (&made, (uintptr_t)text);
  if (known)
    return known;
  size_t length = strnlen (text, PATH_MAX);
  return vm_table_put (&made, (uintptr_t)text,
                       memcpy (vm_allocate (length + 1, 1), text, length));
}

static void
refer (mc_relative *field, const void *target)
{
  *field = target ? (int32_t)((const char *)target - (const char *)field) : 0;
}

static struct ir_place
place_in (const struct ir_unit *unit, ir_index index)
{
  return index == IR_NONE ? (struct ir_place){ .file = IR_NONE }
                          : unit->places.items[index];
}

static uint16_t
short_column (struct ir_place place)
{
  return place.column <= UINT16_MAX ? place.column : 0;
}

const struct mc_variable *
vm_describe (const struct ir_unit *unit, const struct ir_variable *variable)
{
  struct ir_place place = place_in (unit, variable->place);
  struct mc_variable *result = vm_allocate (1, sizeof *result);
  result->size = variable->size;
  refer (&result->name, near_string (unit, variable->name));
  refer (&result->file, near_string (unit, place.file));
  result->line = place.line;
  result->column = short_column (place);
  result->kind = variable->kind;
  result->alignment_log2
      = variable->alignment ? __builtin_ctz (variable->alignment) : 0;
  return result;
}

static struct place *
make_place (const struct vm_function *function, ir_index index)
{
  const struct ir_unit *unit = function->unit->ir;
  struct ir_place source = place_in (unit, index);
  if (source.file == IR_NONE)
    source = place_in (unit, function->body->place);
  struct place *place = vm_allocate (1, sizeof *place);
  refer (&place->scope.function, near_string (unit, function->body->name));
  refer (&place->scope.file, near_string (unit, source.file));
  place->site.scope = offsetof (struct place, scope);
  place->site.line = source.line;
  place->site.column = short_column (source);
  place->site.trap = MC_TRAP_NONE;
  place->directory = near_string (unit, unit->directory);
  return place;
}

/* A frame, and the op that it is at.  */
struct position
{
  const struct vm_frame *frame;
  const struct vm_op *op;
};

static inline struct position
caller_of (struct position at)
{
  return (struct position){ at.frame->caller, at.frame->call };
}

/* The first that reports show, from AT outwards.  */
static struct position
shown (struct position at)
{
  while (at.frame && at.frame->function->body->is_artificial
         && at.frame->caller)
    at = caller_of (at);
  return at;
}

static inline struct position
innermost (const struct vm_thread *thread)
{
  return thread ? (struct position){ thread->frame, thread->next }
                : (struct position){ NULL, NULL };
}

static const struct place *
place_at (struct position at)
{
  const struct vm_function *function = at.frame->function;
  const void *key = at.op ? (const void *)at.op : function;
  const struct place *known = vm_table_get (&made, (uintptr_t)key);
  if (known)
    return known;
  const struct ir_instruction *source
      = at.op ? vm_source (function, at.op) : NULL;
  return vm_table_put (
      &made, (uintptr_t)key,
      make_place (function, source ? source->place : IR_NONE));
}

const struct mc_site *
vm_site (void)
{
  static const struct mc_site nowhere = { .trap = MC_TRAP_NONE };
  struct position at = shown (innermost (vm_current));
  return at.frame ? &place_at (at)->site : &nowhere;
}

static inline uint64_t
hash_trace (struct position at, const struct mc_site *site, unsigned depth)
{
  uint64_t hash = (uintptr_t)site * MC_HASH_MULTIPLIER;
  for (; at.frame && depth; at = caller_of (at), depth--)
    hash = (hash << 23 | hash >> 41) + (uintptr_t)at.op * MC_HASH_MULTIPLIER;
  return hash;
}

static __attribute__ ((noinline)) mc_trace_id
add_trace (struct position at, const struct mc_site *site)
{
  unsigned depth = mc_traces_are_crowded () ? 1 : MC_MAX_TRACE_DEPTH;
  uint64_t hash = hash_trace (at, site, depth);
  uintptr_t frames[MC_MAX_TRACE_DEPTH];
  uint32_t count = 0;
  for (; at.frame && depth; at = caller_of (at), depth--)
    if (shown (at).frame == at.frame)
      frames[count++] = (uintptr_t)place_at (at);
  return mc_trace_add (hash, site, frames, count);
}

mc_trace_id
vm_trace (const struct vm_thread *thread, const struct mc_site *site)
{
  struct position at = innermost (thread);
  if (!at.frame)
    return 0;
  mc_trace_id id = mc_trace_find (hash_trace (at, site, MC_MAX_TRACE_DEPTH));
  return id ? id : add_trace (at, site);
}

/* The MODULE of an interpreted frame is its unit's directory.  */
static void
add_place (struct mc_backtrace *backtrace, const struct place *place)
{
  struct mc_frame frame = { .function = mc_follow (&place->scope.function),
                            .place = { mc_follow (&place->scope.file),
                                       place->site.line, place->site.column },
                            .module = place->directory };
  /* The interpreter's own functions have neither name nor place.  */
  if (!frame.place.file && (!frame.function || !frame.function[0]))
    return;
  frame.owner = mc_owner_of_file (frame.place.file);
  mc_backtrace_add (backtrace, &frame);
}

/* Add the machine's frames from INTERRUPTED out to the interpreter's call.  */
static void
add_library_frames (struct mc_backtrace *backtrace, uintptr_t interrupted)
{
  static struct mc_backtrace machine;
  struct mc_module runner;
  if (!mc_module_find (&runner, (uintptr_t)add_library_frames))
    return;
  machine = (struct mc_backtrace){ 0 };
  machine_frames->add_current (&machine, interrupted);
  for (unsigned i = 0; i < machine.count; i++)
    {
      struct mc_frame *frame = &machine.frames[i];
      if (!frame->module || strcmp (frame->module, runner.path) == 0
          || strstr (frame->module, "/libffi."))
        break;
      frame->owner = MC_OWNER_SYSTEM_LIBRARY;
      mc_backtrace_add (backtrace, frame);
    }
}

static void
add_current_frames (struct mc_backtrace *backtrace, uintptr_t interrupted)
{
  if (!vm_is_host_thread)
    {
      machine_frames->add_current (backtrace, interrupted);
      return;
    }
  if (interrupted)
    add_library_frames (backtrace, interrupted);
  for (struct position at = shown (innermost (vm_current)); at.frame;
       at = shown (caller_of (at)))
    add_place (backtrace, place_at (at));
}

static void
add_trace_frames (struct mc_backtrace *backtrace, const struct mc_trace *trace)
{
  for (uint32_t i = 0; i < trace->depth; i++)
    add_place (backtrace, (const struct place *)trace->frames[i]);
}

static bool
is_loaded (const void *description)
{
  (void)description;
  return true;
}

static bool
find_source (char *path, const char *file, const struct mc_site *site,
             const struct mc_frame *frame)
{
  (void)site;
  bool is_relative = file[0] != '/' && frame->module;
  return snprintf (path, PATH_MAX, "%s%s%s", is_relative ? frame->module : "",
                   is_relative ? "/" : "", file)
             < PATH_MAX
         && access (path, R_OK) == 0;
}

void
vm_places_start (void)
{
  static const struct mc_frame_source source
      = { add_current_frames, add_trace_frames, is_loaded, find_source };
  machine_frames = mc_frame_source;
  mc_frame_source = &source;
}
