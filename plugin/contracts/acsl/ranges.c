/* Interval inference.  */

#include "ranges.h"

#include <limits.h>
#include <sys/param.h>

#define TOP ACSL_INFINITY
#define BOTTOM (-ACSL_INFINITY - 1)

/* Arithmetic on bounds saturates, and an infinite operand stays so.  */

static bool
is_infinite (__int128 bound)
{
  return bound == TOP || bound == BOTTOM;
}

static __int128
negate (__int128 bound)
{
  return bound == TOP ? BOTTOM : bound == BOTTOM ? TOP : -bound;
}

/* LEFT and RIGHT are both lower bounds, or both upper bounds.  */

static __int128
plus (__int128 left, __int128 right)
{
  __int128 sum;
  if (is_infinite (left) || is_infinite (right))
    return is_infinite (left) ? left : right;
  if (__builtin_add_overflow (left, right, &sum))
    return left < 0 ? BOTTOM : TOP;
  return sum;
}

static __int128
times (__int128 left, __int128 right)
{
  __int128 product;
  if (left == 0 || right == 0)
    return 0;
  if (is_infinite (left) || is_infinite (right)
      || __builtin_mul_overflow (left, right, &product))
    return (left < 0) == (right < 0) ? TOP : BOTTOM;
  return product;
}

/* DIVISOR is positive and finite.  */

static __int128
over (__int128 bound, __int128 divisor)
{
  return is_infinite (bound) ? bound : bound / divisor;
}

/* A lower bound is never TOP, nor an upper one BOTTOM, even when negated.  An
   empty range belongs to code that is not reached, and may be anything.  */

static struct acsl_range
between (__int128 low, __int128 high)
{
  low = MIN (low, TOP - 1);
  return (struct acsl_range){ low, MAX (MAX (high, low), BOTTOM + 2) };
}

static struct acsl_range
hull (struct acsl_range a, struct acsl_range b)
{
  return between (MIN (a.low, b.low), MAX (a.high, b.high));
}

static bool
contains (struct acsl_range outer, struct acsl_range inner)
{
  return outer.low <= inner.low && inner.high <= outer.high;
}

static __int128
magnitude (struct acsl_range range)
{
  return MAX (negate (range.low), range.high);
}

static __int128
power_of_two (__int128 exponent)
{
  return exponent < 127 ? (__int128)1 << MAX (exponent, 0) : TOP;
}

struct acsl_range
acsl_type_range (unsigned bits, bool is_signed)
{
  __int128 limit = power_of_two (bits - is_signed);
  return between (is_signed ? negate (limit) : 0, plus (limit, -1));
}

static struct acsl_range
add (struct acsl_range a, struct acsl_range b)
{
  return between (plus (a.low, b.low), plus (a.high, b.high));
}

static struct acsl_range
subtract (struct acsl_range a, struct acsl_range b)
{
  return add (a, between (negate (b.high), negate (b.low)));
}

static struct acsl_range
multiply (struct acsl_range a, struct acsl_range b)
{
  __int128 p = times (a.low, b.low), q = times (a.low, b.high);
  __int128 r = times (a.high, b.low), s = times (a.high, b.high);
  return between (MIN (MIN (p, q), MIN (r, s)), MAX (MAX (p, q), MAX (r, s)));
}

static struct acsl_range
divide (struct acsl_range a, struct acsl_range b)
{
  if (b.low < 0)
    return between (negate (magnitude (a)), magnitude (a));
  __int128 least = MAX (b.low, 1);
  return between (over (MIN (a.low, 0), least), over (MAX (a.high, 0), least));
}

static struct acsl_range
take_remainder (struct acsl_range a, struct acsl_range b)
{
  __int128 limit = MAX (plus (magnitude (b), -1), 0);
  return between (MAX (MIN (a.low, 0), negate (limit)),
                  MIN (MAX (a.high, 0), limit));
}

static struct acsl_range
shift_right (struct acsl_range a, struct acsl_range b)
{
  int least = MIN (MAX (b.low, 0), 127);
  return between (a.low == BOTTOM ? BOTTOM : MIN (a.low, 0) >> least,
                  a.high == TOP ? TOP : MAX (a.high, 0) >> least);
}

static struct acsl_range
combine_bits (enum acsl_op op, struct acsl_range a, struct acsl_range b)
{
  if (op == ACSL_BIT_AND && (a.low >= 0 || b.low >= 0))
    return between (
        0, MIN (a.low >= 0 ? a.high : TOP, b.low >= 0 ? b.high : TOP));
  /* No bit is set beyond those that the operands need.  */
  struct acsl_range both = hull (a, b);
  unsigned bits = 1;
  while (!contains (acsl_type_range (bits, both.low < 0), both))
    bits++;
  return acsl_type_range (bits, both.low < 0);
}

static struct acsl_range
operate (enum acsl_op op, struct acsl_range a, struct acsl_range b)
{
  switch (op)
    {
    case ACSL_ADD:
      return add (a, b);
    case ACSL_SUBTRACT:
      return subtract (a, b);
    case ACSL_MULTIPLY:
      return multiply (a, b);
    case ACSL_DIVIDE:
      return divide (a, b);
    case ACSL_REMAINDER:
      return take_remainder (a, b);
    case ACSL_SHIFT_LEFT:
      return multiply (a,
                       between (power_of_two (b.low), power_of_two (b.high)));
    case ACSL_SHIFT_RIGHT:
      return shift_right (a, b);
    default:
      return combine_bits (op, a, b);
    }
}

static enum acsl_width
width_of (struct acsl_range range)
{
  if (range.low >= LONG_MIN && range.high <= LONG_MAX)
    return ACSL_LONG;
  return is_infinite (range.low) || is_infinite (range.high) ? ACSL_BIG
                                                             : ACSL_INT128;
}

struct acsl_term *
acsl_with_width (struct acsl_builder *b, struct acsl_term *term,
                 enum acsl_width width)
{
  if (term->sort != ACSL_INTEGER || term->width == width)
    return term;
  if (term->op == ACSL_CONVERT && term->operands[0]->sort == ACSL_INTEGER)
    return acsl_with_width (b, term->operands[0], width);
  if (term->op != ACSL_CONSTANT)
    {
      struct acsl_term *operand = term;
      term = ACSL_NODE (b, ACSL_CONVERT, ACSL_INTEGER, operand);
      term->span = operand->span;
      term->range = operand->range;
    }
  term->width = width;
  return term;
}

/* Bring the operands of TERM from FIRST up to LIMIT to one width, which is at
   least WIDTH, and return it.  */

static enum acsl_width
unify (struct acsl_builder *b, struct acsl_term *term, unsigned first,
       unsigned limit, enum acsl_width width)
{
  for (unsigned i = first; i < limit; i++)
    width = MAX (width, term->operands[i]->width);
  for (unsigned i = first; i < limit; i++)
    term->operands[i] = acsl_with_width (b, term->operands[i], width);
  return width;
}

/* Give TERM its RANGE, and return it in the narrowest width.  Its operands
   from FIRST on have its own width, which is at least WIDTH.  */

static struct acsl_term *
settle (struct acsl_builder *b, struct acsl_term *term,
        struct acsl_range range, unsigned first, enum acsl_width width)
{
  term->range = range;
  term->width = unify (b, term, first, term->operand_count,
                       MAX (width, width_of (range)));
  return acsl_with_width (b, acsl_measure (b, term), width_of (range));
}

static struct acsl_term *
infer_operation (struct acsl_builder *b, struct acsl_term *term)
{
  struct acsl_range left = term->operands[0]->range;
  struct acsl_range right = term->operands[1]->range;
  enum acsl_width width = ACSL_LONG;
  /* The machine finds a remainder by dividing.  */
  if (term->op == ACSL_REMAINDER)
    width = width_of (divide (left, right));
  else if (term->op == ACSL_SHIFT_LEFT || term->op == ACSL_SHIFT_RIGHT)
    width = right.high < 64    ? ACSL_LONG
            : right.high < 128 ? ACSL_INT128
                               : ACSL_BIG;
  return settle (b, term, operate (term->op, left, right), 0, width);
}

/* The range of every partial result of the sum or product TERM.  */

static struct acsl_range
accumulate (const struct acsl_term *term)
{
  struct acsl_range body = term->operands[2]->range;
  if (term->op == ACSL_PRODUCT)
    return magnitude (body) <= 1 ? between (-1, 1) : ACSL_ANY_INTEGER;
  struct acsl_range steps
      = subtract (term->operands[1]->range, term->operands[0]->range);
  return multiply (between (0, plus (steps.high, 1)), body);
}

static struct acsl_range
range_of_c_value (struct acsl_builder *b, const struct acsl_term *term)
{
  struct acsl_c_type type = acsl_describe (b->unit, term->c_type);
  return acsl_type_range (term->bit_count ? term->bit_count : type.bits,
                          type.is_signed);
}

/* TERM is an integer, and its operands are done.  */

static struct acsl_term *
infer_integer (struct acsl_builder *b, struct acsl_term *term)
{
  struct acsl_term **operands = term->operands;
  unsigned count = term->operand_count;
  struct acsl_range range;
  switch (term->op)
    {
    case ACSL_CONSTANT:
      range = between (term->integer, term->integer);
      break;
    case ACSL_CAST:
      range = range_of_c_value (b, term);
      if (width_of (range) != ACSL_BIG && contains (range, operands[0]->range))
        {
          operands[0]->span = term->span;
          return operands[0];
        }
      break;
    case ACSL_VARIABLE:
    case ACSL_LOAD:
      range = range_of_c_value (b, term);
      break;
    case ACSL_LOCAL:
      term->range = term->local->range;
      term->width = term->local->width;
      return acsl_with_width (b, term, width_of (term->range));
    case ACSL_CONVERT:
      range = operands[0]->sort == ACSL_POINTER ? acsl_type_range (64, false)
                                                : ACSL_ANY_INTEGER;
      break;
    case ACSL_OFFSET:
      range = between (LONG_MIN, LONG_MAX);
      break;
    case ACSL_BLOCK_LENGTH:
      range = between (0, LONG_MAX);
      break;
    case ACSL_CALL:
      range = ACSL_ANY_INTEGER;
      break;
    case ACSL_SAVED:
    case ACSL_LET:
      return settle (b, term, operands[count - 1]->range, count - 1,
                     ACSL_LONG);
    case ACSL_CONDITIONAL:
      return settle (b, term, hull (operands[1]->range, operands[2]->range), 1,
                     ACSL_LONG);
    case ACSL_SUM:
    case ACSL_PRODUCT:
      return settle (b, term, accumulate (term), 2, ACSL_LONG);
    default:
      return infer_operation (b, term);
    }
  return settle (b, term, range, count, ACSL_LONG);
}

/* Size the local that TERM binds, by the operands before its body.  */

static void
infer_local (struct acsl_builder *b, struct acsl_term *term)
{
  struct acsl_local *local = term->local;
  local->range = term->operands[0]->range;
  local->width = term->operands[0]->width;
  if (term->op != ACSL_LET)
    {
      __int128 last = term->operands[1]->range.high;
      local->range = between (local->range.low, last);
      local->width
          = unify (b, term, 0, 2,
                   width_of (between (local->range.low, plus (last, 1))));
    }
}

struct acsl_term *
acsl_infer (struct acsl_builder *b, struct acsl_term *term)
{
  for (unsigned i = 0; i < term->operand_count; i++)
    {
      if (term->local && i + 1 == term->operand_count)
        infer_local (b, term);
      term->operands[i] = acsl_infer (b, term->operands[i]);
      if (term->op == ACSL_CALL)
        term->operands[i] = acsl_with_width (b, term->operands[i], ACSL_BIG);
    }
  if (term->sort == ACSL_INTEGER)
    return infer_integer (b, term);
  if (term->op == ACSL_EQUAL || term->op == ACSL_NOT_EQUAL
      || term->op == ACSL_LESS || term->op == ACSL_LESS_EQUAL)
    unify (b, term, 0, 2, ACSL_LONG);
  return acsl_measure (b, term);
}
