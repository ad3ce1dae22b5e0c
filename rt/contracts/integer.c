/* The operations on mathematical integers.  */

#include "contracts/integer.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "contracts/activation.h"
#include "contracts/gmp-library.h"

#define LIMB_BITS 64
#define MAX_SMALL (INT64_MAX / 2)

/* As in GMP, SIZE has the sign of the value, and the last limb is not 0.  */
struct large
{
  int size;
  mp_limb_t limbs[];
};

static inline bool
is_small (mc_integer value)
{
  return value % 2 == 0;
}

static inline const struct large *
large_of (mc_integer value)
{
  return (const struct large *)(value - 1);
}

/* Any value as GMP reads it.  It must not be copied.  */
struct view
{
  mpz_t number;
  mp_limb_t small;
};

static mpz_srcptr
view (struct view *view, mc_integer value)
{
  view->small = labs (value / 2);
  *view->number = (__mpz_struct){ 0, (value > 0) - (value < 0), &view->small };
  if (!is_small (value))
    *view->number = (__mpz_struct){ 0, large_of (value)->size,
                                    (mp_limb_t *)large_of (value)->limbs };
  return view->number;
}

#define VIEW(value) view (&(struct view){ .small = 0 }, value)

static inline int
limb_count (mpz_srcptr number)
{
  return abs (number->_mp_size);
}

/* SIZE is as in struct large, but the last limbs may be 0.  */
static mc_integer
store (struct mc_contract_thread *thread, struct mc_piece **list,
       const mp_limb_t *limbs, int size)
{
  int count = abs (size), sign = size < 0 ? -1 : 1;
  while (count && !limbs[count - 1])
    count--;
  if (count == 0)
    return 0;
  if (count == 1 && limbs[0] <= (mp_limb_t)MAX_SMALL + (sign < 0))
    return MC_SMALL_INTEGER (sign * (long)limbs[0]);

  struct large *large
      = mc_piece_take (thread, list, sizeof *large + count * sizeof *limbs);
  large->size = sign * count;
  memcpy (large->limbs, limbs, count * sizeof *limbs);
  thread->integer_count += list == &thread->integers;
  return (mc_integer)large + 1;
}

static mc_integer
of_limbs (const mp_limb_t *limbs, int size)
{
  MC_HOLD_THREAD (thread);
  return store (thread, &thread->integers, limbs, size);
}

static mc_integer
of_magnitude (unsigned __int128 magnitude, bool is_negative)
{
  mp_limb_t limbs[] = { magnitude, magnitude >> LIMB_BITS };
  return of_limbs (limbs, is_negative ? -2 : 2);
}

static mc_integer
of_wide (__int128 value)
{
  if (value >= -MAX_SMALL - 1 && value <= MAX_SMALL)
    return MC_SMALL_INTEGER (value);
  unsigned __int128 bits = value;
  return of_magnitude (value < 0 ? -bits : bits, value < 0);
}

/* False unless the magnitude is below 2^127.  */
static bool
to_wide (mc_integer value, __int128 *wide)
{
  if (is_small (value))
    {
      *wide = value / 2;
      return true;
    }
  const struct large *large = large_of (value);
  mp_limb_t high = abs (large->size) > 1 ? large->limbs[1] : 0;
  if (abs (large->size) > 2 || high > INT64_MAX)
    return false;
  __int128 magnitude = (__int128)high << LIMB_BITS | large->limbs[0];
  *wide = large->size < 0 ? -magnitude : magnitude;
  return true;
}

/* Gives the value of RESULT, and clears it.  */
static mc_integer
of_result (mpz_ptr result)
{
  mc_integer value = of_limbs (result->_mp_d, result->_mp_size);
  mc_gmp ()->clear (result);
  return value;
}

unsigned long
__memcheck_integer_mark (void)
{
  return mc_contract_thread ()->integer_count;
}

mc_integer
__memcheck_integer_release (unsigned long mark, mc_integer kept)
{
  MC_HOLD_THREAD (thread);
  struct mc_piece **link = &thread->integers;
  for (size_t count = thread->integer_count; count > mark; count--)
    if (!is_small (kept) && (const void *)(*link)->bytes == large_of (kept))
      link = &(*link)->next;
    else
      {
        mc_piece_drop (thread, link, (*link)->bytes);
        thread->integer_count--;
      }
  return kept;
}

mc_integer
__memcheck_integer_keep (mc_anchor *anchor, mc_integer value,
                         mc_integer previous)
{
  MC_HOLD_THREAD (thread);
  struct mc_piece **list = &mc_activation_of (anchor)->pieces;
  if (!is_small (value))
    value = store (thread, list, large_of (value)->limbs,
                   large_of (value)->size);
  if (!is_small (previous))
    mc_piece_drop (thread, list, large_of (previous));
  return value;
}

mc_integer
__memcheck_integer_of_long (long value)
{
  return of_wide (value);
}

mc_integer
__memcheck_integer_of_words (unsigned long high, unsigned long low,
                             int is_signed)
{
  unsigned __int128 bits = (unsigned __int128)high << LIMB_BITS | low;
  return is_signed ? of_wide ((__int128)bits) : of_magnitude (bits, false);
}

mc_integer
__memcheck_integer_of_real (long double value)
{
  const long double limb = 0x1p64L;
  long double magnitude = value < 0 ? -value : value;
  long shift = 0;
  /* The significand has 64 bits, so none is lost here.  */
  for (; magnitude >= limb * limb && shift <= __LDBL_MAX_EXP__;
       shift += LIMB_BITS)
    magnitude /= limb;
  return __memcheck_integer_operate (
      MC_INTEGER_SHIFT_LEFT,
      of_magnitude ((unsigned __int128)magnitude, value < 0),
      MC_SMALL_INTEGER (shift));
}

unsigned long
__memcheck_integer_word (mc_integer value, int index)
{
  mpz_srcptr number = VIEW (value);
  int count = limb_count (number);
  mp_limb_t limb = index < count ? number->_mp_d[index] : 0;
  if (number->_mp_size >= 0)
    return limb;
  for (int i = 0; i < index && i < count; i++)
    if (number->_mp_d[i])
      return ~limb;
  return -limb;
}

long
__memcheck_integer_clamp (mc_integer value)
{
  __int128 wide;
  if (to_wide (value, &wide) && wide == (long)wide)
    return (long)wide;
  return large_of (value)->size < 0 ? LONG_MIN : LONG_MAX;
}

long double
__memcheck_integer_to_real (mc_integer value)
{
  mpz_srcptr number = VIEW (value);
  long double magnitude = 0;
  for (int i = limb_count (number); i-- > 0;)
    magnitude = magnitude * 0x1p64L + (long double)number->_mp_d[i];
  return number->_mp_size < 0 ? -magnitude : magnitude;
}

/* False if the result does not fit.  */
static bool
operate_wide (enum mc_integer_operation operation, __int128 left,
              __int128 right, __int128 *result)
{
  const int top_bit = 2 * LIMB_BITS - 1;
  switch (operation)
    {
    case MC_INTEGER_ADD:
      return !__builtin_add_overflow (left, right, result);
    case MC_INTEGER_SUBTRACT:
      return !__builtin_sub_overflow (left, right, result);
    case MC_INTEGER_MULTIPLY:
      return !__builtin_mul_overflow (left, right, result);
    case MC_INTEGER_SHIFT_LEFT:
      *result = 0;
      return left == 0
             || (right < top_bit
                 && !__builtin_mul_overflow (left, (__int128)1 << right,
                                             result));
    case MC_INTEGER_SHIFT_RIGHT:
      *result = left >> (right < top_bit ? right : top_bit);
      break;
    case MC_INTEGER_DIVIDE:
      *result = left / right;
      break;
    case MC_INTEGER_REMAINDER:
      *result = left % right;
      break;
    case MC_INTEGER_AND:
      *result = left & right;
      break;
    case MC_INTEGER_OR:
      *result = left | right;
      break;
    case MC_INTEGER_XOR:
      *result = left ^ right;
      break;
    }
  return true;
}

static void
limit_length (mpz_srcptr number, long more_bits)
{
  if (more_bits > MC_MAX_INTEGER_BITS - (long)limb_count (number) * LIMB_BITS)
    mc_fatal ("an integer in an annotation would have more than %ld bits",
              MC_MAX_INTEGER_BITS);
}

MC_OUT_OF_LINE mc_integer
operate_large (enum mc_integer_operation operation, mc_integer left_value,
               mc_integer right_value)
{
  int saved_errno = errno;
  const struct mc_gmp *gmp = mc_gmp ();
  __typeof__ (mpz_add) *const functions[] = {
    [MC_INTEGER_ADD] = gmp->add,          [MC_INTEGER_SUBTRACT] = gmp->sub,
    [MC_INTEGER_MULTIPLY] = gmp->mul,     [MC_INTEGER_DIVIDE] = gmp->tdiv_q,
    [MC_INTEGER_REMAINDER] = gmp->tdiv_r, [MC_INTEGER_AND] = gmp->and,
    [MC_INTEGER_OR] = gmp->ior,           [MC_INTEGER_XOR] = gmp->xor,
  };
  mpz_srcptr left = VIEW (left_value), right = VIEW (right_value);
  long shift = __memcheck_integer_clamp (right_value);
  if (operation == MC_INTEGER_MULTIPLY)
    limit_length (left, (long)limb_count (right) * LIMB_BITS);
  else if (operation == MC_INTEGER_SHIFT_LEFT && left_value)
    limit_length (left, shift);

  mpz_t result;
  gmp->init (result);
  if (operation == MC_INTEGER_SHIFT_LEFT)
    gmp->mul_2exp (result, left, shift);
  else if (operation == MC_INTEGER_SHIFT_RIGHT)
    gmp->fdiv_q_2exp (result, left, shift);
  else
    functions[operation](result, left, right);
  mc_integer value = of_result (result);
  errno = saved_errno;
  return value;
}

mc_integer
__memcheck_integer_operate (int operation, mc_integer left, mc_integer right)
{
  __int128 wide_left, wide_right, result = 0;
  if (to_wide (left, &wide_left) && to_wide (right, &wide_right)
      && operate_wide (operation, wide_left, wide_right, &result))
    return of_wide (result);
  return operate_large (operation, left, right);
}

int
__memcheck_integer_compare (mc_integer left, mc_integer right)
{
  if (is_small (left) && is_small (right))
    return (left > right) - (left < right);
  mpz_srcptr a = VIEW (left), b = VIEW (right);
  if (a->_mp_size != b->_mp_size)
    return a->_mp_size < b->_mp_size ? -1 : 1;
  for (int i = limb_count (a); i-- > 0;)
    if (a->_mp_d[i] != b->_mp_d[i])
      return (a->_mp_d[i] < b->_mp_d[i]) == (a->_mp_size > 0) ? -1 : 1;
  return 0;
}

/* The digits of WIDE end at END.  Gives their start.  */
static char *
print_wide (__int128 wide, char *end)
{
  bool is_negative = wide < 0;
  *end = '\0';
  do
    *--end = (char)('0' + abs ((int)(wide % 10)));
  while (wide /= 10);
  if (is_negative)
    *--end = '-';
  return end;
}

void
mc_integer_print (struct mc_contract_thread *thread, mc_integer value,
                  char *text, size_t size)
{
  const size_t limb_digits = 20;
  const int digits_at_each_end = 16;
  int saved_errno = errno;
  mpz_srcptr number = VIEW (value);
  size_t room = limb_count (number) * limb_digits + sizeof "-0";
  struct mc_piece *pieces = NULL;
  char *digits = mc_piece_take (thread, &pieces, room);
  __int128 wide;
  digits = to_wide (value, &wide) ? print_wide (wide, digits + room - 1)
                                  : mc_gmp ()->get_str (digits, 10, number);
  size_t length = strlen (digits);
  if (length < size)
    memcpy (text, digits, length + 1);
  else
    snprintf (text, size, "%.*s...%s (%zu digits)", digits_at_each_end, digits,
              digits + length - digits_at_each_end, length - (*digits == '-'));
  mc_pieces_drop (thread, &pieces);
  errno = saved_errno;
}
