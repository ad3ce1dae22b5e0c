/* Terms that are true.  fail/acsl/terms.c has their false twins.  */
/* { dg-options "-Werror" } */

struct item
{
  int key, parts[2];
  signed small : 3;
  union
  {
    short tag;
  };
};

/*@ logic integer limit = 10;
    logic integer kind (integer v) = 1;
    logic integer kind (real v) = 2;
    logic integer kind (int *v) = 3;
    predicate even (integer n) = n == 0 || odd (n - 1);
    predicate odd (integer n) = n != 0 && even (n - 1);
    predicate within (integer i, integer n) = 0 <= i < n;
    predicate keyed (struct item it, integer key) = it.key == key;
    logic integer total{L} (int *a, integer n)
      = n == 0 ? 0 : a[n - 1] + total (a, n - 1);
    predicate same{A, B} (int *a, integer n)
      = \forall integer i; within (i, n) ==> \at (a[i], A) == \at (a[i], B);
*/

static void
operators (int one, int two, double half)
{
  /*@ assert (one > two ==> \false) && (one < two ^^ one > two); */
  /*@ assert (one --> two) == -2 && (one <--> two) == -4 && ~one == -2; */
  /*@ assert \min (one, two) == \abs (-one) == \max (half, one); */
  /*@ assert \floor (-half) == -1 && \ceil (half) == 1; */
  /*@ assert \is_finite (half) && !\is_NaN (half) && (float)0.1 == 0.1f; */
  /*@ assert two \in (1 .. 2) && !(one \in {0, two}); */
  /*@ assert (_Bool)two == 1 && (signed char)(two * 100) == -56; */
  /*@ assert 340282366920938463463374607431768211456 == one << 128; */
  /*@ assert kind (one) == 1 && kind (half) == 2 && kind (&one) == 3; */
  /*@ assert even (limit) && odd (one); */
}

static void
quantifiers (int *a, int n, struct item *none)
{
  /*@ assert \forall integer i, j; 0 <= i < j < n ==> a[i] < a[j]; */
  /*@ assert \forall unsigned i; 2 * i + 1 < n ==> a[i] < a[2 * i + 1]; */
  /*@ assert \exists signed char c; c * c == 16384; */
  /*@ assert \forall boolean b; b || !b; */
  /*@ assert \forall int i; none && 0 <= i < none->key ==> \false; */
  /*@ assert \forall integer i; i == 1 || i == 3 ==> a[i] % 2 == 0; */
  /*@ assert \sum (0, n - 1, \lambda integer i; a[i]) == total (a, n); */
  /*@ assert \sum (1, n, \lambda integer i; 0.5) == 2; */
  /*@ assert &a[n] - a == n; */
}

/*@ ensures same{Pre, Post} (a, n - 1) && !same{Pre, Post} (a, n);
    ensures total (a, n) == total{Pre} (a, n) + 1;
    ensures \forall integer k; 0 <= k < n
      ==> total (a, k) == total{Old} (a, k);
    ensures keyed (\old (*it), it->key - 1) && \old (it->parts) == it->parts; */
static void
states (int *a, int n, struct item *it)
{
  int steps = 0;
  /*@ loop invariant steps == \at (steps, LoopEntry) + i; */
  for (int i = 0; i < n; i++)
    {
      steps++;
      /*@ assert steps == \at (steps, LoopCurrent) + 1; */
    }
  a[n - 1]++;
  it->key++;
}

/* Padding need not be set.  */
static void
padding (void)
{
  struct
  {
    char c;
    long double d[2];
  } set[2];
  for (int i = 0; i < 2; i++)
    {
      set[i].c = set[i].d[0] = 0;
      /*@ assert !\initialized (&set[i]); */
      set[i].d[1] = 1;
    }
  /*@ assert \initialized (set + (0 .. 1)); */
}

int
main (void)
{
  int a[] = { 1, 2, 3, 4 };
  struct item items[2]
      = { { 1, { 2, 3 }, -4, { 5 } }, { 1, { 2, 3 }, -4, { 5 } } };
  /*@ assert items[1].small == -4 && items->tag == 5; */
  /*@ assert \valid (&items[..].parts[0 .. 1]) && \aligned (a, 4); */
  /*@ assert \separated (&items[0 .. 1].key, &items[0 .. 1].tag, a); */
  /*@ assert items[0].parts == items[1].parts; */
  padding ();
  operators (1, 2, 0.5);
  quantifiers (a, 4, 0);
  struct
  {
    int x, y;
  } p = { 1, 2 }, q = p;
  /*@ assert p == q; */
  states (a, 4, items);
  return q.x - 1;
}
