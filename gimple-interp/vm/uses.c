/* Reports on the use of a value.  */

#include "uses.h"

#include "bitmap.h"
#include "diagnose.h"
#include "host.h"
#include "reach.h"

static bool
starts_unset (const struct ir_function *body, ir_index reg)
{
  for (ir_index i = 0; i < body->instructions.count; i++)
    if (body->instructions.items[i].opcode == IR_OP_UNSET
        && body->instructions.items[i].result == reg)
      return true;
  return false;
}

/* The variable that was never given a value, and that INSTRUCTION or the
   operations just before it read.  IR_NONE if the value came from memory.  */
static ir_index
unset_variable (const struct vm_frame *frame,
                const struct ir_instruction *instruction)
{
  const int reach = 6;
  const struct vm_function *function = frame->function;
  const struct ir_function *body = function->body;
  for (int i = 0; i < reach; i++, instruction--)
    {
      const struct ir_operand *operands = ir_operands (body, instruction);
      for (uint32_t k = 0; k < instruction->operand_count; k++)
        {
          ir_index reg = operands[k].index;
          if (operands[k].kind == IR_REGISTER
              && body->registers.items[reg].variable != IR_NONE
              && frame->slots[function->slots[reg]].unset
              && starts_unset (body, reg))
            return body->registers.items[reg].variable;
        }
      if (instruction == body->instructions.items
          || instruction[-1].opcode > IR_OP_POINTER_DIFF)
        break;
    }
  return IR_NONE;
}

bool
vm_report_unset (enum mc_use use)
{
  if (!mc_options.uninit)
    return false;
  const struct vm_frame *frame = vm_current->frame;
  ir_index variable = frame ? unset_variable (
                          frame, vm_source (frame->function, vm_current->next))
                            : IR_NONE;
  if (variable == IR_NONE && mc_reach_by_any_way (mc_unset_source.chunk))
    return false;
  mc_diagnose_use (
      vm_site (), use,
      variable == IR_NONE ? NULL : frame->function->unit->variables[variable]);
  return true;
}

/* What the runtime's checks can find POINTER's area by.  */
static const void *
origin_of (struct vm_value pointer)
{
  return (const void *)(mc_chunk_is_block (pointer.area) ? pointer.area->start
                                                         : pointer.bits);
}

void
vm_check_dangling (struct vm_value pointer)
{
  if (!pointer.unset && vm_may_dangle (&pointer))
    __memcheck_strict_value (vm_site (), origin_of (pointer));
}

bool
vm_passes_dangling (const struct vm_frame *frame)
{
  const struct vm_function *function = frame->function;
  const struct ir_function *body = function->body;
  for (ir_index i = 0; i < body->parameters.count; i++)
    {
      ir_index reg = body->parameters.items[i];
      if (function->unit->ir->types.items[body->registers.items[reg].type].kind
              == IR_POINTER
          && vm_may_dangle (frame->slots + function->slots[reg]))
        return true;
    }
  return false;
}

void
vm_check_sum (struct vm_value pointer, uint64_t sum)
{
  if (!pointer.unset)
    __memcheck_strict_arithmetic (vm_site (), origin_of (pointer),
                                  (const void *)pointer.bits,
                                  (const void *)sum);
}

static bool
is_frame_address (struct vm_value pointer)
{
  return pointer.bits >= (uintptr_t)vm_current->stack
         && pointer.bits < (uintptr_t)vm_current->stack_end;
}

void
vm_check_pair (struct vm_value left, struct vm_value right)
{
  /* Locals lie apart from the frames, so any answer would be a guess.  */
  if ((is_frame_address (left) && right.area->kind == MC_CHUNK_STACK)
      || (is_frame_address (right) && left.area->kind == MC_CHUNK_STACK))
    vm_unsupported ("ordering the address of a frame and that of a local");
  if (vm_settings.strict && !left.unset && !right.unset)
    __memcheck_strict_pair (vm_site (), origin_of (left), origin_of (right));
}
