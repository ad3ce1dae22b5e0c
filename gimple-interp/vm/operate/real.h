/* The host's type for each floating format, so that one text serves all:

       VM_WITH_REAL (real, type, return VM_BITS_OF (2 * VM_REAL (real, a)));

   The host's own instructions do the work.  So results, rounding modes and
   exception flags are those of compiled code.  */

#ifndef MEMCHECK_VM_REAL_H
#define MEMCHECK_VM_REAL_H

#include <string.h>

#include "lane.h"

#ifdef __FLT16_MAX__
typedef _Float16 vm_half;
#else
/* A compiler that lacks the format never exports it.  */
typedef float vm_half;
#endif

#define VM_CASE_REAL(bits, host_type, name, ...) \
  case bits: \
    { \
      typedef host_type name; \
      __VA_ARGS__; \
    } \
    break;

/* Run statements in which NAME is the host's type for a lane of TYPE.  */
#define VM_WITH_REAL(name, type, ...) \
  switch ((type)->bits) \
    { \
      VM_CASE_REAL (16, vm_half, name, __VA_ARGS__) \
      VM_CASE_REAL (32, float, name, __VA_ARGS__) \
      VM_CASE_REAL (64, double, name, __VA_ARGS__) \
      VM_CASE_REAL (80, long double, name, __VA_ARGS__) \
    default: \
      VM_CASE_REAL (128, __float128, name, __VA_ARGS__) \
    }

#define VM_REAL(host_type, lane) \
  ({ \
    host_type real_; \
    memcpy (&real_, &(lane).bits, sizeof real_); \
    real_; \
  })

/* A long double's padding comes too, until the lane is fitted to its type.  */
#define VM_BITS_OF(value) \
  ({ \
    __auto_type value_ = (value); \
    vm_uint128 bits_ = 0; \
    memcpy (&bits_, &value_, sizeof value_); \
    bits_; \
  })

static inline vm_uint128
vm_sign_bit (const struct ir_type *type)
{
  return (vm_uint128)1 << (type->bits - 1);
}

#endif
