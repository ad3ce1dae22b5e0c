/* Random annotations.  Well-formed or not, they must give sound terms or a
   diagnostic; inferred ranges must hold; and loops must miss no value.  The
   arguments are the number of rounds and the seed.  */

#include <limits.h>

#include "acsl-mock.h"

static char text[1 << 16], *cursor;

static unsigned
below (unsigned limit)
{
  return random () % limit;
}

/* Each capital letter after a `$' stands for one of its rule's choices.  The
   first choice of a rule leads to an end.  */
static const char *const rules[26] = {
  ['C' - 'A'] = "assert $P;#loop invariant $P;#loop variant $T;#$C $C",
  ['K' - 'A'] = "ensures $P;#requires $P;#assigns *($S), $T;#$K $K#"
                "behavior b: assumes $P; $K#complete behaviors;#"
                "predicate q{Pre} (int *a, integer i) = $P; $K#"
                "logic integer g{Pre} (integer i) = $T; $K",
  ['P' - 'A'] = "$T $R $T#$T <= $T < $T#($P) $L ($P)#!($P)#\\valid ($S)#"
                "\\separated ($S, $S)#\\initialized{Pre} ($S)#q ($A, $T)#"
                "\\forall integer i; $T <= i < $T ==> $P#$A == $A#s == *p#"
                "\\exists char i, integer j; i < j < $T && $P#\\at ($P, Pre)#"
                "\\let i = $T; $P#$T \\in ($T .. $T)#\\dangling (m + $T)#"
                "d $R $T",
  ['T' - 'A'] = "$V#$V#i#($T $O $T)#($A)[$T]#\\at ($T, Pre)#($P ? $T : $T)#"
                "\\sum ($T, $T, \\lambda integer i; $T)#\\max ($T, $T)#N#"
                "\\abs ($T)#(short) $T#p->next->flag#\\offset ($A)#g ($T)#"
                "($A - a)#\\floor (d)#\\result#sizeof (s)#(integer) $A",
  ['A' - 'A'] = "a#table#m[$T]#($A + $T)#&p[$T].key#(int *) $T#\\at ($A, Pre)#"
                "($P ? $A : \\null)#(int *) \\base_addr ($A)#(int *) \"s\\n\"",
  ['S' - 'A'] = "$A#$A + ($T .. $T)#&m[$T .. $T][0 .. $T]#&table[..]",
  ['R' - 'A'] = "<#<=#>#>=#==#!=",
  ['L' - 'A'] = "&&#||#==>#<==>#^^",
  ['O' - 'A'] = "+#-#*#/#%#<<#>>#&#|#^#-->#<-->",
  ['V' - 'A'] = "x#y#n#u#0#1#7#-1#63#9223372036854775807#-9223372036854775808#"
                "0x7fffffffffffffffffffffffffffffff",
  /* Arithmetic alone.  */
  ['E' - 'A'] = "$V#($E $O $E)#($E $O $E)#($E $R $E ? $E : $E)#(int) $E#"
                "(unsigned long) $E#\\abs ($E)#"
                "\\sum (x % 4, 3, \\lambda integer k; k $O $E)",
  /* Guards, and the small linear terms in them.  */
  ['G' - 'A'] = "$I $R $I#$G && $G#$G && $G#($G || $G)#!($G)#$I <= $I < $I",
  ['I' - 'A'] = "i#j#i#j#x#y#3#($I + $J)#($I - $J)#2 * $J#$J * 3",
  ['J' - 'A'] = "i#j#x#1",
  /* Pieces of C text and of annotations.  */
  ['X' - 'A']
  = " #(#)#{#}#[#]#;#:#,#..#\"#'#\\#\\\n#\r#\n#/*@ #*/#//@ #@#\xe9#"
    "\xe2\x88#\u2200#R\"(#for #ghost #loop #axiomatic #else #do #?#"
    "\\let #\\forall #1e#0x#struct #logic #assert #NONE #type #=",
};

static void
generate (const char *pattern, size_t length, unsigned depth)
{
  for (const char *p = pattern; p < pattern + length; p++)
    if (*p != '$')
      *cursor++ = *p;
    else
      {
        const char *choice = rules[*++p - 'A'];
        unsigned count = 1;
        for (const char *c = choice; *c; c++)
          count += *c == '#';
        if ((depth && cursor < text + 2000) || !strchr (choice, '$'))
          for (count = below (count); count; count--)
            choice = strchr (choice, '#') + 1;
        generate (choice, strcspn (choice, "#"), depth - (depth > 0));
      }
  *cursor = '\0';
}

static void
begin (const char *pattern, unsigned depth)
{
  cursor = text;
  generate (pattern, strlen (pattern), depth);
}

/* Replace a few bytes of TEXT with some other piece.  */
static void
damage (void)
{
  cursor = text + below (strlen (text) + 1);
  char *rest = strdup (cursor + strnlen (cursor, below (4)));
  generate ("$X", 2, 1);
  strcpy (cursor, rest);
  free (rest);
}

static unsigned
count_lines (const char *p, const char *end)
{
  unsigned count = 0;
  for (; p < end; p++)
    count += acsl_newline_length (p, end) == 1;
  return count;
}

static unsigned long typed, evaluated, bounded;

static void
fuzz_annotation (void)
{
  struct acsl_unit *unit = new_unit ();
  bool in_function = below (2);
  annotate (unit,
            "logic integer g (integer k) = k < 1 ? x : g (k - 1) + table[k];"
            "predicate q (int *t, integer k) = k < 0 || t[k] && q (t, k - 1);",
            false);
  assert (diagnostic_count == 0);
  begin (in_function ? "$C" : "$K", 1 + below (6));
  unsigned faults = below (2) ? 0 : 1 + below (3);
  for (unsigned i = 0; i < faults; i++)
    damage ();
  bool gave_clause = annotate (unit, text, in_function);
  assert (gave_clause || diagnostic_count || faults);
  typed += gave_clause;
  acsl_unit_free (unit);
}

static void
fuzz_source (void)
{
  begin ("$X$X$X\n#if 1\n$X/*@ $C */$X$X\n#else\n//@ $K\n$X$X\n#endif$X", 2);
  for (unsigned i = below (4); i; i--)
    damage ();
  /* With no byte to spare, so that a sanitizer sees a read past the end.  */
  size_t length = strlen (text), new_length;
  char *exact = memcpy (malloc (length), text, length);
  char *result = acsl_rewrite (exact, length, &new_length, warn, NULL);
  if (result)
    assert (count_lines (result, result + new_length)
            == count_lines (exact, exact + length));
  free (result);
  free (exact);
}

/* The values of x, y, n and u.  */
static __int128 values[UCHAR_MAX];
/* Where to go if a term is undefined, or too large for this test.  */
static jmp_buf no_value;

static __int128
operate (const struct acsl_term *term, __int128 a, __int128 b)
{
  __int128 r = 0;
  bool failed = false;
  enum acsl_op op = term->op;
  if (op == ACSL_DIVIDE || op == ACSL_REMAINDER)
    failed = b == 0 || a < -ACSL_INFINITY;
  else if (op == ACSL_SHIFT_LEFT || op == ACSL_SHIFT_RIGHT)
    {
      assert (term->width == ACSL_BIG || b < 64 << term->width);
      failed = b < 0 || b > 126;
    }
  if (failed || (op == ACSL_ADD && __builtin_add_overflow (a, b, &r))
      || (op == ACSL_SUBTRACT && __builtin_sub_overflow (a, b, &r))
      || (op == ACSL_MULTIPLY && __builtin_mul_overflow (a, b, &r))
      || (op == ACSL_SHIFT_LEFT
          && __builtin_mul_overflow (a, (__int128)1 << b, &r)))
    {
      assert (failed || term->width == ACSL_BIG);
      longjmp (no_value, 1);
    }
  switch (op)
    {
    case ACSL_DIVIDE:
      return a / b;
    case ACSL_REMAINDER:
      assert (term->width != ACSL_LONG || a / b <= LONG_MAX);
      return a % b;
    case ACSL_SHIFT_RIGHT:
      return a >> b;
    case ACSL_BIT_AND:
      return a & b;
    case ACSL_BIT_OR:
      return a | b;
    case ACSL_BIT_XOR:
      return a ^ b;
    case ACSL_EQUAL:
      return a == b;
    case ACSL_NOT_EQUAL:
      return a != b;
    case ACSL_LESS:
      return a < b;
    case ACSL_LESS_EQUAL:
      return a <= b;
    default:
      return r;
    }
}

static __int128 evaluate (const struct acsl_term *term);

static __int128
evaluate_binder (const struct acsl_term *term)
{
  __int128 value = evaluate (term->operands[0]), total = 0;
  __int128 last = term->op == ACSL_LET ? value : evaluate (term->operands[1]);
  term->local->data = &value;
  if (term->op == ACSL_LET)
    return evaluate (term->operands[1]);
  for (; value <= last; value++)
    {
      __int128 step = evaluate (term->operands[2]);
      if (term->op != ACSL_SUM && step == (term->op == ACSL_EXISTS))
        return step;
      if (__builtin_add_overflow (total, step, &total))
        longjmp (no_value, 1);
    }
  return term->op == ACSL_SUM ? total : term->op == ACSL_FORALL;
}

static __int128
compute (const struct acsl_term *term)
{
  if (term->op == ACSL_CONSTANT)
    return term->integer;
  if (term->op == ACSL_VARIABLE)
    return values[*(unsigned char *)term->variable];
  if (term->local)
    return term->op == ACSL_LOCAL ? *(__int128 *)term->local->data
                                  : evaluate_binder (term);
  __int128 first = evaluate (term->operands[0]);
  switch (term->op)
    {
    case ACSL_CONVERT:
      return first;
    case ACSL_CAST:
      return term->c_type == INT ? (__int128)(int)first : (unsigned long)first;
    case ACSL_NOT:
      return !first;
    case ACSL_AND:
      return first && evaluate (term->operands[1]);
    case ACSL_OR:
      return first || evaluate (term->operands[1]);
    case ACSL_CONDITIONAL:
      return evaluate (term->operands[first ? 1 : 2]);
    default:
      return operate (term, first, evaluate (term->operands[1]));
    }
}

static __int128
evaluate (const struct acsl_term *term)
{
  __int128 value = compute (term);
  assert (term->sort != ACSL_INTEGER
          || (term->range.low <= value && value <= term->range.high));
  return value;
}

static void
try_extremes (const struct acsl_term *term)
{
  static const int ints[] = { INT_MIN, -3, -1, 0, 1, 63, 64, INT_MAX };
  for (const char *name = "xyn"; *name; name++)
    values[(int)*name] = ints[below (ACSL_COUNT (ints))];
  values['u'] = (unsigned long)ints[below (ACSL_COUNT (ints))];
  if (!setjmp (no_value))
    evaluate (term), evaluated++;
}

static void
fuzz_ranges (void)
{
  struct acsl_unit *unit = new_unit ();
  begin ("assert $E == $E;", 1 + below (4));
  const struct acsl_clause *clause = annotate (unit, text, true);
  assert (clause);
  for (int i = 0; i < 20; i++)
    try_extremes (clause->term);
  acsl_unit_free (unit);
}

/* A quantifier must agree with a count, whose bounds are given.  The box is
   in a form that gives no bound, or else comes last.  */
static void
fuzz_bounds (void)
{
  begin ("$G && $G && $G", 1 + below (3));
  char *annotation;
  const char *box = below (2) ? "i * i < 50 && j * j < 50"
                              : "-7 <= i <= 7 && -7 <= j <= 7";
  assert (asprintf (&annotation,
                    "assert \\exists integer i, j; %1$s && %2$s;"
                    "assert !\\forall integer j, i; %1$s ==> !(%2$s);"
                    "assert 0 < \\sum (-7, 7, \\lambda integer i;"
                    "\\numof (-7, 7, \\lambda integer j; %1$s));",
                    text, box)
          > 0);
  struct acsl_unit *unit = new_unit ();
  const struct acsl_clause *c = annotate (unit, annotation, true);
  assert (c);
  for (int i = 0; i < 4 && c->next; i++, bounded++)
    {
      values['x'] = (int)below (11) - 5;
      values['y'] = (int)below (11) - 5;
      for (const struct acsl_clause *other = c->next; other;
           other = other->next)
        assert (evaluate (other->term) == evaluate (c->term));
    }
  acsl_unit_free (unit);
  free (annotation);
}

int
main (int argc, char **argv)
{
  unsigned long rounds = argc > 1 ? strtoul (argv[1], NULL, 10) : 1000;
  srandom (argc > 2 ? atoi (argv[2]) : 1);
  for (unsigned long i = 0; i < rounds; i++)
    {
      fuzz_annotation ();
      fuzz_source ();
      fuzz_ranges ();
      fuzz_bounds ();
    }
  /* The inputs must get far enough to test something.  */
  assert (typed > rounds / 4 && evaluated > rounds && bounded > rounds);
}
