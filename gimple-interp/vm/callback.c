/* The addresses of functions.  One with a body or an intrinsic gets a closure
   of libffi's, and so does a nested function with each of its frames.  */

#include <errno.h>
#include <inttypes.h>
#include <pthread.h>
#include <stdalign.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "foreign.h"
#include "host.h"
#include "intrinsics.h"
#include "libc/table.h"
#include "library.h"
#include "memory.h"
#include "nest.h"
#include "passing.h"
#include "table.h"

/* What lies at an address.  */
struct callee
{
  struct vm_function *function;
  void *address;
  const struct vm_call_layout *layout;
  /* The program's buffer for a trampoline, or 0.  It holds the function's
     address and the static chain.  */
  uintptr_t trampoline;
  /* Another function that has had a trampoline in that buffer.  */
  struct callee *sibling;
  /* For a trampoline, a function that is only its address.  */
  struct vm_function stand_in;
};

/* By the address of their code, and by the complement of that of a
   trampoline's buffer.  */
static struct vm_table callees;

static pthread_t host_thread;

static struct vm_value
chain_of (const struct callee *callee)
{
  return callee->trampoline ? vm_load_pointer (
             vm_offset (vm_pointer (callee->trampoline), sizeof (void *)))
                            : vm_integer (0);
}

/* An intrinsic has no signature, so it gets all the registers for words.  */
static const struct ir_signature words_signature = {
  .parameters = { (ir_index[VM_WORD_REGISTERS]){ 0 }, VM_WORD_REGISTERS },
  .fixed_count = VM_WORD_REGISTERS,
};

static struct vm_call
call_of (struct vm_function *function)
{
  if (!function->body)
    return (struct vm_call){ .function = function,
                             .signature = &words_signature,
                             .types = &vm_pointer_type };
  const struct ir_unit *unit = function->unit->ir;
  return (struct vm_call){ .function = function,
                           .signature = unit->signatures.items
                                        + function->body->signature,
                           .types = unit->types.items };
}

static void
call_intrinsic_back (struct vm_function *function, void *result,
                     void *const *pieces)
{
  struct vm_value arguments[VM_WORD_REGISTERS];
  for (unsigned i = 0; i < VM_WORD_REGISTERS; i++)
    arguments[i] = vm_pointer (*(const uintptr_t *)pieces[i]);
  *(uint64_t *)result
      = vm_nest_simply (function, arguments, VM_WORD_REGISTERS).bits;
}

/* IMAGE has the arguments.  The result goes to PLACE.  */
static void
call_body_back (const struct callee *callee, const char *image, void *place)
{
  struct vm_call call = call_of (callee->function);
  unsigned count = call.signature->parameters.count;
  struct vm_value slots[callee->layout->image_size / VM_EIGHTBYTE + count];
  const struct vm_value *arguments[count + 1];
  struct vm_value *slot = slots;
  for (unsigned i = 0; i < count; i++)
    {
      const struct ir_type *type = vm_argument_type (&call, i);
      const char *bytes = image + callee->layout->argument_offsets[i];
      if (type->kind == IR_AGGREGATE)
        *slot = vm_pointer ((uintptr_t)bytes);
      else
        vm_from_bytes (slot, type, bytes);
      arguments[i] = slot;
      slot += vm_slot_count (type);
    }

  const struct ir_type *type = call.types + call.signature->result;
  struct vm_value result[VM_RESULT_SLOTS] = { vm_integer (0) };
  if (type->kind == IR_AGGREGATE)
    *result = vm_pointer ((uintptr_t)place);
  call.arguments = arguments;
  call.result = result;
  vm_nest (&call, chain_of (callee));
  if (type->kind != IR_AGGREGATE && type->kind != IR_VOID)
    vm_to_bytes (place, type, result);
  /* The library may write to what it is given, as by an allocator's hook.  */
  if (type->kind == IR_AGGREGATE || type->kind == IR_POINTER)
    vm_expose_bytes (place, type->size);
}

static void
refuse_impossible (const struct callee *callee)
{
  const char *name = callee->function->name;
  struct vm_call call = call_of (callee->function);
  const struct ir_type *result = call.types + call.signature->result;
  if (!pthread_equal (pthread_self (), host_thread))
    vm_unsupported ("a call of %s from a thread that a library made", name);
  if (call.signature->is_variadic)
    vm_unsupported ("a library's call of the variadic function %s", name);
  if (callee->layout->obstacle)
    vm_unsupported ("a library's call of %s, with %s", name,
                    callee->layout->obstacle);
  if (vm_slot_count (result) > VM_RESULT_SLOTS)
    vm_unsupported ("a library's call of %s, with so wide a result", name);
}

/* What a library's call of a closure comes to.  */
static void
call_back (ffi_cif *cif, void *result, void **pieces, void *data)
{
  const struct callee *callee = data;
  const struct vm_call_layout *layout = callee->layout;
  refuse_impossible (callee);
  if (!callee->function->body)
    {
      call_intrinsic_back (callee->function, result, pieces);
      return;
    }

  alignas (VM_STACK_ALIGNMENT) char image[layout->image_size];
  for (unsigned i = 0; i < cif->nargs; i++)
    memcpy (image + layout->piece_offsets[i], pieces[i],
            cif->arg_types[i]->size);
  if (layout->returns_in_memory)
    result = *(void **)result = *(void **)pieces[0];
  call_body_back (callee, image, result);
}

static struct callee *
add_callee (struct callee model)
{
  struct callee *callee = vm_allocate (1, sizeof *callee);
  *callee = model;
  vm_table_put (&callees, (uintptr_t)callee->address, callee);
  return callee;
}

/* MODEL has all but the address.  */
static struct callee *
add_closure (struct callee model)
{
  int saved_errno = errno;
  ffi_closure *closure = ffi_closure_alloc (sizeof *closure, &model.address);
  struct callee *callee = closure ? add_callee (model) : NULL;
  if (!callee
      || ffi_prep_closure_loc (closure, (ffi_cif *)&model.layout->cif,
                               call_back, callee, model.address)
             != FFI_OK)
    vm_fail ("libffi cannot give %s an address", model.function->name);
  host_thread = pthread_self ();
  errno = saved_errno;
  return callee;
}

/* Of the functions that share ADDRESS, calls through it get the one whose
   rules the runtime would use.  */
static void
add_native (struct vm_function *function)
{
  void *wrapper = mc_libc_wrapper (function->native);
  if (!wrapper || wrapper == mc_libc_wrapper_named (function->name))
    add_callee (
        (struct callee){ .function = function, .address = function->native });
}

void *
vm_function_address (struct vm_function *function)
{
  if (function->address)
    return function->address;
  if (function->native && !function->body && !function->intrinsic)
    {
      add_native (function);
      return function->address = function->native;
    }

  struct vm_call call = call_of (function);
  struct vm_call_layout *layout = vm_allocate (1, sizeof *layout);
  vm_lay_out (layout, call.signature, call.types);
  struct callee model = { .function = function, .layout = layout };
  return function->address = add_closure (model)->address;
}

/* Code that the program has generated counts too, so the kernel is asked.
   With no answer, the call is left to fault.  */
static bool
is_executable (uintptr_t address)
{
  FILE *maps = fopen ("/proc/self/maps", "re");
  if (!maps)
    return true;
  uintptr_t start, end;
  char mode[5];
  bool found = false;
  while (!found
         && fscanf (maps, "%" SCNxPTR "-%" SCNxPTR " %4s%*[^\n]", &start, &end,
                    mode)
                == 3)
    found = address >= start && address < end;
  fclose (maps);
  return found && mode[2] == 'x';
}

static __attribute__ ((cold)) struct vm_function *
discover (uintptr_t address)
{
  int saved_errno = errno;
  struct vm_function *function = NULL;
  if (is_executable (address))
    {
      function = vm_allocate (1, sizeof *function);
      function->name = "a library's function";
      function->native = function->address = (void *)address;
      add_callee (
          (struct callee){ .function = function, .address = (void *)address });
    }
  errno = saved_errno;
  return function;
}

struct vm_function *
vm_function_at (uintptr_t address, struct vm_value *chain)
{
  const struct callee *callee = vm_table_get (&callees, address);
  if (!callee)
    return discover (address);
  if (callee->trampoline)
    *chain = chain_of (callee);
  return callee->function;
}

struct vm_function *
vm_routine_at (uintptr_t address)
{
  struct callee *callee = vm_table_get (&callees, address);
  if (!callee)
    return discover (address);
  return callee->trampoline ? &callee->stand_in : callee->function;
}

/* (buffer, function, chain).  */
static enum vm_outcome
init_trampoline (struct vm_call *call)
{
  struct vm_value buffer = vm_argument (call, 0);
  vm_store_pointer (buffer, vm_argument (call, 1));
  vm_store_pointer (vm_offset (buffer, sizeof (void *)),
                    vm_argument (call, 2));
  return VM_DONE;
}

/* (buffer) -> the address to call.  Buffers are reused, and with them their
   closures.  */
static enum vm_outcome
adjust_trampoline (struct vm_call *call)
{
  struct vm_value buffer = vm_argument (call, 0);
  const struct callee *target
      = vm_table_get (&callees, vm_load_pointer (buffer).bits);
  if (!target || !target->layout)
    vm_unsupported ("a trampoline for anything but a nested function");

  struct callee *first = vm_table_get (&callees, ~buffer.bits),
                *callee = first;
  while (callee && callee->function != target->function)
    callee = callee->sibling;
  if (!callee)
    {
      callee = add_closure ((struct callee){ .function = target->function,
                                             .layout = target->layout,
                                             .trampoline = buffer.bits,
                                             .sibling = first });
      callee->stand_in = (struct vm_function){ .name = target->function->name,
                                               .address = callee->address };
      vm_table_put (&callees, ~buffer.bits, callee);
    }
  *call->result = vm_pointer ((uintptr_t)callee->address);
  return VM_DONE;
}

const struct vm_intrinsic_entry vm_trampoline_intrinsics[] = {
  { "__builtin_init_trampoline", init_trampoline },
  { "__builtin_adjust_trampoline", adjust_trampoline },
  { NULL, NULL },
};
