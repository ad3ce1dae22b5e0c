/* Wide types take their boundaries and the program's constants.  */
/* { dg-modes interpret } */
/* { dg-options "--Iexplore" } */
/* { dg-stderr "gives 123457" } */

#include <assert.h>
#include <limits.h>

int __VERIFIER_nondet_int (void);
unsigned long __VERIFIER_nondet_ulong (void);
float __VERIFIER_nondet_float (void);

int
main (void)
{
  if (__VERIFIER_nondet_int () - 123456L == 1 && __VERIFIER_nondet_ulong () > LONG_MAX)
    {
      float real = __VERIFIER_nondet_float ();
      assert (real <= 2.5F || !(real < 2.6F)); /* { dg-report "assertion" } */
    }
}
