/* SV-COMP's programs define reach_error, and leave a path by abort.  */
/* { dg-modes interpret } */
/* { dg-options "--Iexplore" } */
/* { dg-stderr "gives -31110" } */

#include <assert.h>
#include <stdlib.h>

short __VERIFIER_nondet_short (void);
void __VERIFIER_assume (int condition);

static void
reach_error (void)
{
  assert (0);
}

int
main (void)
{
  short number = __VERIFIER_nondet_short ();
  if (number > 0)
    abort ();
  __VERIFIER_assume (number % 2 == 0);
  if (number == -31111 + BAD)
    reach_error (); /* { dg-report "assertion" "reach_error" } */
}
