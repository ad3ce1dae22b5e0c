/* Recording, listing, saving and loading steps.  */

#include "counterexample.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "board.h"
#include "report/buffer.h"
#include "vm/command.h"
#include "vm/host.h"
#include "vm/schedule.h"

/* A longer list loses its middle.  */
#define MAX_LISTED 200

struct record
{
  /* Its FILE is one of the program's strings, with its folder.  */
  struct mc_step step;
  char text[96];
};

static struct
{
  size_t count;
  struct record records[EXPLORE_MAX_DEPTH];
} * steps;

bool explore_steps_are_recorded;

static struct mc_replay loaded;
static uint64_t fingerprint;

/* The options that decide which points a path has.  */
static const struct
{
  const char *name;
  bool *flag;
} options[] = {
  { MC_REPLAY_ALLOCATIONS, &explore_request.malloc_may_fail },
  { "no-reduction", &explore_request.is_unreduced },
};

#define OPTION_COUNT (sizeof options / sizeof *options)

/* Places and strings are left out, so that the sources may be moved and given
   comments.  An assertion's line is a constant, so those of calls are too.  */
static uint64_t
hash_function (const struct ir_unit *unit, const struct ir_function *function)
{
  const char *name
      = function->name == IR_NONE ? "" : unit->strings.items[function->name];
  mc_hash hash = mc_hash_bytes (name, strlen (name));
  for (ir_index i = 0; i < function->instructions.count; i++)
    {
      const struct ir_instruction *instruction
          = &function->instructions.items[i];
      const struct ir_operand *operands = ir_operands (function, instruction);
      hash = mc_hash_mix (hash, instruction->opcode, instruction->number);
      for (uint32_t k = 0; k < instruction->operand_count; k++)
        if (operands[k].kind != IR_CONSTANT)
          hash = mc_hash_mix (hash, operands[k].kind, operands[k].index);
        else if (instruction->opcode != IR_OP_CALL)
          hash += mc_hash_bytes (
              unit->data.items + unit->constants.items[operands[k].index].data,
              ir_type_of (unit, function, operands[k])->size);
    }
  return (uint64_t)hash;
}

void
explore_counterexample_start (void)
{
  steps = explore_share (sizeof *steps);
  for (size_t i = 0; i < vm_program.units.count; i++)
    {
      const struct ir_unit *unit = vm_program.units.items[i]->ir;
      for (ir_index k = 0; k < unit->functions.count; k++)
        fingerprint += hash_function (unit, &unit->functions.items[k]);
    }
}

void
explore_counterexample_load (const char *path)
{
  const char *problem = mc_replay_read (&loaded, path);
  if (problem)
    vm_fail ("%s", problem);
  for (size_t i = 0; i < OPTION_COUNT; i++)
    *options[i].flag = mc_replay_has_option (&loaded, options[i].name);
}

uint32_t
explore_counterexample_check (void)
{
  if (loaded.program != fingerprint)
    vm_fail ("the counterexample '%s' is from another program, or from "
             "another version of this one",
             explore_request.replay);
  return loaded.count;
}

uint32_t
explore_step_loaded (uint32_t position, const struct explore_point *point)
{
  const struct mc_step *step = &loaded.steps[position];
  if (step->kind == point->kind)
    for (uint32_t i = 0; i < point->count; i++)
      if (explore_value (point, i) == step->value)
        return i;
  vm_fail ("step %u of '%s' does not fit the program, which is at line %u.  "
           "It is damaged, or the program had other arguments or input",
           position + 1, explore_request.replay, vm_site ()->line);
}

/* The copy of the site's file name that all processes have.  */
static const char *
common_file (const struct mc_site *site)
{
  static const char *last = "?";
  const struct mc_scope *scope = mc_follow (&site->scope);
  const char *file = scope ? mc_follow (&scope->file) : NULL;
  if (!file)
    return "?";
  for (size_t i = 0; i < vm_program.units.count && strcmp (file, last) != 0;
       i++)
    {
      const struct ir_unit *unit = vm_program.units.items[i]->ir;
      for (ir_index k = 0; k < unit->strings.count; k++)
        if (strcmp (unit->strings.items[k], file) == 0)
          last = unit->strings.items[k];
    }
  return last;
}

void
explore_step_record (enum mc_step_kind kind, uint64_t value)
{
  /* A turn is placed where it begins.  */
  struct vm_thread *running = vm_current;
  if (kind == MC_STEP_THREAD)
    vm_current = vm_schedules[value - 1].thread;
  const struct mc_site *site = vm_site ();
  explore_steps_are_recorded = true;
  steps->records[steps->count++].step
      = (struct mc_step){ .value = value,
                          .file = common_file (site),
                          .line = site->line,
                          .thread = vm_self ()->id,
                          .kind = kind };
  vm_current = running;
  if (kind == MC_STEP_ALLOCATION)
    explore_step_describe ("the allocation %s", value ? "fails" : "succeeds");
  else if (kind == MC_STEP_WAKE)
    explore_step_describe ("thread %lu is woken", value);
  else if (kind == MC_STEP_THREAD)
    explore_step_describe ("runs from here");
  else
    explore_step_describe ("alternative %lu is taken", value);
}

void
explore_step_describe (const char *format, ...)
{
  struct record *last = &steps->records[steps->count - 1];
  va_list arguments;
  va_start (arguments, format);
  vsnprintf (last->text, sizeof last->text, format, arguments);
  va_end (arguments);
}

/* Lasts until the next call.  */
static const char *
escaped (const char *text)
{
  static char bytes[PATH_MAX];
  struct mc_buffer out = { .bytes = bytes, .capacity = sizeof bytes - 1 };
  mc_buffer_escape (&out, text);
  bytes[out.length] = '\0';
  return bytes;
}

void
explore_steps_print (void)
{
  size_t count = steps->count;
  fprintf (stderr, "memcheck: the path has %zu step%s%s\n", count,
           count == 1 ? "" : "s", count ? ":" : "");
  for (size_t i = 0; i < count; i++)
    {
      if (i == MAX_LISTED / 2 && count > MAX_LISTED + 1)
        {
          fprintf (stderr, "       (%zu more steps)\n", count - MAX_LISTED);
          i = count - MAX_LISTED / 2;
        }
      const struct record *record = &steps->records[i];
      fprintf (stderr, "%5zu. thread %u, %s:%u: %s\n", i + 1,
               record->step.thread, escaped (record->step.file),
               record->step.line, record->text);
    }
}

/* After the first source.  Shards may share a folder.  */
static const char *
default_path (void)
{
  static char path[PATH_MAX];
  const char *name = basename (vm_options.arguments.items[0]);
  const char *dot = strrchr (name, '.');
  int length
      = sprintf (path, "%.*s", dot ? (int)(dot - name) : NAME_MAX, name);
  if (explore_request.shards)
    length += sprintf (path + length, ".%lu", explore_request.shard);
  strcpy (path + length, ".counterexample");
  return path;
}

static void
write_steps (FILE *file)
{
  fprintf (file, MC_REPLAY_TITLE " %d\nprogram %016lx\noptions",
           MC_REPLAY_VERSION, fingerprint);
  for (size_t i = 0; i < OPTION_COUNT; i++)
    if (*options[i].flag)
      fprintf (file, " %s", options[i].name);
  for (size_t i = 0; i < steps->count; i++)
    {
      const struct mc_step *step = &steps->records[i].step;
      fprintf (file, "\n%u %s %ld %s:%u", step->thread,
               mc_step_names[step->kind], (int64_t)step->value,
               escaped (basename (step->file)), step->line);
    }
  fprintf (file, "\nend %zu\n", steps->count);
}

void
explore_counterexample_save (void)
{
  const char *path = explore_request.counterexample ?: default_path ();
  FILE *file = fopen (path, "w");
  if (file)
    write_steps (file);
  if (file && !(ferror (file) | fclose (file)))
    fprintf (stderr, "memcheck: to run it again, use --Ireplay=%s\n",
             escaped (path));
  else
    fprintf (stderr, "memcheck: cannot save the counterexample in '%s': %s\n",
             escaped (path), strerror (errno));
}
