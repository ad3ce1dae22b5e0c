/* Laying out, reading and forwarding variadic arguments.  */

#include "variadic.h"

#include <string.h>

#include "access.h"
#include "host.h"
#include "intrinsics.h"
#include "kernel.h"
#include "memory.h"
#include "passing.h"
#include "areas.h"

#define SSE_SIZE 16
#define WORDS_END (VM_WORD_REGISTERS * VM_EIGHTBYTE)
#define SSES_END (WORDS_END + VM_SSE_REGISTERS * SSE_SIZE)

struct list
{
  uint32_t word_offset;
  uint32_t sse_offset;
  void *overflow;
  void *registers;
};

#define FIELD(pointer, name) vm_offset (pointer, offsetof (struct list, name))

/* The place for an argument of TYPE, at OFFSET or after it.  */
static uintptr_t
align (uintptr_t offset, const struct ir_type *type)
{
  return MC_ALIGN_UP (offset, type->alignment >= VM_STACK_ALIGNMENT
                                  ? VM_STACK_ALIGNMENT
                                  : VM_EIGHTBYTE);
}

static size_t
argument_size (const struct vm_call *call, unsigned i)
{
  size_t size = vm_argument_type (call, i)->size;
  return size == IR_VARIABLE_SIZE ? call->arguments[i][1].bits : size;
}

static void
store_argument (struct vm_value to, const struct vm_call *call, unsigned i)
{
  const struct ir_type *type = vm_argument_type (call, i);
  const struct vm_value *value = call->arguments[i];
  if (type->kind == IR_AGGREGATE)
    vm_copy (to, *value, argument_size (call, i));
  /* As on the machine, a 0 will do for a null pointer.  */
  else if (vm_is_word (type) && type->kind != IR_POINTER && !value->unset)
    vm_store_word (to, VM_EIGHTBYTE, value->bits);
  else
    vm_store (to, type, value);
}

static const struct mc_variable *
arguments_variable (void)
{
  static struct named
  {
    struct mc_variable variable;
    char name[sizeof "..."];
  } arguments = { { .name = offsetof (struct named, name)
                            - offsetof (struct named, variable.name),
                    .kind = MC_VARIABLE_VLA,
                    .alignment_log2 = __builtin_ctz (VM_STACK_ALIGNMENT) },
                  "..." };
  return &arguments.variable;
}

static bool
is_live_arguments (const struct mc_chunk *area)
{
  return area->kind == MC_CHUNK_STACK && mc_chunk_is_live (area)
         && ((const struct mc_variable_chunk *)area)->variable
                == arguments_variable ();
}

struct mc_chunk *
vm_pack_arguments (const struct vm_call *call, unsigned first)
{
  unsigned count = call->signature->parameters.count;
  size_t size = 0;
  for (unsigned i = first; i < count; i++)
    size = align (size, vm_argument_type (call, i)) + argument_size (call, i);
  struct mc_chunk *area = vm_area_local (
      arguments_variable (), MC_ALIGN_UP (size, VM_EIGHTBYTE), true);

  struct vm_value to = vm_start_of (area);
  for (unsigned i = first; i < count; i++)
    {
      to.bits = align (to.bits, vm_argument_type (call, i));
      store_argument (to, call, i);
      to.bits += argument_size (call, i);
    }
  return area;
}

void
vm_va_start (struct vm_value list, const struct vm_frame *frame)
{
  static const struct list used_up = { WORDS_END, SSES_END, NULL, NULL };
  vm_write (list, &used_up, sizeof used_up);
  if (frame->arguments)
    vm_store_pointer (FIELD (list, overflow), vm_start_of (frame->arguments));
}

/* For a list that native code has started.  False if the argument is not in
   its registers.  */
static bool
take_from_registers (struct vm_value list, struct list state,
                     const struct ir_type *type, struct vm_value *place)
{
  /* The two halves of an argument need not be neighbours.  */
  static _Alignas(VM_STACK_ALIGNMENT) char joined[2 * VM_EIGHTBYTE];
  struct vm_passing passing = vm_passing_of (type);
  if (passing.is_in_memory
      || state.word_offset + passing.words * VM_EIGHTBYTE > WORDS_END
      || state.sse_offset + passing.sses * SSE_SIZE > (size_t)SSES_END)
    return false;

  struct vm_value registers = vm_load_pointer (FIELD (list, registers));
  *place = vm_pointer ((uintptr_t)joined);
  for (unsigned i = 0; i < 2; i++)
    if (passing.classes[i] != IR_CLASS_NONE)
      {
        bool is_sse = passing.classes[i] == IR_CLASS_SSE;
        uint32_t *offset = is_sse ? &state.sse_offset : &state.word_offset;
        vm_copy (vm_offset (*place, i * VM_EIGHTBYTE),
                 vm_offset (registers, *offset),
                 passing.is_whole_sse ? SSE_SIZE : VM_EIGHTBYTE);
        *offset += is_sse ? SSE_SIZE : VM_EIGHTBYTE;
      }
  vm_write (list, &state, offsetof (struct list, overflow));
  return true;
}

struct vm_value
vm_va_arg (struct vm_value list, const struct ir_type *type, size_t size)
{
  uint64_t offsets = vm_load_word (list, offsetof (struct list, overflow));
  struct list state = { (uint32_t)offsets, offsets >> 32, NULL, NULL };
  struct vm_value place;
  if ((state.word_offset < WORDS_END || state.sse_offset < SSES_END)
      && take_from_registers (list, state, type, &place))
    return place;

  place = vm_load_pointer (FIELD (list, overflow));
  place.bits = align (place.bits, type);
  if (!mc_access_fits (place.area, place.bits, size, false)
      && is_live_arguments (place.area))
    vm_report (MC_OUT_OF_BOUNDS,
               "va_arg of %zu bytes goes past the last argument", size);
  else if (size == 0 || vm_check (place, size, false))
    vm_store_pointer (FIELD (list, overflow),
                      vm_offset (place, MC_ALIGN_UP (size, VM_EIGHTBYTE)));
  return place;
}

/* Forwarding.  The calls that made a frame tell the types of its ARGUMENTS. */

/* Copy those types to TYPES, unless it is null, and give their number.  */
static unsigned
variadic_types (const struct vm_frame *frame, struct ir_type *types)
{
  if (!frame->arguments || frame->on_return != VM_RETURN_TO_CALLER)
    return 0;
  const struct vm_function *caller = frame->caller->function;
  const struct ir_instruction *call = vm_source (caller, frame->call);
  const struct ir_unit *unit = caller->unit->ir;
  const struct ir_signature *signature = unit->signatures.items + call->index;

  unsigned count = 0;
  for (unsigned i = frame->function->body->parameters.count;
       i < signature->parameters.count; i++, count++)
    if (types)
      types[count] = unit->types.items[signature->parameters.items[i]];
  if (call->flags & IR_FORWARDS)
    count += variadic_types (frame->caller, types ? types + count : NULL);
  return count;
}

/* A call with IR_FORWARDS, for one list of types.  The op's cache holds a list
   of these.  TYPES has those of the arguments, and then the result's.  */
struct forwarding
{
  struct forwarding *next;
  struct ir_signature signature;
  struct ir_type *types;
  const struct vm_value **arguments;
  struct vm_value *slots;
  void *cache;
};

static struct forwarding *
find_forwarding (const struct vm_call *call, const struct ir_type *types,
                 unsigned count)
{
  size_t size = (count + 1) * sizeof *types, slot_count = 1;
  struct forwarding *found;
  for (found = *call->cache; found; found = found->next)
    if (found->signature.result == count
        && memcmp (found->types, types, size) == 0)
      return found;

  found = vm_allocate (1, sizeof *found);
  found->signature = *call->signature;
  found->signature.result = found->signature.parameters.count = count;
  found->signature.parameters.items
      = vm_allocate (count + 1, sizeof (ir_index));
  for (unsigned i = 0; i < count; i++)
    {
      if (types[i].size == IR_VARIABLE_SIZE)
        vm_unsupported ("forwarding a struct of variable size");
      found->signature.parameters.items[i] = i;
      slot_count += vm_slot_count (&types[i]);
    }
  found->types = memcpy (vm_allocate (1, size), types, size);
  found->arguments = vm_allocate (count + 1, sizeof (struct vm_value *));
  found->slots = vm_allocate (slot_count, sizeof *found->slots);
  found->next = *call->cache;
  *call->cache = found;
  return found;
}

void
vm_forward_arguments (struct vm_call *call)
{
  const struct vm_frame *frame = vm_current->frame;
  unsigned own = call->signature->parameters.count;
  unsigned count = own + variadic_types (frame, NULL);
  struct ir_type types[count + 1];
  for (unsigned i = 0; i < own; i++)
    types[i] = *vm_argument_type (call, i);
  variadic_types (frame, types + own);
  types[count] = call->types[call->signature->result];

  struct forwarding *forwarding = find_forwarding (call, types, count);
  for (unsigned i = 0; i < own; i++)
    forwarding->arguments[i] = call->arguments[i];
  struct vm_value *slot = forwarding->slots;
  size_t offset = 0;
  for (unsigned i = own; i < count; i++)
    {
      offset = align (offset, &types[i]);
      struct vm_value from
          = vm_offset (vm_start_of (frame->arguments), offset);
      if (types[i].kind == IR_AGGREGATE)
        *slot = from;
      else
        vm_load (slot, &types[i], from);
      forwarding->arguments[i] = slot;
      slot += vm_slot_count (&types[i]);
      offset += types[i].size;
    }

  call->signature = &forwarding->signature;
  call->types = forwarding->types;
  call->arguments = forwarding->arguments;
  call->cache = &forwarding->cache;
}

static enum vm_outcome
count_arguments (struct vm_call *call)
{
  *call->result = vm_integer (variadic_types (vm_current->frame, NULL));
  return VM_DONE;
}

const struct vm_intrinsic_entry vm_variadic_intrinsics[] = {
  { "__builtin_va_arg_pack_len", count_arguments },
  { NULL, NULL },
};
