/* GCC's built-in functions that no library has, and a few small ones of the C
   library that are too hot to call through libffi.

   Those such as __builtin_isnan, __builtin_fpclassify and __builtin_inf are
   not here: GCC turns them into comparisons and constants before they are
   exported. Nor are hints such as __builtin_expect, which the exporter
   resolves.  */

#include <math.h>

#include "builtins.h"
#include "vm/operate/real.h"

/* Counting bits.  */

typedef unsigned bit_counter (uint64_t word, unsigned width);

static unsigned
leading_zeros (uint64_t word, unsigned width)
{
  return word ? __builtin_clzll (word) - (64 - width) : width;
}

static unsigned
trailing_zeros (uint64_t word, unsigned width)
{
  return word ? (unsigned)__builtin_ctzll (word) : width;
}

static unsigned
ones (uint64_t word, unsigned width)
{
  return __builtin_popcountll (vm_extend (word, width, false));
}

/* COUNTER only rises, or only falls, as bits are turned on.  So the count lies
   between those with all the unset bits off and on.  */
static struct vm_lane
count (bit_counter *counter, struct vm_lane a, unsigned width)
{
  uint64_t bits = vm_extend (a.bits, width, false);
  uint64_t unset = vm_extend (a.unset, width, false);
  struct vm_lane result = { counter (bits, width), 0 };
  if (unset)
    result.unset = vm_bits_up_to (counter (bits & ~unset, width)
                                  ^ counter (bits | unset, width));
  return result;
}

static unsigned
width_of_argument (const struct vm_call *call)
{
  return vm_argument_operand (call, 0).type->bits > 32 ? 64 : 32;
}

static struct vm_lane
count_argument (bit_counter *counter, const struct vm_call *call)
{
  return count (counter, vm_argument_lane (call, 0), width_of_argument (call));
}

static enum vm_outcome
do_clz (struct vm_call *call)
{
  return vm_give (call, count_argument (leading_zeros, call));
}

static enum vm_outcome
do_ctz (struct vm_call *call)
{
  return vm_give (call, count_argument (trailing_zeros, call));
}

static enum vm_outcome
do_popcount (struct vm_call *call)
{
  return vm_give (call, count_argument (ones, call));
}

static enum vm_outcome
do_parity (struct vm_call *call)
{
  struct vm_lane total = count_argument (ones, call);
  return vm_give (call, (struct vm_lane){ total.bits & 1, total.unset & 1 });
}

static enum vm_outcome
do_ffs (struct vm_call *call)
{
  struct vm_lane zeros = count_argument (trailing_zeros, call);
  bool is_zero = zeros.bits == width_of_argument (call);
  return vm_give (call,
                  vm_spoiled_by (is_zero ? 0 : zeros.bits + 1, zeros.unset));
}

static enum vm_outcome
do_clrsb (struct vm_call *call)
{
  struct vm_lane a = vm_argument_lane (call, 0);
  unsigned below_sign = width_of_argument (call) - 1;
  if (a.bits >> below_sign & 1)
    a.bits = ~a.bits;
  struct vm_lane result = count (leading_zeros, a, below_sign);
  if (a.unset >> below_sign & 1)
    result.unset = VM_ALL_BITS;
  return vm_give (call, result);
}

static vm_uint128
swap_bytes (vm_uint128 bits, unsigned width)
{
  return ((vm_uint128)__builtin_bswap64 (bits) << 64
          | __builtin_bswap64 (bits >> 64))
         >> (128 - width);
}

static enum vm_outcome
do_bswap (struct vm_call *call)
{
  struct vm_lane a = vm_argument_lane (call, 0);
  unsigned width = vm_result_type (call)->bits;
  return vm_give (call, (struct vm_lane){ swap_bytes (a.bits, width),
                                          swap_bytes (a.unset, width) });
}

static enum vm_outcome
do_abs (struct vm_call *call)
{
  return vm_give (call, vm_integer_operate (IR_OP_ABS, 0,
                                            vm_argument_operand (call, 0).type,
                                            vm_argument_lane (call, 0),
                                            vm_argument_lane (call, 0)));
}

/* Floating numbers.  Each function serves all formats, by the type of its
   argument.  */

static enum vm_outcome
do_signbit (struct vm_call *call)
{
  struct vm_lane a = vm_argument_lane (call, 0);
  vm_uint128 sign = vm_sign_bit (vm_argument_operand (call, 0).type);
  return vm_give (
      call, (struct vm_lane){ (a.bits & sign) != 0, (a.unset & sign) != 0 });
}

static enum vm_outcome
give_with_sign (struct vm_call *call, struct vm_lane source)
{
  struct vm_lane a = vm_argument_lane (call, 0);
  vm_uint128 sign = vm_sign_bit (vm_argument_operand (call, 0).type);
  return vm_give (
      call, (struct vm_lane){ (a.bits & ~sign) | (source.bits & sign),
                              (a.unset & ~sign) | (source.unset & sign) });
}

static enum vm_outcome
do_fabs (struct vm_call *call)
{
  return give_with_sign (call, (struct vm_lane){ 0, 0 });
}

static enum vm_outcome
do_copysign (struct vm_call *call)
{
  return give_with_sign (call, vm_argument_lane (call, 1));
}

/* The function that gives VALUE for an X of HOST_TYPE.  */
#define REAL_FUNCTION(name, host_type, value) \
  static enum vm_outcome do_##name (struct vm_call *call) \
  { \
    struct vm_lane a = vm_argument_lane (call, 0), \
                   b = vm_argument_lane (call, 1); \
    host_type x = VM_REAL (host_type, a); \
    return vm_give (call, \
                    vm_spoiled_by (VM_BITS_OF (value), a.unset | b.unset)); \
  }

#define REAL_FUNCTIONS(suffix, host_type) \
  REAL_FUNCTION (sqrt##suffix, host_type, sqrt##suffix (x)) \
  REAL_FUNCTION (powi##suffix, host_type, \
                 __builtin_powi##suffix (x, (int)b.bits)) \
  REAL_FUNCTION (iceil##suffix, host_type, (int)ceil##suffix (x)) \
  REAL_FUNCTION (lceil##suffix, host_type, (long)ceil##suffix (x)) \
  REAL_FUNCTION (ifloor##suffix, host_type, (int)floor##suffix (x)) \
  REAL_FUNCTION (lfloor##suffix, host_type, (long)floor##suffix (x)) \
  REAL_FUNCTION (irint##suffix, host_type, lrint##suffix (x)) \
  REAL_FUNCTION (iround##suffix, host_type, lround##suffix (x)) \
  static enum vm_outcome do_cexpi##suffix (struct vm_call *call) \
  { \
    struct vm_lane a = vm_argument_lane (call, 0); \
    host_type parts[2]; \
    sincos##suffix (VM_REAL (host_type, a), parts + 1, parts); \
    for (size_t i = 0; i < 2; i++) \
      vm_give_part (call, i, vm_spoiled_by (VM_BITS_OF (parts[i]), a.unset)); \
    return VM_DONE; \
  }

REAL_FUNCTIONS (f, float)
REAL_FUNCTIONS (, double)
REAL_FUNCTIONS (l, long double)
REAL_FUNCTION (sqrtf16, vm_half, (vm_half)sqrtf (x))

/* Hints to the compiler and the processor.  */

static enum vm_outcome
give_first (struct vm_call *call)
{
  struct vm_operand first = vm_argument_operand (call, 0);
  for (size_t i = 0; i < vm_slot_count (first.type); i++)
    call->result[i] = first.slots[i];
  return VM_DONE;
}

/* An entry for a built-in function, and one for a library's too.  */
#define BUILTIN(name, function) \
  { \
    "__builtin_" name, function \
  }
#define LIBRARY(name, function) { name, function }, BUILTIN (name, function)

#define EACH_INTEGER(entry, name, function) \
  entry (name, function), entry (name "l", function), \
      entry (name "ll", function), entry (name "imax", function)
#define EACH_REAL(entry, name, function) \
  entry (name "f", function##f), entry (name, function), \
      entry (name "l", function##l)
#define ANY_REAL(name, function) \
  LIBRARY (name "f", function), LIBRARY (name, function), \
      LIBRARY (name "l", function), LIBRARY (name "f16", function), \
      BUILTIN (name "q", function)

const struct vm_intrinsic_entry vm_builtin_intrinsics[]
    = { EACH_INTEGER (BUILTIN, "clz", do_clz),
        EACH_INTEGER (BUILTIN, "ctz", do_ctz),
        EACH_INTEGER (BUILTIN, "clrsb", do_clrsb),
        EACH_INTEGER (BUILTIN, "parity", do_parity),
        EACH_INTEGER (BUILTIN, "popcount", do_popcount),
        EACH_INTEGER (LIBRARY, "ffs", do_ffs),
        BUILTIN ("bswap16", do_bswap),
        BUILTIN ("bswap32", do_bswap),
        BUILTIN ("bswap64", do_bswap),
        BUILTIN ("bswap128", do_bswap),
        LIBRARY ("abs", do_abs),
        LIBRARY ("labs", do_abs),
        LIBRARY ("llabs", do_abs),

        ANY_REAL ("signbit", do_signbit),
        ANY_REAL ("fabs", do_fabs),
        ANY_REAL ("copysign", do_copysign),
        { "__fabstf2", do_fabs },
        { "__copysigntf3", do_copysign },
        EACH_REAL (LIBRARY, "sqrt", do_sqrt),
        LIBRARY ("sqrtf16", do_sqrtf16),
        EACH_REAL (BUILTIN, "powi", do_powi),
        EACH_REAL (BUILTIN, "cexpi", do_cexpi),
        EACH_REAL (BUILTIN, "iceil", do_iceil),
        EACH_REAL (BUILTIN, "lceil", do_lceil),
        EACH_REAL (BUILTIN, "llceil", do_lceil),
        EACH_REAL (BUILTIN, "ifloor", do_ifloor),
        EACH_REAL (BUILTIN, "lfloor", do_lfloor),
        EACH_REAL (BUILTIN, "llfloor", do_lfloor),
        EACH_REAL (BUILTIN, "irint", do_irint),
        EACH_REAL (BUILTIN, "iround", do_iround),

        BUILTIN ("extend_pointer", give_first),
        /* On x86-64, data register N is DWARF's register N.  */
        BUILTIN ("eh_return_data_regno", give_first),
        BUILTIN ("cpu_init", vm_do_nothing),
        LIBRARY ("__clear_cache", vm_do_nothing),
        { NULL, NULL } };
