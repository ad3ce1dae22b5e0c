/* Making terms.  */

#include "build.h"

/* Making a node counts as this many steps, which bounds memory too.  */
#define NODE_STEPS 20
#define MAX_STEPS (10UL * ACSL_MAX_NODES * NODE_STEPS)

/* A term of more nodes is worth a local.  */
#define CHEAP_SIZE 16

void
acsl_spend (struct acsl_builder *b, unsigned steps)
{
  if ((b->steps += steps) > MAX_STEPS)
    acsl_refuse (b->unit, b->span, "the clause is too complex");
}

struct acsl_term *
acsl_measure (struct acsl_builder *b, struct acsl_term *term)
{
  term->size = term->height = 1;
  for (unsigned i = 0; i < term->operand_count; i++)
    {
      const struct acsl_term *operand = term->operands[i];
      term->size += operand->size;
      if (operand->height >= term->height)
        term->height = operand->height + 1;
    }
  if (term->size > ACSL_MAX_NODES)
    acsl_refuse (b->unit, b->span,
                 "the clause expands to more than %d operations",
                 ACSL_MAX_NODES);
  if (term->height > ACSL_MAX_HEIGHT)
    acsl_refuse (b->unit, b->span,
                 "the clause is more than %d operations deep",
                 ACSL_MAX_HEIGHT);
  return term;
}

struct acsl_term *
acsl_node (struct acsl_builder *b, enum acsl_op op, enum acsl_sort sort,
           unsigned count, struct acsl_term *const *operands)
{
  acsl_spend (b, NODE_STEPS + count);
  struct acsl_term *term = ACSL_NEW (&b->unit->arena, struct acsl_term, 1);
  term->op = op;
  term->sort = sort;
  term->span = b->span;
  term->operand_count = count;
  term->operands = ACSL_NEW (&b->unit->arena, struct acsl_term *, count);
  for (unsigned i = 0; i < count; i++)
    term->operands[i] = operands[i];
  return acsl_measure (b, term);
}

struct acsl_term *
acsl_clone (struct acsl_builder *b, const struct acsl_term *term)
{
  struct acsl_term *clone = acsl_node (b, term->op, term->sort,
                                       term->operand_count, term->operands);
  struct acsl_term **operands = clone->operands;
  *clone = *term;
  clone->operands = operands;
  return clone;
}

struct acsl_term *
acsl_constant (struct acsl_builder *b, enum acsl_sort sort, __int128 value)
{
  struct acsl_term *term = acsl_node (b, ACSL_CONSTANT, sort, 0, NULL);
  term->integer = value;
  return term;
}

struct acsl_term *
acsl_integer (struct acsl_builder *b, __int128 value)
{
  return acsl_constant (b, ACSL_INTEGER, value);
}

struct acsl_term *
acsl_real (struct acsl_builder *b, long double value)
{
  struct acsl_term *term = acsl_constant (b, ACSL_REAL, 0);
  term->real = value;
  return term;
}

bool
acsl_is_integer (const struct acsl_term *term, __int128 value)
{
  return term->op == ACSL_CONSTANT && term->sort == ACSL_INTEGER
         && term->integer == value;
}

struct acsl_local *
acsl_new_local (struct acsl_builder *b, const char *name, enum acsl_sort sort)
{
  struct acsl_local *local = ACSL_NEW (&b->unit->arena, struct acsl_local, 1);
  local->name = name;
  local->sort = sort;
  return local;
}

struct acsl_term *
acsl_use_local (struct acsl_builder *b, struct acsl_local *local)
{
  struct acsl_term *term = acsl_node (b, ACSL_LOCAL, local->sort, 0, NULL);
  term->local = local;
  return term;
}

/* Store LEFT OP RIGHT in *RESULT, if that is easy and fits.  */

static bool
fold (enum acsl_op op, __int128 left, __int128 right, __int128 *result)
{
  switch (op)
    {
    case ACSL_ADD:
      return !__builtin_add_overflow (left, right, result);
    case ACSL_SUBTRACT:
      return !__builtin_sub_overflow (left, right, result);
    case ACSL_MULTIPLY:
      return !__builtin_mul_overflow (left, right, result);
    case ACSL_DIVIDE:
      if (right > 0)
        *result = left / right;
      return right > 0;
    default:
      return false;
    }
}

struct acsl_term *
acsl_arithmetic (struct acsl_builder *b, enum acsl_op op,
                 struct acsl_term *left, struct acsl_term *right)
{
  __int128 value;
  if (left->sort == ACSL_INTEGER && left->op == ACSL_CONSTANT
      && right->op == ACSL_CONSTANT
      && fold (op, left->integer, right->integer, &value))
    return acsl_integer (b, value);
  if (op == ACSL_ADD && acsl_is_integer (left, 0))
    return right;
  if (((op == ACSL_ADD || op == ACSL_SUBTRACT) && acsl_is_integer (right, 0))
      || ((op == ACSL_MULTIPLY || op == ACSL_DIVIDE)
          && acsl_is_integer (right, 1)))
    return left;
  return ACSL_NODE (b, op, left->sort, left, right);
}

struct acsl_term *
acsl_add (struct acsl_builder *b, struct acsl_term *term, long amount)
{
  /* As for the length of 0 .. n - 1.  */
  if (term->op == ACSL_SUBTRACT && acsl_is_integer (term->operands[1], amount))
    return term->operands[0];
  return acsl_arithmetic (b, amount < 0 ? ACSL_SUBTRACT : ACSL_ADD, term,
                          acsl_integer (b, amount < 0 ? -amount : amount));
}

struct acsl_term *
acsl_scale (struct acsl_builder *b, struct acsl_term *term, long factor)
{
  return acsl_arithmetic (b, ACSL_MULTIPLY, term, acsl_integer (b, factor));
}

struct acsl_term *
acsl_logical (struct acsl_builder *b, enum acsl_op op, struct acsl_term *left,
              struct acsl_term *right)
{
  if (op == ACSL_AND || op == ACSL_OR)
    {
      bool neutral = op == ACSL_AND;
      if (left->op == ACSL_CONSTANT)
        return left->integer == neutral ? right : left;
      if (right->op == ACSL_CONSTANT && right->integer == neutral)
        return left;
    }
  return ACSL_NODE (b, op, ACSL_BOOLEAN, left, right);
}

struct acsl_term *
acsl_not (struct acsl_builder *b, struct acsl_term *term)
{
  if (term->op == ACSL_CONSTANT)
    return acsl_constant (b, ACSL_BOOLEAN, !term->integer);
  return term->op == ACSL_NOT ? term->operands[0]
                              : ACSL_NODE (b, ACSL_NOT, ACSL_BOOLEAN, term);
}

struct acsl_term *
acsl_conditional (struct acsl_builder *b, struct acsl_term *condition,
                  struct acsl_term *left, struct acsl_term *right)
{
  struct acsl_term *term
      = ACSL_NODE (b, ACSL_CONDITIONAL, left->sort, condition, left, right);
  if (term->sort == ACSL_POINTER)
    {
      acsl_handle target = acsl_describe (b->unit, left->c_type).target;
      bool is_void = acsl_describe (b->unit, target).kind == ACSL_C_VOID;
      term->c_type = is_void ? right->c_type : left->c_type;
    }
  return term;
}

struct acsl_term *
acsl_extreme (struct acsl_builder *b, bool greatest, struct acsl_term *left,
              struct acsl_term *right)
{
  if (left->sort == ACSL_INTEGER && left->op == ACSL_CONSTANT
      && right->op == ACSL_CONSTANT)
    return (left->integer < right->integer) == greatest ? right : left;
  return acsl_conditional (b, acsl_logical (b, ACSL_LESS, left, right),
                           greatest ? right : left, greatest ? left : right);
}

struct acsl_term *
acsl_loop (struct acsl_builder *b, enum acsl_op op, struct acsl_local *local,
           struct acsl_term *first, struct acsl_term *last,
           struct acsl_term *body)
{
  struct acsl_term *term = ACSL_NODE (b, op, body->sort, first, last, body);
  term->local = local;
  return term;
}

struct acsl_term *
acsl_displace (struct acsl_builder *b, struct acsl_term *pointer,
               struct acsl_term *bytes, acsl_handle c_type)
{
  if (pointer->op == ACSL_DISPLACE)
    {
      bytes = acsl_arithmetic (b, ACSL_ADD, pointer->operands[1], bytes);
      pointer = pointer->operands[0];
    }
  struct acsl_term *term
      = acsl_is_integer (bytes, 0)
            ? acsl_clone (b, pointer)
            : ACSL_NODE (b, ACSL_DISPLACE, ACSL_POINTER, pointer, bytes);
  term->c_type = c_type;
  return term;
}

bool
acsl_is_loop (const struct acsl_term *term)
{
  return term->op == ACSL_FORALL || term->op == ACSL_EXISTS
         || term->op == ACSL_SUM || term->op == ACSL_PRODUCT;
}

bool
acsl_mentions (struct acsl_builder *b, const struct acsl_term *term,
               const struct acsl_local *local)
{
  acsl_spend (b, 1);
  for (unsigned i = 0; i < term->operand_count; i++)
    if (acsl_mentions (b, term->operands[i], local))
      return true;
  return term->op == ACSL_LOCAL && term->local == local;
}

static bool
is_costly (const struct acsl_term *term)
{
  if (term->size > CHEAP_SIZE || term->op == ACSL_CALL || acsl_is_loop (term))
    return true;
  for (unsigned i = 0; i < term->operand_count; i++)
    if (is_costly (term->operands[i]))
      return true;
  return false;
}

struct acsl_term *
acsl_share (struct acsl_builder *b, const char *name, struct acsl_term *value)
{
  /* A local would lose the block that a pointer started from.  */
  if (value->sort == ACSL_POINTER || value->sort == ACSL_AGGREGATE
      || !is_costly (value))
    return value;
  struct acsl_term *shared
      = acsl_use_local (b, acsl_new_local (b, name, value->sort));
  shared->c_type = value->c_type;
  return shared;
}

/* The LET goes as far in as it can without being repeated at run time, since
   the value may be defined only where the body's guards hold.  */

struct acsl_term *
acsl_bind (struct acsl_builder *b, struct acsl_term *shared,
           struct acsl_term *value, struct acsl_term *body)
{
  if (shared == value || !acsl_mentions (b, body, shared->local))
    return body;

  unsigned users = 0;
  for (unsigned i = 0; i < body->operand_count; i++)
    users += acsl_mentions (b, body->operands[i], shared->local);
  bool is_choice = body->op == ACSL_CONDITIONAL
                   && !acsl_mentions (b, body->operands[0], shared->local);
  if (is_choice || (users == 1 && !acsl_is_loop (body))
      || body->sort == ACSL_AGGREGATE)
    {
      body = acsl_clone (b, body);
      for (unsigned i = 0; i < body->operand_count; i++)
        body->operands[i] = acsl_bind (b, shared, value, body->operands[i]);
      return acsl_measure (b, body);
    }
  if (body->op == ACSL_LOCAL)
    return value;

  struct acsl_term *let = ACSL_NODE (b, ACSL_LET, body->sort, value, body);
  let->local = shared->local;
  let->c_type = body->c_type;
  return let;
}

/* TERM, simplified if that is possible now that its operands have changed.  */

static struct acsl_term *
refold (struct acsl_builder *b, struct acsl_term *term)
{
  struct acsl_term **operands = term->operands;
  if (term->shown || term->operand_count != 2
      || operands[1]->op != ACSL_CONSTANT)
    return term;
  __int128 value;
  if (term->sort == ACSL_INTEGER && operands[0]->op == ACSL_CONSTANT
      && fold (term->op, operands[0]->integer, operands[1]->integer, &value))
    return acsl_integer (b, value);
  if (term->op == ACSL_DISPLACE && operands[1]->integer == 0)
    return acsl_displace (b, operands[0], operands[1], term->c_type);
  return term;
}

struct renaming
{
  const struct acsl_local *local;
  const struct acsl_term *value;
  const struct renaming *outer;
};

static struct acsl_term *
copy (struct acsl_builder *b, const struct acsl_term *term,
      const struct renaming *renaming)
{
  if (term->op == ACSL_LOCAL)
    for (const struct renaming *r = renaming; r; r = r->outer)
      if (r->local == term->local)
        {
          if (r->value->op != ACSL_LOCAL)
            return copy (b, r->value, NULL);
          struct acsl_term *use = acsl_clone (b, term);
          use->local = r->value->local;
          return use;
        }

  struct acsl_term *result = acsl_clone (b, term);
  bool binds = term->local && term->op != ACSL_LOCAL;
  for (unsigned i = 0; i + binds < term->operand_count; i++)
    result->operands[i] = copy (b, term->operands[i], renaming);
  if (binds)
    {
      unsigned last = term->operand_count - 1;
      result->local = acsl_new_local (b, term->local->name, term->local->sort);
      struct renaming inner
          = { term->local, acsl_use_local (b, result->local), renaming };
      result->operands[last] = copy (b, term->operands[last], &inner);
    }
  return refold (b, acsl_measure (b, result));
}

struct acsl_term *
acsl_copy (struct acsl_builder *b, const struct acsl_term *term,
           const struct acsl_local *local, struct acsl_term *value)
{
  return copy (b, term, &(struct renaming){ local, value, NULL });
}
