/* Finding the bounds of quantified variables.  */

#include "bounds.h"

#include "ranges.h"

/* A type is a bound by itself where it ends within this distance of 0.  */
#define SMALL_TYPE 65535

struct condition
{
  /* The condition is TERM, or its negation.  */
  struct acsl_term *term;
  bool negated;
  /* It is accounted for, outside the loops that are yet to be made.  */
  bool done;
  /* The bounds of the present variable imply it.  */
  bool implied;
};

struct search
{
  struct acsl_builder *b;
  enum acsl_op op;
  struct acsl_quantified *variables;
  struct condition *conditions;
  unsigned count;
  /* Bounds may come through other variables that have no loop yet.  */
  bool indirect;
  /* The conditions before this one may be what keeps the bounds defined.  */
  unsigned last_used;
};

static void
add_conditions (struct search *s, struct acsl_term *term, bool negated)
{
  if (term->op == ACSL_NOT)
    add_conditions (s, term->operands[0], !negated);
  else if (term->op == (negated ? ACSL_OR : ACSL_AND))
    {
      add_conditions (s, term->operands[0], negated);
      add_conditions (s, term->operands[1], negated);
    }
  else
    s->conditions[s->count++]
        = (struct condition){ .term = term, .negated = negated };
}

/* Whether TERM has no variable that is still without its loop.  */

static bool
is_known (struct search *s, const struct acsl_term *term)
{
  for (struct acsl_quantified *v = s->variables; v; v = v->next)
    if (!v->placed && acsl_mentions (s->b, term, v->local))
      return false;
  return true;
}

static bool
is_positive_constant (const struct acsl_term *term)
{
  return term->op == ACSL_CONSTANT && term->integer > 0;
}

/* Whether TERM is cheap, and has a value whatever the other conditions.  */

static bool
is_harmless (const struct acsl_term *term)
{
  if (term->op == ACSL_ADD || term->op == ACSL_SUBTRACT
      || term->op == ACSL_MULTIPLY)
    return is_harmless (term->operands[0]) && is_harmless (term->operands[1]);
  return term->operand_count == 0 && term->op != ACSL_CALL;
}

static struct acsl_term *find_bound (struct search *s,
                                     struct acsl_quantified *variable,
                                     bool upper, bool outermost);

/* A known term that is at least TERM if UPPER, or else at most; or null.  */

static struct acsl_term *
estimate (struct search *s, struct acsl_term *term, bool upper)
{
  if (is_known (s, term))
    return term;
  if (!s->indirect)
    return NULL;
  if (term->op == ACSL_LOCAL)
    for (struct acsl_quantified *v = s->variables; v; v = v->next)
      if (v->local == term->local)
        return find_bound (s, v, upper, false);

  bool scales = term->op == ACSL_MULTIPLY || term->op == ACSL_DIVIDE;
  if (scales ? !is_positive_constant (term->operands[1])
                   && !(term->op == ACSL_MULTIPLY
                        && is_positive_constant (term->operands[0]))
             : term->op != ACSL_ADD && term->op != ACSL_SUBTRACT)
    return NULL;
  struct acsl_term *left = estimate (s, term->operands[0], upper);
  struct acsl_term *right
      = estimate (s, term->operands[1], upper != (term->op == ACSL_SUBTRACT));
  return left && right ? acsl_arithmetic (s->b, term->op, left, right) : NULL;
}

/* What is sought in one condition.  EXACT is cleared unless the bound says
   all that the condition does.  */
struct goal
{
  const struct acsl_local *local;
  bool upper, exact;
};

/* The bound that follows from SIDE <= LIMIT if AT_MOST, or else from
   SIDE >= LIMIT; or null.  */

static struct acsl_term *
isolate (struct search *s, struct goal *goal, struct acsl_term *side,
         bool at_most, struct acsl_term *limit)
{
  struct acsl_builder *b = s->b;
  if (side->op == ACSL_LOCAL && side->local == goal->local)
    {
      goal->exact &= is_known (s, limit);
      return at_most == goal->upper ? estimate (s, limit, at_most) : NULL;
    }
  if ((side->op != ACSL_ADD && side->op != ACSL_SUBTRACT
       && side->op != ACSL_MULTIPLY)
      || !acsl_mentions (b, side, goal->local))
    return NULL;

  bool on_left = acsl_mentions (b, side->operands[0], goal->local);
  struct acsl_term *inner = side->operands[!on_left];
  struct acsl_term *other = side->operands[on_left];
  if (side->op == ACSL_ADD)
    limit = acsl_arithmetic (b, ACSL_SUBTRACT, limit, other);
  else if (side->op == ACSL_SUBTRACT && on_left)
    limit = acsl_arithmetic (b, ACSL_ADD, limit, other);
  else if (side->op == ACSL_SUBTRACT)
    {
      limit = acsl_arithmetic (b, ACSL_SUBTRACT, other, limit);
      at_most = !at_most;
    }
  else if (is_positive_constant (other))
    {
      /* Rounding towards zero may let in one value too many.  */
      limit = acsl_arithmetic (b, ACSL_DIVIDE, limit, other);
      goal->exact = false;
    }
  else
    return NULL;
  return isolate (s, goal, inner, at_most, limit);
}

/* The bound that follows from LOW + GAP <= HIGH, or null.  */

static struct acsl_term *
bound_by_order (struct search *s, struct goal *goal, struct acsl_term *low,
                int gap, struct acsl_term *high)
{
  if (acsl_mentions (s->b, low, goal->local))
    return isolate (s, goal, low, true, acsl_add (s->b, high, -gap));
  if (acsl_mentions (s->b, high, goal->local))
    return isolate (s, goal, high, false, acsl_add (s->b, low, gap));
  return NULL;
}

/* The bound that follows from TERM, or from its negation; or null.  */

static struct acsl_term *
bound_by (struct search *s, struct goal *goal, struct acsl_term *term,
          bool negated)
{
  acsl_spend (s->b, 1);
  if (term->op == ACSL_NOT)
    return bound_by (s, goal, term->operands[0], !negated);
  if (term->operand_count != 2)
    return NULL;

  struct acsl_term *left = term->operands[0], *right = term->operands[1];
  if (term->op == ACSL_AND || term->op == ACSL_OR)
    {
      goal->exact = false;
      left = bound_by (s, goal, left, negated);
      if ((term->op == ACSL_AND) != negated)
        return left ? left : bound_by (s, goal, right, negated);
      right = left ? bound_by (s, goal, right, negated) : NULL;
      return right ? acsl_extreme (s->b, goal->upper, left, right) : NULL;
    }
  if (left->sort != ACSL_INTEGER)
    return NULL;
  if (term->op == ACSL_LESS || term->op == ACSL_LESS_EQUAL)
    return bound_by_order (s, goal, negated ? right : left,
                           (term->op == ACSL_LESS) != negated,
                           negated ? left : right);
  if (term->op != (negated ? ACSL_NOT_EQUAL : ACSL_EQUAL))
    return NULL;
  goal->exact = false;
  struct acsl_term *bound = bound_by_order (s, goal, left, 0, right);
  return bound ? bound : bound_by_order (s, goal, right, 0, left);
}

/* The upper or lower bound of VARIABLE, or null.  If OUTERMOST, it is for its
   loop, and not a step to the bound of another.  */

static struct acsl_term *
find_bound (struct search *s, struct acsl_quantified *variable, bool upper,
            bool outermost)
{
  if (variable->sought)
    return NULL;
  variable->sought = true;
  struct acsl_term *bound = NULL;
  __int128 end = upper ? variable->range.high : variable->range.low;
  bool type_suffices = end >= -SMALL_TYPE && end <= SMALL_TYPE;
  /* The last condition of a \forall is what it claims.  Reports need it, so it
     is the last resort.  */
  for (unsigned i = 0;
       i + (s->op == ACSL_FORALL && (bound || type_suffices)) < s->count; i++)
    {
      struct condition *condition = &s->conditions[i];
      /* It may be what keeps later bounds defined, and stays in the loop.  */
      if (bound && !condition->done && is_known (s, condition->term))
        break;
      struct goal goal = { variable->local, upper, true };
      struct acsl_term *found
          = condition->done
                ? NULL
                : bound_by (s, &goal, condition->term, condition->negated);
      if (!found || (bound && !is_harmless (found)))
        continue;
      if (!bound && i > s->last_used)
        s->last_used = i;
      bound = bound ? acsl_extreme (s->b, !upper, bound, found) : found;
      condition->implied |= outermost && goal.exact;
    }
  variable->sought = false;

  if (end == (upper ? ACSL_ANY_INTEGER.high : ACSL_ANY_INTEGER.low))
    return bound;
  if (bound)
    return acsl_extreme (s->b, !upper, bound, acsl_integer (s->b, end));
  return type_suffices ? acsl_integer (s->b, end) : NULL;
}

/* What the quantifier makes of a value, where it makes REST of one that
   satisfies CONDITION.  */

static struct acsl_term *
guard (struct search *s, const struct condition *condition,
       struct acsl_term *rest)
{
  bool universal = s->op == ACSL_FORALL;
  return acsl_logical (s->b, universal ? ACSL_OR : ACSL_AND,
                       condition->negated == universal
                           ? condition->term
                           : acsl_not (s->b, condition->term),
                       rest);
}

static struct acsl_term *make_loops (struct search *s);

static struct acsl_term *
make_loop (struct search *s, struct acsl_quantified *variable,
           struct acsl_term *first, struct acsl_term *last)
{
  unsigned *outside = ACSL_NEW (&s->b->unit->arena, unsigned, s->count);
  unsigned count = 0;
  for (unsigned i = 0; i < s->count; i++)
    {
      struct condition *condition = &s->conditions[i];
      if (!condition->done && i < s->last_used
          && is_known (s, condition->term))
        condition->done = true, outside[count++] = i;
      condition->done |= condition->implied;
    }
  variable->placed = true;
  struct acsl_term *term
      = acsl_loop (s->b, s->op, variable->local, first, last, make_loops (s));
  while (count--)
    term = guard (s, &s->conditions[outside[count]], term);
  return term;
}

static struct acsl_term *
make_loops (struct search *s)
{
  const struct acsl_quantified *unbounded = NULL;
  bool lacks_lower = false;
  for (int indirect = 0; indirect <= 1; indirect++)
    for (struct acsl_quantified *v = s->variables; v; v = v->next)
      if (!v->placed)
        {
          s->indirect = indirect;
          s->last_used = 0;
          for (unsigned i = 0; i < s->count; i++)
            s->conditions[i].implied = false;
          struct acsl_term *first = find_bound (s, v, false, true);
          struct acsl_term *last = find_bound (s, v, true, true);
          if (first && last)
            return make_loop (s, v, first, last);
          if (indirect && !unbounded)
            unbounded = v, lacks_lower = !first;
        }
  if (unbounded)
    acsl_refuse (s->b->unit, unbounded->span,
                 "no %s bound is found for the quantified variable '%s'",
                 lacks_lower ? "lower" : "upper", unbounded->local->name);

  struct acsl_term *term
      = acsl_constant (s->b, ACSL_BOOLEAN, s->op == ACSL_EXISTS);
  for (unsigned i = s->count; i--;)
    if (!s->conditions[i].done)
      term = guard (s, &s->conditions[i], term);
  return term;
}

struct acsl_term *
acsl_quantify (struct acsl_builder *b, enum acsl_op op,
               struct acsl_quantified *variables, struct acsl_term *body)
{
  struct search s = { .b = b, .op = op, .variables = variables };
  acsl_spend (b, body->size);
  s.conditions = ACSL_NEW (&b->unit->arena, struct condition, body->size);
  add_conditions (&s, body, op == ACSL_FORALL);

  /* A variable that is not used needs no bounds: no type is empty.  */
  for (struct acsl_quantified *v = variables; v; v = v->next)
    v->placed = !acsl_mentions (b, body, v->local);
  return make_loops (&s);
}
