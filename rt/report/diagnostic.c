/* From sites, traces and variables to places and frames.  */

#include "diagnostic.h"

#include <string.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "exclusive.h"
#include "frames.h"
#include "guest.h"

enum
{
  MAX_PERIOD = 8,
  ROUNDS_SHOWN = 3,
  OUTER_FRAMES_KEPT = 16
};

const char *
mc_kind_tag (enum mc_kind kind)
{
  static const char *const tags[] = {
    [MC_OUT_OF_BOUNDS] = "out-of-bounds",
    [MC_USE_AFTER_FREE] = "use-after-free",
    [MC_USE_AFTER_SCOPE] = "use-after-scope",
    [MC_UNINITIALIZED] = "uninitialized",
    [MC_NULL_DEREFERENCE] = "null-dereference",
    [MC_WILD_POINTER] = "wild-pointer",
    [MC_READ_ONLY] = "read-only",
    [MC_STACK_OVERFLOW] = "stack-overflow",
    [MC_DOUBLE_FREE] = "double-free",
    [MC_INVALID_FREE] = "invalid-free",
    [MC_OVERLAP] = "overlap",
    [MC_LEAK] = "leak",
    [MC_POINTER_ARITHMETIC] = "pointer-arithmetic",
    [MC_POINTER_MISMATCH] = "pointer-mismatch",
    [MC_CONTRACT] = "contract",
    [MC_ASSERTION] = "assertion",
    [MC_ARITHMETIC] = "arithmetic",
    [MC_DEADLOCK] = "deadlock",
    [MC_DATA_RACE] = "data-race",
  };
  return tags[kind];
}

static bool
same_text (const char *left, const char *right)
{
  return left == right || (left && right && strcmp (left, right) == 0);
}

static bool
same_call (const struct mc_frame *left, const struct mc_frame *right)
{
  return left->place.line == right->place.line
         && same_text (left->function, right->function)
         && same_text (left->place.file, right->place.file)
         && (left->place.line || left->offset == right->offset);
}

/* The length of the cycle that BACKTRACE ends with, or 0.  */
static unsigned
find_period (const struct mc_backtrace *backtrace)
{
  const struct mc_frame *last = &backtrace->frames[backtrace->count - 1];
  for (unsigned period = 1;
       period <= MAX_PERIOD && period * ROUNDS_SHOWN <= backtrace->count;
       period++)
    {
      unsigned needed = period * (ROUNDS_SHOWN - 1);
      unsigned i = 0;
      while (i < needed && same_call (last - i, last - i - period))
        i++;
      if (i == needed)
        return period;
    }
  return 0;
}

void
mc_backtrace_add (struct mc_backtrace *backtrace, const struct mc_frame *frame)
{
  struct mc_frame *frames = backtrace->frames;
  unsigned number = backtrace->depth++;
  unsigned period = backtrace->period;
  if (period
      && same_call (frame,
                    &frames[backtrace->count - period + backtrace->phase]))
    {
      backtrace->phase = (backtrace->phase + 1) % period;
      return;
    }

  if (backtrace->count == MC_MAX_FRAMES)
    {
      struct mc_frame *outer = &frames[MC_MAX_FRAMES - OUTER_FRAMES_KEPT];
      memmove (outer, outer + 1, (OUTER_FRAMES_KEPT - 1) * sizeof *outer);
      backtrace->count--;
    }
  frames[backtrace->count] = *frame;
  frames[backtrace->count++].number = number;
  backtrace->period = find_period (backtrace);
  backtrace->phase = 0;
}

/* Put FRAME in the place of the first COUNT frames.  */
static void
replace_inner (struct mc_backtrace *backtrace, unsigned count,
               const struct mc_frame *frame)
{
  struct mc_frame *frames = backtrace->frames;
  unsigned gone = count ? frames[count - 1].number + 1 : 0;
  unsigned kept = backtrace->count - count;
  if (kept == MC_MAX_FRAMES)
    kept--;
  memmove (frames + 1, frames + count, kept * sizeof *frames);
  frames[0] = *frame;
  frames[0].number = 0;
  for (unsigned i = 1; i <= kept; i++)
    frames[i].number = frames[i].number + 1 - gone;
  backtrace->count = kept + 1;
  backtrace->depth = backtrace->depth + 1 - gone;
}

/* Whether FRAME can be a call of FUNCTION.  Its name may be missing, mangled,
   or that of a clone such as `f.part.0'.  */
static bool
may_run (const struct mc_frame *frame, const char *function)
{
  const char *name = frame->function;
  if (!name || !function)
    return frame->owner != MC_OWNER_SYSTEM_LIBRARY;
  if (strncmp (name, "_Z", 2) == 0)
    return strstr (name, function)
           || (!frame->is_inlined && frame->owner != MC_OWNER_SYSTEM_LIBRARY);
  size_t length = strcspn (name, ".");
  return length == strcspn (function, ".")
         && strncmp (name, function, length) == 0;
}

/* Make PLACE in FUNCTION the innermost frame.  The machine's own may have no
   line, or that of the next statement, or be gone through inlining or a tail
   call.  Gives the frame that it replaces, or an empty one.  */
static struct mc_frame
start_at (struct mc_message *message, const char *function,
          struct mc_place place)
{
  struct mc_backtrace *backtrace = &message->backtrace;
  struct mc_frame replaced = { 0 };
  unsigned count = 0;
  for (unsigned i = 0; i < backtrace->count; i++)
    {
      const struct mc_frame *frame = &backtrace->frames[i];
      if (may_run (frame, function))
        {
          replaced = *frame;
          count = i + 1;
          break;
        }
      if (frame->is_inlined || frame->owner == MC_OWNER_SYSTEM_LIBRARY)
        continue;
      break;
    }

  message->place = place;
  struct mc_frame frame = replaced;
  frame.function = function ? function : replaced.function;
  frame.place = message->place;
  replace_inner (backtrace, count, &frame);
  return replaced;
}

/* Drop the library code that started the process or thread.  */
static void
trim_outer (struct mc_backtrace *backtrace)
{
  unsigned count = backtrace->count;
  while (count
         && backtrace->frames[count - 1].owner == MC_OWNER_SYSTEM_LIBRARY)
    count--;
  if (count && count < backtrace->count)
    {
      backtrace->depth = backtrace->frames[count].number;
      backtrace->count = count;
    }
}

/* The resolving of one message.  */
struct job
{
  struct mc_message *message;
  const struct mc_site *site;
  const struct mc_frame *clause;
  const struct mc_trace *trace;
  uintptr_t interrupted;
  /* The frame at the message's place, as the frame source gave it.  */
  struct mc_frame frame;
  char *source;
};

static void
add_frames (void *data)
{
  struct job *job = data;
  if (job->trace)
    mc_frame_source->add_trace (&job->message->backtrace, job->trace);
  else
    mc_frame_source->add_current (&job->message->backtrace, job->interrupted);
}

static void
find_place (void *data)
{
  struct job *job = data;
  struct mc_message *message = job->message;
  if (job->clause)
    {
      const struct mc_frame *inner = message->backtrace.frames;
      struct mc_frame first = message->backtrace.count ? *inner : *job->clause;
      job->frame
          = start_at (message, job->clause->function, job->clause->place);
      if (!job->frame.module)
        job->frame = first;
      return;
    }
  if (job->site && mc_frame_source->is_loaded (job->site) && job->site->scope)
    {
      const struct mc_site *site = job->site;
      const struct mc_scope *scope = mc_follow (&site->scope);
      struct mc_place place
          = { mc_follow (&scope->file), site->line, site->column };
      job->frame = start_at (message, mc_follow (&scope->function), place);
      return;
    }
  job->site = NULL;
  for (unsigned i = 0; i < message->backtrace.count; i++)
    {
      const struct mc_frame *frame = &message->backtrace.frames[i];
      if (frame->owner == MC_OWNER_USER && frame->place.file)
        {
          job->frame = *frame;
          message->place = frame->place;
          return;
        }
    }
}

static void
find_source (void *data)
{
  const struct job *job = data;
  const char *file = job->message->place.file;
  if (file
      && !mc_frame_source->find_source (job->source, file, job->site,
                                        &job->frame))
    job->source[0] = '\0';
}

/* Each step is tried apart, so that a smashed stack spoils only its own.  */
static void
resolve_stack (struct job *job)
{
  if (job->trace)
    job->site = job->trace->site;
  mc_attempt (add_frames, job);
  mc_attempt (find_place, job);
  trim_outer (&job->message->backtrace);
}

static void
resolve_note (struct mc_message *message, const struct mc_note *note,
              const struct mc_message *error)
{
  const struct mc_variable *variable = note->variable;
  message->text = note->text;
  if (variable && mc_frame_source->is_loaded (variable) && variable->file)
    message->place = (struct mc_place){ mc_follow (&variable->file),
                                        variable->line, variable->column };
  else if (note->trace)
    resolve_stack (&(struct job){ .message = message,
                                  .trace = mc_trace_get (note->trace) });
  else if (note->is_at_caller && error->backtrace.count > 1)
    message->place = error->backtrace.frames[1].place;
  else
    message->place = error->place;
}

void
mc_diagnostic_resolve (struct mc_diagnostic *result,
                       const struct mc_report *report, uintptr_t interrupted)
{
  memset (result, 0, sizeof *result);
  result->tag = mc_kind_tag (report->kind);

  struct job job
      = { .message = &result->messages[0],
          .site = report->site,
          .clause = report->clause,
          .trace = report->site ? NULL : mc_trace_get (report->trace),
          .interrupted = interrupted,
          .source = result->source };
  job.message->text = report->text;
  resolve_stack (&job);
  mc_attempt (find_source, &job);

  for (unsigned i = 0; i < report->note_count; i++)
    resolve_note (&result->messages[1 + i], &report->notes[i], job.message);
  result->message_count = 1 + report->note_count;

  /* A leak belongs to no thread.  */
  if (report->kind == MC_LEAK)
    return;
  if (gettid () != getpid ())
    {
      result->thread = gettid ();
      prctl (PR_GET_NAME, result->thread_name);
    }
  else if (mc_guest)
    mc_guest->name_thread (result);
}
