/* Arithmetic that the runtime and the interpreter need in many places.  */

#ifndef MEMCHECK_NUMBERS_H
#define MEMCHECK_NUMBERS_H

#include <stddef.h>
#include <stdint.h>

/* 2^64 over the golden ratio.  The high bits of a product with it depend on
   all those of the other factor.  */
#define MC_HASH_MULTIPLIER UINT64_C (0x9e3779b97f4a7c15)

static inline size_t
mc_min (size_t a, size_t b)
{
  return a < b ? a : b;
}

#endif
