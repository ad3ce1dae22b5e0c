/* Choosing the op for each instruction that goes on with the next.  */

#include "compile.h"

/* The most instructions that one op stands for.  */
#define MAX_FUSED 8

static const struct ir_type *
result_type (const struct vm_compiler *compiler)
{
  return compiler->unit->types.items
         + compiler->body->registers.items[compiler->instruction->result].type;
}

static bool
is_integer (const struct ir_type *type)
{
  return (type->kind == IR_SIGNED || type->kind == IR_UNSIGNED)
         && !vm_is_wide (type);
}

/* Whether TYPE is float or double.  */
static bool
is_float (const struct ir_type *type)
{
  return type->kind == IR_FLOAT && !vm_is_wide (type) && type->bits >= 32;
}

static bool
is_free (const struct vm_compiler *compiler,
         const struct ir_instruction *instruction)
{
  return (instruction->opcode == IR_OP_MOVE
          || instruction->opcode == IR_OP_CONVERT)
         && compiler->registers[instruction->result].shares != IR_NONE;
}

static struct vm_op *
emit_unary (struct vm_compiler *compiler, enum vm_opcode opcode)
{
  uint32_t a = vm_slot_of (compiler, 0);
  struct vm_op *op = vm_emit (compiler, opcode);
  op->a = a;
  return op;
}

static struct vm_op *
emit_binary (struct vm_compiler *compiler, enum vm_opcode opcode)
{
  uint32_t b = vm_slot_of (compiler, 1);
  struct vm_op *op = emit_unary (compiler, opcode);
  op->b = b;
  return op;
}

static enum vm_opcode
extension_to (const struct ir_type *type)
{
  return type->kind == IR_SIGNED ? VM_OP_EXTEND_SIGNED : VM_OP_EXTEND_UNSIGNED;
}

static bool
select_move (struct vm_compiler *compiler)
{
  struct ir_operand source = vm_operand_at (compiler, 0);
  if (source.kind == IR_CONSTANT)
    vm_emit (compiler, VM_OP_CONSTANT)->constant
        = vm_constant (compiler->function->unit, source.index);
  else
    emit_unary (compiler, VM_OP_MOVE);
  return true;
}

static bool
select_conversion (struct vm_compiler *compiler)
{
  const struct ir_type *from = vm_type_at (compiler, 0),
                       *to = result_type (compiler);
  bool is_double = from->bits == 64;
  if (from->kind == IR_POINTER && to->kind == IR_POINTER)
    return select_move (compiler);
  if (is_integer (to)
      && (is_integer (from)
          || (from->kind == IR_POINTER && !vm_settings.strict)))
    emit_unary (compiler, extension_to (to))->c = 64 - (int32_t)to->bits;
  else if (is_float (to) && is_integer (from)
           && (from->kind == IR_SIGNED || from->bits < 64))
    emit_unary (compiler,
                to->bits == 64 ? VM_OP_SIGNED_TO_F64 : VM_OP_SIGNED_TO_F32);
  else if (is_float (to) && is_float (from) && from->bits != to->bits)
    emit_unary (compiler, is_double ? VM_OP_F64_TO_F32 : VM_OP_F32_TO_F64);
  else if (is_float (from) && to->kind == IR_SIGNED && to->bits == 32)
    emit_unary (compiler, is_double ? VM_OP_F64_TO_S32 : VM_OP_F32_TO_S32);
  else
    return false;
  return true;
}

/* FIRST is the op for int.  */
static bool
select_integer (struct vm_compiler *compiler, enum vm_opcode first)
{
  const int forms = 2;
  const struct ir_type *type = result_type (compiler);
  bool is_signed = type->kind == IR_SIGNED;
  if (!is_integer (type) || !is_integer (vm_type_at (compiler, 1)))
    return false;
  if (type->bits == 32 || type->bits == 64)
    {
      vm_emit_pair (compiler,
                    first + forms * (!is_signed + 2 * (type->bits == 64)));
      return true;
    }
  if (is_signed && vm_settings.strict)
    return false;
  if (first != VM_OP_ADD_S32 && first != VM_OP_SUB_S32
      && first != VM_OP_MUL_S32 && (first != VM_OP_SHR_S32 || is_signed))
    return false;

  /* The narrow types are computed as unsigned long.  */
  uint32_t r = vm_emit_pair (compiler, first + forms * 3)->r;
  struct vm_op *op = vm_emit (compiler, extension_to (type));
  op->a = r;
  op->c = 64 - (int32_t)type->bits;
  return true;
}

static bool
select_arithmetic (struct vm_compiler *compiler, enum vm_opcode for_int,
                   enum vm_opcode for_float)
{
  const struct ir_type *type = result_type (compiler);
  if (!is_float (type))
    return select_integer (compiler, for_int);
  vm_emit_pair (compiler, for_float + 2 * (type->bits == 64));
  return true;
}

static bool
select_bitwise (struct vm_compiler *compiler, enum vm_opcode opcode)
{
  if (is_integer (result_type (compiler)))
    vm_emit_pair (compiler, opcode);
  return is_integer (result_type (compiler));
}

static bool
select_unary (struct vm_compiler *compiler)
{
  const struct ir_type *type = result_type (compiler);
  if (!is_integer (type))
    return false;
  bool is_signed = type->kind == IR_SIGNED;
  uint64_t all = vm_extend (UINT64_MAX, type->bits, is_signed);
  if (compiler->instruction->opcode == IR_OP_NOT)
    emit_unary (compiler, VM_OP_XOR_K)->k = all;
  else if (is_signed)
    emit_unary (compiler, compiler->instruction->opcode == IR_OP_NEG
                              ? VM_OP_NEGATE
                              : VM_OP_ABSOLUTE)
        ->k
        = UINT64_MAX << (type->bits - 1);
  return is_signed || compiler->instruction->opcode == IR_OP_NOT;
}

static bool
select_comparison (struct vm_compiler *compiler)
{
  const struct ir_type *type = vm_type_at (compiler, 0);
  if (!is_integer (type)
      && (type->kind != IR_POINTER || vm_is_wide (type)
          || vm_relates_areas ()))
    return false;
  vm_emit_pair (compiler, type->kind == IR_SIGNED ? VM_OP_COMPARE_SIGNED
                                                  : VM_OP_COMPARE_UNSIGNED)
      ->c
      = (int32_t)compiler->instruction->number;
  return true;
}

/* The op for loading TYPE, or VM_OP_STEP.  */
static enum vm_opcode
load_for (const struct ir_type *type)
{
  const int forms = 2;
  if (vm_is_wide (type))
    return VM_OP_STEP;
  if (type->size == sizeof (uint64_t) && type->bits == 64)
    return type->kind == IR_POINTER ? VM_OP_LOAD_POINTER : VM_OP_LOAD_64;
  if (type->bits != 8 * type->size)
    return VM_OP_STEP;
  return VM_OP_LOAD_S8
         + forms
               * (2 * __builtin_ctz (type->size) + (type->kind != IR_SIGNED));
}

static bool
select_store (struct vm_compiler *compiler)
{
  const struct ir_type *type = vm_type_at (compiler, 1);
  if (vm_is_wide (type))
    return false;
  emit_binary (compiler, type->kind == IR_POINTER
                             ? VM_OP_STORE_POINTER
                             : VM_OP_STORE_8 + __builtin_ctz (type->size))
      ->k
      = compiler->instruction->number;
  return true;
}

/* The next instruction that costs anything, if it has OPCODE and its operand K
   is the only use of the current one's result.  */
static const struct ir_instruction *
sole_user (const struct vm_compiler *compiler, enum ir_opcode opcode,
           uint32_t k)
{
  const struct ir_instruction *next = compiler->instruction + 1;
  ir_index result = compiler->instruction->result;
  const struct vm_register *reg = compiler->registers + result;
  if (!reg->is_temporary || reg->use_count != 1 || vm_settings.observes_all)
    return NULL;
  while (is_free (compiler, next))
    next++;
  if (next->opcode != opcode
      || compiler->fused + (next - compiler->instruction) > MAX_FUSED)
    return NULL;
  struct ir_operand operand = ir_operands (compiler->body, next)[k];
  return operand.kind == IR_REGISTER
                 && (operand.index == result
                     || compiler->registers[operand.index].shares == result)
             ? next
             : NULL;
}

static void
fuse (struct vm_compiler *compiler, const struct ir_instruction *user)
{
  compiler->fused += user - compiler->instruction;
  compiler->instruction = user;
}

/* The instruction is a POINTER_ADD of the slot INDEX times SCALE, or of
   operand 1 if SCALE is 0.  */
static bool
select_sum (struct vm_compiler *compiler, uint32_t index, int32_t scale)
{
  const struct ir_instruction *sum = compiler->instruction;
  bool is_checked
      = vm_settings.strict && !(sum->flags & IR_ADDRESSING)
        && (compiler->registers[sum->result].is_value
            || compiler->body->registers.items[sum->result].variable
                   != IR_NONE);
  bool is_constant = !scale && vm_operand_at (compiler, 1).kind == IR_CONSTANT;
  /* Only the strict op leaves a sum that is out of its area to vm_step.  */
  enum vm_opcode opcode = is_checked || sum->flags & IR_REBASES
                              ? VM_OP_POINTER_ADD_STRICT
                              : VM_OP_POINTER_ADD;
  uint64_t offset = 0;
  if (is_constant)
    offset = vm_constant (compiler->function->unit,
                          vm_operand_at (compiler, 1).index)
                 ->bits;
  else if (!scale)
    index = vm_slot_of (compiler, 1);
  uint32_t pointer = vm_slot_of (compiler, 0);

  const struct ir_instruction *load = opcode == VM_OP_POINTER_ADD
                                          ? sole_user (compiler, IR_OP_LOAD, 0)
                                          : NULL;
  enum vm_opcode load_op
      = load ? load_for (compiler->unit->types.items
                         + compiler->body->registers.items[load->result].type)
             : VM_OP_STEP;
  if (load_op != VM_OP_STEP)
    {
      fuse (compiler, load);
      offset += load->number;
    }
  struct vm_op *op
      = vm_emit (compiler, load_op != VM_OP_STEP ? load_op + !is_constant
                                                 : opcode + is_constant);
  op->a = pointer;
  op->b = index;
  op->c = scale ? scale : 1;
  op->k = offset;
  compiler->function->notes[op - compiler->code].checks_sum = is_checked;
  return true;
}

static bool
select_product (struct vm_compiler *compiler)
{
  const struct ir_instruction *sum
      = sole_user (compiler, IR_OP_POINTER_ADD, 1);
  struct ir_operand factor = vm_operand_at (compiler, 1);
  if (sum && factor.kind == IR_CONSTANT
      && vm_operand_at (compiler, 0).kind == IR_REGISTER
      && result_type (compiler)->bits == 64
      && result_type (compiler)->kind == IR_UNSIGNED)
    {
      uint64_t scale
          = vm_constant (compiler->function->unit, factor.index)->bits;
      if (scale && scale == (uint64_t)(int32_t)scale)
        {
          uint32_t index = vm_slot_of (compiler, 0);
          fuse (compiler, sum);
          return select_sum (compiler, index, (int32_t)scale);
        }
    }
  return select_arithmetic (compiler, VM_OP_MUL_S32, VM_OP_MUL_F32);
}

static bool
select_local (struct vm_compiler *compiler)
{
  const struct ir_instruction *instruction = compiler->instruction;
  ir_index *begun_in = compiler->begun_in + instruction->index;
  if (*begun_in != compiler->block + 1
      || compiler->registers[instruction->result].shares == IR_NONE)
    vm_emit (compiler, VM_OP_LOCAL)->a = vm_slot_offset (instruction->index);
  *begun_in = compiler->block + 1;
  return true;
}

static bool
select_member_check (struct vm_compiler *compiler)
{
  uint64_t extent
      = compiler->unit->variables.items[compiler->instruction->index].size;
  uint64_t size = compiler->instruction->number;
  if (size <= extent)
    emit_unary (compiler, VM_OP_CHECK_MEMBER)->k = extent - size;
  return size <= extent;
}

static bool
select_access (struct vm_compiler *compiler)
{
  switch (compiler->instruction->opcode)
    {
    case IR_OP_LOAD:
      if (load_for (result_type (compiler)) == VM_OP_STEP)
        return false;
      emit_unary (compiler, load_for (result_type (compiler)))->k
          = compiler->instruction->number;
      return true;
    case IR_OP_STORE:
      return select_store (compiler);
    default:
      if (vm_operand_at (compiler, 2).kind != IR_CONSTANT)
        return false;
      emit_binary (compiler, VM_OP_COPY)->k
          = vm_constant (compiler->function->unit,
                         vm_operand_at (compiler, 2).index)
                ->bits;
      return true;
    }
}

bool
vm_select (struct vm_compiler *compiler)
{
  const struct ir_instruction *instruction = compiler->instruction;
  if (is_free (compiler, instruction))
    return true;
  switch (instruction->opcode)
    {
    case IR_OP_MOVE:
      return !vm_is_wide (result_type (compiler)) && select_move (compiler);
    case IR_OP_CONVERT:
      return !vm_is_wide (result_type (compiler))
             && select_conversion (compiler);
    case IR_OP_ADD:
      return select_arithmetic (compiler, VM_OP_ADD_S32, VM_OP_ADD_F32);
    case IR_OP_SUB:
      return select_arithmetic (compiler, VM_OP_SUB_S32, VM_OP_SUB_F32);
    case IR_OP_MUL:
      return select_product (compiler);
    case IR_OP_DIV:
      return select_arithmetic (compiler, VM_OP_DIV_S32, VM_OP_DIV_F32);
    case IR_OP_MOD:
      return select_integer (compiler, VM_OP_MOD_S32);
    case IR_OP_SHL:
      return select_integer (compiler, VM_OP_SHL_S32);
    case IR_OP_SHR:
      return select_integer (compiler, VM_OP_SHR_S32);
    case IR_OP_NEG:
    case IR_OP_NOT:
    case IR_OP_ABS:
      return select_unary (compiler);
    case IR_OP_AND:
      return select_bitwise (compiler, VM_OP_AND);
    case IR_OP_OR:
      return select_bitwise (compiler, VM_OP_OR);
    case IR_OP_XOR:
      return select_bitwise (compiler, VM_OP_XOR);
    case IR_OP_COMPARE:
      return select_comparison (compiler);
    case IR_OP_POINTER_ADD:
      return select_sum (compiler, 0, 0);
    case IR_OP_POINTER_DIFF:
      if (!vm_settings.strict)
        vm_emit_pair (compiler, VM_OP_SUB_U64);
      return !vm_settings.strict;
    case IR_OP_LOCAL:
      return select_local (compiler);
    case IR_OP_END_LOCAL:
      compiler->begun_in[instruction->index] = 0;
      vm_emit (compiler, VM_OP_END_LOCAL)->a
          = vm_slot_offset (instruction->index);
      return true;
    case IR_OP_CHECK_MEMBER:
      return select_member_check (compiler);
    case IR_OP_HINT_MEMBER:
      return true;
    case IR_OP_HINT_LOCATION:
      return !vm_settings.observes_all;
    case IR_OP_LOAD:
    case IR_OP_STORE:
    case IR_OP_COPY:
      return select_access (compiler);
    default:
      return false;
    }
}
