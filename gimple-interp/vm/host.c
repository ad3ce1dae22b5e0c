/* The interpreter's own memory, the roots of scans, and messages.  */

#include "host.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>
#include <stdlib.h>

#include "areas.h"
#include "memory.h"
#include "places.h"
#include "report/buffer.h"
#include "report/diagnostic.h"
#include "scan.h"
#include "schedule.h"

/* Small requests lie within the reach of an mc_relative from each other.  */
#define MAX_NEAR_REQUEST ((size_t)16 << 10)
#define NEAR_SIZE ((size_t)INT32_MAX + 1)
#define FAR_SIZE ((size_t)16 << 40)

#define FAILURE_STATUS 1
#define UNSUPPORTED_STATUS 69

__thread bool vm_is_host_thread;
struct mc_contract_thread *vm_contract_threads[VM_MAX_THREADS + 1];
void (*vm_scan_saved_states) (struct mc_scan *scan);

void *
vm_allocate (size_t count, size_t size)
{
  static struct mc_region near, far;
  if (!near.base)
    {
      mc_region_reserve (&near, NEAR_SIZE, "the interpreter's tables");
      mc_region_reserve (&far, FAR_SIZE, "the interpreter's stacks");
    }
  size_t total;
  void *memory = NULL;
  if (!__builtin_mul_overflow (count, size, &total))
    memory = total <= MAX_NEAR_REQUEST
                 ? mc_region_take (&near, total, _Alignof(max_align_t))
                 : mc_region_take (&far, total, MC_PAGE);
  if (!memory)
    mc_fatal ("the interpreter has no memory for %zu items of %zu bytes",
              count, size);
  return memory;
}

void *
vm_scratch (size_t count, size_t size)
{
  void *memory = calloc (count + 1, size);
  if (!memory)
    vm_fail ("out of memory while compiling");
  return memory;
}

static void
scan_word (struct mc_scan *scan, uintptr_t word)
{
  mc_scan_readable (scan, (uintptr_t)&word, (uintptr_t)(&word + 1));
}

/* A pointer keeps its area, however far outside it points.  */
static void
scan_pointer (const struct vm_value *pointer, void *scan)
{
  scan_word (scan, pointer->bits);
  if ((uintptr_t)mc_map - (uintptr_t)pointer->area - 1 < MC_CHUNK_SPACE)
    scan_word (scan, pointer->area->start);
}

static void
scan_register (struct vm_value *slots, const struct ir_type *type, void *scan)
{
  for (size_t i = 0; i < vm_slot_count (type); i++)
    if (slots[i].unset == UINT64_MAX)
      continue;
    else if (type->kind == IR_POINTER && !vm_is_wide (type))
      scan_pointer (&slots[i], scan);
    else
      scan_word (scan, slots[i].bits);
}

static void
scan_frames (struct vm_thread *thread, void *data)
{
  struct mc_scan *scan = data;
  const struct vm_op *op = thread->next;
  for (struct vm_frame *frame = thread->frame; frame;
       op = frame->call, frame = frame->caller)
    {
      vm_visit_registers (frame, op, true, scan_register, scan);
      scan->work += frame->function->frame_size;
    }
}

static void
scan_roots (struct mc_scan *scan)
{
  vm_scan_statics (scan);
  /* The C library's variable is a copy in the executable's data.  */
  scan_word (scan, (uintptr_t)environ);
  if (!vm_is_host_thread)
    return;
  vm_visit_threads (scan_frames, scan);
  vm_visit_thread_values (scan_pointer, scan);
  if (vm_scan_saved_states && scan->is_for_reuse)
    vm_scan_saved_states (scan);
}

static mc_trace_id
capture_trace (const struct mc_site *site)
{
  return vm_is_host_thread ? vm_trace (vm_current, site) : 0;
}

static void
name_thread (struct mc_diagnostic *diagnostic)
{
  const struct vm_schedule *self = vm_current ? vm_current->schedule : NULL;
  if (!self || self->id == VM_MAIN_THREAD)
    return;
  diagnostic->thread = (int)self->id;
  snprintf (diagnostic->thread_name, sizeof diagnostic->thread_name, "%s",
            self->name);
}

static struct mc_contract_thread **
contract_thread (void)
{
  return vm_is_host_thread && vm_current && vm_current->schedule
             ? &vm_contract_threads[vm_self ()->id]
             : NULL;
}

static size_t
stack_room (void)
{
  return vm_current->stack_end - (char *)vm_current->frame;
}

void
vm_host_start (void)
{
  static const struct mc_guest guest
      = { capture_trace, name_thread,     vm_visit_locals, vm_visit_statics,
          scan_roots,    vm_sweep_locals, contract_thread, stack_room };
  if (mc_guest)
    return;
  mc_start ();
  vm_is_host_thread = true;
  vm_places_start ();
  mc_guest = &guest;
}

void
vm_report (enum mc_kind kind, const char *format, ...)
{
  struct mc_report report = { .kind = kind, .site = vm_site () };
  va_list arguments;
  va_start (arguments, format);
  mc_report_say_list (&report, format, arguments);
  va_end (arguments);
  mc_report (&report);
}

/* Print a message in GCC's format, at SITE if it has a file, and end.  */
static _Noreturn __attribute__ ((format (printf, 4, 0))) void
give_up (int status, const struct mc_site *site, const char *label,
         const char *format, va_list arguments)
{
  char text[PATH_MAX + MC_MAX_TEXT], bytes[4 * sizeof text];
  vsnprintf (text, sizeof text, format, arguments);
  struct mc_buffer out = { .bytes = bytes, .capacity = sizeof bytes - 1 };
  const struct mc_scope *scope = site ? mc_follow (&site->scope) : NULL;
  const char *file = scope ? mc_follow (&scope->file) : NULL;
  mc_buffer_escape (&out, file ? file : "memcheck");
  if (file)
    mc_buffer_format (&out, ":%u:%u", site->line, site->column);
  mc_buffer_format (&out, ": %s: ", label);
  mc_buffer_escape (&out, text);
  bytes[out.length++] = '\n';
  fflush (NULL);
  mc_buffer_write (&out, STDERR_FILENO);
  _exit (status);
}

void
vm_unsupported (const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  give_up (UNSUPPORTED_STATUS, vm_site (), "sorry, unimplemented", format,
           arguments);
}

void
vm_fail (const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  give_up (FAILURE_STATUS, NULL, "error", format, arguments);
}
