/* The built-in functions behind x86's intrinsics, from MMX to SSE4.1, and the
   checksums of SSE4.2.  The host's own instructions compute them.  Those that
   only compute are the rows of x86.def.  */

#include <x86gprintrin.h>

#include "builtins.h"
#include "vm/host.h"
#include "vm/memory.h"
#include "x86-lanes.h"

/* libgcc's description of the processor, which __builtin_cpu_supports reads.
   It claims only what is here, so that a program chooses code that can be run.
 */

enum feature
{
  CMOV = 1 << 0,
  MMX = 1 << 1,
  POPCNT = 1 << 2,
  SSE = 1 << 3,
  SSE2 = 1 << 4,
  SSE3 = 1 << 5,
  SSSE3 = 1 << 6,
  SSE4_1 = 1 << 7
};

/* Under libgcc's names, these would be written by its constructor.  */
const unsigned vm_cpu_model[4]
    = { [3] = CMOV | MMX | POPCNT | SSE | SSE2 | SSE3 | SSSE3 | SSE4_1 };
const unsigned vm_cpu_features2[4];

struct vector
{
  __m128i bits;
  __m128i unset;
};

static struct vector
from_slots (const struct vm_value *slots, size_t size)
{
  struct vector vector = { word (slots[0].bits), word (slots[0].unset) };
  if (size > sizeof (uint64_t))
    {
      vector.bits[1] = slots[1].bits;
      vector.unset[1] = slots[1].unset;
    }
  return vector;
}

static __attribute__ ((noinline)) struct vector
argument (const struct vm_call *call, unsigned i)
{
  struct vm_operand operand = vm_argument_operand (call, i);
  return from_slots (operand.slots, operand.type->size);
}

static __attribute__ ((noinline)) enum vm_outcome
give (struct vm_call *call, __m128i bits, __m128i unset)
{
  size_t count = vm_slot_count (vm_result_type (call));
  for (size_t i = 0; i < count; i++)
    call->result[i] = (struct vm_value){ bits[i], unset[i], &vm_no_area };
  return VM_DONE;
}

#define FETCH(i, bits_, unset_) \
  struct vector argument_##i = { 0 }; \
  if (i < call->signature->parameters.count) \
    argument_##i = argument (call, i); \
  __attribute__ ((unused)) __m128i bits_ = argument_##i.bits, \
                                   unset_ = argument_##i.unset

#define X86(name, value, unset) \
  static __attribute__ ((target (X86_TARGET))) enum vm_outcome do_##name ( \
      struct vm_call *call) \
  { \
    FETCH (0, a, ua); \
    FETCH (1, b, ub); \
    FETCH (2, c, uc); \
    __m128i bits = I (value); \
    return give (call, bits, unset); \
  }
#include "x86.def"
#undef X86

/* An MMX vector of the arguments.  */
static enum vm_outcome
do_vec_init (struct vm_call *call)
{
  unsigned count = call->signature->parameters.count;
  for (unsigned i = 0; i < count; i++)
    vm_give_part (call, i, vm_argument_lane (call, i));
  return VM_DONE;
}

/* Memory.  */

static const struct ir_type byte_type = VM_SCALAR_TYPE (IR_UNSIGNED, 8);
static const struct ir_type half_type = VM_SCALAR_TYPE (IR_UNSIGNED, 64);

static enum vm_outcome
do_load (struct vm_call *call)
{
  vm_load (call->result, vm_result_type (call), vm_argument (call, 0));
  return VM_DONE;
}

static enum vm_outcome
do_store (struct vm_call *call)
{
  vm_store (vm_argument (call, 0), vm_argument_type (call, 1),
            call->arguments[1]);
  return VM_DONE;
}

#define DEFINE_HALF(name, i) \
  static enum vm_outcome do_load_##name (struct vm_call *call) \
  { \
    struct vm_value other = call->arguments[0][1 - i]; \
    vm_load (call->result + i, &half_type, vm_argument (call, 1)); \
    call->result[1 - i] = other; \
    return VM_DONE; \
  } \
  static enum vm_outcome do_store_##name (struct vm_call *call) \
  { \
    vm_store (vm_argument (call, 0), &half_type, call->arguments[1] + i); \
    return VM_DONE; \
  }

DEFINE_HALF (low, 0)
DEFINE_HALF (high, 1)

/* Only the bytes whose masks are negative are accessed.  */
static enum vm_outcome
do_maskmov (struct vm_call *call)
{
  struct vector masks = argument (call, 1);
  unsigned chosen = _mm_movemask_epi8 (masks.bits);
  if (_mm_movemask_epi8 (masks.unset))
    vm_report (MC_UNINITIALIZED, "the mask of a store is uninitialized");
  for (unsigned i = 0; chosen >> i; i++)
    if (chosen >> i & 1)
      {
        struct vm_lane lane = vm_get_bits (call->arguments[0], i * 8, 8);
        struct vm_value byte = { lane.bits, lane.unset, &vm_no_area };
        vm_store (vm_offset (vm_argument (call, 2), i), &byte_type, &byte);
      }
  return VM_DONE;
}

/* The processor's state.  */

static enum vm_outcome
do_stmxcsr (struct vm_call *call)
{
  return give (call, word (_mm_getcsr ()), word (0));
}

static enum vm_outcome
do_ldmxcsr (struct vm_call *call)
{
  /* The bits above are reserved, and fault.  */
  _mm_setcsr (vm_argument (call, 0).bits & UINT16_MAX);
  return VM_DONE;
}

/* GCC uses these four in each compound assignment to an atomic float.  */

#define X87_ENVIRONMENT_WORDS 7

static enum vm_outcome
do_fnstenv (struct vm_call *call)
{
  uint32_t environment[X87_ENVIRONMENT_WORDS];
  __asm__ volatile("fnstenv %0" : "=m"(environment));
  vm_write (vm_argument (call, 0), environment, sizeof environment);
  return VM_DONE;
}

static enum vm_outcome
do_fldenv (struct vm_call *call)
{
  uint32_t environment[X87_ENVIRONMENT_WORDS];
  const size_t size = sizeof *environment;
  for (size_t i = 0; i < X87_ENVIRONMENT_WORDS; i++)
    environment[i]
        = vm_load_word (vm_offset (vm_argument (call, 0), i * size), size);
  __asm__ volatile("fldenv %0" : : "m"(environment));
  return VM_DONE;
}

static enum vm_outcome
do_fnstsw (struct vm_call *call)
{
  uint16_t status;
  __asm__ volatile("fnstsw %0" : "=m"(status));
  return give (call, word (status), word (0));
}

static enum vm_outcome
do_fnclex (struct vm_call *call)
{
  __asm__ volatile("fnclex");
  return vm_do_nothing (call);
}

static enum vm_outcome
do_rdtsc (struct vm_call *call)
{
  return give (call, word (__rdtsc ()), word (0));
}

/* The thread is spinning, so let another run.  */
static enum vm_outcome
do_pause (struct vm_call *call)
{
  vm_fuel = 0;
  return vm_do_nothing (call);
}

#define ENTRY(name, function) { "__builtin_ia32_" #name, function },

/* clang-format off */
const struct vm_intrinsic_entry vm_x86_intrinsics[] = {
#define X86(name, value, unset) ENTRY (name, do_##name)
#include "x86.def"
  ENTRY (vec_init_v8qi, do_vec_init)
  ENTRY (vec_init_v4hi, do_vec_init)
  ENTRY (vec_init_v2si, do_vec_init)
  ENTRY (lddqu, do_load)
  ENTRY (movntdqa, do_load)
  ENTRY (movnti, do_store)
  ENTRY (movnti64, do_store)
  ENTRY (movntq, do_store)
  ENTRY (movntdq, do_store)
  ENTRY (movntps, do_store)
  ENTRY (movntpd, do_store)
  ENTRY (loadlps, do_load_low)
  ENTRY (loadlpd, do_load_low)
  ENTRY (loadhps, do_load_high)
  ENTRY (loadhpd, do_load_high)
  ENTRY (storelps, do_store_low)
  ENTRY (storehps, do_store_high)
  ENTRY (maskmovq, do_maskmov)
  ENTRY (maskmovdqu, do_maskmov)
  ENTRY (stmxcsr, do_stmxcsr)
  ENTRY (ldmxcsr, do_ldmxcsr)
  ENTRY (fnstenv, do_fnstenv)
  ENTRY (fldenv, do_fldenv)
  ENTRY (fnstsw, do_fnstsw)
  ENTRY (fnclex, do_fnclex)
  ENTRY (rdtsc, do_rdtsc)
  ENTRY (pause, do_pause)
  ENTRY (clflush, vm_do_nothing)
  ENTRY (emms, vm_do_nothing)
  ENTRY (lfence, vm_do_nothing)
  ENTRY (mfence, vm_do_nothing)
  ENTRY (sfence, vm_do_nothing)
  { NULL, NULL }
};
/* clang-format on */
