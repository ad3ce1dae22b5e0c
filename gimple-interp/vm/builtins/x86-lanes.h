/* What the rows of x86.def are written with.  A SIZE is that of a lane, in
   bytes.  An instruction that needs an immediate operand cannot be given one
   that is known only now, so those are spelled out here.  */

#ifndef MEMCHECK_VM_X86_LANES_H
#define MEMCHECK_VM_X86_LANES_H

#include <smmintrin.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#define I(vector) ((__m128i)(vector))
#define PS(vector) ((__m128)(vector))
#define PD(vector) ((__m128d)(vector))

static inline __m128i
word (int64_t value)
{
  return _mm_cvtsi64_si128 (value);
}

/* The low halves of A and B.  */
static inline __m128i
joined (__m128i a, __m128i b)
{
  return _mm_unpacklo_epi64 (a, b);
}

static inline __m128i
blend (__m128i a, __m128i b, __m128i takes_b)
{
  return (a & ~takes_b) | (b & takes_b);
}

/* A, with lane I replaced by the low lane of B.  */
static inline __m128i
with_lane (__m128i a, __m128i b, size_t size, size_t i)
{
  memcpy ((char *)&a + i * size % sizeof a, &b, size);
  return a;
}

static inline __m128i
with_low (__m128i a, __m128i b, size_t size)
{
  return with_lane (a, b, size, 0);
}

/* The bytes from OFFSET on of LOW, HIGH and then zeros.  */
static inline __m128i
window (__m128i low, __m128i high, size_t offset)
{
  __m128i row[3] = { low, high };
  return offset < 2 * sizeof low
             ? _mm_loadu_si128 ((const void *)((char *)row + offset))
             : word (0);
}

/* Ones in each lane whose bit is on in MASK.  */
static inline __m128i
lanes_in (unsigned mask, size_t size)
{
  __v16qu bytes = { 0 };
  for (size_t i = 0; i < sizeof bytes; i++)
    bytes[i] = -(mask >> i / size & 1);
  return I (bytes);
}

/* Ones in each lane of A that is not 0.  */
static inline __m128i
spread (__m128i a, size_t size)
{
  if (size == 1)
    return I ((__v16qu)a != 0);
  if (size == 2)
    return I ((__v8hu)a != 0);
  if (size >= 8)
    a |= _mm_shuffle_epi32 (a, _MM_SHUFFLE (2, 3, 0, 1));
  if (size == 16)
    a |= _mm_shuffle_epi32 (a, _MM_SHUFFLE (1, 0, 3, 2));
  return I ((__v4su)a != 0);
}

/* All ones, unless the low lane of A is 0.  */
static inline __m128i
whole (__m128i a, size_t size)
{
  return spread (with_low (word (0), a, size), 16);
}

/* Ones in each lane of A that is negative.  */
static inline __m128i
signs (__m128i a, size_t size)
{
  __v16qu tops = { 0 };
  for (size_t i = size - 1; i < sizeof tops; i += size)
    tops[i] = 0x80;
  return spread (a & I (tops), size);
}

/* Two lanes of A and two of B, each named by two bits of ORDER.  */
static inline __m128i
shuffle_dwords (__m128i a, __m128i b, unsigned order)
{
  __v4su low = (__v4su)a, high = (__v4su)b;
  return I (((__v4su){ low[order & 3], low[order >> 2 & 3],
                       high[order >> 4 & 3], high[order >> 6 & 3] }));
}

/* Shuffle the four lanes from FIRST on.  */
static inline __m128i
shuffle_words (__m128i a, unsigned first, unsigned order)
{
  __v8hu from = (__v8hu)a, to = from;
  for (unsigned i = 0; i < 4; i++)
    to[first + i] = from[first + (order >> 2 * i & 3)];
  return I (to);
}

#define DEFINE_ROUND(size, function, vector) \
  static inline __attribute__ ((target ("sse4.1"))) \
  __m128i round_##size (__m128i a, unsigned mode) \
  { \
    if (mode & _MM_FROUND_CUR_DIRECTION) \
      return I (function (vector, _MM_FROUND_NEARBYINT)); \
    switch (mode & 3) \
      { \
      case _MM_FROUND_TO_NEG_INF: \
        return I (function (vector, _MM_FROUND_FLOOR)); \
      case _MM_FROUND_TO_POS_INF: \
        return I (function (vector, _MM_FROUND_CEIL)); \
      case _MM_FROUND_TO_ZERO: \
        return I (function (vector, _MM_FROUND_TRUNC)); \
      default: \
        return I (function (vector, _MM_FROUND_NINT)); \
      } \
  }

DEFINE_ROUND (4, _mm_round_ps, PS (a))
DEFINE_ROUND (8, _mm_round_pd, PD (a))

/* The high half of MASK names the lanes to use, the low half those to set.  */
static inline __m128i
dot_floats (__m128i a, __m128i b, unsigned mask)
{
  __m128 terms = PS (I (PS (a) * PS (b)) & lanes_in (mask >> 4, 4));
  float sum = (terms[0] + terms[1]) + (terms[2] + terms[3]);
  return I (_mm_set1_ps (sum)) & lanes_in (mask, 4);
}

static inline __m128i
dot_doubles (__m128i a, __m128i b, unsigned mask)
{
  __m128d terms = PD (I (PD (a) * PD (b)) & lanes_in (mask >> 4, 8));
  return I (_mm_set1_pd (terms[0] + terms[1])) & lanes_in (mask, 8);
}

/* The rest give the unset bits of a result.  */

/* Each SIZE bytes of A and then of B give a lane of half the size.  */
static inline __m128i
halved (__m128i ua, __m128i ub, size_t size)
{
  return _mm_packs_epi16 (spread (ua, size), spread (ub, size));
}

/* Two lanes of 8 bytes become lanes of 4, and the other way.  */
static inline __m128i
narrowed (__m128i ua)
{
  return halved (ua, word (0), 8);
}

static inline __m128i
widened (__m128i ua)
{
  return spread (_mm_unpacklo_epi32 (ua, ua), 4);
}

static inline __m128i
unset_in_and (__m128i a, __m128i ua, __m128i b, __m128i ub)
{
  return (ua | ub) & (a | ua) & (b | ub);
}

/* A product with a set 0 is set.  */
static inline __m128i
unset_in_product (__m128i a, __m128i ua, __m128i b, __m128i ub, size_t size)
{
  return spread (ua | ub, size) & spread (a | ua, size)
         & spread (b | ub, size);
}

/* Whether A & B is 0.  One set bit that is on settles it.  */
static inline __m128i
unset_in_test (__m128i a, __m128i ua, __m128i b, __m128i ub)
{
  __m128i unset = unset_in_and (a, ua, b, ub);
  return spread (unset, 16) & ~spread (a & b & ~unset, 16) & word (1);
}

#endif
