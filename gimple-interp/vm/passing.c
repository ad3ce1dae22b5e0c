/* From the IR's types to libffi's.  */

#include "passing.h"

#include <string.h>

#include "host.h"
#include "kernel.h"

#define MAX_IN_REGISTERS (2 * VM_EIGHTBYTE)

/* The class of each eightbyte of TYPE, which is no aggregate.  */
static enum ir_class
scalar_class (const struct ir_type *type)
{
  if (type->kind == IR_FLOAT && type->bits == IR_X87_BITS)
    return IR_CLASS_X87;
  if (type->size > MAX_IN_REGISTERS)
    return IR_CLASS_MEMORY;
  if (type->shape == IR_VECTOR && type->size >= VM_EIGHTBYTE)
    return IR_CLASS_SSE;
  return type->kind == IR_FLOAT ? IR_CLASS_SSE : IR_CLASS_INTEGER;
}

struct vm_passing
vm_passing_of (const struct ir_type *type)
{
  struct vm_passing passing = { 0 };
  if (type->kind == IR_VOID || type->size == 0)
    return passing;
  if (type->kind == IR_AGGREGATE)
    memcpy (passing.classes, type->classes, sizeof passing.classes);
  else
    {
      passing.classes[0] = scalar_class (type);
      if (type->size > VM_EIGHTBYTE)
        passing.classes[1]
            = passing.classes[0] == IR_CLASS_SSE && type->shape != IR_COMPLEX
                  ? IR_CLASS_SSE_UPPER
                  : passing.classes[0];
    }
  passing.is_whole_sse = passing.classes[1] == IR_CLASS_SSE_UPPER;
  if (passing.is_whole_sse)
    passing.classes[1] = IR_CLASS_NONE;

  passing.is_in_memory = type->size > MAX_IN_REGISTERS;
  for (unsigned i = 0; i < 2; i++)
    {
      passing.words += passing.classes[i] == IR_CLASS_INTEGER;
      passing.sses += passing.classes[i] == IR_CLASS_SSE;
      passing.is_in_memory |= passing.classes[i] >= IR_CLASS_X87;
    }
  return passing;
}

static ffi_type *register_type (enum ir_class class)
{
  return class == IR_CLASS_SSE ? &ffi_type_double : &ffi_type_uint64;
}

/* A struct that holds a long double goes on the stack, whatever its size.  */
static ffi_type *
block_type (size_t size, size_t alignment)
{
  static ffi_type *elements[] = { &ffi_type_longdouble, NULL };
  ffi_type *block = vm_allocate (1, sizeof *block);
  *block = (ffi_type){ size, alignment, FFI_TYPE_STRUCT, elements };
  return block;
}

static ffi_type *
pair_type (struct vm_passing passing)
{
  ffi_type *pair = vm_allocate (1, sizeof *pair);
  pair->type = FFI_TYPE_STRUCT;
  pair->elements = vm_allocate (3, sizeof (ffi_type *));
  for (unsigned i = 0; i < 2; i++)
    pair->elements[i] = register_type (passing.classes[i]);
  return pair;
}

static void
note_obstacle (struct vm_call_layout *layout, const struct ir_type *type,
               struct vm_passing passing)
{
  if (type->size == IR_VARIABLE_SIZE)
    layout->obstacle = "a struct of variable size";
  else if (passing.is_whole_sse)
    layout->obstacle = "a vector or a _Float128";
}

static ffi_type *
lay_out_result (struct vm_call_layout *layout, const struct ir_type *type)
{
  struct vm_passing passing = vm_passing_of (type);
  note_obstacle (layout, type, passing);
  if (passing.is_in_memory || passing.words + passing.sses > 1)
    layout->is_in_registers = false;

  if (passing.classes[0] == IR_CLASS_X87)
    return type->shape == IR_COMPLEX ? &ffi_type_complex_longdouble
                                     : &ffi_type_longdouble;
  if (passing.is_in_memory)
    {
      layout->returns_in_memory = true;
      return &ffi_type_uint64;
    }
  if (passing.words + passing.sses > 1)
    return pair_type (passing);
  return passing.classes[0] ? register_type (passing.classes[0])
                            : &ffi_type_void;
}

/* The pieces so far.  */
struct pieces
{
  struct vm_call_layout *layout;
  ffi_type **types;
  unsigned count;
  unsigned words;
  unsigned sses;
};

static void
add_piece (struct pieces *pieces, ffi_type *type, size_t offset)
{
  pieces->layout->piece_offsets[pieces->count] = offset;
  pieces->types[pieces->count++] = type;
}

static void
lay_out_argument (struct pieces *pieces, const struct ir_type *type)
{
  struct vm_call_layout *layout = pieces->layout;
  struct vm_passing passing = vm_passing_of (type);
  size_t offset = layout->image_size;
  note_obstacle (layout, type, passing);
  if (type->size == IR_VARIABLE_SIZE)
    {
      layout->is_in_registers = false;
      return;
    }

  layout->image_size += MC_ALIGN_UP (type->size, VM_STACK_ALIGNMENT);
  if (passing.is_in_memory || pieces->words + passing.words > VM_WORD_REGISTERS
      || pieces->sses + passing.sses > VM_SSE_REGISTERS)
    {
      layout->is_in_registers = false;
      add_piece (pieces,
                 block_type (MC_ALIGN_UP (type->size, VM_EIGHTBYTE),
                             type->alignment >= VM_STACK_ALIGNMENT
                                 ? VM_STACK_ALIGNMENT
                                 : VM_EIGHTBYTE),
                 offset);
      return;
    }

  pieces->words += passing.words;
  pieces->sses += passing.sses;
  for (unsigned i = 0; i < 2; i++)
    if (passing.classes[i] != IR_CLASS_NONE)
      add_piece (pieces, register_type (passing.classes[i]),
                 offset + i * VM_EIGHTBYTE);
}

void
vm_lay_out (struct vm_call_layout *layout,
            const struct ir_signature *signature, const struct ir_type *types)
{
  size_t count = signature->parameters.count, most = 2 * count + 1;
  *layout = (struct vm_call_layout){
    .argument_offsets = vm_allocate (count + 1, sizeof (size_t)),
    .piece_offsets = vm_allocate (most, sizeof (size_t)),
    .image_size = VM_STACK_ALIGNMENT,
    .is_in_registers = true,
  };
  struct pieces pieces
      = { .layout = layout, .types = vm_allocate (most, sizeof (ffi_type *)) };

  ffi_type *result = lay_out_result (layout, types + signature->result);
  if (layout->returns_in_memory)
    {
      add_piece (&pieces, &ffi_type_uint64, 0);
      pieces.words++;
    }
  for (size_t i = 0; i < count; i++)
    {
      layout->argument_offsets[i] = layout->image_size;
      lay_out_argument (&pieces, types + signature->parameters.items[i]);
    }

  /* On this machine, libffi makes each call fit for a variadic function.  */
  if (ffi_prep_cif (&layout->cif, FFI_DEFAULT_ABI, pieces.count, result,
                    pieces.types)
      != FFI_OK)
    vm_fail ("libffi refuses a call with %zu arguments", count);
}

void
vm_to_bytes (void *bytes, const struct ir_type *type,
             const struct vm_value *slots)
{
  for (size_t i = 0; i < vm_slot_count (type); i++)
    memcpy ((char *)bytes + i * VM_EIGHTBYTE, &slots[i].bits, VM_EIGHTBYTE);
}

void
vm_from_bytes (struct vm_value *slots, const struct ir_type *type,
               const void *bytes)
{
  size_t count = vm_slot_count (type);
  for (size_t i = 0; i < count; i++)
    {
      slots[i] = vm_integer (0);
      memcpy (&slots[i].bits, (const char *)bytes + i * VM_EIGHTBYTE,
              VM_EIGHTBYTE);
    }
  if (vm_is_word (type))
    *slots = vm_from_word (slots->bits, type);
  else if (count == 1)
    slots->bits = vm_extend (slots->bits, 8 * type->size, false);
}
