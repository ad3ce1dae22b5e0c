/* Each thread's stack of nested runs, which lies on its machine stack.  */

#include "nest.h"

#include <setjmp.h>
#include <string.h>

#include "exit.h"

struct vm_nest
{
  struct vm_nest *outer;
  uint64_t id;
  /* The thread before the call.  Its RESULT may be an intrinsic's.  */
  const struct vm_op *next;
  struct vm_value result[VM_RESULT_SLOTS];
  /* Starts the nest's vm_run afresh.  */
  jmp_buf restart;
};

static void
begin (struct vm_nest *nest)
{
  static uint64_t last_id;
  nest->id = ++last_id;
  nest->outer = vm_current->nest;
  nest->next = vm_current->next;
  memcpy (nest->result, vm_current->result, sizeof nest->result);
}

/* The call has been entered.  RESULT has VM_RESULT_SLOTS slots, or is null. */
static void
run (struct vm_nest *nest, struct vm_value *result)
{
  _setjmp (nest->restart);
  vm_current->nest = nest;
  vm_run ();
  vm_current->nest = nest->outer;
  if (result)
    memcpy (result, vm_current->result, sizeof nest->result);
  memcpy (vm_current->result, nest->result, sizeof nest->result);
  vm_current->next = nest->next;
}

void
vm_nest_outermost (void)
{
  struct vm_nest nest;
  begin (&nest);
  nest.id = 0;
  run (&nest, NULL);
}

void
vm_nest (const struct vm_call *call, struct vm_value chain)
{
  const struct ir_type *type = call->types + call->signature->result;
  struct vm_nest nest;
  begin (&nest);
  vm_enter (vm_current, call, chain, VM_RETURN_TO_HOST);
  run (&nest, type->kind == IR_AGGREGATE ? NULL : call->result);
}

struct vm_value
vm_nest_simply (struct vm_function *function, const struct vm_value *arguments,
                unsigned count)
{
  struct vm_nest nest;
  struct vm_value result[VM_RESULT_SLOTS];
  begin (&nest);
  vm_enter_simply (vm_current, function, arguments, count, VM_RETURN_TO_HOST);
  run (&nest, result);
  return *result;
}

void
vm_nest_main (const struct vm_value *arguments, unsigned count)
{
  struct vm_nest nest;
  begin (&nest);
  vm_enter_simply (vm_current, vm_program.main, arguments, count,
                   VM_RETURN_TO_HOST);
  _setjmp (nest.restart);
  vm_current->nest = &nest;
  vm_run ();
  vm_current->next = nest.next;
  vm_exit ((int)vm_current->result->bits);
}

enum vm_outcome
vm_jump (struct vm_frame *frame, const struct vm_op *op,
         const struct vm_value *value)
{
  struct vm_thread *thread = vm_current;
  struct vm_nest *nest = thread->nest;
  for (const struct vm_frame *dropped = thread->frame; dropped != frame;
       dropped = dropped->caller)
    if (dropped->on_return == VM_RETURN_TO_HOST)
      nest = nest->outer;

  vm_unwind (thread, frame);
  thread->next = op;
  if (value)
    vm_finish_call (thread, *value);
  if (nest != thread->nest)
    _longjmp (nest->restart, 1);
  return VM_MOVED;
}

uint64_t
vm_nest_id (const struct vm_nest *nest)
{
  return nest ? nest->id : 0;
}

struct vm_nest *
vm_nest_find (struct vm_nest *nest, uint64_t id)
{
  while (nest && nest->id != id)
    nest = nest->outer;
  return nest;
}

void
vm_nest_restart (struct vm_nest *nest)
{
  _longjmp (nest->restart, 1);
}
