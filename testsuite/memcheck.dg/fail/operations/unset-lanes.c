/* Intrinsics carry unset lanes, and leave the others set.  */
/* { dg-modes "interpret" } */

#include <emmintrin.h>

int
main (void)
{
  short lanes[8];
  lanes[0] = lanes[1] = lanes[2] = 300;
  __m128i v = _mm_loadu_si128 ((__m128i *)lanes);
  v = _mm_srai_epi16 (_mm_adds_epi16 (v, v), 1);
  v = _mm_slli_si128 (_mm_packus_epi16 (v, v), 1);
  if (_mm_movemask_epi8 (v) & 8 << BAD) /* { dg-report "uninitialized" } */
    return 0;
  return 1;
}
