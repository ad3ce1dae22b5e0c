/* What each instruction means, in all cases.  The ops of the bytecode are
   shortcuts of this.  */

#ifndef MEMCHECK_VM_STEP_H
#define MEMCHECK_VM_STEP_H

#include "bytecode.h"

/* Run the instructions behind the current thread's next op.  Afterwards the
   current thread, which may be another, is at the op to go on with.  True if
   a frame has returned to the host.  */
bool vm_step (void);

static inline const struct vm_value *
vm_operand (const struct vm_frame *frame, struct ir_operand operand)
{
  const struct vm_function *function = frame->function;
  return operand.kind == IR_REGISTER
             ? frame->slots + function->slots[operand.index]
             : vm_constant (function->unit, operand.index);
}

/* For IR_OP_CALL and IR_OP_RETURN, as vm_step.  */
void vm_step_call (struct vm_thread *thread,
                   const struct ir_instruction *instruction);
bool vm_step_return (struct vm_thread *thread,
                     const struct ir_instruction *instruction);

/* Pass the value in FROM as one of TO_TYPE, as the machine would if the two
   sides of a call disagree.  A null FROM_TYPE is no value, and gives 0.  */
void vm_convert_slots (struct vm_value *to, const struct ir_type *to_type,
                       const struct vm_value *from,
                       const struct ir_type *from_type);

/* Begin and end the life of local INDEX of FRAME.  */
void vm_begin_local (struct vm_frame *frame, ir_index index);
void vm_end_local (struct vm_frame *frame, ir_index index);

struct vm_value vm_alloca (struct vm_frame *frame,
                           const struct mc_variable *variable, size_t size);

#endif
