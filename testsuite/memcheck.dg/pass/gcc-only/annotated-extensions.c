/* Annotations among GNU C's extensions, macros for loops, and longjmp.  */

#include <setjmp.h>
#include <stdlib.h>

#define EACH(i, n) for (int i = 0; i < (n); i++)

/*@ ensures \result == \null || \block_length (\result) == size; */
void *malloc (size_t size);

static jmp_buf landing;
static int counts[4];

/*@ assigns counts[0 .. 3];
    ensures \forall integer i; 0 <= i < 4 ==> counts[i] > \old (counts[i]); */
static void
count (int jumps)
{
  /*@ loop invariant 0 <= i <= 4; */
  EACH (i, 4)
  counts[i]++;
  if (jumps)
    longjmp (landing, 1);
}

static void
store (int *value)
{
  counts[0] = *value;
}

/*@ ensures counts[0] == 7 && \result == 1; */
static int
clean_up (void)
{
  int last __attribute__ ((cleanup (store))) = 7;
  /*@ loop invariant k <= 2; */
  for (int k __attribute__ ((cleanup (store))) = 0; k < 2; k++)
    continue;
  return 1;
}

/*@ ensures \result == 0; */
int
main (void)
{
  if (!setjmp (landing))
    count (1);
  count (0);
  free (malloc (5));

  int outer = clean_up ();
  int nested (int given)
  {
    /*@ assert given == outer + 1; */
    return given - 2;
  }
  return nested (({
    int inner = outer;
    /*@ assert inner == 1; */
    inner + 1;
  }));
}
