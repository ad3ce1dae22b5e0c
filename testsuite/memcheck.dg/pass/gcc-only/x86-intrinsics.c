/* Each intrinsic gives what the machine does.  The lists are of names after
   _mm_, by the types of their arguments.  */
/* { dg-options "-msse4.2" } */
/* { dg-like-unchecked } */

#include <nmmintrin.h>
#include <stdio.h>
#include <string.h>

static union
{
  __m128i i;
  __m128 f;
  __m128d d;
  __m64 m;
  long long n;
  short words[8];
  float floats[4];
  double doubles[2];
} a, b, c;

static void
show (const char *name, const void *result, size_t size)
{
  printf ("%s ", name);
  for (size_t i = 0; i < size; i++)
    printf ("%02x", ((const unsigned char *)result)[i]);
  putchar ('\n');
}

#define T(name, ...) \
  ({ \
    __auto_type result = _mm_##name (__VA_ARGS__); \
    show (#name, &result, sizeof result); \
  })

#define I1(name) T (name, a.i)
#define I2(name) T (name, a.i, b.i)
#define M2(name) T (name, a.m, b.m)
#define F1(name) T (name, a.f)
#define D1(name) T (name, a.d)
#define P2(name) T (name##_ps, a.f, b.f), T (name##_pd, a.d, b.d)
#define S2(name) T (name##_ss, a.f, b.f), T (name##_sd, a.d, b.d)
#define R2(name) P2 (name), S2 (name)
#define SIGNED(name, bits) I2 (name##_epi##bits), M2 (name##_pi##bits)
#define UNSIGNED(name, bits) I2 (name##_epu##bits), M2 (name##_pu##bits)
#define NARROW(form, name) form (name, 8), form (name, 16)
#define EACH(name) NARROW (SIGNED, name), SIGNED (name, 32)
#define SHIFT(name, bits) \
  T (name##_epi##bits, a.i, c.i), T (name##i_epi##bits, a.i, c.n)
#define SHIFTS(name) \
  SHIFT (name, 16), SHIFT (name, 32), T (name##_pi16, a.m, c.m), \
      T (name##i_pi32, a.m, c.n)
#define EXTEND(from, to) I1 (cvtepi##from##_epi##to), I1 (cvtepu##from##_epi##to)

static void
integers (void)
{
  EACH (add), EACH (sub), EACH (cmpeq), EACH (cmpgt), EACH (sign);
  EACH (unpacklo), EACH (unpackhi), I2 (unpacklo_epi64), I2 (unpackhi_epi64);
  NARROW (SIGNED, adds), NARROW (UNSIGNED, adds), NARROW (UNSIGNED, avg);
  NARROW (SIGNED, subs), NARROW (UNSIGNED, subs);
  SIGNED (min, 16), UNSIGNED (min, 8), SIGNED (max, 16), UNSIGNED (max, 8);
  I2 (min_epi8), I2 (min_epu16), I2 (min_epi32), I2 (min_epu32);
  I2 (max_epi8), I2 (max_epu16), I2 (max_epi32), I2 (max_epu32);
  SIGNED (mullo, 16), SIGNED (mulhi, 16), UNSIGNED (mulhi, 16);
  SIGNED (madd, 16), SIGNED (maddubs, 16), SIGNED (mulhrs, 16);
  I2 (mul_epu32), I2 (mul_epi32), M2 (mul_su32), UNSIGNED (sad, 8);
  SIGNED (packs, 16), SIGNED (packs, 32), I2 (packus_epi16), M2 (packs_pu16);
  SIGNED (hadd, 16), SIGNED (hadd, 32), SIGNED (hadds, 16), I2 (packus_epi32);
  SIGNED (hsub, 16), SIGNED (hsub, 32), SIGNED (hsubs, 16);
  SIGNED (shuffle, 8), I1 (abs_epi8), I1 (abs_epi16), I1 (abs_epi32);
  I2 (andnot_si128), M2 (andnot_si64), M2 (or_si64), M2 (xor_si64);
  I2 (testz_si128), I2 (testc_si128), I2 (testnzc_si128), I1 (minpos_epu16);
  SHIFTS (sll), SHIFTS (srl), SHIFTS (sra), SHIFT (sll, 64), SHIFT (srl, 64);
  EXTEND (8, 16), EXTEND (8, 32), EXTEND (8, 64);
  EXTEND (16, 32), EXTEND (16, 64), EXTEND (32, 64);
  I1 (movemask_epi8), T (movemask_pi8, a.m), I1 (move_epi64);
  I1 (cvtepi32_ps), I1 (cvtepi32_pd), I1 (cvtsi128_si32);
  T (blendv_epi8, a.i, c.i, b.i), T (blendv_pd, a.d, c.d, b.d);
  T (blendv_ps, a.f, c.f, b.f), T (set_pi16, a.n, b.n, c.n, -2);
  T (crc32_u8, a.n, b.n), T (crc32_u16, a.n, b.n), T (crc32_u64, a.n, b.n);
}

static void
immediates (void)
{
  T (slli_si128, a.i, 3), T (srli_si128, a.i, 11), T (slli_si128, a.i, 17);
  T (alignr_epi8, a.i, b.i, 5), T (alignr_epi8, a.i, b.i, 20);
  T (alignr_pi8, a.m, b.m, 3), T (shuffle_pi16, a.m, 0x9c);
  T (shuffle_epi32, a.i, 0x87), T (shufflelo_epi16, a.i, 0x4b);
  T (shufflehi_epi16, a.i, 0x4b), T (shuffle_ps, a.f, b.f, 0xd2);
  T (shuffle_pd, a.d, b.d, 1), T (blend_epi16, a.i, b.i, 0xa6);
  T (blend_ps, a.f, b.f, 6), T (blend_pd, a.d, b.d, 2);
  T (extract_epi8, a.i, 13), T (extract_epi16, a.i, 5);
  T (extract_epi64, a.i, 1), T (extract_ps, a.f, 2);
  T (insert_epi8, a.i, b.n, 9), T (insert_epi16, a.i, b.n, 7);
  T (insert_epi32, a.i, b.n, 1), T (insert_ps, a.f, b.f, 0x98);
}

static void
floats (void)
{
  R2 (add), R2 (sub), R2 (mul), R2 (div), R2 (min), R2 (max), S2 (move);
  R2 (cmpeq), R2 (cmplt), R2 (cmple), R2 (cmpgt), R2 (cmpge), R2 (cmpord);
  R2 (cmpneq), R2 (cmpnlt), R2 (cmpnle), R2 (cmpngt), R2 (cmpnge);
  R2 (cmpunord), S2 (comieq), S2 (comilt), S2 (ucomige), S2 (ucomineq);
  P2 (and), P2 (andnot), P2 (or), P2 (xor), P2 (unpacklo), P2 (unpackhi);
  P2 (addsub), P2 (hadd), P2 (hsub), S2 (floor), S2 (ceil);
  F1 (sqrt_ps), F1 (sqrt_ss), F1 (rcp_ps), F1 (rsqrt_ss), D1 (sqrt_pd);
  T (sqrt_sd, a.d, b.d), F1 (movemask_ps), D1 (movemask_pd);
  F1 (cvtss_si32), F1 (cvttss_si64), F1 (cvtps_epi32), F1 (cvttps_epi32);
  D1 (cvtsd_si64), D1 (cvttsd_si32), D1 (cvtpd_epi32), D1 (cvttpd_pi32);
  F1 (cvtps_pd), D1 (cvtpd_ps), F1 (cvtps_pi16), F1 (movehdup_ps);
  T (cvtsd_ss, a.f, b.d), T (cvtss_sd, a.d, b.f), T (cvtpi32_ps, a.f, b.m);
  T (cvtsi32_ss, a.f, b.n), T (cvtsi64_sd, a.d, b.n), F1 (floor_ps);
  T (round_pd, a.d, _MM_FROUND_NINT), T (round_ps, a.f, _MM_FROUND_TRUNC);
  T (dp_ps, a.f, b.f, 0x75), T (dp_pd, a.d, b.d, 0x32);
  T (movehl_ps, a.f, b.f), T (movelh_ps, a.f, b.f);
}

static void
memory (void)
{
  T (loadh_pi, a.f, &b.m), T (loadl_pd, a.d, b.doubles), T (lddqu_si128, &a.i);
  _mm_storeh_pi (&c.m, a.f);
  _mm_maskmoveu_si128 (a.i, b.i, (char *)&c);
  _mm_stream_si32 ((int *)&c + 3, a.n);
  _mm_sfence ();
  show ("stores", &c, sizeof c);
}

int
main (void)
{
  unsigned state = 1;
  for (int round = 0; round < 12; round++)
    {
      for (int i = 0; i < 16; i++)
        {
          state = state * 1103515245 + 12345;
          (i < 8 ? a.words : b.words)[i % 8] = (int)state >> (16 + round % 3 * 4);
        }
      c.i = _mm_set_epi64x (-1, round * 3);
      integers ();
      immediates ();
      memory ();
      for (int i = 0; i < 4; i++)
        if (round % 2)
          a.floats[i] = (state >> 3 * i) % 64 / 4.f - 3, b.floats[i] = i - .5f;
        else
          a.doubles[i / 2] = state % 99 / 2. - i, b.doubles[i / 2] = i + .25;
      floats ();
    }
  return 0;
}
