/* The start of the program, and the ways in which it ends.  */

#include "exit.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "access.h"
#include "foreign.h"
#include "host.h"
#include "intrinsics.h"
#include "memory.h"
#include "nest.h"
#include "globals.h"

enum handler_kind
{
  /* (data).  atexit gives it a null one, which it ignores.  */
  TAKES_DATA,
  /* (status, data).  */
  TAKES_STATUS
};

/* On the heap, so that scans find what DATA points to.  */
struct handler
{
  struct handler *earlier;
  enum handler_kind kind;
  void *function;
  void *data;
};

static struct handler *exit_handlers, *quick_exit_handlers;
static ir_index destructors_begun;

/* A handler can add others, or call exit again.  */
static void
run_handlers (struct handler **last, int status)
{
  while (*last)
    {
      struct handler handler = **last;
      free (*last);
      *last = handler.earlier;

      struct vm_value arguments[]
          = { vm_integer (status), vm_pointer ((uintptr_t)handler.data) };
      struct vm_function *function
          = vm_routine_at ((uintptr_t)handler.function);
      unsigned skipped = handler.kind == TAKES_DATA;
      vm_nest_simply (function, arguments + skipped, 2 - skipped);
    }
}

static void
finish (int status, void *data)
{
  (void)data;
  run_handlers (&exit_handlers, status);
  while (destructors_begun < vm_program.destructors.count)
    vm_nest_simply (vm_program.destructors.items[destructors_begun++], NULL,
                    0);
  run_handlers (&exit_handlers, status);
}

void (*vm_exit_observer) (void);

void
vm_exit (int status)
{
  finish (status, NULL);
  if (vm_exit_observer)
    vm_exit_observer ();
  exit (status);
}

void
vm_exit_save (void (*put) (void *data, uint64_t word), void *data)
{
  if (!exit_handlers && !quick_exit_handlers && !destructors_begun)
    return;
  put (data, destructors_begun);
  for (unsigned is_quick = 0; is_quick < 2; is_quick++)
    for (const struct handler *handler
         = is_quick ? quick_exit_handlers : exit_handlers;
         handler; handler = handler->earlier)
      {
        put (data, 2 * handler->kind + is_quick);
        put (data, (uintptr_t)handler->function);
        put (data, (uintptr_t)handler->data);
      }
}

void
vm_exit_restore (uint64_t (*take) (void *data), void *data, size_t count)
{
  struct handler **ends[] = { &exit_handlers, &quick_exit_handlers };
  destructors_begun = count ? take (data) : 0;
  for (size_t i = 0; i < count / 3; i++)
    {
      uint64_t kind = take (data);
      struct handler **end = ends[kind % 2];
      if (!*end && !(*end = calloc (1, sizeof **end)))
        mc_fatal ("no memory for an exit handler");
      (*end)->kind = kind / 2;
      (*end)->function = (void *)take (data);
      (*end)->data = (void *)take (data);
      ends[kind % 2] = &(*end)->earlier;
    }
  for (size_t i = 0; i < 2; i++)
    for (struct handler *extra; (extra = *ends[i]); free (extra))
      *ends[i] = extra->earlier;
}

static enum vm_outcome
do_exit (struct vm_call *call)
{
  vm_exit ((int)vm_argument (call, 0).bits);
}

static enum vm_outcome
do_quick_exit (struct vm_call *call)
{
  int status = (int)vm_argument (call, 0).bits;
  run_handlers (&quick_exit_handlers, status);
  quick_exit (status);
}

/* The arguments of CALL are the function and, if it has one, its data.  */
static enum vm_outcome
add_handler (struct vm_call *call, struct handler **last,
             enum handler_kind kind)
{
  struct vm_value function = vm_argument (call, 0);
  struct handler *handler = NULL;
  if (vm_routine_at (function.bits))
    handler = malloc (sizeof *handler);
  else
    vm_report (function.bits ? MC_WILD_POINTER : MC_NULL_DEREFERENCE,
               "the handler given to %s is no function", call->function->name);
  if (handler)
    {
      *handler = (struct handler){ *last, kind, (void *)function.bits,
                                   (void *)vm_argument (call, 1).bits };
      *last = handler;
    }
  *call->result = vm_integer (handler ? 0 : -1);
  return VM_DONE;
}

static enum vm_outcome
do_atexit (struct vm_call *call)
{
  return add_handler (call, &exit_handlers, TAKES_DATA);
}

static enum vm_outcome
do_on_exit (struct vm_call *call)
{
  return add_handler (call, &exit_handlers, TAKES_STATUS);
}

static enum vm_outcome
do_at_quick_exit (struct vm_call *call)
{
  return add_handler (call, &quick_exit_handlers, TAKES_DATA);
}

/* (expression, file, line, function).  */
static enum vm_outcome
fail_assertion (struct vm_call *call)
{
  struct vm_value text = vm_argument (call, 0);
  const struct mc_chunk *area = vm_check (text, 1, false);
  size_t room = area ? mc_chunk_end (area) - text.bits : 0;
  vm_report (MC_ASSERTION, "the assertion '%.*s' fails",
             room < MC_MAX_TEXT ? (int)room : MC_MAX_TEXT,
             (const char *)text.bits);
  mc_report_finish ();
  abort ();
}

static enum vm_outcome
trap (struct vm_call *call)
{
  (void)call;
  __builtin_trap ();
}

const struct vm_intrinsic_entry vm_exit_intrinsics[] = {
  { "exit", do_exit },
  { "quick_exit", do_quick_exit },
  { "atexit", do_atexit },
  { "__cxa_atexit", do_atexit },
  { "on_exit", do_on_exit },
  { "at_quick_exit", do_at_quick_exit },
  { "__assert_fail", fail_assertion },
  { "__builtin_trap", trap },
  { NULL, NULL },
};

/* Copy WORDS, which end in a null pointer, to areas of their own.  */
static struct vm_value
copy_words (char *const *words, const char *name, const char *element_name)
{
  size_t count = 0;
  while (words && words[count])
    count++;
  struct vm_value array = vm_new_global (name, (count + 1) * sizeof *words);
  for (size_t i = 0; i < count; i++)
    {
      size_t size = strlen (words[i]) + 1;
      struct vm_value word = vm_new_global (element_name, size);
      vm_write (word, words[i], size);
      vm_store_pointer (vm_offset (array, i * sizeof *words), word);
    }
  return array;
}

void
vm_run_program (int argc, char **argv)
{
  struct vm_value arguments[]
      = { vm_integer (argc), copy_words (argv, "argv", "argv[]"),
          copy_words (environ, "envp", "envp[]") };
  unsigned count = sizeof arguments / sizeof *arguments;
  environ = (char **)arguments[2].bits;
  program_invocation_name = argv[0];
  program_invocation_short_name = basename (argv[0]);
  /* A library can call exit too, as errx does.  */
  on_exit (finish, NULL);

  errno = 0;
  for (ir_index i = 0; i < vm_program.constructors.count; i++)
    vm_nest_simply (vm_program.constructors.items[i], arguments, count);
  vm_nest_main (arguments, count);
}
