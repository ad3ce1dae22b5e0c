/* Terms, and a small search for values that meet a path's conditions.  */

#include "terms.h"

#include <stdlib.h>

enum
{
  MAX_DEPTH = 40,
  MAX_UNKNOWNS = 200,
  MAX_CONSTANTS = 24,
  MAX_STEPS = 50000
};

struct shape_range
shape_full_range (struct shape_width width)
{
  shape_integer count = (shape_integer)1 << width.bits;
  shape_integer low = width.is_signed ? -count / 2 : 0;
  return (struct shape_range){ low, low + count - 1 };
}

shape_integer
shape_wrap (shape_integer number, struct shape_width width)
{
  shape_integer count = (shape_integer)1 << width.bits;
  number &= count - 1;
  return width.is_signed && number >= count / 2 ? number - count : number;
}

unsigned
shape_order (shape_integer a, shape_integer b)
{
  return a < b ? IR_LESS : a > b ? IR_GREATER : IR_EQUAL;
}

bool
shape_evaluate (unsigned opcode, struct shape_width width, shape_integer a,
                shape_integer b, shape_integer *result)
{
  bool shifts = opcode == IR_OP_SHL || opcode == IR_OP_SHR;
  if (shifts ? b < 0 || b >= width.bits
             : (opcode == IR_OP_DIV || opcode == IR_OP_MOD) && b == 0)
    return false;
  switch (opcode)
    {
    case IR_OP_CONVERT:
      break;
    case IR_OP_ADD:
      a += b;
      break;
    case IR_OP_SUB:
      a -= b;
      break;
    case IR_OP_MUL:
      a = (uint64_t)a * (uint64_t)b;
      break;
    case IR_OP_DIV:
      a /= b;
      break;
    case IR_OP_MOD:
      a %= b;
      break;
    case IR_OP_MIN:
      a = a < b ? a : b;
      break;
    case IR_OP_MAX:
      a = a > b ? a : b;
      break;
    case IR_OP_AND:
      a &= b;
      break;
    case IR_OP_OR:
      a |= b;
      break;
    case IR_OP_XOR:
      a ^= b;
      break;
    case IR_OP_NEG:
      a = -a;
      break;
    case IR_OP_NOT:
      a = ~a;
      break;
    case IR_OP_ABS:
      a = a < 0 ? -a : a;
      break;
    case IR_OP_SHL:
      a = (uint64_t)a << b;
      break;
    case IR_OP_SHR:
      a >>= b;
      break;
    default:
      return false;
    }
  *result = shape_wrap (a, width);
  return true;
}

struct shape_term *
shape_leaf (struct shape_run *run, struct shape_range range)
{
  if (run->mode != SHAPE_EXACT)
    return NULL;
  struct shape_term *term = shape_keep (run, 1, sizeof *term);
  term->range = range;
  term->has_value = range.low == range.high;
  term->value = range.low;
  return term;
}

struct shape_term *
shape_combine (struct shape_run *run, unsigned opcode,
               struct shape_width width, struct shape_term *a,
               struct shape_term *b)
{
  if (!a || !b || a->depth == MAX_DEPTH || b->depth == MAX_DEPTH)
    return NULL;
  struct shape_term *term = shape_keep (run, 1, sizeof *term);
  *term = (struct shape_term){
    .operands = { a, b },
    .opcode = opcode,
    .width = width,
    .is_input = a->is_input || b->is_input,
    .depth = (a->depth > b->depth ? a->depth : b->depth) + 1
  };
  return term;
}

struct solver
{
  IR_TABLE (const struct shape_trace *) conditions;
  /* The values to try: each of these, and its two neighbours.  */
  shape_integer constants[MAX_CONSTANTS];
  unsigned constant_count;
  int steps;
  /* The unknown that stopped the last evaluation, or null.  */
  struct shape_term *missing;
};

static bool
evaluate (struct solver *solver, struct shape_term *term,
          shape_integer *result)
{
  shape_integer a, b;
  if (++solver->steps > MAX_STEPS)
    return false;
  if (term->operands[0])
    return evaluate (solver, term->operands[0], &a)
           && evaluate (solver, term->operands[1], &b)
           && shape_evaluate (term->opcode, term->width, a, b, result);
  if (!term->has_value)
    solver->missing = term;
  *result = term->value;
  return term->has_value;
}

static void
add_constant (struct solver *solver, shape_integer constant)
{
  for (unsigned i = 0; i < solver->constant_count; i++)
    if (solver->constants[i] == constant)
      return;
  if (solver->constant_count < MAX_CONSTANTS)
    solver->constants[solver->constant_count++] = constant;
}

static void
collect_constants (struct solver *solver, const struct shape_term *term)
{
  if (++solver->steps > MAX_STEPS / 2)
    return;
  if (term->has_value)
    add_constant (solver, term->value);
  for (int i = 0; i < 2 && term->operands[0]; i++)
    collect_constants (solver, term->operands[i]);
}

static bool solve (struct solver *solver, ir_index count, unsigned depth);

/* Try values for UNKNOWN, those around NEAR first.  */
static bool
try_values (struct solver *solver, struct shape_term *unknown,
            shape_integer near, ir_index count, unsigned depth)
{
  static const int shifts[] = { 0, 1, -1 };
  bool is_solved = false;
  unknown->has_value = true;
  for (unsigned i = 0; i <= solver->constant_count; i++)
    for (int j = 0; j < 3 && !is_solved && solver->steps <= MAX_STEPS; j++)
      {
        unknown->value = (i ? solver->constants[i - 1] : near) + shifts[j];
        is_solved = unknown->value >= unknown->range.low
                    && unknown->value <= unknown->range.high
                    && solve (solver, count, depth + 1);
      }
  unknown->has_value = false;
  return is_solved;
}

/* Meet the first COUNT conditions.  */
static bool
solve (struct solver *solver, ir_index count, unsigned depth)
{
  for (; count; count--)
    {
      const struct shape_trace *step = solver->conditions.items[count - 1];
      shape_integer left = 0, right = 0;
      solver->missing = NULL;
      bool has_left = evaluate (solver, step->left, &left);
      bool has_right = evaluate (solver, step->right, &right);
      if (solver->missing)
        return depth < MAX_UNKNOWNS
               && try_values (solver, solver->missing,
                              has_left    ? left
                              : has_right ? right
                                          : 0,
                              count, depth);
      if (!has_left || !has_right
          || !(shape_order (left, right) & step->relation))
        return false;
    }
  return true;
}

/* Conditions that share no unknown can be solved apart.  */
static bool
shares_unknown (struct solver *solver, const struct shape_term *a,
                const struct shape_term *b)
{
  if (++solver->steps > MAX_STEPS)
    return true;
  if (!a->operands[0] && !b->operands[0])
    return a == b && !a->has_value;
  if (!a->operands[0])
    return shares_unknown (solver, b, a);
  return shares_unknown (solver, a->operands[0], b)
         || shares_unknown (solver, a->operands[1], b);
}

static bool
is_related (struct solver *solver, const struct shape_trace *a,
            const struct shape_trace *b)
{
  return shares_unknown (solver, a->left, b->left)
         || shares_unknown (solver, a->left, b->right)
         || shares_unknown (solver, a->right, b->left)
         || shares_unknown (solver, a->right, b->right);
}

/* Move one of the COUNT conditions at REST to SOLVER, with all that are
   related to it.  Gives how many remain.  */
static ir_index
take_group (struct solver *solver, const struct shape_trace **rest,
            ir_index count)
{
  IR_APPEND (solver->conditions, rest[--count]);
  for (ir_index i = 0; i < solver->conditions.count; i++)
    for (ir_index j = count; j-- > 0;)
      if (is_related (solver, solver->conditions.items[i], rest[j]))
        {
          IR_APPEND (solver->conditions, rest[j]);
          rest[j] = rest[--count];
        }
  return count;
}

bool
shape_is_feasible (struct shape_run *run)
{
  IR_TABLE (const struct shape_trace *) rest = { 0 };
  for (const struct shape_trace *step = run->state->trace; step;
       step = step->earlier, run->work++)
    if (step->left)
      IR_APPEND (rest, step);

  bool is_feasible = true;
  while (rest.count && is_feasible)
    {
      struct solver solver = { .constants = { 0, 3 }, .constant_count = 2 };
      rest.count = take_group (&solver, rest.items, rest.count);
      for (ir_index i = 0; i < solver.conditions.count; i++)
        {
          collect_constants (&solver, solver.conditions.items[i]->left);
          collect_constants (&solver, solver.conditions.items[i]->right);
        }
      is_feasible = solve (&solver, solver.conditions.count, 0);
      run->work += solver.steps;
      free (solver.conditions.items);
    }
  free (rest.items);
  return is_feasible;
}
