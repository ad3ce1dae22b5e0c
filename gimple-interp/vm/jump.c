/* Jumps between frames, and the addresses of frames.  */

#include "jump.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "host.h"
#include "intrinsics.h"
#include "kernel.h"
#include "memory.h"
#include "nest.h"
#include "signals.h"

enum field
{
  FRAME,
  SERIAL,
  ALLOCAS,
  OP,
  HAS_MASK,
  MASK
};

static uint64_t
get (struct vm_value buffer, enum field field)
{
  return vm_load_word (vm_offset (buffer, field * sizeof (uint64_t)),
                       sizeof (uint64_t));
}

static void
put (struct vm_value buffer, enum field field, uint64_t word)
{
  vm_store_word (vm_offset (buffer, field * sizeof word), sizeof word, word);
}

/* A null OP is for nonlocal gotos, which name their label later.  */
static void
save_frame (struct vm_value buffer, const struct vm_op *op)
{
  const struct vm_frame *frame = vm_current->frame;
  put (buffer, FRAME, (uintptr_t)frame);
  put (buffer, SERIAL, frame->serial);
  if (op)
    {
      put (buffer, ALLOCAS, vm_alloca_count (frame));
      put (buffer, OP, (uintptr_t)op);
    }
}

/* There is nowhere to go on from a jump that fails.  */
static _Noreturn void
refuse_jump (enum mc_kind kind, const char *text)
{
  vm_report (kind, "%s", text);
  mc_report_finish ();
  abort ();
}

static struct vm_frame *
saved_frame (struct vm_value buffer)
{
  uintptr_t address = get (buffer, FRAME);
  uint64_t serial = get (buffer, SERIAL);
  for (struct vm_frame *frame = vm_current->frame; frame;
       frame = frame->caller)
    if ((uintptr_t)frame == address && frame->serial == serial
        && frame->function->body->is_reentered)
      return frame;
  if (address < (uintptr_t)vm_current->stack
      || address >= (uintptr_t)vm_current->stack_end)
    refuse_jump (MC_WILD_POINTER,
                 "jump through a buffer that this thread has not set");
  refuse_jump (MC_USE_AFTER_SCOPE, "jump into a function that has returned");
}

/* VALUE is as for vm_jump.  */
static enum vm_outcome
restore (struct vm_frame *frame, struct vm_value buffer,
         const struct vm_value *value)
{
  const struct vm_op *op = (const struct vm_op *)get (buffer, OP);
  vm_end_allocas (frame, get (buffer, ALLOCAS));
  return vm_jump (frame, op, value);
}

static enum vm_outcome
set_jump (struct vm_value buffer, bool has_mask)
{
  save_frame (buffer, vm_current->next);
  put (buffer, HAS_MASK, has_mask);
  if (has_mask)
    put (buffer, MASK, vm_signal_mask ());
  return VM_DONE;
}

static enum vm_outcome
set_jump_without_mask (struct vm_call *call)
{
  return set_jump (vm_argument (call, 0), false);
}

/* The macro setjmp stands for _setjmp.  The function is BSD's.  */
static enum vm_outcome
set_jump_with_mask (struct vm_call *call)
{
  return set_jump (vm_argument (call, 0), true);
}

static enum vm_outcome
set_jump_as_asked (struct vm_call *call)
{
  return set_jump (vm_argument (call, 0), vm_argument (call, 1).bits != 0);
}

enum vm_outcome
vm_long_jump (struct vm_value buffer, int value)
{
  struct vm_frame *frame = saved_frame (buffer);
  struct vm_value result = vm_integer (value ? value : 1);
  if (get (buffer, HAS_MASK))
    vm_set_signal_mask (get (buffer, MASK));
  return restore (frame, buffer, &result);
}

static enum vm_outcome
long_jump (struct vm_call *call)
{
  return vm_long_jump (vm_argument (call, 0), (int)vm_argument (call, 1).bits);
}

static const struct vm_op *
label_of (const struct vm_frame *frame, struct vm_value address)
{
  const struct vm_op *op = vm_label (frame->function, address.bits);
  if (!op)
    refuse_jump (MC_WILD_POINTER,
                 "jump to an address that is no label of its function");
  return op;
}

/* (buffer, label or null).  */
static enum vm_outcome
set_up_builtin (struct vm_call *call)
{
  struct vm_value label = vm_argument (call, 1);
  save_frame (vm_argument (call, 0),
              label.bits ? label_of (vm_current->frame, label) : NULL);
  return VM_DONE;
}

static enum vm_outcome
jump_builtin (struct vm_call *call)
{
  struct vm_value buffer = vm_argument (call, 0);
  return restore (saved_frame (buffer), buffer, NULL);
}

/* (label, buffer).  The function's VLAs and alloca blocks stay.  */
static enum vm_outcome
nonlocal_goto (struct vm_call *call)
{
  struct vm_frame *frame = saved_frame (vm_argument (call, 1));
  return vm_jump (frame, label_of (frame, vm_argument (call, 0)), NULL);
}

/* The frame as many levels up as the first argument says, or null.  */
static const struct vm_frame *
outer_frame (const struct vm_call *call)
{
  const struct vm_frame *frame = vm_current->frame;
  for (uint64_t level = vm_argument (call, 0).bits; frame && level; level--)
    frame = frame->caller;
  return frame;
}

/* Programs measure their depth by these, so they fall as on the machine.  */
static enum vm_outcome
frame_address (struct vm_call *call)
{
  const char *frame = (const char *)outer_frame (call);
  if (frame)
    *call->result = vm_pointer (MC_ALIGN_DOWN (
        (uintptr_t)vm_current->stack_end - 1 - (frame - vm_current->stack),
        MC_GRANULE));
  return VM_DONE;
}

static enum vm_outcome
return_address (struct vm_call *call)
{
  const struct vm_frame *frame = outer_frame (call);
  if (frame)
    *call->result = vm_pointer (frame->caller ? (uintptr_t)frame->call
                                              : (uintptr_t)vm_run);
  return VM_DONE;
}

const struct vm_intrinsic_entry vm_jump_intrinsics[] = {
  { "setjmp", set_jump_with_mask },
  { "_setjmp", set_jump_without_mask },
  { "__sigsetjmp", set_jump_as_asked },
  { "longjmp", long_jump },
  { "_longjmp", long_jump },
  { "siglongjmp", long_jump },
  { "__longjmp_chk", long_jump },
  { "__builtin_setjmp_setup", set_up_builtin },
  { "__builtin_setjmp_receiver", vm_do_nothing },
  { "__builtin_longjmp", jump_builtin },
  { "__builtin_nonlocal_goto", nonlocal_goto },
  { "getcontext", vm_refuse },
  { "setcontext", vm_refuse },
  { "makecontext", vm_refuse },
  { "swapcontext", vm_refuse },
  { "__builtin_frame_address", frame_address },
  { "__builtin_dwarf_cfa", frame_address },
  { "__builtin_return_address", return_address },
  { NULL, NULL },
};
