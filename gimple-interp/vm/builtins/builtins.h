/* The arguments and results of built-in functions, as lanes.  Unlike other
   intrinsics, these get their arguments with unset bits, and pass them on:

       return vm_give (call, vm_argument_lane (call, 0));  */

#ifndef MEMCHECK_VM_BUILTINS_H
#define MEMCHECK_VM_BUILTINS_H

#include "vm/intrinsics.h"
#include "vm/operate/lane.h"

/* True during the accesses of an atomic function, for vm_observer to see.  */
extern bool vm_access_is_atomic;

/* A call of a library's function may lack arguments, or have wrong ones.  */
static inline struct vm_operand
vm_argument_operand (const struct vm_call *call, unsigned i)
{
  static const struct ir_type type = VM_SCALAR_TYPE (IR_SIGNED, 64);
  static const struct vm_value zero;
  if (i >= call->signature->parameters.count
      || vm_argument_type (call, i)->kind == IR_AGGREGATE)
    return (struct vm_operand){ &type, &zero };
  return (struct vm_operand){ vm_argument_type (call, i), call->arguments[i] };
}

static inline struct vm_lane
vm_argument_lane (const struct vm_call *call, unsigned i)
{
  return vm_get_lane (vm_argument_operand (call, i), 0);
}

static inline const struct ir_type *
vm_result_type (const struct vm_call *call)
{
  return call->types + call->signature->result;
}

/* Set lane I of the result, if it has one.  */
static inline void
vm_give_part (struct vm_call *call, size_t i, struct vm_lane lane)
{
  const struct ir_type *type = vm_result_type (call);
  if (type->kind != IR_VOID && type->kind != IR_AGGREGATE && i < type->lanes)
    vm_put_lane (call->result, type, i, lane);
}

static inline enum vm_outcome
vm_give (struct vm_call *call, struct vm_lane lane)
{
  vm_give_part (call, 0, lane);
  return VM_DONE;
}

#endif
