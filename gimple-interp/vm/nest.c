/* The stack of nested runs.  */

#include "nest.h"

#include <setjmp.h>
#include <string.h>

#include "host.h"

enum resumption
{
  STARTED,
  RUN_AGAIN,
  RETURNED
};

struct nest
{
  struct nest *outer;
  struct vm_thread *thread;
  /* The thread before the call.  Its RESULT may be an intrinsic's.  */
  struct vm_frame *frame;
  const struct vm_op *next;
  struct vm_value result[VM_RESULT_SLOTS];
  jmp_buf resume;
};

static struct nest *innermost;

static void
begin (struct nest *nest)
{
  nest->outer = innermost;
  nest->thread = vm_current;
  nest->frame = vm_current->frame;
  nest->next = vm_current->next;
  memcpy (nest->result, vm_current->result, sizeof nest->result);
}

/* The nest whose call the current thread made from FRAME.  Any inside it are
   other threads', which must never return to them if this one is resumed.  */
static struct nest *
find_nest (const struct vm_frame *frame)
{
  for (struct nest *nest = innermost; nest; nest = nest->outer)
    if (nest->thread == vm_current && nest->frame == frame)
      return nest;
  vm_unsupported ("leaving a library's callback after a thread that was in "
                  "one first");
}

/* The call has been entered.  RESULT has VM_RESULT_SLOTS slots, or is null. */
static void
run (struct nest *nest, struct vm_value *result)
{
  if (_setjmp (nest->resume) != RETURNED)
    {
      innermost = nest;
      vm_run ();
      struct nest *ended = find_nest (vm_current->frame);
      if (ended != nest)
        _longjmp (ended->resume, RETURNED);
    }
  innermost = nest->outer;
  if (result)
    memcpy (result, vm_current->result, sizeof nest->result);
  memcpy (vm_current->result, nest->result, sizeof nest->result);
  vm_current->next = nest->next;
}

void
vm_nest (const struct vm_call *call, struct vm_value chain)
{
  struct nest nest;
  begin (&nest);
  vm_enter (vm_current, call, chain, VM_RETURN_TO_HOST);
  bool is_aggregate
      = call->types[call->signature->result].kind == IR_AGGREGATE;
  run (&nest, is_aggregate ? NULL : call->result);
}

struct vm_value
vm_nest_simply (struct vm_function *function, const struct vm_value *arguments,
                unsigned count)
{
  struct nest nest;
  struct vm_value result[VM_RESULT_SLOTS];
  begin (&nest);
  vm_enter_simply (vm_current, function, arguments, count, VM_RETURN_TO_HOST);
  run (&nest, result);
  return *result;
}

enum vm_outcome
vm_jump (struct vm_frame *frame, const struct vm_op *op,
         const struct vm_value *value)
{
  struct vm_thread *thread = vm_current;
  const struct nest *left = NULL;
  for (const struct vm_frame *dropped = thread->frame; dropped != frame;
       dropped = dropped->caller)
    if (dropped->on_return == VM_RETURN_TO_HOST)
      left = find_nest (dropped->caller);

  vm_unwind (thread, frame);
  thread->next = op;
  if (value)
    vm_finish_call (thread, *value);
  if (left)
    _longjmp (left->outer->resume, RUN_AGAIN);
  return VM_MOVED;
}
