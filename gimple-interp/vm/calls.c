/* Calls and returns, in all cases.  */

#include "step.h"

#include <string.h>

#include "foreign.h"
#include "host.h"
#include "memory.h"
#include "threads.h"
#include "uses.h"
#include "variadic.h"

static bool
same_form (const struct ir_type *a, const struct ir_type *b)
{
  return a->kind == b->kind && a->bits == b->bits && a->kind != IR_AGGREGATE
         && (a->kind == IR_VOID || (!vm_is_wide (a) && !vm_is_wide (b)));
}

/* Whether the CALL op can make the frame, and the RETURN op end it.  */
static bool
is_quick (const struct vm_call *call, const struct ir_instruction *instruction)
{
  const struct ir_function *body = call->function->body;
  const struct ir_unit *unit = call->function->unit->ir;
  const struct ir_signature *own = unit->signatures.items + body->signature;
  if (instruction->flags & (IR_HAS_CHAIN | IR_FORWARDS) || body->is_reentered
      || body->chain != IR_NONE || own->is_variadic
      || own->parameters.count != call->signature->parameters.count
      || !same_form (unit->types.items + own->result,
                     call->types + call->signature->result))
    return false;
  for (ir_index i = 0; i < own->parameters.count; i++)
    if (!same_form (unit->types.items + own->parameters.items[i],
                    vm_argument_type (call, i)))
      return false;
  return true;
}

static struct vm_function *
find_callee (struct vm_call_site *site, const struct vm_frame *frame,
             struct vm_value *chain)
{
  if (site->is_direct)
    return site->function;
  struct vm_value callee = *vm_at (frame, site->callee);
  if (callee.unset)
    vm_report_unset (MC_USE_ADDRESS);
  struct vm_function *function = vm_function_at (callee.bits, chain);
  if (!function)
    {
      if (callee.area->kind == MC_CHUNK_NULL)
        vm_report (MC_NULL_DEREFERENCE, "call through a null pointer");
      else
        vm_report (MC_WILD_POINTER, "call through a pointer to no function");
      vm_unsupported ("going on after a call to no function");
    }
  if (function != site->function)
    {
      site->function = function;
      site->quick = NULL;
    }
  site->address = callee.bits;
  return function;
}

static bool
is_scalar (const struct ir_type *type)
{
  return type->shape == IR_SCALAR && type->kind != IR_AGGREGATE
         && type->kind != IR_VOID;
}

static void
check_scalar (const struct vm_value *slots, const struct ir_type *type,
              enum mc_use use)
{
  if (!is_scalar (type))
    return;
  uint64_t high = !vm_is_wide (type)          ? 0
                  : type->bits == IR_X87_BITS ? (uint16_t)slots[1].unset
                                              : slots[1].unset;
  if (!slots->unset && !high)
    return;
  vm_report_unset (use);
  /* The run goes on, and whoever gets the value is not to blame for it.  */
  for (size_t i = 0; i < vm_slot_count (type); i++)
    ((struct vm_value *)slots)[i].unset = 0;
}

/* GCC's own functions, and the artificial ones that its headers wrap them in,
   are operations: they pass unset bits on.  */
static bool
is_operation (const struct vm_function *function)
{
  if (function->body)
    return function->body->is_artificial;
  const char *name = function->name;
  return function->intrinsic
         && (strncmp (name, "__builtin_", 10) == 0
             || strncmp (name, "__atomic_", 9) == 0
             || strncmp (name, "__sync_", 7) == 0);
}

static void
check_arguments (const struct vm_call *call)
{
  const struct vm_function *function = call->function;
  bool passes_unset = is_operation (function);
  for (ir_index i = 0; i < call->signature->parameters.count; i++)
    {
      const struct ir_type *type = vm_argument_type (call, i);
      if (!passes_unset && (call->arguments[i]->unset || vm_is_wide (type)))
        check_scalar (call->arguments[i], type, MC_USE_ARGUMENT);
      /* A library's rules have the better report: free's is double-free.  */
      if (vm_settings.strict && function->body && type->kind == IR_POINTER)
        vm_check_dangling (*call->arguments[i]);
    }
}

static unsigned
collect_hints (struct mc_hint *hints, const struct vm_frame *frame,
               const struct ir_instruction *call)
{
  const struct vm_function *function = frame->function;
  unsigned count = 0;
  while (count < MC_MAX_HINTS && call != function->body->instructions.items
         && (--call)->opcode == IR_OP_HINT_MEMBER)
    {
      const struct ir_operand *operands = ir_operands (function->body, call);
      hints[count++] = (struct mc_hint){
        .pointer = (const void *)vm_operand (frame, operands[0])->bits,
        .member = (const void *)vm_operand (frame, operands[1])->bits,
        .member_size = function->unit->variables[call->index]->size,
      };
    }
  return count;
}

/* Let the call at THREAD's NEXT give the value of TYPE in SLOTS.  */
static void
deliver (struct vm_thread *thread, const struct vm_value *slots,
         const struct ir_type *type)
{
  const struct vm_function *function = thread->frame->function;
  ir_index reg = vm_source (function, thread->next++)->result;
  if (reg != IR_NONE)
    vm_convert_slots (thread->frame->slots + function->slots[reg],
                      function->unit->ir->types.items
                          + function->body->registers.items[reg].type,
                      slots, type);
}

void
vm_finish_call (struct vm_thread *thread, struct vm_value value)
{
  deliver (thread, &value, &vm_pointer_type);
}

static void
call_outside (struct vm_thread *thread, struct vm_call *call,
              const struct ir_instruction *instruction)
{
  const struct vm_function *function = call->function;
  if (!function->intrinsic && !function->native)
    vm_unsupported ("a call to '%s', which no file or library defines",
                    function->name);
  struct mc_hint hints[MC_MAX_HINTS];
  call->hints = hints;
  call->hint_count = collect_hints (hints, thread->frame, instruction);

  switch (function->intrinsic ? function->intrinsic (call)
                              : vm_call_native (call))
    {
    case VM_DONE:
      deliver (thread, call->result, call->types + call->signature->result);
      break;
    case VM_BLOCKED:
      vm_block ();
      break;
    case VM_MOVED:
      break;
    }
  while (!vm_current->frame)
    vm_thread_finished ();
}

void
vm_step_call (struct vm_thread *thread,
              const struct ir_instruction *instruction)
{
  const struct vm_frame *frame = thread->frame;
  const struct ir_unit *unit = frame->function->unit->ir;
  const struct ir_operand *operand
      = ir_operands (frame->function->body, instruction) + 1;
  struct vm_call_site *site = thread->next->site;
  struct vm_call call
      = { .signature = unit->signatures.items + instruction->index,
          .types = unit->types.items,
          .cache = &site->cache };

  struct vm_value chain = instruction->flags & IR_HAS_CHAIN
                              ? *vm_operand (frame, *operand++)
                              : vm_integer (0);
  uint64_t own_chain = chain.bits;
  call.function = find_callee (site, frame, &chain);

  size_t result_slots = vm_slot_count (call.types + call.signature->result);
  struct vm_value result[result_slots + 1];
  for (size_t i = 0; i <= result_slots; i++)
    result[i] = vm_integer (0);
  if (instruction->flags & IR_HAS_TARGET)
    *result = *vm_operand (frame, *operand);
  /* The return makes the copy, but a bad target is the fault of the call.  */
  size_t result_size = call.types[call.signature->result].size;
  if (instruction->flags & IR_HAS_TARGET && call.function->body && result_size
      && !vm_check (*result, result_size, true))
    *result = vm_integer (0);
  call.result = result;

  /* An aggregate of varying size needs its two operands side by side.  */
  const struct vm_value *arguments[site->argument_count + 1];
  struct vm_value pairs[site->argument_count + 1];
  for (ir_index i = 0, k = 0; i < call.signature->parameters.count; i++, k++)
    {
      arguments[i] = vm_at (frame, site->arguments[k]);
      if (vm_argument_type (&call, i)->size != IR_VARIABLE_SIZE)
        continue;
      pairs[k] = *arguments[i];
      arguments[i] = &pairs[k++];
      pairs[k] = *vm_at (frame, site->arguments[k]);
    }
  call.arguments = arguments;
  check_arguments (&call);
  if (instruction->flags & IR_FORWARDS)
    vm_forward_arguments (&call);

  if (!call.function->body)
    return call_outside (thread, &call, instruction);
  vm_enter (thread, &call, chain, VM_RETURN_TO_CALLER);
  if (!site->quick && chain.bits == own_chain && is_quick (&call, instruction))
    site->quick = call.function;
}

bool
vm_step_return (struct vm_thread *thread,
                const struct ir_instruction *instruction)
{
  struct vm_frame *frame = thread->frame;
  const struct vm_function *function = frame->function;
  const struct ir_unit *unit = function->unit->ir;
  const struct ir_type *type
      = unit->types.items
        + unit->signatures.items[function->body->signature].result;
  const struct ir_operand *operands
      = ir_operands (function->body, instruction);
  const struct vm_value *slots
      = instruction->operand_count ? vm_operand (frame, *operands) : NULL;

  if (slots && type->kind == IR_AGGREGATE)
    {
      struct vm_value target = frame->slots[function->target_slot];
      if (target.bits)
        vm_copy (target, *slots, type->size);
      slots = NULL;
    }
  else if (slots)
    {
      type = ir_type_of (unit, function->body, *operands);
      if (!is_operation (function))
        check_scalar (slots, type, MC_USE_RESULT);
      if (vm_settings.strict && type->kind == IR_POINTER)
        vm_check_dangling (*slots);
    }

  /* SLOTS may be those of a local, which ends here.  */
  struct vm_value result[slots ? vm_slot_count (type) : 1];
  memcpy (result, slots ? slots : &(struct vm_value){ 0, 0, &vm_no_area },
          sizeof result);
  enum vm_return on_return = frame->on_return;
  vm_unwind (thread, frame->caller);

  if (thread->frame
      && (on_return == VM_RETURN_TO_CALLER || on_return == VM_RETURN_QUICKLY))
    {
      deliver (thread, result, slots ? type : NULL);
      return false;
    }
  memcpy (thread->result, result,
          sizeof result < sizeof thread->result ? sizeof result
                                                : sizeof thread->result);
  if (on_return == VM_RETURN_TO_HOST)
    return true;
  while (!vm_current->frame)
    vm_thread_finished ();
  return false;
}
