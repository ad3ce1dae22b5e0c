/* Postconditions hold on every return, and see the parameters' first values. */
/* { dg-memcheck-options "halt=0" } */

struct pair
{
  int low, high;
  signed tiny : 3;
  unsigned wide : 20;
};

int calls;

/* { dg-report "contract" "calls = 2" .+1 } */
/*@ ensures calls == \old (calls) + step; */
static void
count (int step)
{
  if (step == 0)
    return;
  calls += step + BAD;
  step = 0;
}

/* { dg-report "contract" "result.low = 5" .+1 } */
/*@ ensures \result.low <= \result.high;
    ensures \result.tiny == -2 && \result.wide == given.wide; */
static struct pair
sort (struct pair given)
{
  struct pair sorted = given;
  given.wide = 0;
  while (sorted.low > sorted.high)
    return BAD ? sorted
               : (struct pair){ given.high, given.low, -2, sorted.wide };
  return sorted;
}

/* { dg-report "contract" "postcondition of 'place'" .+1 } */
/*@ ensures \valid (\result); */
static int *
place (void)
{
  int local = 0;
  int *volatile address = BAD ? &local : &calls;
  return address;
}

int
main (void)
{
  count (0);
  count (1);
  sort ((struct pair){ 1, 2, -2, 999999 });
  sort ((struct pair){ 5, 2, -2, 7 });
  place ();
}
