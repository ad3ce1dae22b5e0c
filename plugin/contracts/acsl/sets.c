/* Sets, and the queries that take them.

   A range is typed as a new local, which sweeps it.  A set is then a list of
   terms, each with its sweeps.  A sweep over adjacent objects becomes a size:

       \valid (a + (1 .. n))        VALID (a + 4, n * 4)
       \valid (&s[1 .. n].m)        FORALL k (1, n, VALID (&s[k].m, 4))  */

#include "typing.h"

struct piece
{
  struct acsl_term *term;
  struct acsl_sweep *sweeps;
  /* If TERM is a pointer to a region: its bytes.  */
  struct acsl_term *size;
  struct piece *next;
};

/* The index, from BASE, of the start of its array or block, or of the end. */

static struct acsl_term *
outermost_index (struct acsl_typer *t, struct acsl_term *base, bool at_end)
{
  struct acsl_builder *b = &t->b;
  if (!base)
    acsl_refuse (b->unit, b->span, "the range has no bound");
  struct acsl_term *pointer = acsl_decay (t, base), *bytes;
  long size = acsl_is_array (t, base)
                  ? acsl_describe (b->unit, base->c_type).size
                  : -1;
  if (size >= 0)
    bytes = acsl_integer (b, at_end ? size : 0);
  else if (t->kind == ACSL_ASSIGNS)
    bytes = acsl_arithmetic (
        b, ACSL_SUBTRACT,
        at_end ? ACSL_NODE (b, ACSL_BLOCK_LENGTH, ACSL_INTEGER, pointer)
               : acsl_integer (b, 0),
        ACSL_NODE (b, ACSL_OFFSET, ACSL_INTEGER, pointer));
  else
    acsl_refuse (b->unit, b->span, "the range has no bound");
  return acsl_add (
      b,
      acsl_arithmetic (b, ACSL_DIVIDE, bytes,
                       acsl_integer (b, acsl_stride (t, pointer))),
      -at_end);
}

struct acsl_term *
acsl_type_range_member (struct acsl_typer *t, const struct acsl_syntax *range,
                        struct acsl_term *base)
{
  struct acsl_sweep **sweeps = t->context.sweeps;
  if (!sweeps)
    acsl_refuse (t->b.unit, range->span, "a range is not supported here");
  struct acsl_term *ends[2];
  for (int i = 0; i < 2; i++)
    ends[i] = range->operands[i]
                  ? acsl_type_as (t, range->operands[i], ACSL_INTEGER)
                  : outermost_index (t, base, i);

  struct acsl_sweep *sweep
      = ACSL_NEW (&t->b.unit->arena, struct acsl_sweep, 1);
  const char *name = acsl_span_text (t->b.unit, range->span);
  *sweep = (struct acsl_sweep){ acsl_new_local (&t->b, name, ACSL_INTEGER),
                                ends[0], ends[1], *sweeps };
  *sweeps = sweep;
  return acsl_use_local (&t->b, sweep->local);
}

struct acsl_term *
acsl_type_index (struct acsl_typer *t, const struct acsl_syntax *syntax,
                 struct acsl_term *base)
{
  return syntax->kind == ACSL_SYNTAX_RANGE
             ? acsl_type_range_member (t, syntax, base)
             : acsl_type_value (t, syntax);
}

static bool
is_builtin (const struct acsl_syntax *syntax, const char *names)
{
  return syntax->kind == ACSL_SYNTAX_BUILTIN
         && acsl_among (syntax->token->text, names);
}

/* The piece for SYNTAX, which is no list.  */
static struct piece *
type_piece (struct acsl_typer *t, const struct acsl_syntax *syntax)
{
  struct piece *piece = ACSL_NEW (&t->b.unit->arena, struct piece, 1);
  struct acsl_sweep **outer = t->context.sweeps;
  t->context.sweeps = &piece->sweeps;
  piece->term = acsl_type_term (t, syntax);
  t->context.sweeps = outer;
  return piece;
}

/* Store at *TAIL the padding after each member that LVALUE is a part of, and
   return the end of the list.  C lets a store to a struct change it.  */
static struct piece **
add_padding (struct acsl_typer *t, const struct acsl_syntax *lvalue,
             struct piece **tail)
{
  bool is_member = lvalue->kind == ACSL_SYNTAX_MEMBER;
  if (!is_member
      && !(lvalue->kind == ACSL_SYNTAX_BINARY && acsl_is (lvalue->token, "[")))
    return tail;
  struct piece *piece = type_piece (t, lvalue->operands[0]);
  if (piece->term->sort != ACSL_AGGREGATE)
    return tail;
  long size = is_member ? acsl_padding_after (
                  t, piece->term, lvalue->token->text, &piece->term)
                        : 0;
  if (size)
    {
      piece->size = acsl_integer (&t->b, size);
      *tail = piece;
      tail = &piece->next;
    }
  return add_padding (t, lvalue->operands[0], tail);
}

/* Store the pieces of SET at *TAIL, and return the end of the list.  */

static struct piece **
add_pieces (struct acsl_typer *t, const struct acsl_syntax *set,
            bool with_padding, struct piece **tail)
{
  if (set->kind == ACSL_SYNTAX_SET
      || is_builtin (set, "\\union \\empty \\nothing"))
    {
      for (unsigned i = 0; i < set->operand_count; i++)
        tail = add_pieces (t, set->operands[i], with_padding, tail);
      return tail;
    }
  /* It is not in memory, but may be named for the sake of `\from'.  */
  if (t->kind == ACSL_ASSIGNS && is_builtin (set, "\\result"))
    return tail;

  *tail = type_piece (t, set);
  tail = &(*tail)->next;
  return with_padding ? add_padding (t, set, tail) : tail;
}

static struct piece *
type_set (struct acsl_typer *t, const struct acsl_syntax *set,
          bool with_padding)
{
  struct piece *pieces = NULL;
  add_pieces (t, set, with_padding, &pieces);
  return pieces;
}

/* BODY within a loop OP for each of the sweeps of PIECE.  */

static struct acsl_term *
sweep_over (struct acsl_typer *t, enum acsl_op op, const struct piece *piece,
            struct acsl_term *body)
{
  for (const struct acsl_sweep *s = piece->sweeps; s; s = s->outer)
    body = acsl_loop (&t->b, op, s->local, s->first, s->last, body);
  return body;
}

struct acsl_term *
acsl_type_membership (struct acsl_typer *t, struct acsl_term *value,
                      const struct acsl_syntax *set)
{
  struct acsl_builder *b = &t->b;
  struct acsl_term *term = acsl_constant (b, ACSL_BOOLEAN, false);
  for (const struct piece *p = type_set (t, set, false); p; p = p->next)
    {
      const struct acsl_sweep *sweep = p->sweeps;
      struct acsl_term *test;
      if (sweep && !sweep->outer && value->sort == ACSL_INTEGER
          && p->term->op == ACSL_LOCAL && p->term->local == sweep->local)
        test = acsl_logical (b, ACSL_AND,
                             acsl_compare (t, "<=", sweep->first, value),
                             acsl_compare (t, "<=", value, sweep->last));
      else
        test = sweep_over (t, ACSL_EXISTS, p,
                           acsl_compare (t, "==", value, p->term));
      term = acsl_logical (b, ACSL_OR, term, test);
    }
  return term;
}

/* If TERM grows by a constant with each step of LOCAL, store that in *SLOPE
   and return true.  */

static bool
find_slope (struct acsl_builder *b, const struct acsl_term *term,
            const struct acsl_local *local, __int128 *slope)
{
  __int128 left, right;
  *slope = acsl_mentions (b, term, local);
  if (!*slope || term->op == ACSL_LOCAL)
    return true;
  if (term->operand_count != 2
      || !find_slope (b, term->operands[0], local, &left)
      || !find_slope (b, term->operands[1], local, &right))
    return false;
  switch (term->op)
    {
    case ACSL_ADD:
    case ACSL_DISPLACE:
      return !__builtin_add_overflow (left, right, slope);
    case ACSL_SUBTRACT:
      return !__builtin_sub_overflow (left, right, slope);
    case ACSL_MULTIPLY:
      return term->operands[1]->op == ACSL_CONSTANT
             && !__builtin_mul_overflow (left, term->operands[1]->integer,
                                         slope);
    default:
      return false;
    }
}

/* Let the size of PIECE stand for each sweep that leaves no gap.  */

static void
merge_sweeps (struct acsl_builder *b, struct piece *piece)
{
  __int128 slope;
  for (const struct acsl_sweep *s;
       (s = piece->sweeps) && find_slope (b, piece->term, s->local, &slope)
       && acsl_is_integer (piece->size, slope);
       piece->sweeps = s->outer)
    {
      struct acsl_term *count = acsl_add (
          b, acsl_arithmetic (b, ACSL_SUBTRACT, s->last, s->first), 1);
      piece->size = acsl_arithmetic (b, ACSL_MULTIPLY, count, piece->size);
      piece->term = acsl_copy (b, piece->term, s->local, s->first);
      /* Its text is that of the set, and its value that of one member.  */
      piece->term->shown = false;
    }
}

/* The regions of SET, for the query OP.  One that has no size is to be asked
   about member by member.  */

static struct piece *
type_regions (struct acsl_typer *t, const struct acsl_syntax *set,
              enum acsl_op op)
{
  struct acsl_unit *unit = t->b.unit;
  struct piece *pieces = type_set (t, set, op == ACSL_ASSIGNABLE);
  for (struct piece *p = pieces; p; p = p->next)
    {
      /* Padding is a region already.  */
      if (p->size)
        continue;
      struct acsl_term *term = p->term;
      long size;
      if (op == ACSL_ASSIGNABLE)
        {
          p->term = acsl_address (t, term);
          size = acsl_bytes_of (t, term);
        }
      else
        {
          p->term = acsl_convert (t, term, ACSL_POINTER);
          acsl_handle type = acsl_describe (unit, p->term->c_type).target;
          if (op == ACSL_INITIALIZED && acsl_has_padding (t, type))
            continue;
          /* Of an opaque object, it is known only that it has a byte.  */
          struct acsl_c_type target = acsl_describe (unit, type);
          size = target.size < 0 && target.kind != ACSL_C_ARRAY
                     ? 1
                     : acsl_size_of (t, type);
        }
      p->size = acsl_integer (&t->b, size);
      merge_sweeps (&t->b, p);
    }
  return pieces;
}

struct acsl_term *
acsl_type_query (struct acsl_typer *t, enum acsl_op op,
                 const struct acsl_label *label, const struct acsl_syntax *set)
{
  struct acsl_builder *b = &t->b;
  struct acsl_term *term = acsl_constant (b, ACSL_BOOLEAN, true), *query;
  for (const struct piece *p = type_regions (t, set, op); p; p = p->next)
    {
      if (p->size)
        {
          query = ACSL_NODE (b, op, ACSL_BOOLEAN, p->term, p->size);
          query->label = label;
        }
      else
        query = acsl_initialized (t, acsl_load (t, p->term, label));
      term = acsl_logical (b, ACSL_AND, term,
                           sweep_over (t, ACSL_FORALL, p, query));
    }
  return term;
}

struct acsl_term *
acsl_type_separated (struct acsl_typer *t, const struct acsl_syntax *call)
{
  struct acsl_builder *b = &t->b;
  struct acsl_term *term = acsl_constant (b, ACSL_BOOLEAN, true);
  struct piece *earlier = NULL, **tail = &earlier;
  for (unsigned i = 0; i < call->operand_count; i++)
    {
      struct piece *set = type_regions (t, call->operands[i], ACSL_SEPARATED);
      for (const struct piece *q = set; q; q = q->next)
        for (const struct piece *p = earlier; p; p = p->next)
          {
            struct acsl_term *pair
                = ACSL_NODE (b, ACSL_SEPARATED, ACSL_BOOLEAN, p->term, p->size,
                             q->term, q->size);
            pair = sweep_over (t, ACSL_FORALL, q, pair);
            term = acsl_logical (b, ACSL_AND, term,
                                 sweep_over (t, ACSL_FORALL, p, pair));
          }
      for (*tail = set; *tail;)
        tail = &(*tail)->next;
    }
  return term;
}
