/* Interval arithmetic, and what conditions teach.  */

#include "numbers.h"

enum
{
  MAX_PINNED_VALUES = 32,
  MAX_PINNED_DEPTH = 8,
  ORDERED = IR_LESS | IR_EQUAL | IR_GREATER
};

static shape_integer
least (shape_integer a, shape_integer b)
{
  return a < b ? a : b;
}

static shape_integer
greatest (shape_integer a, shape_integer b)
{
  return a > b ? a : b;
}

static bool
is_within (struct shape_range inner, struct shape_range outer)
{
  return inner.low >= outer.low && inner.high <= outer.high;
}

struct shape_width
shape_width_of (const struct ir_type *type)
{
  bool is_integer = type->kind == IR_SIGNED || type->kind == IR_UNSIGNED
                    || type->kind == IR_POINTER;
  if (!is_integer || type->shape != IR_SCALAR || type->bits > 64)
    return (struct shape_width){ 0, false };
  return (struct shape_width){ type->bits, type->kind == IR_SIGNED };
}

struct shape_value
shape_fresh (struct shape_run *run, struct shape_range range,
             enum shape_source source)
{
  if (range.low == range.high)
    return shape_constant ((int64_t)range.low);
  struct shape_symbol symbol = { .range = range };
  if (source != SHAPE_APPROXIMATE && (symbol.term = shape_leaf (run, range)))
    symbol.term->is_input = source == SHAPE_CALLER;
  return shape_value (SHAPE_SYMBOL, IR_APPEND (run->state->symbols, symbol),
                      0);
}

struct shape_range
shape_range_of (const struct shape_state *state, struct shape_value value,
                struct shape_width width)
{
  if (value.kind == SHAPE_SYMBOL)
    return state->symbols.items[value.index].range;
  if (value.kind != SHAPE_CONSTANT)
    return shape_full_range (width);
  shape_integer number = shape_wrap (value.number, width);
  return (struct shape_range){ number, number };
}

static struct shape_term *
term_of (struct shape_run *run, struct shape_value value,
         struct shape_width width)
{
  return value.kind == SHAPE_SYMBOL
             ? run->state->symbols.items[value.index].term
             : shape_leaf (run, shape_range_of (run->state, value, width));
}

struct shape_value
shape_fit (struct shape_run *run, struct shape_value value,
           struct shape_width width)
{
  if (!shape_is_number (value))
    return value;
  if (value.kind == SHAPE_ANY)
    return shape_fresh (run, shape_full_range (width), SHAPE_APPROXIMATE);
  struct shape_range range = shape_range_of (run->state, value, width);
  if (range.low == range.high)
    return shape_constant ((int64_t)shape_wrap (range.low, width));
  return is_within (range, shape_full_range (width))
             ? value
             : shape_compute (run, IR_OP_CONVERT, width, true, value,
                              shape_constant (0), width);
}

bool
shape_excludes (const struct shape_symbol *symbol, shape_integer number)
{
  return number < symbol->range.low || number > symbol->range.high
         || (symbol->has_hole && symbol->hole == number);
}

static struct shape_range
product_range (struct shape_range a, struct shape_range b)
{
  const struct shape_range half = { INT64_MIN, INT64_MAX };
  if (!is_within (a, half) || !is_within (b, half))
    return SHAPE_ANY_RANGE;
  shape_integer p = a.low * b.low, q = a.low * b.high, r = a.high * b.low,
                s = a.high * b.high;
  return (struct shape_range){ least (least (p, q), least (r, s)),
                               greatest (greatest (p, q), greatest (r, s)) };
}

/* Before it is truncated.  */
static struct shape_range
result_range (unsigned opcode, struct shape_range a, struct shape_range b)
{
  bool is_shift = b.low == b.high && b.low >= 0 && b.low < 63;
  switch (opcode)
    {
    case IR_OP_CONVERT:
      return a;
    case IR_OP_ADD:
      return (struct shape_range){ a.low + b.low, a.high + b.high };
    case IR_OP_SUB:
      return (struct shape_range){ a.low - b.high, a.high - b.low };
    case IR_OP_NEG:
      return (struct shape_range){ -a.high, -a.low };
    case IR_OP_MUL:
      return product_range (a, b);
    case IR_OP_MIN:
      return (struct shape_range){ least (a.low, b.low),
                                   least (a.high, b.high) };
    case IR_OP_MAX:
      return (struct shape_range){ greatest (a.low, b.low),
                                   greatest (a.high, b.high) };
    case IR_OP_DIV:
      if (b.low == b.high && b.low > 0)
        return (struct shape_range){ a.low / b.low, a.high / b.low };
      break;
    case IR_OP_MOD:
      if (b.low > 0)
        return (struct shape_range){ a.low < 0 ? 1 - b.high : 0, b.high - 1 };
      break;
    case IR_OP_AND:
      if (a.low >= 0 || b.low >= 0)
        return (struct shape_range){ 0, a.low < 0   ? b.high
                                        : b.low < 0 ? a.high
                                                    : least (a.high, b.high) };
      break;
    case IR_OP_SHL:
      b.low = b.high = (shape_integer)1 << (is_shift ? b.low : 0);
      return is_shift ? product_range (a, b) : SHAPE_ANY_RANGE;
    case IR_OP_SHR:
      if (is_shift)
        return (struct shape_range){ a.low >> b.low, a.high >> b.low };
      break;
    default:
      break;
    }
  return SHAPE_ANY_RANGE;
}

static struct shape_symbol *
find_derived (const struct shape_state *state, unsigned opcode,
              struct shape_width width, struct shape_value a,
              struct shape_value b)
{
  for (uint32_t i = 0; i < state->symbols.count; i++)
    {
      struct shape_symbol *symbol = &state->symbols.items[i];
      if (symbol->is_derived && symbol->opcode == opcode
          && symbol->width.bits == width.bits
          && symbol->width.is_signed == width.is_signed
          && shape_same (symbol->operands[0], a)
          && shape_same (symbol->operands[1], b))
        return symbol;
    }
  return NULL;
}

static struct shape_symbol *
derive (struct shape_run *run, unsigned opcode, struct shape_width width,
        struct shape_value a, struct shape_value b, struct shape_range range)
{
  struct shape_state *state = run->state;
  struct shape_symbol *found = find_derived (state, opcode, width, a, b);
  struct shape_symbol added = { .range = range,
                                .is_derived = true,
                                .opcode = opcode,
                                .width = width,
                                .operands = { a, b } };
  run->work += state->symbols.count / 4;
  if (found)
    return found;
  uint32_t index = IR_APPEND (state->symbols, added);
  return &state->symbols.items[index];
}

struct shape_value
shape_compute (struct shape_run *run, unsigned opcode,
               struct shape_width width, bool wraps, struct shape_value a,
               struct shape_value b, struct shape_width from)
{
  struct shape_range left = shape_range_of (run->state, a, from);
  struct shape_range right = shape_range_of (run->state, b, from);
  struct shape_range full = shape_full_range (width);
  shape_integer result;
  if (a.kind == SHAPE_CONSTANT && b.kind == SHAPE_CONSTANT)
    return shape_evaluate (opcode, width, left.low, right.low, &result)
               ? shape_constant ((int64_t)result)
               : shape_fresh (run, full, SHAPE_APPROXIMATE);

  struct shape_range range = result_range (opcode, left, right);
  if (!wraps && width.is_signed
      && (opcode == IR_OP_ADD || opcode == IR_OP_SUB))
    range = (struct shape_range){ greatest (range.low, full.low),
                                  least (range.high, full.high) };
  if (range.low > range.high || !is_within (range, full))
    range = full;
  struct shape_symbol *symbol = derive (run, opcode, width, a, b, range);
  /* The operands may have been narrowed since it was first computed.  */
  symbol->range.low = greatest (symbol->range.low, range.low);
  symbol->range.high = least (symbol->range.high, range.high);
  if (symbol->range.low > symbol->range.high)
    symbol->range = range;
  if (!symbol->term)
    symbol->term = shape_combine (run, opcode, width, term_of (run, a, from),
                                  term_of (run, b, from));
  return shape_value (SHAPE_SYMBOL, symbol - run->state->symbols.items, 0);
}

static unsigned
mirror (unsigned outcomes)
{
  return (outcomes & IR_EQUAL) | (outcomes & IR_LESS ? IR_GREATER : 0)
         | (outcomes & IR_GREATER ? IR_LESS : 0);
}

/* What is known from one side.  */
static unsigned
outcomes_from (const struct shape_state *state, struct shape_value a,
               struct shape_value b, struct shape_width width)
{
  struct shape_range left = shape_range_of (state, a, width);
  struct shape_range right = shape_range_of (state, b, width);
  unsigned outcomes = ORDERED;
  if (left.low >= right.high)
    outcomes &= left.low > right.high ? IR_GREATER : ~IR_LESS;
  if (a.kind != SHAPE_SYMBOL)
    return outcomes;
  if (right.low == right.high
      && shape_excludes (&state->symbols.items[a.index], right.low))
    outcomes &= ~IR_EQUAL;
  const struct shape_symbol *sign
      = find_derived (state, IR_OP_COMPARE, SHAPE_INT, a, b);
  for (int i = -1; sign && i <= 1; i++)
    if (shape_excludes (sign, i))
      outcomes &= ~shape_order (i, 0);
  return outcomes;
}

unsigned
shape_outcomes (const struct shape_state *state, struct shape_value a,
                struct shape_value b, struct shape_width width)
{
  return shape_same (a, b) ? IR_EQUAL
                           : outcomes_from (state, a, b, width)
                                 & mirror (outcomes_from (state, b, a, width));
}

/* SYMBOL is in one of OUTCOMES with some value of OTHER.  */
static void
narrow (struct shape_run *run, struct shape_symbol *symbol, unsigned outcomes,
        struct shape_range other)
{
  struct shape_range *range = &symbol->range;
  int gap = !(outcomes & IR_EQUAL);
  symbol->is_tested = true;
  if (!(outcomes & IR_LESS))
    range->low = greatest (range->low, other.low + gap);
  if (!(outcomes & IR_GREATER))
    range->high = least (range->high, other.high - gap);
  if (gap && other.low == other.high)
    {
      range->low += range->low == other.low;
      range->high -= range->high == other.low;
      if (!shape_excludes (symbol, other.low)
          && (!symbol->has_hole || other.low == 0))
        {
          symbol->has_hole = true;
          symbol->hole = other.low;
        }
    }
  if (symbol->has_hole)
    {
      range->low += range->low == symbol->hole;
      range->high -= range->high == symbol->hole;
      symbol->has_hole
          = symbol->hole > range->low && symbol->hole < range->high;
    }
  run->has_ended |= range->low > range->high;
}

void
shape_assume (struct shape_run *run, struct shape_value a, unsigned outcomes,
              struct shape_value b, struct shape_width width)
{
  struct shape_state *state = run->state;
  unsigned possible = shape_outcomes (state, a, b, width);
  outcomes &= possible;
  run->has_ended |= !outcomes;
  if (!outcomes || outcomes == possible)
    return;
  shape_require (run, term_of (run, a, width), outcomes,
                 term_of (run, b, width));
  if (a.kind == SHAPE_SYMBOL)
    narrow (run, &state->symbols.items[a.index], outcomes,
            shape_range_of (state, b, width));
  if (b.kind == SHAPE_SYMBOL)
    narrow (run, &state->symbols.items[b.index], mirror (outcomes),
            shape_range_of (state, a, width));
  if (a.kind == SHAPE_SYMBOL && b.kind == SHAPE_SYMBOL)
    narrow (run,
            derive (run, IR_OP_COMPARE, SHAPE_INT, a, b,
                    (struct shape_range){ -1, 1 }),
            outcomes, (struct shape_range){ 0, 0 });
}

bool
shape_test (struct shape_run *run, struct shape_value a, unsigned relation,
            struct shape_value b, struct shape_width width)
{
  unsigned possible = shape_outcomes (run->state, a, b, width);
  bool holds = possible & relation;
  if (holds && (possible & ~relation))
    holds = shape_decide (run, 2);
  shape_assume (run, a, holds ? relation : ~relation, b, width);
  return holds;
}

/* An offset such as `4 * i' has fewer values than its range, so it is I that
   is pinned.  */
static bool
pin (struct shape_run *run, struct shape_value *value, unsigned depth)
{
  if (value->kind != SHAPE_SYMBOL)
    return value->kind == SHAPE_CONSTANT;
  struct shape_symbol symbol = run->state->symbols.items[value->index];
  shape_integer span = symbol.range.high - symbol.range.low;
  shape_integer number = symbol.range.low;
  struct shape_width width = { 64, symbol.range.high <= INT64_MAX };
  bool scales = symbol.is_derived && depth < MAX_PINNED_DEPTH
                && (symbol.opcode == IR_OP_MUL || symbol.opcode == IR_OP_ADD
                    || symbol.opcode == IR_OP_CONVERT)
                && symbol.operands[1].kind == SHAPE_CONSTANT;
  if (span && scales && pin (run, &symbol.operands[0], depth + 1))
    shape_evaluate (symbol.opcode, symbol.width, symbol.operands[0].number,
                    symbol.operands[1].number, &number);
  else if (span < MAX_PINNED_VALUES)
    number += shape_decide (run, (uint32_t)span + 1);
  else
    return false;
  if (number < symbol.range.low || number > symbol.range.high)
    run->has_ended = true;
  shape_assume (run, *value, IR_EQUAL, shape_constant ((int64_t)number),
                width);
  *value = shape_constant ((int64_t)number);
  return true;
}

bool
shape_pin (struct shape_run *run, struct shape_value *value)
{
  return pin (run, value, 0);
}

struct shape_range
shape_widen (struct shape_range old, struct shape_range new, uint32_t size)
{
  shape_integer half = (shape_integer)1 << (size && size < 64 ? size - 1 : 63);
  const shape_integer lows[] = { 1, 0, -1, -half, INT64_MIN };
  const shape_integer highs[]
      = { -1, 0, 1, half - 1, 2 * half - 1, UINT64_MAX };
  for (size_t i = 0; (new.low < old.low) && i < sizeof lows / sizeof *lows;
       i++)
    old.low = least (old.low, lows[i]);
  for (size_t i = 0; (new.high > old.high) && i < sizeof highs / sizeof *highs;
       i++)
    old.high = greatest (old.high, highs[i]);
  return old;
}
