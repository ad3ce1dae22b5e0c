/* Each sieve looks at the high halves of a line's words.  Vectors compare only
   signed numbers, so a bias takes the arena to the least of those.  */

#include "sieve.h"

#include <immintrin.h>

#include "slab.h"

#define HIGH_HALVES _MM_SHUFFLE (3, 1, 3, 1)
#define LIMIT (INT32_MIN + (int)(MC_ARENA_SIZE >> 32) + 1)

mc_sieve *mc_sieve_lines;

static inline int
bias (void)
{
  return (int)(0x80000000 - (uint32_t)(mc_arena >> 32));
}

/* For the four words at WORDS.  */
static inline __m128i
find_four (const float *words)
{
  __m128i highs = _mm_castps_si128 (_mm_shuffle_ps (
      _mm_loadu_ps (words), _mm_loadu_ps (words + 4), HIGH_HALVES));
  return _mm_cmpgt_epi32 (_mm_set1_epi32 (LIMIT),
                          _mm_add_epi32 (highs, _mm_set1_epi32 (bias ())));
}

uintptr_t
mc_sieve_sse2 (uintptr_t start, uintptr_t end)
{
  for (; end - start >= MC_LINE; start += MC_LINE)
    {
      const float *line = (const float *)start;
      if (_mm_movemask_epi8 (find_four (line) | find_four (line + 8)))
        break;
    }
  return start;
}

__attribute__ ((target ("avx2"))) uintptr_t
mc_sieve_avx2 (uintptr_t start, uintptr_t end)
{
  __m256i biases = _mm256_set1_epi32 (bias ());
  for (; end - start >= MC_LINE; start += MC_LINE)
    {
      const float *line = (const float *)start;
      __m256i highs = _mm256_castps_si256 (_mm256_shuffle_ps (
          _mm256_loadu_ps (line), _mm256_loadu_ps (line + 8), HIGH_HALVES));
      if (_mm256_movemask_epi8 (_mm256_cmpgt_epi32 (
              _mm256_set1_epi32 (LIMIT), _mm256_add_epi32 (highs, biases))))
        break;
    }
  return start;
}

/* The runtime can start before any constructor.  */
void
mc_sieve_start (void)
{
  __builtin_cpu_init ();
  mc_sieve_lines
      = __builtin_cpu_supports ("avx2") ? mc_sieve_avx2 : mc_sieve_sse2;
}
