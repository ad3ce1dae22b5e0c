/* Each declaration of a function may add a contract, in its own names.  */
/* { dg-memcheck-options "halt=0" } */

static int apply (int, int (*) (int, int));

/*@ requires a != 1; */ /* { dg-report "contract" "a = 1" } */
static int apply (int a, int (*f) (int a, int b));

/*@ requires f != 2; */ /* { dg-report "contract" "f = 2" } */
static int
apply (int f, int (*a) (int, int))
{
  return a (f, f);
}

/*@ ensures \result != 6; */ /* { dg-report "contract" "result = 6" } */
static int apply (int late, int (*g) (int, int));

/*@ requires x != 4; */ /* { dg-report "contract" "'add' was called here" } */
static inline int
add (int x, int y)
{
  return x + y;
}

int
main (void)
{
  for (int i = 1; i <= 4; i++)
    apply (i * BAD, add);
}
