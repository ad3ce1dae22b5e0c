/* Threads' stacks, and the frames and locals in them.  */

#include "machine.h"

#include <string.h>
#include <sys/mman.h>

#include "host.h"
#include "memory.h"
#include "step.h"
#include "areas.h"
#include "variadic.h"

struct vm_thread *vm_current;
struct vm_settings vm_settings;

/* A frame of slots is about this many times as large as the machine's.  */
#define STACK_FACTOR 16

/* Threads that have ended, with their stacks, linked by their first word.  */
static struct vm_thread *spare_threads;
static struct vm_alloca *spare_allocas;

static struct vm_thread **
link_of (const struct vm_thread *thread)
{
  return (struct vm_thread **)thread->stack;
}

struct vm_thread *
vm_thread_new (size_t stack_size)
{
  size_t size = STACK_FACTOR * stack_size;
  struct vm_thread **link = &spare_threads;
  while (*link && (size_t)((*link)->stack_end - (*link)->stack) != size)
    link = link_of (*link);
  struct vm_thread *thread = *link;
  char *stack;
  if (thread)
    {
      *link = *link_of (thread);
      stack = thread->stack;
    }
  else
    {
      thread = vm_allocate (1, sizeof *thread);
      stack = vm_allocate (1, size);
    }
  *thread = (struct vm_thread){ .stack = stack,
                                .stack_end = stack + size,
                                .thread_locals = thread->thread_locals };
  return thread;
}

void
vm_thread_delete (struct vm_thread *thread)
{
  vm_unwind (thread, NULL);
  for (uint32_t i = 0;
       thread->thread_locals && i < vm_program.thread_local_count; i++)
    if (thread->thread_locals[i])
      vm_area_end (thread->thread_locals[i]);
  vm_thread_retire (thread);
}

void
vm_thread_retire (struct vm_thread *thread)
{
  if (thread->thread_locals)
    memset (thread->thread_locals, 0,
            vm_program.thread_local_count * sizeof (void *));
  *link_of (thread) = spare_threads;
  spare_threads = thread;
}

void
vm_thread_revive (struct vm_thread *thread, struct vm_schedule *schedule)
{
  struct vm_thread **link = &spare_threads;
  while (*link != thread)
    link = link_of (*link);
  *link = *link_of (thread);
  thread->schedule = schedule;
}

void
vm_begin_local (struct vm_frame *frame, ir_index index)
{
  if (frame->slots[index].bits)
    return;
  const struct ir_local *local = frame->function->body->locals.items + index;
  const struct mc_variable *variable
      = frame->function->unit->variables[local->variable];
  frame->slots[index] = vm_start_of (
      vm_area_local (variable, variable->size, local->is_addressed));
}

void
vm_end_local (struct vm_frame *frame, ir_index index)
{
  if (frame->slots[index].bits)
    vm_area_end (frame->slots[index].area);
  frame->slots[index].bits = 0;
}

struct vm_value
vm_alloca (struct vm_frame *frame, const struct mc_variable *variable,
           size_t size)
{
  struct mc_chunk *area = vm_area_local (variable, size, true);
  struct vm_alloca *block
      = spare_allocas ? spare_allocas : vm_allocate (1, sizeof *block);
  spare_allocas = block->previous;
  *block = (struct vm_alloca){ frame->allocas, area,
                               vm_alloca_count (frame) + 1 };
  frame->allocas = block;
  return vm_start_of (area);
}

void
vm_end_allocas (struct vm_frame *frame, uint64_t kept)
{
  while (vm_alloca_count (frame) > kept)
    {
      struct vm_alloca *block = frame->allocas;
      frame->allocas = block->previous;
      vm_area_end (block->area);
      /* A saved state may still have it.  */
      if (vm_settings.observed)
        continue;
      block->previous = spare_allocas;
      spare_allocas = block;
    }
}

void
vm_unwind (struct vm_thread *thread, struct vm_frame *frame)
{
  while (thread->frame != frame)
    {
      struct vm_frame *top = thread->frame;
      for (ir_index i = 0; i < top->function->body->locals.count; i++)
        vm_end_local (top, i);
      vm_end_allocas (top, 0);
      if (top->arguments)
        vm_area_end (top->arguments);
      thread->next = top->call;
      thread->frame = top->caller;
    }
}

void
vm_convert_slots (struct vm_value *to, const struct ir_type *to_type,
                  const struct vm_value *from, const struct ir_type *from_type)
{
  size_t given = from_type ? vm_slot_count (from_type) : 0;
  for (size_t i = 0; i < vm_slot_count (to_type); i++)
    to[i] = i < given ? from[i] : vm_integer (0);
  if (vm_is_wide (to_type))
    return;
  if (given && from_type->kind != IR_POINTER)
    to->area = NULL;
  vm_normalize (to, to_type);
}

/* Give parameter I of the new FRAME its value.  */
static void
pass_argument (struct vm_frame *frame, const struct vm_call *call, unsigned i)
{
  const struct vm_function *function = frame->function;
  const struct ir_unit *unit = function->unit->ir;
  const struct ir_signature *signature
      = unit->signatures.items + function->body->signature;
  const struct ir_type *type
      = unit->types.items + signature->parameters.items[i];
  const struct ir_type *given = i < call->signature->parameters.count
                                    ? vm_argument_type (call, i)
                                    : NULL;
  ir_index parameter = function->body->parameters.items[i];

  if (type->kind != IR_AGGREGATE)
    {
      struct vm_value *slots = frame->slots + function->slots[parameter];
      if (given && given->kind == IR_AGGREGATE)
        vm_load (slots, type, *call->arguments[i]);
      else
        vm_convert_slots (slots, type, given ? call->arguments[i] : NULL,
                          given);
    }
  else if (given)
    {
      uint64_t size = given->size == IR_VARIABLE_SIZE
                          ? call->arguments[i][1].bits
                          : given->size;
      const struct ir_local *local = function->body->locals.items + parameter;
      uint64_t own = type->size == IR_VARIABLE_SIZE ? size : type->size;
      struct vm_value copy = frame->slots[parameter] = vm_start_of (
          vm_area_local (function->unit->variables[local->variable], own,
                         local->is_addressed));
      if (given->kind == IR_AGGREGATE)
        vm_copy (copy, *call->arguments[i], size < own ? size : own);
      else if (size <= own)
        vm_store (copy, given, call->arguments[i]);
    }
}

void
vm_enter (struct vm_thread *thread, const struct vm_call *call,
          struct vm_value chain, enum vm_return on_return)
{
  static uint32_t serial;
  struct vm_function *function = call->function;
  const struct ir_function *body = function->body;
  if (!function->code)
    vm_compile (function);
  char *start = thread->frame ? (char *)thread->frame
                                    + thread->frame->function->frame_size
                              : thread->stack;
  if (function->frame_size > (size_t)(thread->stack_end - start))
    {
      vm_report (MC_STACK_OVERFLOW, "the stack is exhausted");
      vm_unsupported ("going on with no stack");
    }

  /* The frame is complete before it is seen, so that a report on an argument
     is placed at the call.  */
  struct vm_frame *frame = (struct vm_frame *)start;
  *frame = (struct vm_frame){ .caller = thread->frame,
                              .call = thread->next,
                              .function = function,
                              .on_return = on_return,
                              .serial = body->is_reentered ? ++serial : 0 };
  for (uint32_t i = 0; i < function->cleared_slots; i++)
    frame->slots[i] = vm_integer (0);
  for (ir_index i = 0; i < body->parameters.count; i++)
    pass_argument (frame, call, i);
  if (body->chain != IR_NONE)
    frame->slots[function->slots[body->chain]] = chain;
  if (function->target_slot != IR_NONE
      && call->types[call->signature->result].kind == IR_AGGREGATE)
    frame->slots[function->target_slot] = *call->result;
  if (function->unit->ir->signatures.items[body->signature].is_variadic)
    frame->arguments = vm_pack_arguments (call, body->parameters.count);

  thread->frame = frame;
  thread->next = function->code;
}

const struct vm_op *
vm_label (const struct vm_function *function, uintptr_t address)
{
  const struct ir_function *body = function->body;
  uintptr_t offset = address - (uintptr_t)body->blocks.items;
  uintptr_t block = offset / sizeof *body->blocks.items;
  return offset % sizeof *body->blocks.items == 0 && block < body->blocks.count
             ? function->code + function->block_starts[block]
             : NULL;
}

const struct ir_instruction *
vm_source (const struct vm_function *function, const struct vm_op *op)
{
  return function->sources[op - function->code];
}
