/* What each instruction means, in all cases.  */

#include "step.h"

#include <string.h>

#include "diagnose.h"
#include "globals.h"
#include "host.h"
#include "memory.h"
#include "operate.h"
#include "uses.h"
#include "ir/opcodes.h"
#include "variadic.h"

/* One instruction in one frame.  */
struct step
{
  struct vm_frame *frame;
  const struct vm_function *function;
  const struct ir_instruction *instruction;
  const struct ir_operand *operands;
  /* Null without a result.  */
  struct vm_value *result;
  const struct ir_type *type;
};

static struct vm_operand
typed_operand (const struct step *step, uint32_t k)
{
  return (struct vm_operand){ ir_type_of (step->function->unit->ir,
                                          step->function->body,
                                          step->operands[k]),
                              vm_operand (step->frame, step->operands[k]) };
}

static struct vm_value
operand (const struct step *step, uint32_t k)
{
  return *vm_operand (step->frame, step->operands[k]);
}

/* The bits of operand K, which the program cannot do without.  */
static uint64_t
used_operand (const struct step *step, uint32_t k, enum mc_use use)
{
  struct vm_value value = operand (step, k);
  if (value.unset)
    vm_report_unset (use);
  return value.bits;
}

static struct vm_value
address_operand (const struct step *step)
{
  return vm_offset (operand (step, 0), step->instruction->number);
}

/* Before pointers are compared or converted.  */
static void
check_pointer_operands (const struct step *step)
{
  const struct ir_instruction *instruction = step->instruction;
  if (!vm_relates_areas () || typed_operand (step, 0).type->kind != IR_POINTER)
    return;
  if (instruction->opcode == IR_OP_CONVERT)
    {
      if (step->type->kind != IR_POINTER && vm_settings.strict
          && !(instruction->flags & IR_ADDRESSING))
        vm_check_dangling (operand (step, 0));
    }
  else if (instruction->opcode == IR_OP_POINTER_DIFF
           || ir_is_ordering (instruction->number))
    vm_check_pair (operand (step, 0), operand (step, 1));
  else if (vm_settings.strict)
    {
      vm_check_dangling (operand (step, 0));
      vm_check_dangling (operand (step, 1));
    }
}

static void
operate (const struct step *step)
{
  uint32_t count = step->instruction->operand_count;
  struct vm_operand operands[count + 1];
  for (uint32_t k = 0; k < count; k++)
    operands[k] = typed_operand (step, k);
  if (step->instruction->opcode == IR_OP_COMPARE
      || step->instruction->opcode == IR_OP_CONVERT)
    check_pointer_operands (step);
  vm_operate (step->instruction, step->type, step->result, operands);
}

/* The unset bits of a sum.  */
static uint64_t
carry (struct vm_value a, struct vm_value b)
{
  return (a.unset | b.unset) | -(a.unset | b.unset);
}

static void
add_to_pointer (const struct step *step, bool is_checked)
{
  struct vm_value pointer = operand (step, 0), offset = operand (step, 1);
  struct vm_value sum
      = { pointer.bits + offset.bits, carry (pointer, offset), pointer.area };
  if (sum.unset)
    sum.area = &vm_no_area;
  else if (is_checked)
    vm_check_sum (pointer, sum.bits);
  /* The sum may now be in a block that the offset was measured to.  */
  if (!sum.unset && step->instruction->flags & IR_REBASES
      && !mc_access_fits (sum.area, sum.bits, 0, false))
    sum = vm_pointer (sum.bits);
  *step->result = sum;
}

/* A field of up to 128 bits is moved 64 at a time.  */
static void
move_bits (const struct step *step, bool is_store)
{
  struct vm_value pointer = operand (step, 0);
  const struct ir_type *type
      = is_store ? typed_operand (step, 1).type : step->type;
  struct vm_value last = vm_integer (0);
  for (unsigned done = 0, i = 0; i < vm_slot_count (type); done += 64, i++)
    {
      unsigned rest = step->instruction->index > done
                          ? step->instruction->index - done
                          : 0;
      unsigned width = rest < 64 ? rest : 64;
      int64_t bit = step->instruction->number + done;
      if (is_store)
        {
          if (width)
            vm_store_bits (pointer, bit, width,
                           typed_operand (step, 1).slots[i]);
          continue;
        }
      bool is_signed = type->kind == IR_SIGNED;
      if (width)
        last = vm_load_bits (pointer, bit, width);
      else
        last
            = (struct vm_value){ is_signed ? last.bits >> 63 : 0,
                                 is_signed ? last.unset >> 63 : 0, last.area };
      last.bits = vm_extend (last.bits, width ? width : 1, is_signed);
      last.unset = vm_extend (last.unset, width ? width : 1, is_signed);
      step->result[i] = last;
    }
}

static void
check_member (const struct step *step)
{
  const struct mc_variable *member
      = step->function->unit->variables[step->instruction->index];
  uint64_t size = step->instruction->number;
  struct vm_value offset = operand (step, 0);
  /* The access itself reports an unset index.  */
  if (offset.unset
      || (size <= member->size && offset.bits <= member->size - size))
    return;
  struct mc_access access
      = { .site = vm_site (),
          .address = offset.bits,
          .size = size,
          .is_write = step->instruction->flags & IR_WRITES };
  mc_diagnose_range (&access, member);
}

static void
observe_location (const struct step *step)
{
  struct vm_value start = address_operand (step);
  size_t size = step->instruction->index;
  if (vm_observer && mc_access_fits (start.area, start.bits, size, true))
    vm_observer (start.area, start.bits, size, true);
}

/* An instruction that goes on with the next.  */
static void
execute (const struct step *step, bool is_checked_sum)
{
  const struct ir_instruction *instruction = step->instruction;
  const struct vm_unit *unit = step->function->unit;
  struct vm_value *result = step->result;
  switch (instruction->opcode)
    {
    case IR_OP_MOVE:
      memmove (result, typed_operand (step, 0).slots,
               vm_slot_count (step->type) * sizeof *result);
      break;
    case IR_OP_UNSET:
      for (size_t i = 0; i < vm_slot_count (step->type); i++)
        result[i] = (struct vm_value){ 0, UINT64_MAX, &vm_no_area };
      if (!vm_is_wide (step->type))
        vm_normalize (result, step->type);
      break;
    case IR_OP_POINTER_ADD:
      add_to_pointer (step, is_checked_sum);
      break;
    case IR_OP_POINTER_DIFF:
      check_pointer_operands (step);
      *result
          = (struct vm_value){ operand (step, 0).bits - operand (step, 1).bits,
                               carry (operand (step, 0), operand (step, 1)),
                               &vm_no_area };
      break;
    case IR_OP_LOCAL:
      vm_begin_local (step->frame, instruction->index);
      *result = step->frame->slots[instruction->index];
      break;
    case IR_OP_END_LOCAL:
      vm_end_local (step->frame, instruction->index);
      break;
    case IR_OP_THREAD_LOCAL:
      *result
          = vm_thread_local (vm_current, unit->symbols[instruction->index]);
      break;
    case IR_OP_ALLOCA:
      *result = vm_alloca (step->frame, unit->variables[instruction->index],
                           used_operand (step, 0, MC_USE_ARGUMENT));
      break;
    case IR_OP_STACK_SAVE:
      *result = vm_integer (vm_alloca_count (step->frame));
      break;
    case IR_OP_STACK_RESTORE:
      vm_end_allocas (step->frame, operand (step, 0).bits);
      break;
    case IR_OP_LOAD:
      vm_load (result, step->type, address_operand (step));
      break;
    case IR_OP_STORE:
      vm_store (address_operand (step), typed_operand (step, 1).type,
                typed_operand (step, 1).slots);
      break;
    case IR_OP_LOAD_BITS:
    case IR_OP_STORE_BITS:
      move_bits (step, instruction->opcode == IR_OP_STORE_BITS);
      break;
    case IR_OP_COPY:
      vm_copy (operand (step, 0), operand (step, 1),
               used_operand (step, 2, MC_USE_ADDRESS));
      break;
    case IR_OP_ZERO:
      vm_write (operand (step, 0), NULL,
                used_operand (step, 1, MC_USE_ADDRESS));
      break;
    case IR_OP_CHECK_MEMBER:
      check_member (step);
      break;
    case IR_OP_HINT_MEMBER:
      /* The call looks back for it.  */
      break;
    case IR_OP_HINT_LOCATION:
      observe_location (step);
      break;
    case IR_OP_VA_START:
      vm_va_start (operand (step, 0), step->frame);
      break;
    case IR_OP_VA_ARG:
      *result = vm_va_arg (operand (step, 0),
                           unit->ir->types.items + instruction->index,
                           operand (step, 1).bits);
      break;
    default:
      operate (step);
    }
}

static bool
decide (unsigned relation, struct vm_operand a, struct vm_operand b)
{
  struct vm_value outcome = vm_compare (relation, a, b);
  if (outcome.unset)
    vm_report_unset (MC_USE_BRANCH);
  return outcome.bits;
}

/* The operand that is the label for the value of a switch.  */
static uint32_t
find_case (const struct step *step)
{
  struct vm_operand value = typed_operand (step, 0);
  struct vm_value slots[]
      = { value.slots[0], value.slots[vm_slot_count (value.type) - 1] };
  if (slots[0].unset || slots[1].unset)
    vm_report_unset (MC_USE_BRANCH);
  slots[0].unset = slots[1].unset = 0;
  value.slots = slots;

  uint32_t low = 0, high = (step->instruction->operand_count - 2) / 3;
  while (low < high)
    {
      uint32_t middle = (low + high) / 2, k = 2 + 3 * middle;
      if (decide (IR_LESS, value, typed_operand (step, k)))
        high = middle;
      else if (decide (IR_GREATER, value, typed_operand (step, k + 1)))
        low = middle + 1;
      else
        return k + 2;
    }
  return 1;
}

/* The op that an instruction which ends a block leads to.  */
static const struct vm_op *
transfer (const struct step *step)
{
  const struct ir_instruction *instruction = step->instruction;
  const struct vm_function *function = step->function;
  uint32_t k = 0;
  switch (instruction->opcode)
    {
    case IR_OP_BRANCH:
      check_pointer_operands (step);
      k = decide (instruction->number, typed_operand (step, 0),
                  typed_operand (step, 1))
              ? 2
              : 3;
      break;
    case IR_OP_SWITCH:
      k = find_case (step);
      break;
    case IR_OP_GOTO:
      {
        const struct vm_op *label
            = vm_label (function, used_operand (step, 0, MC_USE_BRANCH));
        if (label)
          return label;
        vm_report (MC_WILD_POINTER,
                   "goto to an address that is no label of '%s'",
                   function->name);
        vm_unsupported ("going on after a goto to no label");
      }
    case IR_OP_UNREACHABLE:
      vm_report (MC_ASSERTION,
                 "control reaches a point that was declared unreachable");
      vm_unsupported ("going on from an unreachable point");
    case IR_OP_UNSUPPORTED:
      vm_unsupported ("%s",
                      function->unit->ir->strings.items[instruction->index]);
    default:
      break;
    }
  return function->code + function->block_starts[step->operands[k].index];
}

static void
refuse_missing_data (const struct step *step)
{
  const struct vm_unit *unit = step->function->unit;
  for (uint32_t k = 0; k < step->instruction->operand_count; k++)
    {
      const struct vm_symbol *symbol
          = vm_missing_data (unit, step->operands[k]);
      if (symbol)
        vm_unsupported ("the variable '%s', which no file or library defines",
                        symbol->name);
    }
}

bool
vm_step (void)
{
  struct vm_thread *thread = vm_current;
  const struct vm_op *op = thread->next;
  const struct vm_function *function = thread->frame->function;
  const struct ir_function *body = function->body;
  const struct ir_instruction *last = vm_source (function, op);
  struct vm_op_note note = function->notes[op - function->code];
  struct step step = { .frame = thread->frame, .function = function };

  for (step.instruction = last - note.fused; step.instruction <= last;
       step.instruction++)
    {
      ir_index reg = step.instruction->result;
      step.operands = ir_operands (body, step.instruction);
      if (reg != IR_NONE)
        {
          step.result = step.frame->slots + function->slots[reg];
          step.type = function->unit->ir->types.items
                      + body->registers.items[reg].type;
        }
      if (vm_program.lacks_data)
        refuse_missing_data (&step);

      if (step.instruction->opcode == IR_OP_RETURN)
        return vm_step_return (thread, last);
      if (step.instruction->opcode == IR_OP_CALL)
        {
          vm_step_call (thread, last);
          return false;
        }
      if (ir_is_terminator (step.instruction->opcode))
        {
          thread->next = transfer (&step);
          return false;
        }
      execute (&step, note.checks_sum);
    }
  thread->next = op + 1;
  return false;
}
