/* With no search each choice is 0, and a false assumption ends the run.  */
/* { dg-stderr "an assumption does not hold" } */

#include <assert.h>
#include <memcheck.h>

int __VERIFIER_nondet_int (void);
double __VERIFIER_nondet_double (void);

int
main (void)
{
  assert (memcheck_choose (5) == 0 && __VERIFIER_nondet_int () == 0);
  assert (__VERIFIER_nondet_double () == 0);
  memcheck_assume (0);
  return 1;
}
