/* The terms and the diagnostics that annotations give.  */

#include "acsl-mock.h"

static unsigned failures;

static void
compare (const char *text, const char *found, const char *expected)
{
  if (strcmp (found, expected) != 0)
    {
      printf ("%.200s\n  gives    %s\n  and not  %s\n", text, found, expected);
      failures++;
    }
}

/* TERM as a list.  A prime marks an __int128, and two a big integer.  */
static void
print (FILE *out, const struct acsl_term *term)
{
  static const char *const names[] = { [ACSL_STRING] = "string",
                                       "",
                                       "&",
                                       "errno",
                                       "",
                                       "",
                                       "at",
                                       "load",
                                       "saved",
                                       "to",
                                       "cast",
                                       "+",
                                       "-",
                                       "*",
                                       "/",
                                       "%",
                                       "<<",
                                       ">>",
                                       "&",
                                       "|",
                                       "^",
                                       "==",
                                       "!=",
                                       "<",
                                       "<=",
                                       "!",
                                       "&&",
                                       "||",
                                       "?",
                                       "let",
                                       "forall",
                                       "exists",
                                       "sum",
                                       "product",
                                       "",
                                       "valid",
                                       "readable",
                                       "set",
                                       "assignable",
                                       "separated",
                                       "freeable",
                                       "dangling",
                                       "base",
                                       "offset",
                                       "length" };
  if (term->op == ACSL_CONSTANT)
    {
      fprintf (out, "%.20Lg", term->real + (long double)term->integer);
      return;
    }
  fprintf (out, "%s%s%s%s", term->operand_count ? "(" : "", names[term->op],
           term->variable   ? (const char *)term->variable
           : term->function ? term->function->name
           : term->behavior ? term->behavior->name
                            : "",
           "''" + 2 - term->width);
  if (term->local)
    fprintf (out, term->operand_count ? " %s" : "%s", term->local->name);
  if (term->label)
    fprintf (out, " %s", term->label->name);
  if (term->bit_count)
    fprintf (out, " %u:%u", term->bit_offset, term->bit_count);
  for (unsigned i = 0; i < term->operand_count; i++)
    {
      fputc (' ', out);
      print (out, term->operands[i]);
    }
  fputs (term->operand_count ? ")" : "", out);
}

/* TEXT must give the diagnostics and then the clauses that EXPECTED has.  */
static void
expect (const char *text, const char *expected)
{
  char *found;
  size_t size;
  FILE *out = open_memstream (&found, &size);
  struct acsl_unit *unit = new_unit ();
  bool in_function = strstr (text, "assert") || strstr (text, "loop ");
  struct acsl_clause *clause = annotate (unit, text, in_function);
  fputs (diagnostics, out);
  for (; clause; clause = clause->next)
    {
      if (clause->guard)
        print (out, clause->guard), fputs (": ", out);
      print (out, clause->term);
      for (struct acsl_snapshot *s = clause->snapshots; s; s = s->next)
        fputs (s->deep ? " deep " : " copy ", out), print (out, s->root);
      fputs (clause->next ? "; " : "", out);
    }
  fclose (out);
  compare (text, found, expected);
  free (found);
  acsl_unit_free (unit);
}

static void
test_operators (void)
{
  expect ("assert 0 <= x < n;", "(&& (<= 0 x) (< x n))");
  expect ("assert x ==> y ==> n;",
          "(|| (! (!= x 0)) (|| (! (!= y 0)) (!= n 0)))");
  expect ("assert x > 0 ^^ a <==> \\true;", "(== (!= (< 0 x) (!= a 0)) 1)");
  expect ("assert x \u2264 1 \u2227 \u00ac(y \u2261 RED);",
          "(&& (<= x 1) (! (== y 7)))");
  expect ("assert (x --> y) == '\\n' + 0x10u + 010 + 0b11;",
          "(== (| (- -1 x) y) 37)");
  expect ("assert named: (inner: x) < (x ? y : n);", "(< x (? (!= x 0) y n))");
  expect ("assert x == (y < n);", "(== (!= x 0) (< y n))");
  expect ("assert d < x + 0.5;", "(< d (+ (to x) 0.5))");
  expect ("assert (char) x == (long) y;", "(== (cast x) y)");
  expect ("assert sizeof (node) + sizeof table + sizeof \"ab\" == x;",
          "(== 59 x)");
  expect ("assert p->next->key == s.flag + s.tag;",
          "(== (load (load (at p 8))) (+ (load 2:3 (at &s 16)) "
          "(load (at &s 18))))");
  expect ("assert x \\in (1 .. 3) || x \\in {5, y};",
          "(|| (&& (<= 1 x) (<= x 3)) (|| (== x 5) (== x y)))");
  expect ("assert \\let t = a[0]; a ==> t > 0;",
          "(|| (! (!= a 0)) (< 0 (load a)))");
  expect (
      "assert \\let t = \\sum (1, 3, \\lambda integer k; k); a ==> t == t;",
      "(|| (! (!= a 0)) (let t (sum k 1 3 k) (== t t)))");
}

static void
test_widths (void)
{
  expect ("assert x * y * n > 0;", "(< 0 (*' (to' (* x y)) (to' n)))");
  expect ("assert u * u > 0;", "(< 0 (*'' (to'' u') (to'' u')))");
  expect ("assert u % 8 == x;", "(== (to (%' u' 8)) x)");
  expect ("assert (long) u % x == 0;",
          "(== (to (%' (to' (cast u')) (to' x))) 0)");
  expect ("assert x >> y == 0;", "(== (to (>>'' (to'' x) (to'' y))) 0)");
  expect ("logic integer g (integer k) = k < 1 ? 0 : g (k - 1);"
          "requires g (n) == 0;",
          "(== (g'' (to'' n)) 0)");
}

static void
test_quantifiers (void)
{
  expect ("predicate sorted (int *t, integer c) = \\forall integer i;"
          "0 < i < c ==> t[i - 1] <= t[i]; requires sorted (a, n);",
          "(forall i 1 (- n 1) (<= (load (at a (* (- i 1) 4))) "
          "(load (at a (* i 4)))))");
  expect (
      "assert \\exists integer i, j; n > j > i >= 0 && i + j == x + i * j;",
      "(exists i 0 (- (- n 1) 1) (exists j (+ i 1) (- n 1) "
      "(== (+ i j) (+ x (* i j)))))");
  expect ("assert \\forall integer i; p && 0 <= i < p->key ==> a[i];",
          "(|| (! (!= p 0)) (forall i 0 (- (load p) 1) "
          "(!= (load (at a (* i 4))) 0)))");
  expect ("assert \\forall unsigned char c; c != x;",
          "(forall c 0 255 (!= c x))");
  expect ("assert \\forall integer i; i >= 0 ==> a[i];",
          "1:24: not checked: no upper bound is found for the quantified "
          "variable 'i'\n");
}

static void
test_memory (void)
{
  expect ("assert \\valid (a + (0..n-1));", "(valid a (* n 4))");
  expect ("assert \\initialized (&table[2 ..]);", "(set (at &table 8) 24)");
  expect ("assert \\valid_read (&p[1 .. n].key);",
          "(forall 1 .. n 1 n (readable (at p (* 1 .. n 24)) 4))");
  expect ("assert \\separated (a, \\union (p, &x));",
          "(&& (separated a 4 p 24) (separated a 4 &x 4))");
  expect ("assert \\initialized (p);",
          "(&& (&& (&& (set p 4) (set (at p 8) 8)) (set (at p 16) 1)) "
          "(set (at p 18) 2))");
  expect ("assert \\dangling (&a);", "(&& (set &a 8) (dangling (load &a)))");
  expect ("assigns x, a[1]; assigns s.flag;",
          "(&& (&& (assignable &x 4) (assignable (at a 4) 4)) "
          "(&& (assignable (at &s 16) 1) (assignable (at &s 17) 1)))");
  expect ("assigns \\nothing;", "1");
}

static void
test_states (void)
{
  expect ("ensures \\result == n + x + \\old (x);",
          "(== result (+ (+ (saved Pre n) x) (saved Pre x)))");
  expect ("requires \\at (x, Pre) > 0;", "(< 0 x)");
  expect ("ensures \\forall integer i; 0 <= i <= 3 ==> \\old (a[i]);",
          "(saved Pre (forall i 0 3 (!= (load (at a (* i 4))) 0)))");
  expect (
      "ensures \\forall integer i; 0 <= i <= x ==> \\old (m[i][0] + a[i]);",
      "(forall i 0 x (!= (+ (load Pre (load Pre (at (saved Pre m) "
      "(* i 8)))) (load Pre (at (saved Pre a) (* i 4)))) 0)) "
      "deep m copy a");
  expect ("predicate same{A, B} (int *t) = \\at (*t, A) == \\at (*t, B);"
          "ensures same{Pre, Post} (a);",
          "(== (saved Pre (load a)) (load (saved Pre a)))");
  expect ("assert \\at (s, start).key == \\at (p, start)->key;",
          "(== (saved start (load &s)) (load (saved start p)))");
  expect ("loop variant n;",
          "(&& (<= 0 (saved LoopCurrent n)) (< n (saved LoopCurrent n)))");
}

static void
test_contracts (void)
{
  expect ("behavior one: assumes x; ensures y; behavior two: requires n;"
          "complete behaviors one, two;",
          "(!= x 0); 1; (|| one two); two: (!= n 0); one: (!= y 0)");
  expect ("logic integer k (integer v) = 1; logic integer k (real v) = 2;"
          "logic integer k = 3; requires k (x) + 10 * k (d) + 100 * k == y;",
          "(== 321 y)");
  /* Without its fellow, a clause would forbid too much.  */
  expect ("behavior b: assumes z; ensures x;",
          "1:21: 'z' is not declared\n"
          "1:24: not checked: it is not known when behavior 'b' applies\n");
  expect ("behavoir b: ensures x;",
          "1:1: unknown clause 'behavoir'; did you mean 'behavior'?\n"
          "1:13: not checked: it is not known when behavior '' applies\n");
  expect (
      "assigns x; assigns 1;",
      "1:20: '1' is not an lvalue\n"
      "1:1: not checked: another 'assigns' clause of the contract is not\n");
}

static void
test_diagnostics (void)
{
  expect ("requires (x; ensures y;",
          "1:12: expected ')' before ';'\n(!= y 0)");
  expect ("requires x\r\n\t@ ensures y;",
          "2:4: expected ';' before 'ensures'\n(!= y 0)");
  expect ("requires x \xe9; requires 'a;\nensures y;",
          "1:12: stray '\\351' in the annotation\n"
          "1:24: missing terminating ' character\n(!= y 0)");
  expect ("requires N + N < NONE z + N;", "1:23: 'z' is not declared\n");
  expect ("requ\\\nires z;", "2:6: 'z' is not declared\n");
  expect ("requires x < y > n;",
          "1:16: a chain of comparisons must go in one direction\n");
  expect ("requires x & 1 == 0;",
          "1:14: expected an integer, but '1 == 0' is a boolean\n");
  expect ("requires f ();",
          "1:10: 'f' is not a predicate or a logic function\n");
  expect ("lemma l: \\forall integer i; i == i; terminates x; ensures y;",
          "1:1: not checked: 'lemma l' cannot be run\n"
          "1:37: not checked: 'terminates' is not supported\n(!= y 0)");
  expect ("inductive r (integer i) { case z: r (0); } requires r (1);",
          "1:1: not checked: 'inductive r' cannot be run\n"
          "1:53: not checked: 'r' has no value at run time\n");
  expect ("axiomatic A { logic integer h; axiom z: h > 0; predicate q = x; }"
          "requires h; requires q;",
          "1:1: not checked: the axioms of 'axiomatic A'\n"
          "1:75: not checked: the definition of 'h' cannot be run\n(!= x 0)");
  expect ("ensures x; assert y;",
          "1:1: not checked: statement contracts are not supported\n(!= y 0)");
}

/* `assert', then COUNT times PIECE, and then END must give MESSAGE alone.  */
static void
expect_limit (const char *piece, unsigned count, const char *end,
              const char *message)
{
  char *text = malloc (count * strlen (piece) + strlen (end) + 8);
  char *p = stpcpy (text, "assert ");
  while (count--)
    p = stpcpy (p, piece);
  strcpy (p, end);
  struct acsl_unit *unit = new_unit ();
  assert (!annotate (unit, text, true) && diagnostic_count == 1);
  if (!strstr (diagnostics, message))
    compare (text, diagnostics, message);
  acsl_unit_free (unit);
  free (text);
}

static void
test_limits (void)
{
  expect_limit ("(", 60000, "x;", "nested more than 200 deep");
  expect_limit ("!", 60000, "x;", "nested more than 200 deep");
  expect_limit ("x ==> ", 5000, "x;", "nested more than 200 deep");
  expect_limit ("x + ", 5000, "x;", "more than 1000 operators deep");
  expect_limit ("\\let a = x ? a : a; ", 50, "a;", "more than 20000");
  expect_limit ("x", 70000, ";", "annotation");
}

/* TEXT must give the warnings that EXPECTED has, and then its text, where
   each annotation is a `#'.  */
static void
expect_rewritten (const char *text, const char *expected)
{
  size_t length;
  *diagnostics = '\0';
  char *result = acsl_rewrite (text, strlen (text), &length, warn, NULL);
  char *out = strchr (diagnostics, '\0');
  for (const char *p = result; result && p < result + length; p++)
    if (strncmp (p, " __memcheck_acsl(", 17) == 0)
      *out++ = '#', p = strstr (p, " ))") + 2;
    else
      *out++ = *p;
  *out = '\0';
  compare (text, diagnostics, expected);
  free (result);
}

static void
test_rewriting (void)
{
  expect_rewritten ("\xef\xbb\xbf/*@ requires x;\r\n @*/ int f;",
                    "\xef\xbb\xbf#\n     int f;");
  expect_rewritten ("//@ requires x &&\n// y\n  //@ y;\n//@}\n",
                    "#\n\n        \n//@}\n");
  if (ACSL_PRAGMA_CAN_START_BODY)
    expect_rewritten ("{ if (x) /\\\n*@ assert x; */ y; }",
                      "{ if (x) #\n                y; }");
  expect_rewritten ("{ c = '\"'; l: /*@ assert x; */ }", "{ c = '\"'; l: # }");
  expect_rewritten ("s = \"/*@ assert x; */\" R\"(\"; /*@ assert x; */)\";",
                    "");
  expect_rewritten ("/*@{*/ /*@null@*/ /*@ensures isnull x@*/ //@ for you",
                    "");
  expect_rewritten ("#if 0\nf (/*@ assert x; */);\n#endif\n/*@ requirs x; */",
                    "#if 0\nf (/*@ assert x; */);\n#endif\n#");
  expect_rewritten ("#if A\nf (a,\n#else\nf (\n#endif\nb);/*@ ensures x; */",
                    "#if A\nf (a,\n#else\nf (\n#endif\nb);#");

#define MISPLACED(column, where) \
  "1:" #column ": not checked: an annotation cannot stand " where "\n"
  expect_rewritten ("#define A /*@ assert x; */",
                    MISPLACED (11, "in a preprocessing directive"));
  expect_rewritten ("f (/*@ ghost int g */)",
                    MISPLACED (4, "within parentheses or brackets"));
  expect_rewritten ("x = 1 + /*@ assert x; */ 2;",
                    MISPLACED (9, "within a statement or a declaration"));
  expect_rewritten ("struct s { /*@ assert x; */ };",
                    MISPLACED (12, "in an initializer or a type"));
  expect_rewritten ("{ if (x) y; /*@ assert x; */ else z; }",
                    MISPLACED (13, "before 'else'"));
  expect_rewritten ("{ do {} /*@ assert x; */ while (x); }",
                    MISPLACED (9, "before the 'while' of a 'do'"));
}

int
main (void)
{
  test_operators ();
  test_widths ();
  test_quantifiers ();
  test_memory ();
  test_states ();
  test_contracts ();
  test_diagnostics ();
  test_limits ();
  test_rewriting ();
  return failures != 0;
}
