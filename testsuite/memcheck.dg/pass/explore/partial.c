/* A sample of a type proves nothing.  */
/* { dg-modes interpret } */
/* { dg-options "--Iexplore" } */
/* { dg-stderr "the search is partial" } */
/* { dg-status 75 } */

int __VERIFIER_nondet_int (void);

int
main (void)
{
  return __VERIFIER_nondet_int () > 0;
}
