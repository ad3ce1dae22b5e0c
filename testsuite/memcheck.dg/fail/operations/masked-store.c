/* Only the bytes that the mask chooses need to exist.  */
/* { dg-modes "interpret" } */

#include <emmintrin.h>

int
main (void)
{
  char bytes[4];
  __m128i mask = _mm_cvtsi64_si128 (0x80808080L << 8 * BAD);
  _mm_maskmoveu_si128 (mask, mask, bytes); /* { dg-report "out-of-bounds" } */
  return 0;
}
