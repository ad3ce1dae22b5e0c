/* Calls of native code.  Those that need only registers are made directly,
   and the rest through libffi.  */

#include <emmintrin.h>
#include <errno.h>
#include <stdalign.h>
#include <string.h>

#include "foreign.h"
#include "host.h"
#include "library.h"
#include "memory.h"
#include "passing.h"
#include "signals.h"

/* These are variadic so that the call says how many SSE registers it uses.  */
typedef uint64_t word_function (uint64_t, ...);
typedef __m128i sse_function (uint64_t, ...);

/* What is prepared for an op's calls of one function.  */
struct plan
{
  struct plan *next;
  struct vm_library_call library;
  /* Null if the arguments are words in registers, and any result is one.  */
  struct vm_call_layout *layout;
};

static bool
takes_only_words (const struct vm_call *call)
{
  const struct ir_type *result = call->types + call->signature->result;
  for (unsigned i = 0; i < call->signature->parameters.count; i++)
    if (i == VM_WORD_REGISTERS || !vm_is_word (vm_argument_type (call, i)))
      return false;
  return result->kind == IR_VOID || vm_is_word (result);
}

void (*vm_native_observer) (const struct vm_function *function);

static struct plan *
make_plan (const struct vm_call *call)
{
  int saved_errno = errno;
  if (vm_native_observer)
    vm_native_observer (call->function);
  struct plan *plan = vm_allocate (1, sizeof *plan);
  if (!takes_only_words (call))
    {
      plan->layout = vm_allocate (1, sizeof *plan->layout);
      vm_lay_out (plan->layout, call->signature, call->types);
      if (plan->layout->obstacle && !plan->layout->is_in_registers)
        vm_unsupported ("this call of %s, with %s", call->function->name,
                        plan->layout->obstacle);
    }
  vm_library_bind (&plan->library, call->function);
  errno = saved_errno;
  return plan;
}

/* The op's cache holds a plan for each function that it has called.  */
static inline struct plan *
find_plan (const struct vm_call *call)
{
  struct plan *plan = *call->cache;
  while (plan && plan->library.function != call->function)
    plan = plan->next;
  if (MC_UNLIKELY (!plan))
    {
      plan = make_plan (call);
      plan->next = *call->cache;
      *call->cache = plan;
    }
  return plan;
}

static inline void
call_with_words (struct plan *plan, const struct vm_call *call,
                 struct vm_move *move)
{
  uint64_t words[VM_WORD_REGISTERS] = { 0 };
  for (unsigned i = 0; i < call->signature->parameters.count; i++)
    words[i] = call->arguments[i]->bits;

  word_function *code = plan->library.code;
  vm_library_begin (&plan->library, call, move);
  uint64_t word
      = code (words[0], words[1], words[2], words[3], words[4], words[5]);

  const struct ir_type *type = call->types + call->signature->result;
  if (type->kind != IR_VOID)
    *call->result = vm_from_word (word, type);
}

static void
call_with_registers (const struct vm_call_layout *layout, void *code,
                     void *const *pieces, void *result)
{
  uint64_t words[VM_WORD_REGISTERS] = { 0 }, *word = words;
  __m128i sses[VM_SSE_REGISTERS] = { { 0 } }, *sse = sses;
  for (unsigned i = 0; i < layout->cif.nargs; i++)
    if (layout->cif.arg_types[i] == &ffi_type_double)
      memcpy (sse++, pieces[i], sizeof *sse);
    else
      memcpy (word++, pieces[i], sizeof *word);

#define REGISTERS \
  words[0], words[1], words[2], words[3], words[4], words[5], sses[0], \
      sses[1], sses[2], sses[3], sses[4], sses[5], sses[6], sses[7]
  if (layout->cif.rtype == &ffi_type_double)
    *(__m128i *)result = ((sse_function *)code) (REGISTERS);
  else
    *(uint64_t *)result = ((word_function *)code) (REGISTERS);
#undef REGISTERS
}

/* False after a report.  */
static bool
fill_image (char *image, const struct vm_call_layout *layout,
            const struct vm_call *call)
{
  for (unsigned i = 0; i < call->signature->parameters.count; i++)
    {
      const struct ir_type *type = vm_argument_type (call, i);
      const struct vm_value *value = call->arguments[i];
      char *bytes = image + layout->argument_offsets[i];
      if (type->kind != IR_AGGREGATE)
        vm_to_bytes (bytes, type, value);
      else if (type->size == 0 || vm_check (*value, type->size, false))
        memcpy (bytes, (const void *)value->bits, type->size);
      else
        return false;
    }
  return true;
}

static __attribute__ ((noinline)) void
call_with_image (struct plan *plan, const struct vm_call *call,
                 struct vm_move *move)
{
  struct vm_call_layout *layout = plan->layout;
  const struct ir_type *type = call->types + call->signature->result;
  /* A whole register is loaded even from the last piece.  */
  alignas (VM_STACK_ALIGNMENT) char image[layout->image_size + VM_EIGHTBYTE];
  alignas (64) char result[type->size + VM_STACK_ALIGNMENT];
  void *pieces[layout->cif.nargs + 1], *code = plan->library.code;
  memset (image, 0, sizeof image);
  memset (result, 0, sizeof result);
  memcpy (image, &(void *){ result }, sizeof (void *));
  if (!fill_image (image, layout, call))
    return;
  for (unsigned i = 0; i < layout->cif.nargs; i++)
    pieces[i] = image + layout->piece_offsets[i];

  vm_library_begin (&plan->library, call, move);
  if (layout->is_in_registers)
    call_with_registers (layout, code, pieces, result);
  else
    ffi_call (&layout->cif, FFI_FN (code),
              layout->returns_in_memory ? image : result, pieces);

  if (type->kind != IR_AGGREGATE && type->kind != IR_VOID)
    vm_from_bytes (call->result, type, result);
  else if (type->kind == IR_AGGREGATE && call->result->bits)
    vm_write (*call->result, result, type->size);
}

enum vm_outcome
vm_call_native (struct vm_call *call)
{
  struct plan *plan = find_plan (call);
  struct vm_move move = { 0 };
  if (plan->layout)
    call_with_image (plan, call, &move);
  else
    call_with_words (plan, call, &move);
  if (move.size)
    vm_library_end (plan->library.mover, move, call->result->bits);

  if (vm_signals_waiting)
    vm_signals_deliver ();
  return VM_DONE;
}
